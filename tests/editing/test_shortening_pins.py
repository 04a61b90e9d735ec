from dataclasses import replace

import pytest

from tests.gui.frozen import BINCKHORST
from tusp_core import Settings, read_project, solve
from tusp_core.check import check
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.disruptions import with_closure, with_delay
from tusp_core.editing.holding_pins import pin_for


@pytest.fixture(scope="module")
def night():
    """With the longest stay pinned, and the trains in which its unit comes and goes."""
    project = read_project(BINCKHORST)
    report = check(project.scenario, project.plan)
    pin = pin_for(max(report.stops, key=lambda stop: stop.end - stop.start))
    timetable = project.scenario.timetable
    departure = timetable.outgoing_by_id[report.matching[pin.unit][0]]
    return replace(project, pins=(pin,)), timetable.source_of[pin.unit], departure


def at_time(project, train, time):
    return with_scenario(project, with_delay(project.scenario, train, time - train.time))


@pytest.mark.parametrize("overlap", [-60, 360])
def test_a_later_arrival_shortens_the_pin_and_leaves_time_to_get_there(night, overlap):
    project, arrival, _ = night
    (pin,) = project.pins
    carried, notes = at_time(project, arrival, pin.start + overlap)
    (shorter,) = carried.pins
    assert replace(shorter, start=pin.start) == pin
    move = next(move for move in project.plan.moves if move.arrival == arrival.id)
    assert shorter.start >= pin.start + overlap + move.end - move.start
    assert notes == [f"One pin is shortened to suit the change: {shorter.label}."]


def test_an_earlier_departure_shortens_the_pin_and_leaves_time_to_get_away(night):
    project, _, departure = night
    (pin,) = project.pins
    (shorter,) = at_time(project, departure, pin.end - 360)[0].pins
    assert replace(shorter, end=pin.end) == pin
    move = next(move for move in project.plan.moves if move.departure == departure.id)
    assert shorter.end <= pin.end - 360 - (move.end - move.start)


def test_a_pin_that_is_not_touched_stays_and_one_that_is_overtaken_goes(night):
    project, arrival, _ = night
    carried, notes = at_time(project, arrival, arrival.time + 60)
    assert (carried.pins, notes) == (project.pins, [])
    carried, (note,) = at_time(project, arrival, project.pins[0].end + 60)
    assert (carried.pins, note.startswith("One pin no longer applies")) == ((), True)


def closed(project, *periods):
    scenario = project.scenario
    for start, end in periods:
        scenario = with_closure(scenario, project.pins[0].track, start, end)
    return with_scenario(project, scenario)[0]


@pytest.mark.parametrize(
    ("shares", "kept"),
    [
        ([(-0.1, 0.2)], (0.2, 1)),
        ([(0.8, 1.1)], (0, 0.8)),
        ([(0.2, 0.3)], (0.3, 1)),
        ([(0.7, 0.8)], (0, 0.7)),
        ([(1, 1.1)], (0, 1)),
        ([(0.1, 0.2), (0.8, 0.9)], (0.2, 0.8)),
    ],
)
def test_a_closure_leaves_the_longest_part_of_a_pin_and_time_for_the_moves(night, shares, kept):
    project = night[0]
    (pin,) = project.pins

    def times(period):
        return [pin.start + round(share * (pin.end - pin.start)) for share in period]

    carried = closed(project, *map(times, shares))
    (shorter,) = carried.pins
    start, end = times(kept)
    assert start <= shorter.start < start + 1800
    assert end - 1800 < shorter.end <= end
    for closure in carried.scenario.timetable.closures:
        assert shorter.end + 600 < closure.start or closure.end < shorter.start - 600
    assert with_scenario(carried, carried.scenario) == (carried, [])


def test_a_closure_leaves_the_part_of_a_pin_that_is_to_come_and_a_repair_keeps_it(night):
    (pin,) = night[0].pins
    project = replace(night[0], now=pin.end - 4 * 3600)
    carried = closed(project, (project.now + 3600, project.now + 5400))
    (shorter,) = carried.pins
    assert (shorter.start > project.now + 5400, shorter.end) == (True, pin.end)
    settings = Settings(seed=1, workers=1, iterations=200_000, first_feasible=True)
    repaired = solve(
        carried.scenario, settings, pins=carried.pins, start_from=project.plan, fixed_before=project.now, concede=True
    )
    assert repaired.drivable


def test_a_closure_removes_a_pin_that_it_covers_and_leaves_one_that_is_clear_of_it(night):
    project = night[0]
    (pin,) = project.pins
    assert closed(project, (pin.start, pin.end)).pins == ()
    assert closed(project, (pin.end + 3600, pin.end + 7200)).pins == project.pins
