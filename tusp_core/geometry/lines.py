"""The yard's drawing as lines that trains stand and run on, measured in metres.

The window's first picture needs these, so they do without numpy, and load shapely only when it is asked for.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from statistics import fmean, median
from typing import TYPE_CHECKING

from tusp_core.model import Drawing, End, Point, TrackEnd, Yard
from tusp_core.model.topology import Port

if TYPE_CHECKING:
    from shapely import LineString

_USUAL_METRES_PER_UNIT = 35.0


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
    """Points with their distance in metres from the first. Every track has a scale of its own."""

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
        after = bisect_right(self.metres, metres)
        if after == 0:
            return self.points[0]
        if after == len(self.points):
            return self.points[-1]
        share = (metres - self.metres[after - 1]) / (self.metres[after] - self.metres[after - 1])
        x0, y0 = self.points[after - 1]
        x1, y1 = self.points[after]
        return x0 + (x1 - x0) * share, y0 + (y1 - y0) * share

    def cut(self, start: float, end: float) -> list[Point]:
        """The stretch between two distances, as far as it lies on the line."""
        if end <= 0 or start >= self.length:
            return []
        corners = [point for point, metres in zip(self.points, self.metres, strict=True) if start < metres < end]
        return [self.point_at(start), *corners, self.point_at(end)]


class YardLines:
    def __init__(self, yard: Yard, drawing: Drawing) -> None:
        self.yard = yard
        self.drawing = drawing
        drawn = {name: drawing.shapes[track.id] for name, track in yard.tracks.items()}
        drawn_lengths = {name: sum(_step_lengths(points)) for name, points in drawn.items()}
        # Tracks that are only driven over are often drawn short; trains keep their size on those.
        to_scale = {
            name: track.length
            for name, track in yard.tracks.items()
            if track.length and (track.parking or track.reversing or yard.tasks_on(name))
        }
        scales = [metres / drawn_lengths[name] for name, metres in to_scale.items()]
        self.metres_per_unit = median(scales) if scales else _USUAL_METRES_PER_UNIT
        self.tracks = {
            name: Line.through(points, to_scale.get(name, drawn_lengths[name] * self.metres_per_unit))
            for name, points in drawn.items()
        }
        centres = {name: _centre(points) for name, points in drawn.items()}
        self.top_to_bottom = sorted(centres, key=lambda name: (-round(centres[name][1], 3), centres[name][0]))
        self.joints = [drawing.joint_line(start, end) for start, end in yard.joints.items() if start < end]

    @cached_property
    def shapes(self) -> dict[str, "LineString"]:
        from shapely import LineString

        return {name: LineString(line.points) for name, line in self.tracks.items()}

    def along(self, track: str, entry: End) -> Line:
        return self.tracks[track] if entry is End.A else self.tracks[track].reversed()

    def to_line_metres(self, track: str, metres: float) -> float:
        real = self.yard.tracks[track].length
        return metres * self.tracks[track].length / real if real else 0.0

    def between(self, way_out: TrackEnd, way_in: TrackEnd) -> Line:
        """From one track's end through the switches to another's; straight across if a plan uses no real link."""
        ports = [Port(self.yard.tracks[track].id, end, 0) for track, end in (way_out, way_in)]
        points = [self.drawing.place(port) for port in ports]
        if link := self.yard.links[way_out].get(way_in):
            points = [point for port in link.entered for point in self.drawing.joint_line(self.yard.joints[port], port)]
        return Line.through(points, sum(_step_lengths(points)) * self.metres_per_unit)
