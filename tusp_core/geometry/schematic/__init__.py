"""A schematic for a yard that comes without a drawing: level tracks, joined by 45-degree lines.

The yard becomes a `network` that runs from left to right. `stacking` decides what lies above what, `rows` and `columns`
turn that into places, and `roads` lays the tracks along them.
"""

from itertools import pairwise

from tusp_core.geometry.schematic.columns import Columns
from tusp_core.geometry.schematic.facing import Wire
from tusp_core.geometry.schematic.network import Network, Span, Station, Strand
from tusp_core.geometry.schematic.roads import place_roads, strand_width, track_widths
from tusp_core.geometry.schematic.rows import Rows, Step
from tusp_core.geometry.schematic.stacking import stack_strands
from tusp_core.model import Bend, Drawing, End, Point, Yard
from tusp_core.model.topology import Port


def _heading(start: Point, end: Point) -> Point:
    size = max(abs(end[0] - start[0]), abs(end[1] - start[1]))
    return round((end[0] - start[0]) / size, 3), round((end[1] - start[1]) / size, 3)


def _without_straight_points(points: list[Point]) -> list[Point]:
    distinct = [points[0], *(point for before, point in pairwise(points) if point != before)]
    kept = distinct[:1]
    for point, following in pairwise(distinct[1:]):
        if _heading(kept[-1], point) != _heading(point, following):
            kept.append(point)
    return [*kept, distinct[-1]]


def _with_rounded_turns(points: list[Point]) -> list[Point]:
    """A level line that turns back in one sharp corner would look like a switch, so it gets a point in the middle."""
    rounded = points[:1]
    for (x, y), after in pairwise(points[1:]):
        before = rounded[-1]
        level, sloping = (before, after) if before[1] == y else (after, before)
        is_sharp = level[1] == y != sloping[1] and (level[0] - x) / (sloping[0] - x) >= 1
        if is_sharp:
            corners = [(sloping[0], y), ((x + sloping[0]) / 2, (y + sloping[1]) / 2)]
            rounded += corners if level is before else corners[::-1]
        else:
            rounded.append((x, y))
    return [*rounded, points[-1]]


class _Schematic:
    def __init__(self, yard: Yard, hint: Drawing | None) -> None:
        self._yard = yard
        self._network = network = Network(yard, hint)
        widths = track_widths(yard)
        served = {track for facility in yard.facilities if not facility.crew for track in facility.tracks}
        built_on = {strand for strand in network.strands if any(track.name in served for track in strand.tracks)}
        strand_widths = {strand: strand_width(strand, widths) for strand in network.strands}
        self._rows = Rows(network, stack_strands(yard, network, hint), strand_widths, built_on)
        self._columns = Columns(self._rows)
        self._ends = self._station_ends(widths)
        self._lines: dict[Span, list[Point]] = {}
        for strand in network.strands:
            self._lay(strand)

    def _station_ends(self, widths: dict[str, float]) -> dict[Station, tuple[Point, Point]]:
        extents = place_roads(self._rows, self._columns, widths)
        ends = {}
        for item, bar in self._rows.bars.items():
            y = float(bar.row)
            if isinstance(item, Strand):
                for station in item.stations:
                    left, right = extents[station]
                    ends[station] = ((left, y), (right, y))
            elif item.station:
                point = (self._columns.start(bar), y)
                ends[item.station] = (point, point)
        return ends

    def _diagonal(self, step: Step) -> list[Point]:
        if not step.climb:
            return []
        x = self._columns.start(step)
        return [(x, float(step.left.row)), (x + abs(step.climb), float(step.right.row))]

    def _lay(self, strand: Strand) -> None:
        corners: dict[Span, list[Point]] = {span: [] for span in strand.spans}
        for step in self._rows.steps[strand]:
            corners[strand.spans[0 if step.left.item is strand.tail else -1]] += self._diagonal(step)
        for span, points in corners.items():
            self._lines[span] = [self._ends[span.left][1], *points, self._ends[span.right][0]]

    def _line_of(self, wire: Wire) -> list[Point]:
        points: list[Point] = []
        for span, rightwards in self._network.courses[wire]:
            points += self._lines[span] if rightwards else self._lines[span][::-1]
        return _without_straight_points(_with_rounded_turns(_without_straight_points(points)))

    def drawing(self) -> Drawing:
        shapes: dict[str, tuple[Point, ...]] = {part.id: ((0.0, 0.0),) for part in self._yard.parts}
        for station, ends in self._ends.items():
            if station.part:
                points = tuple(dict.fromkeys(ends))
                is_turned = self._network.facing.faces_right(Port(station.part.id, End.A, 0))
                shapes[station.part.id] = points[::-1] if is_turned else points
        bends = []
        for wire in self._network.courses:
            start, *corners, _ = self._line_of(wire)
            for connector in wire.connectors:
                shapes[connector] = (start,)
            if corners:
                bends.append(Bend(*wire.end, tuple(corners[::-1])))
        return Drawing(shapes, tuple(bends))


def draw_schematic(yard: Yard, hint: Drawing | None = None) -> Drawing:
    """`hint` is where the parts really lie, at any scale. What lies left of what is then kept."""
    return _Schematic(yard, hint).drawing()
