"""One move on the drawing: where its train is at each moment, and where it runs into another."""

import math
from dataclasses import dataclass
from itertools import pairwise

from tusp_core.check import Conflict, ConflictKind, Report
from tusp_core.geometry.berthing import Berthing, eased
from tusp_core.geometry.lines import Line, YardLines
from tusp_core.model import End, Move, Point, TrackEnd

_MOST_PAUSING = 0.9  # the share of a move's time that may go to changing ends


@dataclass(frozen=True)
class Passage:
    """A track of a run. Distances are along the run."""

    track: str
    entry: End
    start: float
    end: float
    stops: bool  # the train sets off, reverses or comes to rest here


@dataclass(frozen=True)
class Run:
    """A part of a move in one direction. The distances are the head's."""

    line: Line
    first: float
    last: float
    units: tuple[str, ...]  # tail to head
    passages: tuple[Passage, ...]

    @property
    def distance(self) -> float:
        return max(1.0, abs(self.last - self.first))


@dataclass(frozen=True)
class Progress:
    run: Run
    head: float
    length: float  # as drawn
    ahead: list[list[Point]]
    changing_ends: float | None


@dataclass(frozen=True)
class Halt:
    """The moment and the place at which a train can go no further."""

    time: float
    place: Point


def _share_of_time(share_of_way: float) -> float:
    """The inverse of `eased`."""
    return 0.5 - math.sin(math.asin(1 - 2 * min(max(share_of_way, 0.0), 1.0)) / 3)


class Journey:
    def __init__(self, move: Move, report: Report, berthing: Berthing, lines: YardLines) -> None:
        self._move = move
        self._scenario = report.scenario
        self._berthing = berthing
        self._lines = lines
        self._length = report.scenario.length(move.units)
        self._first_length = self._length * (1.0 if move.arrival else lines.shrinkage(move.origin))
        self._last_length = self._length * (1.0 if move.departure else lines.shrinkage(move.destination))
        self._runs = self._plan_runs()
        reversals = len(self._runs) - 1
        seconds = max(1, move.end - move.start)
        turning = report.scenario.reversal_time(move.units)
        self._pause = min(turning, _MOST_PAUSING * seconds / reversals) if reversals else 0.0
        self._seconds_per_metre = (seconds - self._pause * reversals) / sum(run.distance for run in self._runs)

    def _head_at_start(self, entry: End) -> float:
        """An arrival starts as far out as there is main line on the drawing."""
        move = self._move
        if at_rest := self._berthing.extent(move.origin, entry, move.units, move.start - 0.5):
            return at_rest[1]
        outside = self._lines.main_line_beyond(TrackEnd(move.origin, entry)) or 0.0
        return min(max(0.0, self._length - outside), self._lines.tracks[move.origin].length)

    def _head_at_end(self, entry: End) -> float:
        move = self._move
        if move.departure:
            return self._lines.tracks[move.destination].length
        at_rest = self._berthing.extent(move.destination, entry, move.units, move.end)
        return at_rest[1] if at_rest else self._length

    def _head_at_reversal(self, track: str, entry: End) -> float:
        """A gateway is often drawn short, and the train then runs out along the main line."""
        start, end = self._lines.berth(track, entry)
        runs_on = self._lines.main_line_beyond(TrackEnd(track, entry.other)) is not None
        if runs_on and self._scenario.fits(self._move.units, track):
            return self._length
        return min(start + self._length, end)

    def _plan_runs(self) -> list[Run]:
        move = self._move
        lines = self._lines
        heading = move.path[0].leave or End.B
        units = move.units if heading is End.B else move.units[::-1]
        pieces = [lines.along(move.origin, heading.other)]
        passages = [Passage(move.origin, heading.other, 0.0, pieces[0].length, stops=True)]
        first = self._head_at_start(heading.other)
        runs = []
        for here, there in pairwise(move.path):
            entry = there.enter or End.A
            is_last = there is move.path[-1]
            pieces.append(lines.between(TrackEnd(here.track, here.leave or End.B), TrackEnd(there.track, entry)))
            reached = sum(piece.length for piece in pieces)
            track = lines.along(there.track, entry)
            pieces.append(track)
            passages.append(Passage(there.track, entry, reached, reached + track.length, is_last or there.reverses))
            if is_last or there.reverses:
                inside = self._head_at_end(entry) if is_last else self._head_at_reversal(there.track, entry)
                runs.append(Run(Line.joining(pieces), first, reached + inside, units, tuple(passages)))
                pieces = [track.reversed()]
                passages = [Passage(there.track, entry.other, 0.0, track.length, stops=True)]
                units = units[::-1]
                first = track.length - inside + self._length
        return runs

    def at(self, time: float) -> Progress:
        elapsed = max(0.0, time - self._move.start)
        run, *later_runs = self._runs
        driving = run.distance * self._seconds_per_metre
        while later_runs and elapsed >= driving + self._pause:
            elapsed -= driving + self._pause
            run = later_runs.pop(0)
            driving = run.distance * self._seconds_per_metre
        share = eased(min(1.0, elapsed / driving))
        head = run.first + (run.last - run.first) * share
        length_before = self._first_length if run is self._runs[0] else self._length
        length_after = self._length if later_runs else self._last_length
        ahead = [run.line.cut(head, run.last), *(later.line.cut(later.first, later.last) for later in later_runs)]
        changing_ends = (elapsed - driving) / self._pause if later_runs and self._pause and elapsed > driving else None
        return Progress(run, head, length_before + (length_after - length_before) * share, ahead, changing_ends)

    def _obstacle(self, run: Run, conflict: Conflict) -> float | None:
        """How far along this run the head gets; None if the conflict is on a later one."""
        for passage in run.passages:
            if passage.track != conflict.track:
                continue
            if conflict.kind is ConflictKind.REVERSAL and passage is not run.passages[-1]:
                continue
            blockers = self._berthing.extent(passage.track, passage.entry, conflict.others, self._move.start)
            return min(run.last, max(run.first, passage.start + blockers[0])) if blockers else run.last
        return None

    def halt(self, conflict: Conflict) -> Halt | None:
        start = float(self._move.start)
        for run in self._runs:
            driving = run.distance * self._seconds_per_metre
            if (head := self._obstacle(run, conflict)) is not None:
                seconds = driving * _share_of_time((head - run.first) / run.distance)
                return Halt(round(start + seconds, 3), run.line.point_at(head))
            start += driving + self._pause
        return None
