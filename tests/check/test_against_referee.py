"""The checker and the independent referee agree, on valid plans and on damaged ones."""

import random
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.support.properties import examples
from tests.support.random_sites import SEEDS, overloaded_site, random_site
from tests.support.shared import BENCH, needs_shared, referee_objection, referee_price, suits_the_referee
from tests.support.sites import solved
from tusp_core import (
    Combine,
    ConcessionKind,
    Move,
    Plan,
    Service,
    Split,
    check_plan,
    diagnose,
    read_pins,
    read_plan,
    read_robust_rail,
)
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
    seen = set()

    @examples(20)
    @given(SEEDS)
    def agree(seed):
        location, scenario_file, scenario = random_site(tmp_path, seed)
        assume(suits_the_referee(location) and not diagnose(scenario))
        result = solved(scenario, 20_000, first_feasible=True)
        assume(result.feasible)
        seen.update(verdicts(location, scenario_file, scenario, result.plan, random.Random(seed), 60))

    agree()
    assert seen == {True, False}


def without_a_unit(plan, unit):
    def rest(units):
        return tuple(each for each in units if each != unit)

    kept = []
    for activity in plan.activities:
        if isinstance(activity, Split | Combine):
            parts = tuple(filter(None, map(rest, activity.parts)))
            if len(parts) > 1:
                kept.append(replace(activity, units=rest(activity.units), parts=parts))
        elif rest(activity.units):
            kept.append(replace(activity, units=rest(activity.units)))
    return Plan(tuple(kept))


def test_checker_and_referee_agree_on_drivable_and_price(tmp_path):
    kinds = set()
    seen = set()

    @examples(40)
    @given(SEEDS, st.integers(1, 2))
    def agree(seed, drivers):
        location, scenario_file, scenario = overloaded_site(tmp_path, seed)
        assume(suits_the_referee(location))
        scenario = replace(scenario, rules=replace(scenario.rules, drivers=drivers))
        plan = solved(scenario, 12_000, concede=True).plan
        rng = random.Random(seed)
        plans = [plan, *(without_a_unit(plan, unit) for unit in scenario.timetable.units)]
        if plan.activities and drivers == 1:  # with two, the referee lets a move avoid a switch that we reserve
            plans += [mutate(plan, scenario, rng) for _ in range(25)]
        assert check_plan(scenario, plan).drivable
        for each in plans:
            report = check_plan(scenario, each)
            price = referee_price(location, scenario_file, each, drivers)
            assert report.price == (None if price is None else pytest.approx(price)), report.faults
            seen.add(report.drivable)
            kinds.update(concession.kind for concession in report.concessions)

    agree()
    assert seen == {True, False}
    assert kinds == set(ConcessionKind) - {ConcessionKind.LEFT_OVER}
