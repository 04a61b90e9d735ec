"""Shortens the parking pins that a later arrival or an earlier departure cuts into."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from tusp_core.model import Activity, Arrival, Departure, MatchPin, ParkPin, Pin, Project, Scenario
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import some_of

_USUAL_MOVE = 600  # seconds, where no plan says how long the unit takes
_SPARE = 600  # for a driver who is busy with another train


def _time_for(activities: Iterable[Activity]) -> int:
    return sum(activity.end - activity.start for activity in activities) or _USUAL_MOVE


def _activities_of(project: Project, unit: str) -> list[Activity]:
    return [each for each in project.plan.activities if unit in each.units] if project.plan else []


def _start_of(pin: ParkPin, project: Project, scenario: Scenario) -> int:
    """It leaves time for what the plan does before the pin, but never more than the pin left before."""
    old = project.scenario.timetable.source_of.get(pin.unit)
    new = scenario.timetable.source_of.get(pin.unit)
    if not (isinstance(old, Arrival) and isinstance(new, Arrival) and new.time > old.time):
        return pin.start
    needed = _time_for(each for each in _activities_of(project, pin.unit) if each.end <= pin.start)
    if pin.start >= new.time + needed:
        return pin.start
    return math.ceil((new.time + min(needed + _SPARE, pin.start - old.time)) / 60) * 60


def _departure_of(unit: str, project: Project) -> str:
    """Its id: the one that is pinned or fixed, or else the plan's. Empty if there is none."""
    for pin in (*project.pins, *fixed_matches(project.scenario)):
        if isinstance(pin, MatchPin) and pin.unit == unit:
            return pin.departure
    moves = project.plan.moves if project.plan else ()
    return next((move.departure for move in moves if move.departure and unit in move.units), "")


def _end_of(pin: ParkPin, project: Project, scenario: Scenario) -> int:
    departure = _departure_of(pin.unit, project)
    old = project.scenario.timetable.outgoing_by_id.get(departure)
    new = scenario.timetable.outgoing_by_id.get(departure)
    if not (isinstance(old, Departure) and isinstance(new, Departure) and new.time < old.time):
        return pin.end
    needed = _time_for(each for each in _activities_of(project, pin.unit) if each.start >= pin.end)
    if pin.end <= new.time - needed:
        return pin.end
    return (new.time - min(needed + _SPARE, old.time - pin.end)) // 60 * 60


def shortened_pins(project: Project, scenario: Scenario) -> list[Pin]:
    """One for each of the project's pins. A pin of which nothing would be left is not changed."""

    def shortened(pin: Pin) -> Pin:
        if not isinstance(pin, ParkPin):
            return pin
        start = _start_of(pin, project, scenario)
        end = _end_of(pin, project, scenario)
        return replace(pin, start=start, end=end) if start <= end else pin

    return list(map(shortened, project.pins))


def shortening_notes(before: Sequence[Pin], after: Sequence[Pin]) -> list[str]:
    labels = [pin.label for pin in after if pin not in before]
    if not labels:
        return []
    subject = "One pin is" if len(labels) == 1 else f"{len(labels)} pins are"
    return [f"{subject} shortened to suit the new time: {some_of(labels)}."]
