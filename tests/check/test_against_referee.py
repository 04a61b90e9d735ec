"""The checker and the independent referee agree, on valid plans and on damaged ones."""

import random
from dataclasses import replace

import pytest

from tests.support.random_sites import random_site
from tests.support.shared import BENCH, needs_shared, referee_objection
from tests.support.sites import solved
from tusp_core import Combine, Move, Plan, Service, Split, check_plan, diagnose, read_pins, read_plan, read_robust_rail
from tusp_core.analysis.positions import Positions

pytestmark = needs_shared


def _mutate_move(move, scenario, rng):
    path, at = list(move.path), rng.randrange(len(move.path))
    match rng.randrange(5):
        case 0:
            path[at] = replace(path[at], track=rng.choice(list(scenario.yard.tracks)))
        case 1:
            path[at] = replace(path[at], leave=path[at].leave and path[at].leave.other)
        case 2:
            path[at] = replace(path[at], enter=path[at].enter and path[at].enter.other)
        case 3 if len(path) > 2:
            del path[at]
        case _:
            trains = [None, *scenario.timetable.outgoing_by_id]
            return replace(move, departure=rng.choice(trains)) if move.departure else replace(move, arrival=None)
    return replace(move, path=tuple(path))


def mutate(plan, scenario, rng):
    activities = list(plan.activities)
    index = rng.randrange(len(activities))
    old, nudge = activities[index], rng.choice([-1, 1]) * rng.choice([1, 30, 200, 1500])
    match rng.randrange(9):
        case 0:
            new = []
        case 1:
            new = [old, old]
        case 2 | 3:
            new = [replace(old, start=old.start + nudge, end=old.end + nudge)]
        case 4:
            new = [replace(old, end=old.end + nudge) if rng.random() < 0.5 else replace(old, start=old.start + nudge)]
        case 5:
            new = [
                replace(
                    old, units=old.units[::-1] if len(old.units) > 1 else (rng.choice(list(scenario.timetable.units)),)
                )
            ]
        case _ if isinstance(old, Move):
            new = [_mutate_move(old, scenario, rng)]
        case _ if isinstance(old, Service):
            other = rng.choice(scenario.yard.facilities)
            new = [replace(old, facility=other.id) if rng.random() < 0.5 else replace(old, task=other.tasks[0])]
        case _:
            new = [
                rng.choice([Split, Combine])(
                    old.start, old.end, old.units, old.track, old.parts[:: rng.choice([1, -1])]
                )
            ]
    activities[index : index + 1] = new
    return Plan(tuple(activities))


def verdicts(location, scenario_file, scenario, plan, rng, count):
    assert referee_objection(location, scenario_file, plan) is None
    for _ in range(count):
        mutant = mutate(plan, scenario, rng)
        report, objection = check_plan(scenario, mutant), referee_objection(location, scenario_file, mutant)
        assert report.valid == (objection is None), (objection, report.conflicts)
        assert Positions(report).stands.keys() == scenario.yard.tracks.keys()
        yield report.valid


def test_the_shared_example_with_its_pins():
    files = BENCH / "example" / "location.json", BENCH / "example" / "scenario.json"
    scenario, plan = read_robust_rail(*files), read_plan(BENCH / "example" / "plan.json")
    assert check_plan(scenario, plan, read_pins(BENCH / "example" / "pins.json", scenario)).valid
    assert set(verdicts(*files, scenario, plan, random.Random(0), 600)) == {True, False}


@pytest.mark.parametrize("name", ["service-16-01", "service-20-02", "parking-24-03"])
def test_mutants_of_a_solved_day(name):
    files = BENCH / "location.json", BENCH / "scenarios" / f"{name}.json"
    scenario = read_robust_rail(*files)
    plan = solved(scenario, 2_000_000, first_feasible=True).plan
    assert set(verdicts(*files, scenario, plan, random.Random(name), 120)) == {True, False}


def test_mutants_on_random_yards(tmp_path):
    seen = []
    for seed in range(25):
        location, scenario_file, scenario = random_site(tmp_path, seed)
        if not diagnose(scenario) and (result := solved(scenario, 20_000, first_feasible=True)).feasible:
            seen += verdicts(location, scenario_file, scenario, result.plan, random.Random(seed), 60)
    assert len(seen) >= 600
    assert set(seen) == {True, False}
