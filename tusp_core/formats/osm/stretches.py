"""The site as stretches of plain line between junctions, each with the length on which a train stands clear."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.ops import substring

from tusp_core.formats.osm.junctions import Junction, junctions_at
from tusp_core.formats.osm.rails import Area, Segment, length_of
from tusp_core.model import Point

Leg = Segment  # from a junction's point to the next point along

_CLEARANCE = 3.5  # metres between the middles of two tracks, from where trains on them pass each other
_FARTHEST_CLEARANCE = 120.0
_FROM_THE_TOE = 5.0  # metres that a train keeps from the blades of a switch


@dataclass(eq=False)
class Stretch:
    points: list[Point]
    fouled: tuple[float, float]  # metres at its start and its end

    @cached_property
    def length(self) -> float:
        return length_of(self.points)

    @property
    def usable(self) -> float:
        return max(0.0, self.length - sum(self.fouled))

    @property
    def legs(self) -> tuple[Leg, Leg]:
        return (self.points[0], self.points[1]), (self.points[-1], self.points[-2])

    def between(self, start: float, end: float) -> tuple[Point, ...]:
        piece = substring(shapely.LineString(self.points), start, end)
        exact = {0.0: self.points[0], self.length: self.points[-1]}  # rounding must not move a node
        points = [(x, y) for x, y in piece.coords]
        return exact.get(start, points[0]), *points[1:-1], exact.get(end, points[-1])


class Stretches:
    def __init__(self, area: Area) -> None:
        self.area = area
        self.junction_of: dict[Leg, Junction] = {}
        for point in area.site:
            for junction in junctions_at(area, point):
                for towards in self.own(junction, junction.a_side + junction.b_side):
                    self.junction_of[point, towards] = junction
        self.all: list[Stretch] = []
        self.stretch_of: dict[Leg, Stretch] = {}
        for leg, junction in self.junction_of.items():
            if leg not in self.stretch_of and not self._is_plain(junction):
                points = self._follow(leg)
                stretch = Stretch(points, (self._fouled(points), self._fouled(points[::-1])))
                self.all.append(stretch)
                self.stretch_of |= dict.fromkeys(stretch.legs, stretch)
        self.junctions = list(dict.fromkeys(self.junction_of[leg] for leg in self.stretch_of))

    def own(self, junction: Junction, legs: tuple[Point, ...]) -> list[Point]:
        """Those that belong to the site."""
        return [leg for leg in legs if leg in self.area.site[junction.point]]

    def _is_plain(self, junction: Junction) -> bool:
        legs = junction.a_side + junction.b_side
        return len(junction.a_side) == len(junction.b_side) == 1 and len(self.own(junction, legs)) == 2

    def _follow(self, leg: Leg) -> list[Point]:
        points = list(leg)
        while self._is_plain(junction := self.junction_of[points[-1], points[-2]]):
            points += [other for other in junction.a_side + junction.b_side if other != points[-2]]
        return points

    def _rails_beyond(self, start: Point, towards: Point) -> list[Segment]:
        """All that a train on this leg could be on, nearby."""
        found = {(start, towards): None}
        waiting = [(start, towards, 0.0)]
        while waiting:
            before, at, metres = waiting.pop()
            metres += math.dist(before, at)
            for onward in self.area.onward(before, at) if metres < _FARTHEST_CLEARANCE else ():
                if (at, onward) not in found:
                    found[at, onward] = None
                    waiting.append((at, onward, metres))
        return list(found)

    def _fouled(self, points: list[Point]) -> float:
        """Metres from the first point to the clearance point."""
        junction = self.junction_of[points[0], points[1]]
        is_on_a = points[1] in junction.a_side
        beside = [leg for leg in (junction.a_side if is_on_a else junction.b_side) if leg != points[1]]
        if not beside:
            return _FROM_THE_TOE if len(junction.b_side if is_on_a else junction.a_side) > 1 else 0.0
        own = {*pairwise(points), *pairwise(points[::-1])}
        near = [segment for leg in beside for segment in self._rails_beyond(points[0], leg) if segment not in own]
        line = shapely.LineString(points)
        metres = np.arange(0.0, min(line.length, _FARTHEST_CLEARANCE), 1.0)
        apart = shapely.distance(shapely.line_interpolate_point(line, metres), shapely.MultiLineString(near))
        # Tracks that are mapped closer together than the clearance are clear once they run side by side.
        return float(metres[np.argmax(apart >= min(_CLEARANCE, 0.9 * apart.max()))])

    def tag_metres(self, points: list[Point], key: str) -> Counter[str]:
        """How many metres of this line have each value of a tag."""
        metres = Counter[str]()
        for segment in pairwise(points):
            metres[self.area.tags(segment).get(key, "")] += round(math.dist(*segment))
        return metres
