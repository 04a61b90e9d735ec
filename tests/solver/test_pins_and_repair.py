import random
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.days import generated
from tests.support.properties import examples
from tests.support.shared import BENCH, needs_shared, referee_objection
from tests.support.sites import solved
from tusp_core import ImpossibleError, MatchPin, ParkPin, Plan, check_plan, diagnose, read_robust_rail
from tusp_core.analysis.changes import kept_moves
from tusp_core.analysis.summary import search_summary
from tusp_core.editing.holding_pins import day_pins, match_pins, pins_before, stop_pins
from tusp_core.solver import search


@pytest.fixture(scope="module")
def known():
    result = solved(generated(16, 7), 300_000)
    assert result.feasible
    return result.report


def assert_honoured(report, pins):
    """The one thing that the solver cannot promise is reaching a stop in time."""
    for pin in pins:
        if isinstance(pin, MatchPin):
            assert report.matching[pin.unit][0] == pin.departure
        else:
            assert any(stop.track == pin.track and stop.end >= pin.end for stop in report.stops_of[pin.unit]), pin


def wild_pins(scenario, rng, count):
    pins, timetable = [], scenario.timetable
    while len(pins) < count:
        unit, start = rng.choice(list(timetable.units)), rng.randrange(timetable.start, timetable.end)
        pin = ParkPin(unit, rng.choice(list(scenario.yard.tracks)), start, start + rng.choice([0, 600, 7200]))
        pin = MatchPin(unit, rng.choice(timetable.departures).id, rng.choice([None, 0])) if rng.random() < 0.3 else pin
        pins += [] if diagnose(scenario, [*pins, pin]) else [pin]
    return pins


@examples(6)
@given(seed=st.integers(0, 999))
def test_every_emitted_plan_honours_every_pin(seed, monkeypatch):
    monkeypatch.setattr(search, "_CHECK_INTERVAL", 0)
    scenario = generated(16, seed)
    assume(not diagnose(scenario))
    rng = random.Random(seed)
    first, other = (solved(scenario, 2_000_000, first_feasible=True, seed=each).report for each in (1, 2))
    borrowed = rng.sample(stop_pins(other.stops, ()) + match_pins(other, other.matching, ()), 5)
    for pins, start_from in (
        (borrowed, None),
        (borrowed, first.plan),
        (wild_pins(scenario, rng, 14), [None, first.plan][seed % 2]),
    ):
        seen = []
        budget = 3_000_000 if pins is borrowed else 40_000
        result = solved(
            scenario, budget, first_feasible=True, pins=pins, start_from=start_from, on_progress=seen.append
        )
        assert result.feasible or pins is not borrowed
        for report in (progress.report for progress in seen):
            assert_honoured(report, pins)


@needs_shared
def test_the_referee_finds_the_pins_kept():
    files = BENCH / "location.json", BENCH / "scenarios" / "service-16-01.json"
    scenario = read_robust_rail(*files)
    other = solved(scenario, 2_000_000, first_feasible=True, seed=2).report
    pins = random.Random(0).sample(stop_pins(other.stops, ()) + match_pins(other, other.matching, ()), 5)
    assert referee_objection(*files, solved(scenario, 3_000_000, first_feasible=True, pins=pins).plan, pins) is None


def test_a_pin_that_cannot_hold_is_refused_before_any_search(example):
    with pytest.raises(ImpossibleError, match="The pin of 3 in departure 201 cannot hold"):
        solved(example.scenario, pins=[MatchPin("3", "201")])


def test_remaining_conflicts_name_their_pins(example):
    pins = [MatchPin("1", "201"), ParkPin("3", "1", 46_200, 48_600)]
    result = solved(example.scenario, pins=pins)
    assert not result.feasible
    assert "1 in departure 201" in search_summary(result, pins, None)[-1]


def test_with_everything_pinned_the_solver_returns_at_once(known):
    pins = day_pins(known, list(known.matching), ())
    result = solved(known.scenario, 10**9, pins=pins, start_from=known.plan, stay_close=False)
    assert (result.plan, result.evaluations, result.everything_pinned) == (known.plan, 0, True)
    assert search_summary(result, pins, known.plan) == ["Everything is pinned, so there is nothing to search."]


def test_the_pins_of_a_plan_hold_in_that_plan(known):
    for pins in (day_pins(known, list(known.matching), ()), pins_before(known, 90_000, ())):
        assert check_plan(known.scenario, known.plan, pins).valid
        assert diagnose(known.scenario, pins) == []


def test_a_valid_plan_needs_no_repair(known):
    assert solved(known.scenario, start_from=known.plan).plan == known.plan


def test_a_repair_keeps_most_of_the_plan(known):
    stop = max(known.stops, key=lambda stop: stop.end - stop.start)
    pin = ParkPin(stop.unit, "60" if stop.track != "60" else "59", stop.start + 3600, stop.end - 3600)
    result = solved(known.scenario, 200_000, pins=[pin], start_from=known.plan)
    assert result.feasible
    assert kept_moves(known.plan, result.plan) >= 0.8 * len(known.plan.moves)


def test_a_repair_follows_a_changed_timetable(known):
    timetable = known.scenario.timetable
    first, *others = timetable.arrivals
    gone = others[-1].units[0]
    newcomer = replace(others[-1], time=others[-1].time + 1500, units=(replace(gone, id="new"), *others[-1].units[1:]))
    arrivals = (replace(first, time=first.time + 4000), *others[:-1], newcomer)
    scenario = replace(known.scenario, timetable=replace(timetable, arrivals=arrivals))
    result = solved(scenario, 300_000, start_from=known.plan)
    assert result.feasible
    assert kept_moves(known.plan, result.plan) >= 0.7 * len(known.plan.moves)


def test_any_plan_will_do_to_start_from(known, example):
    for plan in (example.plan, Plan(), Plan(known.plan.activities[::2])):
        assert solved(known.scenario, 2_000_000, first_feasible=True, start_from=plan).feasible
