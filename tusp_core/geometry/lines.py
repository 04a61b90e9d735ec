"""The yard's drawing as lines that trains stand and run on, measured in metres."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np
from shapely import LineString

from tusp_core.model import Drawing, End, Point, TrackEnd, Yard
from tusp_core.model.topology import Port

_USUAL_METRES_PER_UNIT = 35.0


@dataclass(frozen=True)
class Line:
    """Points with their distance in metres from the first. Every track has a scale of its own."""

    points: np.ndarray
    metres: np.ndarray

    @classmethod
    def through(cls, points: Sequence[Point] | np.ndarray, metres: float) -> "Line":
        corners = np.asarray(points, dtype=float)
        steps = np.diff(corners, axis=0)
        step_lengths = np.hypot(steps[:, 0], steps[:, 1])
        drawn = np.concatenate([[0.0], np.cumsum(step_lengths)])
        return cls(corners, drawn * (metres / drawn[-1]) if drawn[-1] else drawn)

    @classmethod
    def joining(cls, lines: Sequence["Line"]) -> "Line":
        starts = np.cumsum([0.0, *(line.length for line in lines[:-1])])
        metres = [line.metres + start for line, start in zip(lines, starts, strict=True)]
        return cls(np.concatenate([line.points for line in lines]), np.concatenate(metres))

    @property
    def length(self) -> float:
        return float(self.metres[-1])

    def reversed(self) -> "Line":
        return Line(self.points[::-1], self.length - self.metres[::-1])

    def point_at(self, metres: float) -> Point:
        x = np.interp(metres, self.metres, self.points[:, 0])
        y = np.interp(metres, self.metres, self.points[:, 1])
        return float(x), float(y)

    def cut(self, start: float, end: float) -> list[Point]:
        """The stretch between two distances, as far as it lies on the line."""
        if end <= 0 or start >= self.length:
            return []
        corners = self.points[(self.metres > start) & (self.metres < end)]
        return [self.point_at(start), *((x, y) for x, y in corners.tolist()), self.point_at(end)]


class YardLines:
    def __init__(self, yard: Yard, drawing: Drawing) -> None:
        self.yard = yard
        self.drawing = drawing
        self.shapes = {name: LineString(drawing.shapes[track.id]) for name, track in yard.tracks.items()}
        # Tracks that are only driven over are often drawn short; trains keep their size on those.
        to_scale = {
            name: track.length
            for name, track in yard.tracks.items()
            if track.length and (track.parking or track.reversing or yard.tasks_on(name))
        }
        scales = [metres / self.shapes[name].length for name, metres in to_scale.items()]
        self.metres_per_unit = median(scales) if scales else _USUAL_METRES_PER_UNIT
        self.tracks = {
            name: Line.through(drawing.shapes[track.id], to_scale.get(name, self._usual_metres(self.shapes[name])))
            for name, track in yard.tracks.items()
        }
        centres = {name: shape.centroid for name, shape in self.shapes.items()}
        self.top_to_bottom = sorted(centres, key=lambda name: (-round(centres[name].y, 3), centres[name].x))
        self.joints = [drawing.joint_line(start, end) for start, end in yard.joints.items() if start < end]

    def _usual_metres(self, line: LineString) -> float:
        return float(line.length * self.metres_per_unit)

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
        drawn = sum(float(np.hypot(x1 - x0, y1 - y0)) for (x0, y0), (x1, y1) in pairwise(points))
        return Line.through(points, drawn * self.metres_per_unit)
