"""Shortens the parking pins that a later arrival, an earlier departure or a closure cuts into."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from tusp_core.model import Activity, Arrival, Closure, Departure, MatchPin, Move, ParkPin, Pin, Project, Scenario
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


def _moves_around(pins: Iterable[ParkPin], project: Project) -> tuple[int, int]:
    """The seconds that the plan takes to bring these pins' trains to their tracks, and to take them away."""
    coming: set[Move] = set()
    going: set[Move] = set()
    for pin in pins:
        moves = [each for each in _activities_of(project, pin.unit) if isinstance(each, Move)]
        coming.update([move for move in moves if move.end <= pin.start][-1:])
        going.update([move for move in moves if move.start >= pin.end][:1])
    return _time_for(coming), _time_for(going)


def _is_cut_by(closure: Closure, pin: ParkPin, project: Project, scenario: Scenario) -> bool:
    """A train cannot come or go while its track is closed, so a closure that only comes near the pin counts too."""
    track = scenario.yard.tracks.get(pin.track)
    if track is None or track.id != closure.part:
        return False
    to_come, to_go = _moves_around([pin], project)
    return closure.start < pin.end + to_go and pin.start - to_come < closure.end


def _clear_of_closures(pin: ParkPin, project: Project, scenario: Scenario) -> ParkPin:
    """The longest part that is still to come, with time to clear the track of all pinned trains, or to fill it."""
    parking_pins = [other for other in project.pins if isinstance(other, ParkPin)]
    parts = [(pin.start, pin.end)]
    for closure in scenario.timetable.closures:
        if closure in project.scenario.timetable.closures or not _is_cut_by(closure, pin, project, scenario):
            continue
        cut = [other for other in parking_pins if _is_cut_by(closure, other, project, scenario)]
        to_come, to_go = _moves_around(cut, project)
        gone_by = (closure.start - to_go - _SPARE) // 60 * 60
        back_by = math.ceil((closure.end + to_come + _SPARE) / 60) * 60
        before = [(start, min(end, gone_by)) for start, end in parts if start <= gone_by]
        after = [(max(start, back_by), end) for start, end in parts if back_by <= end]
        parts = before + after
    now = project.now or 0
    start, end = max(parts, key=lambda part: part[1] - max(part[0], now), default=(pin.start, pin.end))
    return replace(pin, start=start, end=end)


def shortened_pins(project: Project, scenario: Scenario) -> list[Pin]:
    """One for each of the project's pins. A pin of which nothing would be left is not changed."""

    def shortened(pin: Pin) -> Pin:
        if not isinstance(pin, ParkPin):
            return pin
        start = _start_of(pin, project, scenario)
        end = _end_of(pin, project, scenario)
        return _clear_of_closures(replace(pin, start=start, end=end), project, scenario) if start <= end else pin

    return list(map(shortened, project.pins))


def shortening_notes(before: Sequence[Pin], after: Sequence[Pin]) -> list[str]:
    labels = [pin.label for pin in after if pin not in before]
    if not labels:
        return []
    subject = "One pin is" if len(labels) == 1 else f"{len(labels)} pins are"
    return [f"{subject} shortened to suit the change: {some_of(labels)}."]
