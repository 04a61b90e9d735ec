"""Changes to a scenario that a mend or a remedy makes."""

from collections.abc import Callable, Collection
from dataclasses import replace

from tusp_core.model import DailyHours, Facility, PartKind, Period, Position, Scenario, Task, Unit
from tusp_core.model.hours import joined
from tusp_core.model.words import DAY


def with_another_driver(scenario: Scenario) -> Scenario:
    return replace(scenario, rules=replace(scenario.rules, drivers=scenario.rules.drivers + 1))


def with_departures_a_day_later(scenario: Scenario, departures: Collection[str]) -> Scenario:
    timetable = scenario.timetable
    moved = tuple(
        replace(train, time=train.time + DAY) if train.id in departures else train for train in timetable.departures
    )
    end = max(timetable.end, *(train.time for train in moved))
    return replace(scenario, timetable=replace(timetable, departures=moved, end=end))


def _with_units(scenario: Scenario, change: Callable[[Unit], Unit]) -> Scenario:
    timetable = scenario.timetable
    arrivals = tuple(replace(train, units=tuple(map(change, train.units))) for train in timetable.arrivals)
    standing = tuple(replace(train, units=tuple(map(change, train.units))) for train in timetable.standing)
    return replace(scenario, timetable=replace(timetable, arrivals=arrivals, standing=standing))


def without_task(scenario: Scenario, name: str, units: Collection[str]) -> Scenario:
    def relieved(unit: Unit) -> Unit:
        if unit.id not in units:
            return unit
        return replace(unit, tasks=tuple(task for task in unit.tasks if task.name != name))

    return _with_units(scenario, relieved)


def with_faster_task(scenario: Scenario, name: str, share: float) -> Scenario:
    """It takes this share of its time."""

    def faster(task: Task) -> Task:
        return replace(task, duration=max(1, round(task.duration * share))) if task.name == name else task

    return _with_units(scenario, lambda unit: replace(unit, tasks=tuple(map(faster, unit.tasks))))


def with_facility(scenario: Scenario, changed: Facility) -> Scenario:
    facilities = tuple(changed if facility.id == changed.id else facility for facility in scenario.yard.facilities)
    return replace(scenario, yard=replace(scenario.yard, facilities=facilities))


def with_all_tracks_electrified(scenario: Scenario) -> Scenario:
    parts = (replace(part, electrified=True) if part.kind is PartKind.TRACK else part for part in scenario.yard.parts)
    return replace(scenario, yard=replace(scenario.yard, parts=tuple(parts)))


def open_longer(facility: Facility, seconds: int) -> Facility:
    """By so much at both ends of every period."""

    def longer(hours: DailyHours) -> DailyHours:
        start = hours.start - seconds
        weekdays = hours.weekdays if start >= 0 else tuple((weekday - 1) % 7 for weekday in hours.weekdays)
        end = start + min(DAY, hours.length + 2 * seconds)
        return DailyHours(start % DAY, end % DAY, weekdays)

    periods = joined(Period(max(0, period.start - seconds), period.end + seconds) for period in facility.hours)
    return replace(facility, hours=periods, repeats=tuple(map(longer, facility.repeats)))


def with_one_coupling_group(scenario: Scenario, subtypes: Collection[str]) -> Scenario:
    """These subtypes couple, and so do all that coupled with any of them."""
    groups = sorted({scenario.subtypes[name].coupling_group for name in subtypes})
    fleet = (
        replace(each, group="+".join(groups)) if each.coupling_group in groups else each for each in scenario.fleet
    )
    return replace(scenario, fleet=tuple(fleet))


def keeping_spares(scenario: Scenario) -> Scenario:
    return replace(scenario, timetable=replace(scenario.timetable, keeps_spares=True))


def with_another_team(scenario: Scenario, crew: str) -> Scenario:
    crews = tuple(replace(each, teams=each.teams + 1) if each.name == crew else each for each in scenario.yard.crews)
    return replace(scenario, yard=replace(scenario.yard, crews=crews))


def without_fixed_matches(scenario: Scenario, units: Collection[str]) -> Scenario:
    def freed(positions: tuple[Position, ...]) -> tuple[Position, ...]:
        return tuple(replace(place, unit=None) if place.unit in units else place for place in positions)

    timetable = scenario.timetable
    departures = tuple(replace(train, positions=freed(train.positions)) for train in timetable.departures)
    remaining = tuple(replace(train, positions=freed(train.positions)) for train in timetable.remaining)
    return replace(scenario, timetable=replace(timetable, departures=departures, remaining=remaining))
