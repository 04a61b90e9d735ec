"""A schematic for a yard that comes without a drawing: level tracks, joined by 45-degree lines."""

import math
import random
from itertools import accumulate, pairwise
from statistics import covariance, median

import shapely

from tusp_core.geometry.schematic.columns import GAP, Columns, Edge
from tusp_core.geometry.schematic.layers import LayeredYard, Wire
from tusp_core.geometry.schematic.rows import assign_rows
from tusp_core.model import Bend, Drawing, End, Part, Point, Yard
from tusp_core.model.topology import Port

_SEARCH_EFFORT = 22_000  # layouts tried times nodes
_USUAL_TRACK = 6.0  # drawn lengths, in track distances
_SHORTEST_TRACK = 3.5
_LONGEST_TRACK = 9.0
_PASSED_TRACK = 2.5
_MOST_STRETCH = 1.8
_ROW_WITH_BUILDING = 1.9


def _widths(yard: Yard, layered: LayeredYard) -> dict[int, float]:
    usual = median([track.length for track in yard.tracks.values() if track.length] or [1.0])
    widths = dict.fromkeys(layered.graph, 0.0)
    for name, track in yard.tracks.items():
        to_scale = min(max(_USUAL_TRACK * track.length / usual, _SHORTEST_TRACK), _LONGEST_TRACK)
        widths[layered.node_of[track.id]] = to_scale if track.parking or yard.tasks_on(name) else _PASSED_TRACK
    return widths


def _heights(yard: Yard, layered: LayeredYard, rows: dict[int, int]) -> dict[int, float]:
    top = max(rows.values())
    numbered = sorted(yard.tracks.values(), key=lambda track: (len(track.name), track.name))
    heights = [rows[layered.node_of[track.id]] for track in numbered if track.parking]
    if len(heights) > 1 and covariance(range(len(heights)), heights) < 0:  # track numbers count upwards
        rows = {node: top - row for node, row in rows.items()}
    served = (track for facility in yard.facilities if not facility.crew for track in facility.tracks)
    built_on = {rows[layered.node_of[yard.tracks[track].id]] for track in served}
    levels = list(accumulate(_ROW_WITH_BUILDING if row in built_on else 1.0 for row in range(top + 1)))
    return {node: round(levels[row] - levels[0], 3) for node, row in rows.items()}


def _turns(before: Point, at: Point, after: Point) -> bool:
    cross_product = (at[0] - before[0]) * (after[1] - at[1]) - (at[1] - before[1]) * (after[0] - at[0])
    return abs(cross_product) > 1e-4


def _corners(points: list[Point]) -> tuple[Point, ...]:
    """The inner points at which the line turns."""
    kept = points[:1]
    for point, following in pairwise(points[1:]):
        if _turns(kept[-1], point, following):
            kept.append(point)
    return tuple(kept[1:])


def _layout_cost(y: dict[int, float], edges: list[Edge]) -> float:
    """A low drawing with few and short diagonals is best."""
    climbs = [abs(y[left] - y[right]) for left, right in edges]
    return 2 * max(y.values()) + sum(climb + 0.5 for climb in climbs if climb)


def _most_compact_heights(yard: Yard, layered: LayeredYard) -> dict[int, float]:
    """Local search over the orders, and over which legs run straight, for the shortest diagonals."""
    graph = layered.graph
    rng = random.Random(0)
    orders = layered.orders()
    edges = list(graph.edges)
    legs = [(left, right) for left, right in edges if graph.out_degree(left) > 1 or graph.in_degree(right) > 1]
    best_order = orders[0]
    best_luck = dict.fromkeys(edges, 0.0)
    best_cost = math.inf
    best_heights: dict[int, float] = {}
    tries = min(8 * len(legs), _SEARCH_EFFORT // len(graph)) + 1
    for attempt in range(tries):
        order = best_order
        if attempt < tries / 4 or rng.random() < 0.2:
            order = rng.choice(orders)
        luck = dict(best_luck)
        if attempt > 0:
            for leg in rng.sample(legs, min(len(legs), 5)):
                luck[leg] = rng.uniform(-3, 3)
        heights = _heights(yard, layered, assign_rows(layered, order, luck))
        cost = _layout_cost(heights, edges)
        if cost <= best_cost:
            best_cost = cost
            best_heights = heights
            best_order = order
            best_luck = luck
    return best_heights


class _Schematic:
    """Gives every node its place, and then draws the wires and the parts."""

    def __init__(self, yard: Yard) -> None:
        self._yard = yard
        self._layered = LayeredYard(yard)
        self._width = _widths(yard, self._layered)
        self._y = _most_compact_heights(yard, self._layered)
        self._x = Columns(self._layered, self._y, self._width).x
        self._lines = [(wire, self._wire_points(wire)) for wire in self._layered.wires]
        self._room = self._room_to_stretch()
        pieces = (piece for _, line in self._lines for piece in pairwise(line))
        self._diagonals = shapely.MultiLineString([(start, end) for start, end in pieces if start[1] != end[1]])

    def _edge_points(self, left: int, right: int) -> list[Point]:
        y = self._y
        points = [(self._x[left] + self._width[left], y[left])]
        if y[left] != y[right]:
            diagonal_start = self._x[left, right]
            points.append((diagonal_start, y[left]))
            points.append((diagonal_start + abs(y[right] - y[left]), y[right]))
        points.append((self._x[right], y[right]))
        return points

    def _wire_points(self, wire: Wire) -> list[Point]:
        """From the start's port to the end's, with the ends of each diagonal."""
        points: list[Point] = []
        for here, there in pairwise(wire.nodes):
            if self._layered.graph.has_edge(here, there):
                points += self._edge_points(here, there)
            else:
                points += reversed(self._edge_points(there, here))
        return [(round(x, 3), y) for x, y in points]

    def _room_to_stretch(self) -> dict[tuple[str, bool], float]:
        """By part, and by whether it is the right end: how far its wire stays level."""
        room = {}
        for wire, line in self._lines:
            joins_two_tracks = all(self._yard.part_by_id[port.part].length for port in (wire.start, wire.end))
            for port, points in ((wire.start, line), (wire.end, line[::-1])):
                start_x, start_y = points[0]
                corners = _corners(points)
                turn_x, turn_y = corners[0] if corners else points[-1]
                level_length = 0.0
                if turn_y == start_y and not joins_two_tracks:
                    level_length = max(0.0, abs(turn_x - start_x) - GAP)
                room[port.part, self._layered.faces_right(port)] = level_length
        return room

    def _shape(self, node: int, part: Part) -> tuple[Point, ...]:
        """A track is stretched along its level wires, unless a diagonal would then cross it."""
        y = self._y[node]
        left = self._x[node]
        right = left + self._width[node]
        spare = self._width[node] * (_MOST_STRETCH - 1)
        to_the_right = min(spare, self._room.get((part.id, True), 0.0))
        to_the_left = min(spare - to_the_right, self._room.get((part.id, False), 0.0))
        stretched = shapely.LineString([(left - to_the_left, y), (right + to_the_right, y)])
        if spare and not self._diagonals.crosses(stretched):
            left -= to_the_left
            right += to_the_right
        ends = tuple(dict.fromkeys((round(x, 3), y) for x in (left, right)))
        return ends[::-1] if self._layered.faces_right(Port(part.id, End.A, 0)) else ends

    def drawing(self) -> Drawing:
        shapes: dict[str, tuple[Point, ...]] = {part.id: ((0.0, 0.0),) for part in self._yard.parts}
        for node, part in self._layered.parts.items():
            shapes[part.id] = self._shape(node, part)
        bends = []
        for wire, line in self._lines:
            start = shapes[wire.start.part][0 if wire.start.end is End.A else -1]
            for connector in wire.connectors:
                shapes[connector] = (start,)
            if corners := _corners(line):
                bends.append(Bend(*wire.end, corners[::-1]))
        return Drawing(shapes, tuple(bends))


def draw_schematic(yard: Yard) -> Drawing:
    return _Schematic(yard).drawing()
