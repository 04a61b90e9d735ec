"""What can go wrong during a shift. Each gives the scenario with that in it."""

from collections.abc import Sequence
from dataclasses import replace

from tusp_core.editing.day_changes import without_fixed_matches
from tusp_core.model import ANYWHERE, Arrival, Closure, Departure, Position, RemainingTrain, Scenario


def with_delay(scenario: Scenario, train: Arrival | Departure, seconds: int) -> Scenario:
    timetable = scenario.timetable
    time = train.time + seconds
    arrivals = tuple(replace(each, time=time) if each == train else each for each in timetable.arrivals)
    departures = tuple(replace(each, time=time) if each == train else each for each in timetable.departures)
    delayed = replace(timetable, arrivals=arrivals, departures=departures, end=max(timetable.end, time))
    return replace(scenario, timetable=delayed)


def with_cancellation(scenario: Scenario, train: Arrival | Departure) -> Scenario:
    """The units that a cancelled departure would have taken stay on the site as spares."""
    if isinstance(train, Arrival):
        freed = without_fixed_matches(scenario, [unit.id for unit in train.units]).timetable
        arrivals = tuple(each for each in freed.arrivals if each.id != train.id)
        return replace(scenario, timetable=replace(freed, arrivals=arrivals))
    timetable = scenario.timetable
    departures = tuple(each for each in timetable.departures if each.id != train.id)
    spares = tuple(
        RemainingTrain(f"spare {place.subtype} ({train.id}/{number})", ANYWHERE, (Position(place.subtype),))
        for number, place in enumerate(train.positions, start=1)
    )
    return replace(
        scenario, timetable=replace(timetable, departures=departures, remaining=timetable.remaining + spares)
    )


def with_closure(scenario: Scenario, track: str, start: int, end: int) -> Scenario:
    timetable = scenario.timetable
    closure = Closure(scenario.yard.tracks[track].id, start, end)
    return replace(scenario, timetable=replace(timetable, closures=(*timetable.closures, closure)))


def with_reservation(scenario: Scenario, track: str, only_for: Sequence[str]) -> Scenario:
    """With no types or subtypes named, the track is free for all that are not barred from it."""
    reserved = scenario.yard.tracks[track]
    barred = tuple(name for name in reserved.barred_to if name not in only_for)
    changed = replace(reserved, only_for=tuple(only_for), barred_to=barred)
    parts = tuple(changed if part is reserved else part for part in scenario.yard.parts)
    return replace(scenario, yard=replace(scenario.yard, parts=parts))
