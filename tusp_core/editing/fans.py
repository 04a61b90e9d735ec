"""A yard from nothing, and roads by the fan."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from statistics import median

import shapely

from tusp_core.editing.access import access_to
from tusp_core.editing.sketch import CAPS, Side, Sketch
from tusp_core.editing.wiring import connect
from tusp_core.model import Drawing, End, InputError, Part, PartKind, Point, Scenario, Yard
from tusp_core.model.errors import require

_LEAD_METRES = 400.0  # of a new gateway or headshunt
_LEAD_WIDTH = 6.0  # in track distances
_USUAL_WIDTH = 11.0
_SHORTEST_WIDTH = 4.0
_CLEAR = 0.45
_FARTHEST_RISE = 40


class FarEnd(Enum):
    BUFFER_STOPS = "Dead-end roads"
    GATEWAY = "Through roads, to a second gateway"
    HEADSHUNT = "Through roads, to a headshunt"


@dataclass(frozen=True)
class Road:
    name: str
    length: float


def blank_yard() -> tuple[Yard, Drawing]:
    """One track from the main line, since a yard cannot be without."""
    parts = (
        Part("1", PartKind.TRACK, "Gateway", ("2",), ("3",), _LEAD_METRES, reversing=True),
        Part("2", PartKind.MAIN_LINE, "", b_side=("1",)),
        Part("3", PartKind.BUFFER_STOP, "", a_side=("1",)),
    )
    shapes: dict[str, tuple[Point, ...]] = {
        "1": ((0.0, 0.0), (_LEAD_WIDTH, 0.0)),
        "2": ((-0.5, 0.0),),
        "3": ((_LEAD_WIDTH + 0.5, 0.0),),
    }
    return Yard(parts), Drawing(shapes)


def _lines(sketch: Sketch, parts: set[str], *, with_links: bool) -> list[list[Point]]:
    """The tracks among these parts, and the wires between them; `with_links` adds those that lead elsewhere."""
    lines = [list(sketch.shapes[part]) for part in parts if len(sketch.shapes[part]) > 1]
    among = any if with_links else all
    return lines + [sketch.line(wire) for wire in sketch.wires if among(part in parts for part, _ in wire.sides)]


def covers_a_track(sketch: Sketch, line: Sequence[Point]) -> bool:
    others = [shape for shape in sketch.shapes.values() if len(shape) > 1]
    return bool(shapely.dwithin(shapely.LineString(line), shapely.MultiLineString(others), _CLEAR))


class _Fan:
    """Places count along the roads and up the ladder, from the ladder's foot."""

    def __init__(self, sketch: Sketch, foot: Point, along: float, up: float) -> None:
        self._sketch = sketch
        self._foot = foot
        self._along = along
        self._up = up
        self._near = End.A if along > 0 else End.B

    def _at(self, along: float, up: float) -> Point:
        return self._foot[0] + along * self._along, self._foot[1] + up * self._up

    def _track(self, road: Road, start: float, end: float, row: int) -> str:
        track = self._sketch.add_track(self._at(start, row), self._at(end, row), 1.0)
        self._sketch.change(track, name=road.name, length=road.length)
        return track

    def _ladder(self, tracks: list[str], start: float, step: float) -> Side:
        """Joins the ends of the tracks that face the foot at `start`, and gives the side that is left free there."""
        facing = self._near if step > 0 else self._near.other
        top: Side = (tracks[-1], facing)
        for row in reversed(range(len(tracks) - 1)):
            switch = self._sketch.add_junction(PartKind.SWITCH, self._at(start + step * row, row))
            self._sketch.add_wire((switch, facing.other), (tracks[row], facing))
            rung = self._sketch.add_wire((switch, facing.other), top)
            if top[0] == tracks[-1]:
                rung.corners = (self._at(start + step * (row + 1), row + 1),)
            top = (switch, facing)
        return top

    def build(self, roads: Sequence[Road], far_end: FarEnd) -> tuple[list[str], Side]:
        usual = median(road.length for road in roads)
        widths = [round(max(_SHORTEST_WIDTH, _USUAL_WIDTH * min(2.0, road.length / usual))) for road in roads]
        ladders = 1 if far_end is FarEnd.BUFFER_STOPS else 2
        span = max(width + ladders * (row + 1) for row, width in enumerate(widths))
        tracks = []
        for row, (road, width) in enumerate(zip(roads, widths, strict=True)):
            start = (span - width) / ladders
            tracks.append(self._track(road, start, start + width, row))
        if far_end is FarEnd.BUFFER_STOPS:
            for track in tracks:
                self._sketch.cap((track, self._near.other), PartKind.BUFFER_STOP)
        else:
            is_gateway = far_end is FarEnd.GATEWAY
            name = self._sketch.free_name("Gateway" if is_gateway else "Headshunt")
            lead = self._track(Road(name, _LEAD_METRES), span + 1, span + 1 + _LEAD_WIDTH, 0)
            self._sketch.change(lead, parking=False)
            self._sketch.add_wire(self._ladder(tracks, span, -1), (lead, self._near))
            self._sketch.cap((lead, self._near.other), PartKind.MAIN_LINE if is_gateway else PartKind.BUFFER_STOP)
        return tracks, self._ladder(tracks, 0, 1)


def _with_fan(
    sketch: Sketch, roads: Sequence[Road], far_end: FarEnd, joins: Side, along: float, rise: int, up: int
) -> None:
    x, y = sketch.place(joins)
    foot_place = (x + along * (3 if not rise else rise + 1.5), y + up * rise)
    tracks, foot = _Fan(sketch, foot_place, along, up).build(roads, far_end)
    connect(sketch, joins, foot if foot[0] in tracks else (foot[0], None))


def way_into(scenario: Scenario, track: str) -> Side:
    """The end by which trains from a gateway come onto this track."""
    path = access_to(scenario, track).path
    end = path[-1].enter if path else None
    if end is None:
        raise InputError(f"no train can get to track {track}, so connect it before you add roads beside it")
    return scenario.yard.tracks[track].id, end


def add_fan(
    scenario: Scenario, drawing: Drawing, roads: Sequence[Road], far_end: FarEnd, joins: Side, *, beside: bool = False
) -> tuple[Sketch, bool]:
    """A ladder of roads from a track's end, in the nearest free space. Also says whether there was any.

    The roads lead on from that end. With `beside`, they branch off the line to it and run alongside the track.
    """
    require(roads, "give at least one road")
    for road in roads:
        require(road.name not in scenario.yard.tracks, f"there is a track {road.name} already")
    old = Sketch(scenario, drawing)
    kept = {part.id for part in old.parts.values() if part.kind not in CAPS}
    taken = shapely.MultiLineString(_lines(old, kept, with_links=False))
    first_try = None
    along = -old.outwards(joins) if beside else old.outwards(joins)
    for rise in range(1 if beside else 0, _FARTHEST_RISE):
        for up in (1, -1):
            sketch = Sketch(scenario, drawing)
            _with_fan(sketch, roads, far_end, joins, along, rise, up)
            first_try = first_try or sketch
            new = sketch.parts.keys() - old.parts.keys()
            fork = sketch.shapes[sketch.neighbours(joins)[0].id][0] if beside else old.beyond(joins)
            away = {part for part in new if sketch.shapes[part][0] != fork}
            body = shapely.MultiLineString(_lines(sketch, away, with_links=False))
            links = shapely.MultiLineString(_lines(sketch, away, with_links=True))
            crossed = links.intersection(taken).difference(
                shapely.Point(fork if beside else old.place(joins)).buffer(1.0)
            )
            if not shapely.dwithin(body, taken, _CLEAR) and not shapely.get_num_coordinates(crossed):
                return sketch, True
    assert first_try
    return first_try, False
