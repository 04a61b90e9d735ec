"""The yard's drawing as lines that trains stand and run on, measured in metres.

The window's first picture needs these, so they do without numpy, and load shapely only when it is asked for.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from statistics import fmean, median
from typing import TYPE_CHECKING

from tusp_core.analysis.track_ends import end_names
from tusp_core.model import Drawing, End, PartKind, Point, Step, TrackEnd, Yard
from tusp_core.model.topology import Port

if TYPE_CHECKING:
    from shapely import LineString

_USUAL_METRES_PER_UNIT = 35.0
_MOST_CRAMPED = 1.35  # times the usual metres per unit; a track that is drawn shorter still does not set the scale


def _step_lengths(points: Sequence[Point]) -> list[float]:
    return [math.dist(start, end) for start, end in pairwise(points)]


def _centre(points: Sequence[Point]) -> Point:
    weights = _step_lengths(points)
    if not any(weights):
        return points[0]
    x = fmean([(start[0] + end[0]) / 2 for start, end in pairwise(points)], weights)
    y = fmean([(start[1] + end[1]) / 2 for start, end in pairwise(points)], weights)
    return x, y


@dataclass(frozen=True)
class Line:
    """Points with their distance in metres from the first. Past either end it runs straight on."""

    points: Sequence[Point]
    metres: Sequence[float]

    @classmethod
    def through(cls, points: Sequence[Point], metres: float) -> "Line":
        drawn = list(accumulate(_step_lengths(points), initial=0.0))
        scale = metres / drawn[-1] if drawn[-1] else 0.0
        return cls(points, [distance * scale for distance in drawn])

    @classmethod
    def joining(cls, lines: Sequence["Line"]) -> "Line":
        points: list[Point] = []
        metres: list[float] = []
        for line in lines:
            start = metres[-1] if metres else 0.0
            points += line.points
            metres += [start + distance for distance in line.metres]
        return cls(points, metres)

    @property
    def length(self) -> float:
        return self.metres[-1]

    def reversed(self) -> "Line":
        return Line(self.points[::-1], [self.length - distance for distance in self.metres[::-1]])

    def point_at(self, metres: float) -> Point:
        if not self.length:
            return self.points[0]
        first = bisect_right(self.metres, 0.0)
        last = bisect_left(self.metres, self.length)
        after = min(max(bisect_right(self.metres, metres), first), last)
        share = (metres - self.metres[after - 1]) / (self.metres[after] - self.metres[after - 1])
        x0, y0 = self.points[after - 1]
        x1, y1 = self.points[after]
        return x0 + (x1 - x0) * share, y0 + (y1 - y0) * share

    def cut(self, start: float, end: float) -> list[Point]:
        """The stretch between two distances."""
        corners = [point for point, metres in zip(self.points, self.metres, strict=True) if start < metres < end]
        return [self.point_at(start), *corners, self.point_at(end)]


class YardLines:
    """The whole drawing has one scale, so that a train is as long on one track as on another.

    A track's berth is the stretch of its line that stands for its length. Only on a track that is drawn far too short
    are standing trains drawn smaller, so that what fits is seen to fit.
    """

    def __init__(self, yard: Yard, drawing: Drawing) -> None:
        self.yard = yard
        self.drawing = drawing
        drawn = {name: drawing.shapes[track.id] for name, track in yard.tracks.items()}
        gateways = {gateway.track for gateway in yard.gateways}
        scales = [
            track.length / sum(_step_lengths(drawn[name]))
            for name, track in yard.tracks.items()
            if track.length and name not in gateways and (track.parking or track.reversing or yard.tasks_on(name))
        ] or [_USUAL_METRES_PER_UNIT]
        limit = _MOST_CRAMPED * median(scales)
        self.metres_per_unit = max(scale for scale in scales if scale <= limit)
        self.tracks = {name: self.line_through(points) for name, points in drawn.items()}
        self._berths = {name: self._find_berth(name) for name in drawn}
        centres = {name: _centre(points) for name, points in drawn.items()}
        self.top_to_bottom = sorted(centres, key=lambda name: (-round(centres[name][1], 3), centres[name][0]))
        self.joints = [drawing.joint_line(start, end) for start, end in yard.joints.items() if start < end]

    @cached_property
    def end_names(self) -> dict[TrackEnd, str]:
        return end_names(self.yard)

    def line_through(self, points: Sequence[Point]) -> Line:
        return Line.through(points, sum(_step_lengths(points)) * self.metres_per_unit)

    def _find_berth(self, track: str) -> tuple[float, float]:
        """Up to the buffer stop of a dead end, and in the middle of a through track."""
        drawn = self.tracks[track].length
        spare = max(0.0, drawn - (self.yard.tracks[track].length or drawn))
        if not self.yard.links[TrackEnd(track, End.B)]:
            return spare, drawn
        if not self.yard.links[TrackEnd(track, End.A)]:
            return 0.0, drawn - spare
        return spare / 2, drawn - spare / 2

    def berth(self, track: str, entry: End = End.A) -> tuple[float, float]:
        """Where it begins and ends, measured along the line from this end."""
        start, end = self._berths[track]
        drawn = self.tracks[track].length
        return (start, end) if entry is End.A else (drawn - end, drawn - start)

    def berth_points(self, track: str) -> list[Point]:
        return self.tracks[track].cut(*self._berths[track])

    def shrinkage(self, track: str) -> float:
        """1, unless the track is drawn too short."""
        real = self.yard.tracks[track].length
        return min(1.0, self.tracks[track].length / real) if real else 1.0

    @cached_property
    def shapes(self) -> dict[str, "LineString"]:
        from shapely import LineString

        return {name: LineString(line.points) for name, line in self.tracks.items()}

    def along(self, track: str, entry: End) -> Line:
        return self.tracks[track] if entry is End.A else self.tracks[track].reversed()

    def main_line_beyond(self, end: TrackEnd) -> float | None:
        """The metres of main line that are drawn past this end; None if it does not lead there."""
        track = self.yard.tracks[end.track]
        other = self.yard.joints.get(port := Port(track.id, end.end, 0))
        if other is None or self.yard.part_by_id[other.part].kind is not PartKind.MAIN_LINE:
            return None
        return self.line_through(self.drawing.joint_line(port, other)).length

    def approach(self, way_in: TrackEnd, path: Sequence[Step] = ()) -> Line:
        """The line that leads up to a track's end: the way that this path came, or else any."""
        pieces = [self.line_through([self.along(*way_in).points[0]])]
        for step in reversed(path[:-1]):
            way_out = TrackEnd(step.track, step.leave or End.B)
            pieces[:0] = [self.along(step.track, way_out.end.other), self.between(way_out, way_in)]
            if step.reverses:
                break
            way_in = TrackEnd(step.track, way_out.end.other)
        if len(pieces) == 1 and (way_out_any := next(iter(self.yard.links[way_in]), None)):
            pieces = [self.along(way_out_any.track, way_out_any.end.other), self.between(way_out_any, way_in)]
        return Line.joining(pieces)

    def between(self, way_out: TrackEnd, way_in: TrackEnd) -> Line:
        """From one track's end through the switches to another's; straight across if a plan uses no real link."""
        ports = [Port(self.yard.tracks[track].id, end, 0) for track, end in (way_out, way_in)]
        points = [self.drawing.place(port) for port in ports]
        if link := self.yard.links[way_out].get(way_in):
            points = [point for port in link.entered for point in self.drawing.joint_line(self.yard.joints[port], port)]
        return self.line_through(points)
