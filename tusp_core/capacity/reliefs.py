"""Ways to ease a site. What binds its capacity is the one that turns most failed days into solved ones.

The conflicts left in a plan would not tell: a search trades one kind for another.
"""

from dataclasses import replace

from tusp_core.model import Arrival, Scenario, Yard
from tusp_core.model.parts import MAX_LENGTH
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.words import listing

# Study files hold these names. A new search on the same site shows how much is mere luck.
RETRY = "retry"
DRIVER = "driver"
LENGTH = "length"
TASK = "task:"  # followed by the name of the task
PLACE = "place:"  # likewise
HOURS = "hours:"
CONCEDE = "concede"  # no relief: the day is planned as it is, with whatever it has to give up
_LONGER = 1.25


def _task_of(relief: str) -> str:
    return relief.partition(":")[2]


def reliefs_for(yard: Yard, tasks: list[str], *, in_depth: bool = False) -> list[str]:
    offered = [task for task in tasks if any(task in facility.tasks for facility in yard.facilities)]
    reliefs = [RETRY, DRIVER, LENGTH, *(TASK + task for task in offered)]
    if in_depth:
        # Tasks that share all their facilities would give the same relief twice.
        places = {tuple(each for each in yard.facilities if task in each.tasks): task for task in reversed(offered)}
        for facilities, task in reversed(places.items()):
            reliefs.append(PLACE + task)
            if any(facility.hours or facility.repeats for facility in facilities):
                reliefs.append(HOURS + task)
    return reliefs


def _places(task: str, yard: Yard) -> str:
    return listing(dict.fromkeys(facility.name for facility in yard.facilities if task in facility.tasks))


def describe_relief(relief: str, yard: Yard) -> str:
    words = {RETRY: "another search", DRIVER: "one more driver", LENGTH: f"tracks {_LONGER - 1:.0%} longer"}
    if relief in words:
        return words[relief]
    task = _task_of(relief)
    if relief.startswith(PLACE):
        return f"one more train at a time at {_places(task, yard)}"
    return f"{_places(task, yard)} open round the clock" if relief.startswith(HOURS) else f"{task} twice as fast"


def eased_resource(relief: str, yard: Yard) -> str:
    if relief == DRIVER:
        return "the drivers"
    if relief == LENGTH:
        return "track length"
    task = _task_of(relief)
    return f"{task} ({_places(task, yard)})"


def _with_eased_facilities(yard: Yard, relief: str) -> Yard:
    """One more train at a time takes one more team too, where facilities share their staff."""
    eased = {facility.id for facility in yard.facilities if _task_of(relief) in facility.tasks}
    if relief.startswith(HOURS):
        facilities = (replace(each, hours=(), repeats=()) if each.id in eased else each for each in yard.facilities)
        return replace(yard, facilities=tuple(facilities))
    facilities = (replace(each, capacity=each.capacity + 1) if each.id in eased else each for each in yard.facilities)
    crews = (
        replace(crew, teams=crew.teams + 1) if eased.intersection(crew.facilities) else crew for crew in yard.crews
    )
    return replace(yard, facilities=tuple(facilities), crews=tuple(crews))


def _with_faster(train: Arrival, task: str) -> Arrival:
    units = []
    for unit in train.units:
        tasks = (replace(own, duration=(own.duration + 1) // 2) if own.name == task else own for own in unit.tasks)
        units.append(replace(unit, tasks=tuple(tasks)))
    return replace(train, units=tuple(units))


def relieved(day: Scenario, relief: str | None) -> Scenario:
    if relief == DRIVER:
        return replace(day, rules=replace(day.rules, drivers=min(MAX_DRIVERS, day.rules.drivers + 1)))
    if relief == LENGTH:
        parts = tuple(replace(part, length=min(MAX_LENGTH, part.length * _LONGER)) for part in day.yard.parts)
        return replace(day, yard=replace(day.yard, parts=parts))
    if relief and relief.startswith(TASK):
        arrivals = tuple(_with_faster(train, _task_of(relief)) for train in day.timetable.arrivals)
        return replace(day, timetable=replace(day.timetable, arrivals=arrivals))
    if relief and relief.startswith((PLACE, HOURS)):
        return replace(day, yard=_with_eased_facilities(day.yard, relief))
    return day
