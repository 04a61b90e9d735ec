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
_LONGER = 1.25


def reliefs_for(yard: Yard, tasks: list[str]) -> list[str]:
    offered = {task for facility in yard.facilities for task in facility.tasks}
    return [RETRY, DRIVER, LENGTH, *(TASK + task for task in tasks if task in offered)]


def describe_relief(relief: str) -> str:
    words = {RETRY: "another search", DRIVER: "one more driver", LENGTH: f"tracks {_LONGER - 1:.0%} longer"}
    return words.get(relief, f"{relief.removeprefix(TASK)} twice as fast")


def eased_resource(relief: str, yard: Yard) -> str:
    if relief == DRIVER:
        return "the drivers"
    if relief == LENGTH:
        return "track length"
    task = relief.removeprefix(TASK)
    places = dict.fromkeys(facility.name for facility in yard.facilities if task in facility.tasks)
    return f"{task} ({listing(places)})"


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
        arrivals = tuple(_with_faster(train, relief.removeprefix(TASK)) for train in day.timetable.arrivals)
        return replace(day, timetable=replace(day.timetable, arrivals=arrivals))
    return day
