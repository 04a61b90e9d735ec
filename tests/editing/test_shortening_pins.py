from dataclasses import replace

import pytest

from tests.gui.frozen import BINCKHORST
from tusp_core import read_project
from tusp_core.check import check
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.disruptions import with_delay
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
    assert notes == [f"One pin is shortened to suit the new time: {shorter.label}."]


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
