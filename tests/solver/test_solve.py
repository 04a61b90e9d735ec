import subprocess
import sys
import threading

import pytest

from benchmarks.days import generated
from tests.support.random_sites import random_site
from tests.support.shared import BENCH, needs_shared, referee_objection
from tests.support.sites import arrival, balloon, day, departure, ladder, solved, unit
from tusp_core import ImpossibleError, Service, Settings, check_plan, read_robust_rail, solve
from tusp_core.editing.editor import Editor
from tusp_core.editing.edits import Draft
from tusp_core.editing.staffing import with_drivers
from tusp_core.model import Facility, Period, Position, RemainingTrain, StandingTrain
from tusp_core.solver.settings import PRESETS


def test_the_router_gives_table_3_4_its_durations(example):
    plan = Editor(example.scenario).apply(Draft.of(check_plan(example.scenario, example.plan)), ()).plan
    assert [move.end - move.start for move in plan.moves] == [150, 150, 150, 660, 240, 630, 240, 930]
    assert plan.moves == with_drivers(check_plan(example.scenario, example.plan)).moves


@pytest.mark.parametrize("preset", PRESETS)
def test_the_thesis_example_is_solved(example, preset):
    result = solve(
        example.scenario, Settings(iterations=400_000, workers=2, first_feasible=True, annealing=PRESETS[preset])
    )
    assert result.feasible
    assert result.report.matching["2"] == ("201", 0)


@needs_shared
@pytest.mark.parametrize("name", ["service-08-01", "service-20-05", "service-24-02", "parking-32-01"])
def test_valid_plans_pass_the_referee(name):
    files = BENCH / "location.json", BENCH / "scenarios" / f"{name}.json"
    result = solved(read_robust_rail(*files), 3_000_000, first_feasible=True)
    assert result.feasible
    assert referee_objection(*files, result.plan) is None


def test_the_search_goes_on_to_remove_moves():
    scenario = generated(16, 1)
    first, polished = solved(scenario, 300_000, first_feasible=True), solved(scenario, 300_000)
    assert first.feasible
    assert polished.feasible
    assert len(polished.plan.moves) < len(first.plan.moves)
    assert polished.plan.reversals < first.plan.reversals


def test_the_same_seed_gives_the_same_plan_and_progress_does_not_disturb_it():
    scenario = generated(20, 2)
    first, second = solved(scenario, 50_001, seed=3), solved(scenario, 50_001, seed=3, on_progress=lambda _: None)
    assert first.plan == second.plan != solved(scenario, 50_001, seed=4).plan
    assert 30_000 < first.evaluations <= 50_001


def test_the_plan_does_not_depend_on_the_hash_seed(monkeypatch):
    program = "from tests.solver.test_solve import *; print(solved(generated(12, 2), 4000).plan)"
    plans = set()
    for hash_seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        plans.add(subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout)
    assert len(plans) == 1


def test_progress_is_reported_and_the_search_can_be_stopped():
    seen = []
    result = solve(
        generated(24, 1), Settings(time_limit=600), on_progress=seen.append, should_stop=lambda: len(seen) > 3
    )
    assert [progress.evaluations for progress in seen] == sorted(progress.evaluations for progress in seen)
    assert (seen[-1].report, seen[-1].evaluations) == (result.report, result.evaluations)
    assert len(seen) == 5
    assert not any(thread.name.startswith("annealer") for thread in threading.enumerate())


def test_an_impossible_day_is_not_searched():
    with pytest.raises(ImpossibleError, match="departure c"):
        solve(day(ladder(200), arrival("a", 9000, unit("1")), departure("c", 5000, "S-3")))


def test_a_day_without_trains_has_an_empty_plan():
    assert solve(day(ladder(200))).plan.activities == ()


def test_a_day_that_does_not_fit_gives_its_best_plan():
    trains = [arrival("a", 1000, unit("1"), unit("2")), departure("c", 9000, "S-3", "S-3")]
    result = solved(day(ladder(100), *trains), 5000)
    assert (result.feasible, result.seconds_to_feasible, len(result.plan.moves)) == (False, None, 2)


@pytest.mark.parametrize("order", [("S-3", "S-4"), ("S-4", "S-3")])
def test_a_loop_turns_a_train_when_the_departure_needs_it(order):
    scenario = day(balloon(), arrival("a", 1000, unit("1"), unit("2", "S-4")), departure("c", 9000, *order))
    assert solved(scenario, 20_000).feasible


def test_a_train_is_reordered_by_splitting_and_combining():
    trains = [arrival("a", 1000, unit("1"), unit("2", "S-4")), departure("c", 9000, "S-4", "S-3")]
    result = solved(day(ladder(200, 200), *trains))
    assert result.feasible
    assert (result.plan.splits, result.plan.combines) == (1, 1)


def test_fixed_matches_are_kept():
    trains = [arrival("a", 1000, unit("1")), arrival("b", 2000, unit("2"))]
    result = solved(day(ladder(200, 200), *trains, departure("c", 7000, ("S-3", "1")), departure("d", 9000, "S-3")))
    assert result.feasible
    assert result.report.matching["1"] == ("c", 0)


def test_service_waits_for_opening_hours():
    platform = Facility("p", "Platform", ("1",), ("cleaning",), hours=(Period(0, 1500), Period(6000, 8000)))
    trains = [arrival("a", 1000, unit("1", cleaning=900)), departure("c", 9000, "S-3")]
    result = solved(day(ladder(200, facilities=[platform]), *trains), 5000)
    assert result.feasible
    assert [activity.start for activity in result.plan.activities if isinstance(activity, Service)] == [6000]


def test_standing_trains_are_serviced_and_left_in_the_order_asked():
    yard = ladder(200, 200, 200, facilities=[Facility("p", "Platform", ("2",), ("cleaning",))])
    standing = [StandingTrain("s", "1", (unit("1", cleaning=600), unit("2", "S-4")))]
    remaining = [RemainingTrain("r", "3", (Position("S-3"),), 1), RemainingTrain("q", "3", (Position("V-4"),), 0)]
    trains = [arrival("a", 3000, unit("3", "V-4")), departure("c", 9000, "S-4")]
    result = solved(day(yard, *trains, standing=standing, remaining=remaining))
    assert result.feasible
    assert result.report.trains_on("3", 40_000) == (("3",), ("1",))


def test_a_train_stands_on_its_gateway_only_when_nothing_else_works():
    trains = [arrival("a", 1000, unit("1")), departure("c", 9000, "S-3")]
    roomy, cramped = (solved(day(ladder(length, gateway_parking=True), *trains), 200_000) for length in (200, 50))
    assert roomy.feasible
    assert cramped.feasible
    assert [len(move.path) for move in roomy.plan.moves + cramped.plan.moves] == [2, 2, 1, 1]


def test_more_than_64_tracks_and_units():
    count = 80
    trains = [arrival(f"a{n}", 4000 * n, unit(str(n), "V-4")) for n in range(count)]
    trains += [departure(f"d{n}", 4000 * (count + n + 1), ("V-4", str(n))) for n in range(count)]
    scenario = day(ladder(*[120] * count), *trains, end=4000 * (2 * count + 2))
    result = solved(scenario, 200_000, first_feasible=True)
    assert result.feasible
    assert len({stop.track for stop in result.report.stops}) == count


@needs_shared
def test_a_large_random_yard(tmp_path):
    location, scenario_file, scenario = random_site(tmp_path, 3, tracks=100, units=5, tasks=False)
    result = solved(scenario, 300_000, first_feasible=True)
    assert result.feasible
    assert referee_objection(location, scenario_file, result.plan) is None
