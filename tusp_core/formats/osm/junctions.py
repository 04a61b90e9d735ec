"""What a node is where rails meet. Maps rarely say, so it is read from the angles between its legs."""

from dataclasses import dataclass
from itertools import combinations

import shapely

from tusp_core.formats.osm.rails import Area, bearing, length_of, turn
from tusp_core.model import PartKind, Point

_SIGHT = 6.0  # metres along a leg at which its direction is taken
_SHARPEST_BEND = 60.0  # degrees
_WIDEST_BRANCH = 45.0
_STEEPEST_SLIP = 12.0  # slips are built at 1:5 and flatter
_SCISSORS_ARM = 45.0  # metres from the middle of a scissors crossover to its switches


@dataclass(frozen=True)
class Junction:
    """Legs are named by the next point along them. A train passes from one side to the other."""

    point: Point
    a_side: tuple[Point, ...]
    b_side: tuple[Point, ...]
    kind: PartKind | None = None  # given if it has two legs on each side; then a0 runs straight on in b1
    doubt: str = ""  # why the kind is a guess


class _Node:
    def __init__(self, area: Area, point: Point) -> None:
        self._area = area
        self._point = point
        self._tags = area.rails.point_tags.get(point, {})
        self._bearings = {leg: self._bearing(leg) for leg in area.graph[point]}

    def _bearing(self, leg: Point) -> float:
        sighted = shapely.LineString(self._area.ahead(self._point, leg, _SIGHT)).interpolate(_SIGHT)
        return bearing(self._point, (sighted.x, sighted.y))

    def _between(self, first: Point, second: Point) -> float:
        return turn(self._bearings[first], self._bearings[second])

    def _is_scissors(self) -> bool:
        def ends_at_switch(leg: Point) -> bool:
            points = self._area.ahead(self._point, leg, _SCISSORS_ARM)
            near = (index for index in range(1, len(points)) if length_of(points[: index + 1]) <= _SCISSORS_ARM)
            return any(self._area.graph.degree[points[index]] > 2 for index in near)

        return all(map(ends_at_switch, self._bearings))

    def _diamond_kind(self, angle: float) -> tuple[PartKind, str]:
        railway = self._tags.get("railway")
        switch = self._tags.get("railway:switch")
        if switch == "single_slip":
            return PartKind.HALF_ENGLISH_SWITCH, "the map does not say on which side this single slip has its curve"
        if switch == "double_slip":
            return PartKind.ENGLISH_SWITCH, ""
        if railway == "railway_crossing":
            return PartKind.CROSSING, ""
        if railway == "switch":
            return PartKind.ENGLISH_SWITCH, "the map has a switch with four legs here"
        if self._is_scissors():
            return PartKind.CROSSING, "it lies in the middle of four switches, as in a scissors crossover"
        kind = PartKind.ENGLISH_SWITCH if angle <= _STEEPEST_SLIP else PartKind.CROSSING
        return kind, f"two lines meet at {angle:.0f}°, and the map does not say whether trains can change between them"

    def _diamond(self, a_side: list[Point], b_side: list[Point]) -> Junction:
        """Going round the node, the legs that lie opposite run on in each other."""
        start = self._bearings[a_side[0]] - 90
        a0, a1, b1, b0 = sorted(a_side + b_side, key=lambda leg: (self._bearings[leg] - start) % 360)
        kind, doubt = self._diamond_kind((self._between(a0, a1) + self._between(b0, b1)) / 2)
        return Junction(self._point, (a0, a1), (b0, b1), kind, doubt)

    def junctions(self) -> list[Junction]:
        """More than one where lines cross at a wide angle, or where a leg ends here."""
        legs = list(self._bearings)
        if self._tags.get("railway") in ("turntable", "traverser"):
            return [Junction(self._point, (leg,), ()) for leg in legs]
        found = []
        while len(legs) > 1:
            first, second = max(combinations(legs, 2), key=lambda pair: self._between(*pair))
            if self._between(first, second) < 180 - _SHARPEST_BEND:
                break
            a_side = [leg for leg in legs if self._between(leg, first) <= _WIDEST_BRANCH]
            b_side = [leg for leg in legs if self._between(leg, second) <= _WIDEST_BRANCH]
            legs = [leg for leg in legs if leg not in a_side + b_side]
            if len(a_side) == len(b_side) == 2:
                found.append(self._diamond(a_side, b_side))
            else:
                found.append(Junction(self._point, self._from_right_to_left(a_side), self._from_right_to_left(b_side)))
        return found + [Junction(self._point, (leg,), ()) for leg in legs]

    def _from_right_to_left(self, side: list[Point]) -> tuple[Point, ...]:
        start = self._bearings[side[0]] - 180
        return tuple(sorted(side, key=lambda leg: (self._bearings[leg] - start) % 360))


def _without_foreign_lines(area: Area, junction: Junction) -> list[Junction]:
    """Where the site's track crosses a running line, it is no way in or out."""
    if not junction.kind:
        return [junction]
    (a0, a1), (b0, b1) = junction.a_side, junction.b_side
    own = area.site[junction.point]
    is_whole = all(leg in own for leg in (a0, a1, b0, b1))
    if is_whole or junction.kind is not PartKind.CROSSING:
        return [junction]
    return [Junction(junction.point, (a0,), (b1,)), Junction(junction.point, (a1,), (b0,))]


def junctions_at(area: Area, point: Point) -> list[Junction]:
    """With all their legs, also those that lie outside the site."""
    legs = list(area.graph[point])
    if len(legs) == 2 and turn(bearing(legs[0], point), bearing(point, legs[1])) < _SHARPEST_BEND:
        return [Junction(point, (legs[0],), (legs[1],))]
    return [each for junction in _Node(area, point).junctions() for each in _without_foreign_lines(area, junction)]
