"""Where on the drawing the standing trains are. They keep their length, so those that do not fit stick out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tusp_core.analysis.move_ups import MoveUp
from tusp_core.analysis.positions import Glide, Positions, Stand
from tusp_core.check import Report
from tusp_core.geometry.lines import Line, YardLines
from tusp_core.model import End, Point, TrackEnd


def eased(share: float) -> float:
    return share * share * (3 - 2 * share)


@dataclass(frozen=True)
class Berthed:
    """Distances are along the track's line, from its A end."""

    units: tuple[str, ...]
    start: float
    end: float


@dataclass(frozen=True)
class Row:
    """The trains on one track, from A to B."""

    trains: list[Berthed]
    line: Line  # the track's own, with the way in where trains stick out
    lead: float = 0.0  # how much of that line comes before the A end
    overhang: tuple[Point, ...] = ()


class _Roll(NamedTuple):
    """A move-up is shown when its driver makes it, which may be well before the room is needed."""

    glide: Glide
    start: int
    end: int


class Berthing:
    def __init__(self, report: Report, positions: Positions, move_ups: Sequence[MoveUp], lines: YardLines) -> None:
        self._report = report
        self._positions = positions
        self._lines = lines
        self._rolls: dict[tuple[str, ...], list[_Roll]] = {}
        booked = {(each.units, each.track, each.needed_at): each for each in move_ups if each.is_booked}
        for glide in positions.glides:
            timing = booked.get((glide.units, glide.track, glide.start), glide)
            self._rolls.setdefault(glide.units, []).append(_Roll(glide, timing.start, timing.end))

    def _rolled(self, stand: Stand, time: float) -> Stand:
        for glide, start, end in reversed(self._rolls.get(stand.units, ())):
            if start <= time < max(end, glide.end) and glide.track == stand.track:
                share = eased(min(1.0, (time - start) / max(1, end - start)))
                return replace(stand, offset=glide.origin + (glide.destination - glide.origin) * share)
        return stand

    def _over_full(self, track: str, stands: list[Stand], time: float) -> Row:
        """The trains stick out by the end at which the last of them came in."""
        lines = self._lines
        report = self._report
        stops = [stop for stand in stands if (stop := report.stop_at(stand.units[0], time)) and stop.track == track]
        last = max(stops, key=lambda stop: stop.start, default=None)
        open_end = End.A if lines.yard.links[TrackEnd(track, End.A)] else End.B
        entry = last.entry if last and last.entry else open_end
        path = report.driven[last.came_by].path if last and last.came_by is not None else ()
        approach = lines.approach(TrackEnd(track, entry), path)
        lengths = [report.scenario.length(stand.units) * lines.shrinkage(track) for stand in stands]
        first, far = lines.berth(track)
        start = far - sum(lengths) if entry is End.A else first
        trains = []
        for stand, length in zip(stands, lengths, strict=True):
            trains.append(Berthed(stand.units, start, start + length))
            start += length
        if entry is End.A:
            line = Line.joining([approach, lines.tracks[track]])
            lead = approach.length
            return Row(trains, line, lead, tuple(line.cut(lead + min(first, trains[0].start), lead + first)))
        line = Line.joining([lines.tracks[track], approach.reversed()])
        return Row(trains, line, overhang=tuple(line.cut(far, max(far, trains[-1].end))))

    def row(self, track: str, time: float) -> Row:
        lines = self._lines
        stands = sorted(self._positions.at(track, time), key=lambda stand: stand.offset)
        if not self._report.scenario.fits((unit for stand in stands for unit in stand.units), track):
            return self._over_full(track, stands, time)
        first, _ = lines.berth(track)
        shrinkage = lines.shrinkage(track)
        trains = []
        for stand in stands:
            start = first + self._rolled(stand, time).offset * shrinkage
            trains.append(Berthed(stand.units, start, start + stand.length * shrinkage))
        return Row(trains, lines.tracks[track])

    def extent(self, track: str, entry: End, units: tuple[str, ...], time: float) -> tuple[float, float] | None:
        """How far from this end of the track these standing units begin and end."""
        trains = [train for train in self.row(track, time).trains if set(train.units) & set(units)]
        if not trains:
            return None
        start = min(train.start for train in trains)
        end = max(train.end for train in trains)
        drawn = self._lines.tracks[track].length
        return (start, end) if entry is End.A else (drawn - end, drawn - start)
