"""The yard at any moment of a plan, as shapes on its drawing."""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from tusp_core.analysis.positions import Glide, Positions, Stand
from tusp_core.check import Report
from tusp_core.geometry.lines import Line, YardLines
from tusp_core.model import Activity, ConcessionKind, End, Move, Point, TrackEnd

_MOST_PAUSING = 0.9  # the share of a move's time that may go to changing ends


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

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(body.unit for body in self.bodies)


@dataclass(frozen=True)
class Frame:
    trains: list[TrainShape]
    used: dict[str, float]  # metres, by track
    running: list[tuple[Activity, float]]  # with how far along each is, 0 to 1


@dataclass(frozen=True)
class _Run:
    """A part of a move in one direction. The distances are the head's."""

    line: Line
    first: float
    last: float
    units: tuple[str, ...]  # tail to head

    @property
    def distance(self) -> float:
        return max(1.0, abs(self.last - self.first))


def _eased(share: float) -> float:
    return share * share * (3 - 2 * share)


class Animation:
    def __init__(self, report: Report, positions: Positions, lines: YardLines) -> None:
        self._report = report
        self._positions = positions
        self._lines = lines
        self._runs: dict[int, list[_Run]] = {}
        arrivals = report.scenario.timetable.arrival_by_id
        held_outside = {each.train for each in report.concessions if each.kind is ConcessionKind.HELD}
        self._late = {
            index: (arrivals[move.arrival].time, move)
            for index, move in report.driven.items()
            if move.arrival in arrivals
            and move.arrival not in held_outside
            and arrivals[move.arrival].time < move.start < move.end
            and len(move.path) > 1
        }

    def _bodies(self, line: Line, units: tuple[str, ...], start: float, length: float) -> list[Body]:
        scenario = self._report.scenario
        stretch = length / scenario.length(units)
        bounds = accumulate((scenario.length([unit]) * stretch for unit in units), initial=start)
        cuts = [line.cut(*bound) for bound in pairwise(bounds)]
        return [Body(unit, points) for unit, points in zip(units, cuts, strict=True) if points]

    def _standing(self, stand: Stand, glides: list[Glide], time: float) -> TrainShape:
        for glide in glides:
            if glide.units != stand.units:
                continue
            share = _eased((time - glide.start) / (glide.end - glide.start))
            stand = replace(stand, offset=glide.origin + (glide.destination - glide.origin) * share)
        start = self._lines.to_line_metres(stand.track, stand.offset)
        length = self._lines.to_line_metres(stand.track, stand.length)
        line = self._lines.tracks[stand.track]
        return TrainShape(self._bodies(line, stand.units, start, length or line.length), stand.track)

    def _head_at_rest(self, track: str, entry: End, units: tuple[str, ...], time: float) -> float | None:
        """How far from the entry the far end of the standing train is."""
        stands = [stand for stand in self._positions.at(track, time) if set(stand.units) & set(units)]
        if not stands:
            return None
        room = self._report.scenario.yard.tracks[track].length
        far = max(stand.offset + stand.length if entry is End.A else room - stand.offset for stand in stands)
        return self._lines.to_line_metres(track, far)

    def _plan_runs(self, move: Move) -> list[_Run]:
        lines = self._lines
        length = self._report.scenario.length(move.units)
        heading = move.path[0].leave or End.B
        units = move.units if heading is End.B else move.units[::-1]
        pieces = [lines.along(move.origin, heading.other)]
        at_rest = self._head_at_rest(move.origin, heading.other, move.units, move.start - 0.5)
        first = at_rest or min(length, pieces[0].length)
        runs = []
        for here, there in pairwise(move.path):
            entry = there.enter or End.A
            pieces.append(lines.between(TrackEnd(here.track, here.leave or End.B), TrackEnd(there.track, entry)))
            reached = sum(piece.length for piece in pieces)
            track = lines.along(there.track, entry)
            pieces.append(track)
            if there is move.path[-1]:
                if move.departure and track.length:
                    inside = track.length
                else:
                    inside = self._head_at_rest(there.track, entry, move.units, move.end) or length
                runs.append(_Run(Line.joining(pieces), first, reached + inside, units))
            elif there.reverses:
                inside = min(length, track.length)
                runs.append(_Run(Line.joining(pieces), first, reached + inside, units))
                pieces = [track.reversed()]
                units = units[::-1]
                first = pieces[0].length - inside + length
        return runs

    def _pause(self, move: Move, reversals: int) -> float:
        """The seconds that the train stands at each reversal."""
        if not reversals:
            return 0.0
        return min(self._report.scenario.reversal_time(move.units), _MOST_PAUSING * (move.end - move.start) / reversals)

    def _moving(self, index: int, move: Move, time: float) -> TrainShape:
        if index not in self._runs:
            self._runs[index] = self._plan_runs(move)
        runs = self._runs[index]
        reversals = len(runs) - 1
        pause = self._pause(move, reversals)
        seconds_per_metre = (move.end - move.start - pause * reversals) / sum(run.distance for run in runs)
        elapsed = time - move.start
        run, *later_runs = runs
        driving = run.distance * seconds_per_metre
        while later_runs and elapsed >= driving + pause:
            elapsed = elapsed - driving - pause
            run = later_runs.pop(0)
            driving = run.distance * seconds_per_metre
        head = run.first + (run.last - run.first) * _eased(min(1.0, elapsed / driving))
        ahead = [run.line.cut(head, run.last)]
        ahead += [later.line.cut(later.first, later.last) for later in later_runs]
        length = self._report.scenario.length(move.units)
        return TrainShape(
            bodies=self._bodies(run.line, run.units, head - length, length),
            route_ahead=[points for points in ahead if points],
            changing_ends=(elapsed - driving) / pause if pause and elapsed > driving else None,
        )

    def _waiting(self, index: int, move: Move) -> TrainShape:
        """An arrival that is taken in late, and may not be held outside, stands at its gateway meanwhile."""
        return TrainShape(self._moving(index, move, move.start).bodies)

    def frame(self, time: float) -> Frame:
        report = self._report
        stands = {track: self._positions.at(track, time) for track in report.occupations}
        glides = [glide for glide in self._positions.glides if glide.start <= time < glide.end]
        trains = [self._standing(stand, glides, time) for row in stands.values() for stand in row]
        running: list[tuple[Activity, float]] = []
        for index, activity in enumerate(report.plan.activities):
            if activity.start > time:
                break
            if time < activity.end:
                running.append((activity, (time - activity.start) / (activity.end - activity.start)))
                if index in report.driven and len(report.driven[index].path) > 1:
                    trains.append(self._moving(index, report.driven[index], time))
        trains += [self._waiting(index, move) for index, (due, move) in self._late.items() if due <= time < move.start]
        used = {track: sum(report.scenario.length(stand.units) for stand in row) for track, row in stands.items()}
        return Frame(trains, used, running)
