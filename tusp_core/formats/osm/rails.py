"""The rails of an extract as a graph in metres, and which of them make up the site."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import shapely

from tusp_core.formats.osm.extract import Extract, Spot, Tags
from tusp_core.model import Point
from tusp_core.model.on_demand import nx

Segment = tuple[Point, Point]

_EQUATOR_RADIUS = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669438
_WIDEST_GAP = 1.0  # metres between two ends that were meant to be joined
_LONGEST_UNTAGGED = 1000.0  # metres of line without `service` or `usage` that still count as part of a yard


@dataclass(frozen=True)
class Projection:
    """Metres east and north of a centre, which is exact enough for the few kilometres of a site."""

    centre: Spot

    @property
    def _metres_per_degree(self) -> Point:
        latitude = math.radians(min(abs(self.centre[1]), 89.0))
        flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
        across = math.radians(_EQUATOR_RADIUS) / math.sqrt(flattening)
        return across * math.cos(latitude), across * (1 - _ECCENTRICITY_SQUARED) / flattening

    def point(self, spot: Spot) -> Point:
        east, north = self._metres_per_degree
        return ((spot[0] - self.centre[0] + 180) % 360 - 180) * east, (spot[1] - self.centre[1]) * north

    def spot(self, point: Point) -> Spot:
        east, north = self._metres_per_degree
        return (self.centre[0] + point[0] / east + 180) % 360 - 180, self.centre[1] + point[1] / north


def length_of(points: Iterable[Point]) -> float:
    return sum(math.dist(*segment) for segment in pairwise(points))


def _total_length(graph: "nx.Graph[Point]") -> float:
    return sum(math.dist(*segment) for segment in graph.edges)


def _pieces(segments: Iterable[Segment]) -> list["nx.Graph[Point]"]:
    """The connected ones, the longest first."""
    graph: nx.Graph[Point] = nx.Graph(list(segments))
    pieces = (nx.Graph(sorted(graph.edges(points))) for points in map(sorted, nx.connected_components(graph)))
    return sorted(pieces, key=_total_length, reverse=True)


class Rails:
    """Each edge has the `tags` of its way, and says whether it is a `running` line rather than a siding."""

    def __init__(self, extract: Extract, near: Spot | None = None) -> None:
        """Lengths are truest `near` this spot, by default among the sidings."""
        sidings = [way for way in extract.ways if "service" in way.tags]
        spots = sorted(way.spots[0] for way in sidings or extract.ways)
        self.projection = Projection(near or spots[len(spots) // 2])
        self.graph: nx.Graph[Point] = nx.Graph()
        for way in extract.ways:
            running = "service" not in way.tags
            nx.add_path(self.graph, map(self.projection.point, way.spots), tags=way.tags, running=running)
        self.graph.remove_edges_from(list(nx.selfloop_edges(self.graph)))
        self.point_tags = {self.projection.point(spot): tags for spot, tags in extract.spot_tags.items()}
        self.cut_at = set(map(self.projection.point, extract.cut_at))
        self.closed_gaps = self._close_gaps()
        self._adopt_untagged_lines()

    def _close_gaps(self) -> list[Point]:
        ends = [point for point, degree in self.graph.degree if degree == 1]
        if not ends:
            return []
        points = [shapely.Point(end) for end in ends]
        closed = []
        for first, second in shapely.STRtree(points).query(points, "dwithin", _WIDEST_GAP).T:
            here = ends[first]
            there = ends[second]
            is_open = self.graph.degree[here] == self.graph.degree[there] == 1 and there not in self.graph[here]
            if first < second and is_open:
                [onward] = self.graph[there].values()
                self.graph.add_edge(here, there, **onward)
                closed.append(here)
        return closed

    def _adopt_untagged_lines(self) -> None:
        """Mappers often forget `service` on a way or two inside a yard."""
        for piece in _pieces(self.segments(running=True)):
            is_main = any("usage" in self.tags(segment) for segment in piece.edges)
            ends = [point for point in piece if piece.degree[point] == 1]
            runs_on = sum(1 for point in ends if self.graph.degree[point] == 1) > 1
            if not is_main and not runs_on and _total_length(piece) < _LONGEST_UNTAGGED:
                for segment in piece.edges:
                    self.graph.edges[segment]["running"] = False

    def tags(self, segment: Segment) -> Tags:
        tags: Tags = self.graph.edges[segment]["tags"]
        return tags

    def segments(self, *, running: bool) -> list[Segment]:
        return [(start, end) for start, end, rail in self.graph.edges(data=True) if rail["running"] is running]


def _cut_at_outline(graph: "nx.Graph[Point]", outline: shapely.Polygon) -> None:
    segments = list(graph.edges)
    boundary = outline.boundary
    crossed = shapely.intersects(shapely.linestrings(segments), boundary)
    for (start, end), is_crossed in zip(segments, crossed, strict=True):
        if not is_crossed:
            continue
        meetings = shapely.get_coordinates(shapely.LineString([start, end]).intersection(boundary)).tolist()
        inner = [(x, y) for x, y in meetings if min(math.dist((x, y), start), math.dist((x, y), end)) > 0.01]
        data = graph.edges[start, end]
        graph.remove_edge(start, end)
        nx.add_path(graph, [start, *sorted(set(inner), key=lambda point: math.dist(point, start)), end], **data)


class Area:
    """The largest connected yard inside an outline, among all the rails."""

    def __init__(self, rails: Rails, outline: tuple[Point, ...], *, running_lines: bool) -> None:
        self.rails = rails
        self.graph = rails.graph
        inside = list(self.graph.edges)
        if outline:
            polygon = shapely.Polygon(outline).buffer(0)
            self.graph = self.graph.copy()
            inside = []
            if not polygon.is_empty:
                _cut_at_outline(self.graph, polygon)
                inside = list(self._segments_in(polygon))
        sidings = [segment for segment in inside if not self.graph.edges[segment]["running"]]
        self.takes_running_lines = running_lines or not sidings
        pieces = _pieces(inside if self.takes_running_lines else sidings)
        self.site: nx.Graph[Point] = pieces[0] if pieces else nx.Graph()
        self.left_out = [_total_length(piece) for piece in pieces[1:]]

    def _segments_in(self, polygon: shapely.Geometry) -> Iterator[Segment]:
        shapely.prepare(polygon)
        for start, end in self.graph.edges:
            if shapely.contains_xy(polygon, (start[0] + end[0]) / 2, (start[1] + end[1]) / 2):
                yield start, end

    def tags(self, segment: Segment) -> Tags:
        tags: Tags = self.graph.edges[segment]["tags"]
        return tags

    def ahead(self, start: Point, towards: Point, metres: float) -> list[Point]:
        """The rail from here, for at least this far if it goes on. At a junction it takes the straightest way."""
        points = [start, towards]
        covered = math.dist(start, towards)
        while covered < metres:
            onward = self.onward(points[-2], points[-1])
            if not onward or onward[0] in points:
                break
            covered += math.dist(points[-1], onward[0])
            points.append(onward[0])
        return points

    def onward(self, before: Point, at: Point) -> list[Point]:
        """Where a train can go on to, the straightest first."""
        turns = {point: turn(bearing(before, at), bearing(at, point)) for point in self.graph[at] if point != before}
        return sorted((point for point in turns if turns[point] < 60), key=turns.__getitem__)


def bearing(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def turn(one: float, other: float) -> float:
    """Degrees between two bearings, from 0 to 180."""
    return abs((other - one + 180) % 360 - 180)
