"""A site that never empties is planned night by night."""

from dataclasses import replace

import pytest

from benchmarks.days import generated
from tests.support.sites import arrival, departure, solved, unit
from tusp_core import MatchPin, check_plan
from tusp_core.editing.holding_pins import day_pins
from tusp_core.model.words import DAY
from tusp_core.solver import search
from tusp_core.solver.running.night_by_night import never_empties
from tusp_core.solver.running.nights import night_ends
from tusp_core.solver.running.request import SearchRequest


@pytest.fixture(scope="module")
def five_days():
    """One more unit comes on the first morning, and stays until all the others have left."""
    scenario = generated(12, 1, days=5)
    timetable = scenario.timetable
    gateway = scenario.gateways[0]
    first = replace(arrival("first", timetable.start - 1800, unit("extra", "SLT-4")), gateway=gateway)
    last = replace(departure("last", timetable.end + 1800, ("SLT-4", "extra")), gateway=gateway)
    trains = {"arrivals": (first, *timetable.arrivals), "departures": (*timetable.departures, last)}
    return replace(scenario, timetable=replace(timetable, start=first.time, end=last.time, **trains))


def test_the_nights_end_once_a_day(five_days):
    assert never_empties(SearchRequest(five_days, (), None, False, None, None))
    assert [end // DAY for end in night_ends(five_days)][-3:] == [2, 3, 4]


def test_days_on_which_the_site_empties_are_not_cut_into_nights():
    assert not never_empties(SearchRequest(generated(16, 1, days=4), (), None, False, None, None))


def test_the_plan_is_valid_and_the_same_for_the_same_seed(five_days):
    result = solved(five_days, 3_000_000, first_feasible=True)
    assert check_plan(five_days, result.plan).valid
    assert solved(five_days, 3_000_000, first_feasible=True, on_progress=lambda _: None).plan == result.plan


def test_pins_hold_across_nights_in_every_plan_that_is_shown(five_days, monkeypatch):
    monkeypatch.setattr(search, "_CHECK_INTERVAL", 0)
    other = solved(five_days, 3_000_000, first_feasible=True, seed=1).report
    pins = day_pins(other, list(five_days.timetable.units)[30:32], ())
    seen = []
    assert solved(five_days, 3_000_000, first_feasible=True, pins=pins, on_progress=seen.append).feasible
    for pin in (pin for pin in pins if isinstance(pin, MatchPin)):
        assert {progress.report.matching[pin.unit][0] for progress in seen} == {pin.departure}


@pytest.mark.parametrize("iterations", [0, 30_000])
def test_a_search_that_is_cut_short_still_has_every_train(five_days, iterations):
    plan = solved(five_days, iterations).plan
    assert {move.departure for move in plan.moves} == {None, *five_days.timetable.outgoing_by_id}
