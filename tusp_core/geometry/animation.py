"""The yard at any moment of a plan, as shapes on its drawing."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise

from tusp_core.analysis.move_ups import MoveUp, book_move_ups
from tusp_core.analysis.positions import Positions
from tusp_core.analysis.troubles import Trouble, troubles_of
from tusp_core.check import Conflict, ConflictKind, Report
from tusp_core.geometry.berthing import Berthing
from tusp_core.geometry.footpaths import Footpaths, Pedestrian
from tusp_core.geometry.journey import Halt, Journey, Progress
from tusp_core.geometry.lines import Line, YardLines
from tusp_core.model import Activity, ConcessionKind, Point

_BLOCKING = (ConflictKind.CROSSING, ConflictKind.REVERSAL)


@dataclass(frozen=True)
class Body:
    unit: str
    points: list[Point]


@dataclass(frozen=True)
class TrainShape:
    bodies: list[Body]  # standing: from A to B; moving: from tail to head
    track: str | None = None  # None while it moves
    route_ahead: list[list[Point]] | None = None
    changing_ends: float | None = None  # how far the driver has walked, 0 to 1
    activity: int | None = None  # the index of its move in the plan
    ghost_of: Conflict | None = None  # which has stopped the real train

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(body.unit for body in self.bodies)


@dataclass(frozen=True)
class Frame:
    trains: list[TrainShape]
    used: dict[str, float]  # metres, by track
    running: list[tuple[Activity, float]]  # with how far along each is, 0 to 1
    overhangs: dict[str, tuple[Point, ...]] = field(default_factory=dict)  # what sticks out of each over-full track
    pedestrians: list[Pedestrian] = field(default_factory=list)


class Animation:
    def __init__(
        self, report: Report, positions: Positions, lines: YardLines, move_ups: list[MoveUp] | None = None
    ) -> None:
        self._report = report
        self._lines = lines
        self.move_ups = book_move_ups(report, positions) if move_ups is None else move_ups
        self._berthing = Berthing(report, positions, self.move_ups, lines)
        self._journeys: dict[int, Journey] = {}
        self._drives = {index: move for index, move in report.driven.items() if len(move.path) > 1}
        self.footpaths = Footpaths(report, self.move_ups, lines)
        arrivals = report.scenario.timetable.arrival_by_id
        held_outside = {each.train for each in report.concessions if each.kind is ConcessionKind.HELD}
        self._late = {
            index: arrivals[move.arrival].time
            for index, move in self._drives.items()
            if move.arrival in arrivals
            and move.arrival not in held_outside
            and arrivals[move.arrival].time < move.start
        }

    def _journey(self, index: int) -> Journey:
        if index not in self._journeys:
            self._journeys[index] = Journey(self._drives[index], self._report, self._berthing, self._lines)
        return self._journeys[index]

    @cached_property
    def troubles(self) -> list[Trouble]:
        return troubles_of(self._report)

    @cached_property
    def halts(self) -> dict[Conflict, Halt]:
        halts = {}
        for fault in self._report.faults:
            index = fault.activity
            if fault.kind not in _BLOCKING or index is None or index not in self._drives:
                continue
            if halt := self._journey(index).halt(fault):
                halts[fault] = halt
        return halts

    def moment_of(self, conflict: Conflict) -> float:
        """When it is best seen: for a blocked train, when that stands against its blocker."""
        return self.halts[conflict].time if conflict in self.halts else conflict.time

    def troubles_at(self, time: float) -> list[Trouble]:
        """The latest first."""
        present = [each for each in self.troubles if each.conflict.time <= time < each.end]
        return [each for each in reversed(present) if self.moment_of(each.conflict) <= time]

    def _bodies(self, line: Line, units: tuple[str, ...], start: float, length: float) -> list[Body]:
        scenario = self._report.scenario
        stretch = length / scenario.length(units)
        bounds = accumulate((scenario.length([unit]) * stretch for unit in units), initial=start)
        return [Body(unit, line.cut(*bound)) for unit, bound in zip(units, pairwise(bounds), strict=True)]

    def _shape(self, index: int, progress: Progress) -> TrainShape:
        run = progress.run
        bodies = self._bodies(run.line, run.units, progress.head - progress.length, progress.length)
        return TrainShape(bodies, None, progress.ahead, progress.changing_ends, index)

    def _count(self, used: dict[str, float], progress: Progress) -> None:
        """A train counts in full on a track where it stops, and on any other by the part that is on it."""
        length = self._report.scenario.length(progress.run.units)
        for passage in progress.run.passages:
            start, end = (passage.start + edge for edge in self._lines.berth(passage.track, passage.entry))
            overlap = min(progress.head, end) - max(progress.head - progress.length, start)
            if overlap > 0:
                used[passage.track] += length if passage.stops else overlap

    def _moving(self, index: int, time: float, used: dict[str, float]) -> TrainShape:
        progress = self._journey(index).at(time)
        self._count(used, progress)
        passed = (fault for fault, halt in self.halts.items() if fault.activity == index and halt.time < time)
        return replace(self._shape(index, progress), ghost_of=next(passed, None))

    def _at_gateways(self, time: float, trains: list[TrainShape]) -> list[TrainShape]:
        """The first arrival that waits at each gateway, and a departure for as long as its conflict is on show."""
        waiting: dict[str, int] = {}
        for index, due in self._late.items():
            if due <= time < self._drives[index].start:
                waiting.setdefault(self._drives[index].origin, index)
        taken = {train.track for train in trains}
        moves = (self._drives[train.activity] for train in trains if train.activity is not None)
        taken |= {step.track for move in moves for step in move.path}
        for trouble in self.troubles_at(time):
            index_of_move = trouble.conflict.activity
            move = self._drives.get(index_of_move) if index_of_move is not None else None
            if index_of_move is not None and move and move.departure and move.end <= time:
                is_its_moment = trouble.conflict.time == time
                if is_its_moment or move.destination not in taken:
                    waiting.setdefault(move.destination, index_of_move)
        shapes = (self._shape(index, self._journey(index).at(time)) for index in waiting.values())
        return [replace(shape, route_ahead=None) for shape in shapes]

    def frame(self, time: float) -> Frame:
        report = self._report
        trains = []
        used = dict.fromkeys(report.occupations, 0.0)
        overhangs = {}
        for track in report.occupations:
            row = self._berthing.row(track, time)
            for train in row.trains:
                bodies = self._bodies(row.line, train.units, row.lead + train.start, train.end - train.start)
                trains.append(TrainShape(bodies, track))
                used[track] += report.scenario.length(train.units)
            if row.overhang:
                overhangs[track] = row.overhang
        running: list[tuple[Activity, float]] = []
        for index, activity in enumerate(report.plan.activities):
            if activity.start > time:
                break
            if time < activity.end:
                running.append((activity, (time - activity.start) / (activity.end - activity.start)))
                if index in self._drives:
                    trains.append(self._moving(index, time, used))
        trains += self._at_gateways(time, trains)
        return Frame(trains, used, running, overhangs, self.footpaths.at(time))
