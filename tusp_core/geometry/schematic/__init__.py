"""A schematic for a yard that comes without a drawing: level tracks, joined by 45-degree lines."""

import math
import random
from itertools import accumulate, pairwise
from statistics import covariance, median

import shapely

from tusp_core.geometry.schematic.columns import GAP, Columns
from tusp_core.geometry.schematic.layers import LayeredYard, Wire
from tusp_core.geometry.schematic.rows import assign_rows
from tusp_core.model import Bend, Drawing, End, Point, Yard
from tusp_core.model.topology import Port

_SEARCH_EFFORT = 22_000  # layouts tried times nodes
_USUAL_TRACK = 6.0  # drawn lengths, in track distances
_SHORTEST_TRACK, _LONGEST_TRACK, _PASSED_TRACK = 3.5, 9.0, 2.5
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


def _corners(points: list[Point]) -> tuple[Point, ...]:
    """The inner points at which the line turns."""
    kept = points[:1]
    for point, following in pairwise(points[1:]):
        (x0, y0), (x1, y1), (x2, y2) = kept[-1], point, following
        if abs((x1 - x0) * (y2 - y1) - (y1 - y0) * (x2 - x1)) > 1e-4:
            kept.append(point)
    return tuple(kept[1:])


def _most_compact(yard: Yard, layered: LayeredYard, width: dict[int, float]) -> tuple[dict[int, float], Columns]:
    """Local search over the orders, and over which legs run straight, for the shortest diagonals."""
    rng, orders, edges = random.Random(0), layered.orders(), list(layered.graph.edges)
    choices = [edge for edge in edges if layered.graph.out_degree(edge[0]) > 1 or layered.graph.in_degree(edge[1]) > 1]
    order, luck = orders[0], dict.fromkeys(edges, 0.0)
    best: tuple[float, dict[int, float]] = (math.inf, {})
    tries = min(8 * len(choices), _SEARCH_EFFORT // len(width)) + 1
    for attempt in range(tries):
        other_order = rng.choice(orders) if attempt < tries / 4 or rng.random() < 0.2 else order
        other_luck = luck | {
            edge: rng.uniform(-3, 3) for edge in rng.sample(choices, min(len(choices), 5) * (attempt > 0))
        }
        y = _heights(yard, layered, assign_rows(layered, other_order, other_luck))
        cost = 2 * max(y.values()) + sum(abs(y[left] - y[right]) + 0.5 * (y[left] != y[right]) for left, right in edges)
        if cost <= best[0]:
            best, order, luck = (cost, y), other_order, other_luck
    return best[1], Columns(layered, best[1], width)


def draw_schematic(yard: Yard) -> Drawing:
    layered = LayeredYard(yard)
    width = _widths(yard, layered)
    y, columns = _most_compact(yard, layered, width)

    def wire_points(wire: Wire) -> list[Point]:
        """From the start's port to the end's, with the ends of each diagonal."""
        points: list[Point] = []
        for here, there in pairwise(wire.nodes):
            left, right = (here, there) if layered.graph.has_edge(here, there) else (there, here)
            piece = [(columns.x[left] + width[left], y[left]), (columns.x[right], y[right])]
            if y[left] != y[right]:
                start = columns.x[left, right]
                piece[1:1] = [(start, y[left]), (start + abs(y[right] - y[left]), y[right])]
            points += piece if left == here else piece[::-1]
        return [(round(x, 3), level) for x, level in points]

    lines = [wire_points(wire) for wire in layered.wires]
    free: dict[tuple[str, bool], float] = {}  # by part and whether it is the right end: how far its wire stays level
    for wire, line in zip(layered.wires, lines, strict=True):
        for port, points in ((wire.start, line), (wire.end, line[::-1])):
            turn = (*_corners(points), points[-1])[0]
            level = turn[1] == points[0][1] and not all(yard.part_by_id[p.part].length for p in (wire.start, wire.end))
            free[port.part, layered.faces_right(port)] = max(0.0, abs(turn[0] - points[0][0]) - GAP) * level

    wires = shapely.MultiLineString([piece for line in lines for piece in pairwise(line) if piece[0][1] != piece[1][1]])
    shapes: dict[str, tuple[Point, ...]] = {part.id: ((0.0, 0.0),) for part in yard.parts}
    for node, part in layered.parts.items():
        left, right = columns.x[node], columns.x[node] + width[node]
        spare = width[node] * (_MOST_STRETCH - 1)
        to_the_right = min(spare, free.get((part.id, True), 0.0))
        stretched = left - min(spare - to_the_right, free.get((part.id, False), 0.0)), right + to_the_right
        if spare and not wires.crosses(shapely.LineString([(x, y[node]) for x in stretched])):
            left, right = stretched
        ends = tuple(dict.fromkeys((round(x, 3), y[node]) for x in (left, right)))
        shapes[part.id] = ends[::-1] if layered.faces_right(Port(part.id, End.A, 0)) else ends

    bends = []
    for wire, line in zip(layered.wires, lines, strict=True):
        shapes |= dict.fromkeys(wire.connectors, (shapes[wire.start.part][0 if wire.start.end is End.A else -1],))
        if corners := _corners(line):
            bends.append(Bend(*wire.end, corners[::-1]))
    return Drawing(shapes, tuple(bends))
