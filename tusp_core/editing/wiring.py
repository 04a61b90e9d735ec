"""Connecting the parts of a sketch, with switches where they are needed, and taking them apart again."""

import math
from dataclasses import dataclass

import shapely
from shapely.ops import substring

from tusp_core.editing.sketch import CAPS, Side, Sketch, Wire
from tusp_core.model import End, InputError, Part, PartKind, Point
from tusp_core.model.errors import require

DIAMONDS = (PartKind.CROSSING, PartKind.HALF_ENGLISH_SWITCH, PartKind.ENGLISH_SWITCH)
_FROM_A_PART = 0.25  # that a new switch keeps
_SNAP = 1.5  # how far along a ladder a switch moves to lie level with its road
_ON_A_LINE = 0.3


@dataclass(frozen=True)
class OnLine:
    """A place on the line between two parts."""

    point: Point


Anchor = tuple[str, End | None] | OnLine  # a track with one of its ends, or a junction with None


def _line(sketch: Sketch, wire: Wire) -> shapely.LineString:
    return shapely.LineString(sketch.line(wire))


def wires_near(sketch: Sketch, point: Point, reach: float) -> list[Wire]:
    """The nearest first."""
    distances = {wire: _line(sketch, wire).distance(shapely.Point(point)) for wire in sketch.wires}
    return sorted((wire for wire in distances if distances[wire] <= reach), key=distances.__getitem__)


def _points(line: shapely.Geometry) -> list[Point]:
    return [(round(x, 3), round(y, 3)) for x, y in shapely.get_coordinates(line).tolist()]


def _along(sketch: Sketch, wire: Wire, point: Point) -> float:
    line = _line(sketch, wire)
    margin = min(_FROM_A_PART, line.length / 2)
    return float(min(max(line.project(shapely.Point(point)), margin), line.length - margin))


def _splice(sketch: Sketch, wire: Wire, junction: str, along: float) -> None:
    """The wire then runs through the junction, whose A side is on the left."""
    line = _line(sketch, wire)
    pieces = (_points(substring(line, 0, along)), _points(substring(line, line.length, along)))
    before, after = (piece[max(0, len(piece) - 2)] for piece in pieces)
    for side, piece, end in zip(wire.sides, pieces, list(End)[:: 1 if before <= after else -1], strict=True):
        half = Wire([side, (junction, end)], tuple(piece[1:-1]))
        legs = sketch.legs[side]
        legs[legs.index(wire)] = half
        sketch.legs[junction, end].append(half)


def _put_on(sketch: Sketch, wire: Wire, kind: PartKind, point: Point) -> str:
    along = _along(sketch, wire, point)
    junction = sketch.add_junction(kind, _points(_line(sketch, wire).interpolate(along))[0])
    _splice(sketch, wire, junction, along)
    return junction


def place_junction(sketch: Sketch, kind: PartKind, point: Point) -> str:
    """On a line it becomes part of that line; a crossing or a slip, of both lines that cross there."""
    wires = wires_near(sketch, point, _ON_A_LINE)
    if not wires:
        return sketch.add_junction(kind, point)
    crossed = [wire for wire in wires[1:] if _line(sketch, wire).crosses(_line(sketch, wires[0]))]
    if not (crossed and kind in DIAMONDS):
        return _put_on(sketch, wires[0], kind, point)
    meetings = _points(_line(sketch, wires[0]).intersection(_line(sketch, crossed[0])))
    meeting = min(meetings, key=lambda each: math.dist(each, point))
    junction = _put_on(sketch, wires[0], kind, meeting)
    _splice(sketch, crossed[0], junction, _along(sketch, crossed[0], meeting))
    sketch.order_legs(junction)
    return junction


def _has_free_leg(sketch: Sketch, junction: Part, end: End) -> bool:
    here = len(sketch.legs[junction.id, end])
    there = len(sketch.legs[junction.id, end.other])
    if junction.kind in CAPS:
        return here + there == 0
    if junction.kind is PartKind.CONNECTOR:
        return here == 0
    if junction.kind is PartKind.SWITCH:
        return here < 2 and here + there < 3
    return here < 2


def _level_with(sketch: Sketch, wire: Wire, target: Point) -> Point | None:
    """Where a sloping line comes to the target's height."""
    level = shapely.LineString([(-1e5, target[1]), (1e5, target[1])])
    meeting = _line(sketch, wire).intersection(level)
    return _points(meeting)[0] if isinstance(meeting, shapely.Point) and not meeting.is_empty else None


def _tap(sketch: Sketch, wire: Wire, point: Point, facing: float) -> Side:
    """A switch on the line, whose free leg points to the right or the left."""
    return _put_on(sketch, wire, PartKind.SWITCH, point), End.B if facing > 0 else End.A


def _tap_leg(sketch: Sketch, side: Side, target: Point, facing: float) -> Side:
    """A switch on a line from this side, at the place from which the target is reached most easily."""
    choices = []
    for wire in sketch.legs[side]:
        line = sketch.line(wire)
        places = [_level_with(sketch, wire, target), *wire.corners, _points(_line(sketch, wire).centroid)[0]]
        choices += [(wire, place) for place in places if place and place not in (line[0], line[-1])]
    require(choices, "There is no room for a switch there. Drag the parts apart first.")
    wire, place = min(choices, key=lambda choice: abs(choice[1][1] - target[1]))
    return _tap(sketch, wire, place, facing)


def _switch_at_end(sketch: Sketch, side: Side) -> Side:
    """Puts a switch between a track's end and its wire, and gives the side at which it branches."""
    [wire] = sketch.legs[side]
    switch = sketch.add_junction(PartKind.SWITCH, sketch.beyond(side))
    sketch.move_wire(wire, side, (switch, End.B))
    sketch.add_wire(side, (switch, End.A))
    return switch, End.B


def _free_track_end(sketch: Sketch, side: Side, target: Point, facing: float) -> Side:
    """It loses its buffer stop. If it is in use, the new line branches off, and a road alongside joins its ladder."""
    for neighbour in sketch.neighbours(side):
        name = sketch.parts[side[0]].name
        require(neighbour.kind is not PartKind.MAIN_LINE, f"That end of track {name} is the way to the main line.")
        if neighbour.kind is PartKind.BUFFER_STOP:
            sketch.remove(neighbour.id)
        elif sketch.outwards(side) == facing:
            return _switch_at_end(sketch, side)
        else:
            return _tap_leg(sketch, side, target, facing)
    return side


def _free_side(sketch: Sketch, anchor: Anchor, target: Point, facing: float) -> Side:
    if isinstance(anchor, OnLine):
        wires = wires_near(sketch, anchor.point, _SNAP)
        require(wires, "There is no line there to join.")
        level = _level_with(sketch, wires[0], target)
        is_near = level is not None and math.dist(level, anchor.point) <= _SNAP
        return _tap(sketch, wires[0], level if level and is_near else anchor.point, facing)
    part, end = anchor
    if end:
        return _free_track_end(sketch, (part, end), target, facing)
    end = End.B if sketch.outwards((part, End.B)) == facing else End.A
    if _has_free_leg(sketch, sketch.parts[part], end):
        return part, end
    return _tap_leg(sketch, (part, end), target, facing)


def place_of(sketch: Sketch, anchor: Anchor) -> Point:
    return anchor.point if isinstance(anchor, OnLine) else sketch.place((anchor[0], anchor[1] or End.A))


def _facing(sketch: Sketch, anchor: Anchor, other: Anchor) -> float:
    """1 if the new line should leave this anchor to the right, and -1 if to the left."""
    if not isinstance(other, OnLine) and other[1]:
        side = (other[0], other[1])
        if all(neighbour.kind in CAPS for neighbour in sketch.neighbours(side)):
            return -sketch.outwards(side)  # a free end can only be met head-on
    return math.copysign(1, place_of(sketch, other)[0] - place_of(sketch, anchor)[0])


def connect(sketch: Sketch, first: Anchor, second: Anchor) -> Wire:
    """A line that is in use gets a switch, which faces the way that the connection is drawn."""
    if isinstance(first, OnLine) and isinstance(second, OnLine):
        on_one_line = wires_near(sketch, first.point, _SNAP)[:1] == wires_near(sketch, second.point, _SNAP)[:1]
        require(not on_one_line, "A line cannot be connected to itself.")
    elif not (isinstance(first, OnLine) or isinstance(second, OnLine)):
        require(first[0] != second[0], "A part cannot be connected to itself.")
    first_place = place_of(sketch, first)
    second_place = place_of(sketch, second)
    first_facing = _facing(sketch, first, second)
    second_facing = _facing(sketch, second, first)
    first_side = _free_side(sketch, first, second_place, first_facing)
    second_side = _free_side(sketch, second, first_place, second_facing)
    require(first_side[0] != second_side[0], "A part cannot be connected to itself.")
    return sketch.join(first_side, second_side)


def turn_junction(sketch: Sketch, part: str) -> None:
    """A switch's branch then leaves it the other way, and a single slip has its curve on the other side."""
    kind = sketch.parts[part].kind
    if kind is PartKind.HALF_ENGLISH_SWITCH:
        for end in End:
            sketch.legs[part, end].reverse()
        return
    toe, heel = sorted(((part, end) for end in End), key=lambda side: len(sketch.legs[side]))
    if kind is not PartKind.SWITCH or (len(sketch.legs[toe]), len(sketch.legs[heel])) != (1, 2):
        raise InputError("Only a switch with all three legs connected, or a single slip, can be turned.")
    behind = sketch.heading(sketch.legs[toe][0], toe)
    branch = min(sketch.legs[heel], key=lambda wire: math.dist(sketch.heading(wire, heel), behind))
    sketch.move_wire(branch, heel, toe)
    sketch.straighten(branch)


def change_diamond(sketch: Sketch, part: str, kind: PartKind) -> None:
    """The two straight lines stay as they are."""
    old = sketch.parts[part].kind
    sketch.change(part, kind=kind)
    if old is PartKind.ENGLISH_SWITCH:
        sketch.order_legs(part)
    elif (old is PartKind.HALF_ENGLISH_SWITCH) != (kind is PartKind.HALF_ENGLISH_SWITCH):
        sketch.legs[part, End.B].reverse()


def _is_plain_line(sketch: Sketch, part: str) -> bool:
    is_junction = part in sketch.parts and sketch.parts[part].kind in (PartKind.SWITCH, *DIAMONDS)
    legs = [sketch.legs[part, end] for end in End]
    return is_junction and len(legs[0]) == len(legs[1]) == 1 and legs[0] != legs[1]


def _dissolve(sketch: Sketch, junction: str) -> None:
    """The line that ran through it stays."""
    [kept], [other] = (sketch.legs[junction, end] for end in End)
    near = next(side for side in kept.sides if side[0] != junction)
    far = next(side for side in other.sides if side[0] != junction)
    if near[0] == far[0]:
        return
    points = sketch.line_from(kept, near) + sketch.line_from(other, (junction, End.B))[1:]
    kept.sides = [near, far]
    kept.corners = tuple(points[1:-1])
    sketch.legs[far][sketch.legs[far].index(other)] = kept
    for end in End:
        sketch.legs[junction, end] = []
    sketch.remove(junction)


def _close_up(sketch: Sketch, parts: list[str]) -> None:
    for part in parts:
        if _is_plain_line(sketch, part) and sketch.parts[part].kind is PartKind.SWITCH:
            _dissolve(sketch, part)


def delete_part(sketch: Sketch, part: str) -> None:
    """A switch that led to it goes too."""
    if _is_plain_line(sketch, part):
        _dissolve(sketch, part)
    if part in sketch.parts:
        neighbours = [neighbour.id for end in End for neighbour in sketch.neighbours((part, end))]
        sketch.remove(part)
        _close_up(sketch, neighbours)


def delete_wire(sketch: Sketch, wire: Wire) -> None:
    sketch.disconnect(wire)
    for part, _ in wire.sides:
        if sketch.parts[part].kind in CAPS:
            sketch.remove(part)
    _close_up(sketch, [part for part, _ in wire.sides])
