"""The numbers that stand for names in the kernel."""

from collections.abc import Iterable
from functools import cached_property

from tusp_core.model import End, PartKind, Scenario, TrackEnd
from tusp_core.model.errors import require
from tusp_core.solver.kernel.state.limits import MAX_FACILITIES, MAX_TASKS

SIDES = (End.A, End.B)
_PLAIN = (PartKind.CONNECTOR, PartKind.BUFFER_STOP, PartKind.MAIN_LINE)


def numbered(names: Iterable[str], first: int = 0) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names), first)}


def millimetres(metres: float) -> int:
    return round(metres * 1000)


class Numbering:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        timetable = scenario.timetable
        self.tracks = numbered(scenario.yard.tracks)
        self.units = numbered(timetable.units)
        self.subtypes = numbered(scenario.subtypes)
        self.tasks = numbered(task.name for unit in timetable.units.values() for task in unit.tasks)
        self.facilities = [facility for facility in scenario.yard.facilities if facility.capacity]
        self.arrivals = numbered(timetable.arrival_by_id)
        self.departures = numbered(timetable.outgoing_by_id, first=len(self.arrivals))
        require(len(self.tasks) <= MAX_TASKS, f"the solver takes at most {MAX_TASKS} kinds of task")
        require(len(self.facilities) <= MAX_FACILITIES, f"the solver takes at most {MAX_FACILITIES} facilities")

    @cached_property
    def sections(self) -> dict[str, int]:
        """By part id. A track's section has the track's own number.

        A move over a connector also takes the parts that it joins, so a connector counts only if it is ever closed.
        """
        yard = self.scenario.yard
        junctions = [part.id for part in yard.parts if part.kind not in _PLAIN]
        closed = [closure.part for closure in self.scenario.timetable.closures]
        return numbered([*(track.id for track in yard.tracks.values()), *junctions, *closed])

    def end(self, end: TrackEnd) -> int:
        return 2 * self.tracks[end.track] + SIDES.index(end.end)

    def task_bits(self, tasks: Iterable[str]) -> int:
        return sum(1 << self.tasks[task] for task in set(tasks) if task in self.tasks)
