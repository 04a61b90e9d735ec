"""A yard and its drawing in the middle of an edit."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

from tusp_core.model import Bend, Drawing, End, Part, PartKind, Point, Scenario
from tusp_core.model.errors import require
from tusp_core.model.topology import Port

Side = tuple[str, End]
CAPS = (PartKind.BUFFER_STOP, PartKind.MAIN_LINE)
_STEP_OUT = 0.5  # from a track's end to a switch or a cap put there


@dataclass(eq=False)
class Wire:
    sides: list[Side]
    corners: tuple[Point, ...] = ()  # from the first side to the second


class Sketch:
    """Connectors are dissolved into wires, except those that a closure names."""

    def __init__(self, scenario: Scenario, drawing: Drawing) -> None:
        self.scenario = scenario
        yard = scenario.yard
        named = {closure.part for closure in scenario.timetable.closures}
        self.parts = {
            part.id: part
            for part in yard.parts
            if part.kind is not PartKind.CONNECTOR or part.loose_ends or part.id in named
        }
        self.shapes = {part: drawing.shapes[part] for part in self.parts}
        self.legs: dict[Side, list[Wire]] = defaultdict(list)
        wires: dict[Port, Wire] = {}
        for start in sorted(port for port in yard.joints if port.part in self.parts):
            if start not in wires:
                end, corners = self._trace(start, drawing)
                wires[start] = wires[end] = Wire([(start.part, start.end), (end.part, end.end)], corners)
            self.legs[start.part, start.end].append(wires[start])

    def _trace(self, start: Port, drawing: Drawing) -> tuple[Port, tuple[Point, ...]]:
        """The port that a wire leads to, beyond the connectors that are dissolved, and its corners on the way."""
        joints = self.scenario.yard.joints
        end = joints[start]
        points = drawing.joint_line(start, end)
        while end.part not in self.parts:
            onward = Port(end.part, end.end.other, 0)
            end = joints[onward]
            points += drawing.joint_line(onward, end)
        return end, tuple(point for point in dict.fromkeys(points) if point not in (points[0], points[-1]))

    @property
    def wires(self) -> list[Wire]:
        return list(dict.fromkeys(wire for legs in self.legs.values() for wire in legs))

    def place(self, side: Side) -> Point:
        part, end = side
        return self.shapes[part][0 if end is End.A else -1]

    def line(self, wire: Wire) -> list[Point]:
        return [self.place(wire.sides[0]), *wire.corners, self.place(wire.sides[1])]

    def add(self, kind: PartKind, points: tuple[Point, ...], name: str = "") -> str:
        taken = self.parts.keys() | self.scenario.yard.part_by_id.keys()
        part_id = next(str(number) for number in count(1) if str(number) not in taken)
        self.parts[part_id] = Part(part_id, kind, name)
        self.shapes[part_id] = points
        return part_id

    def free_name(self, wanted: str = "") -> str:
        """For a track: the lowest number that is not in use, after these words if there are any."""
        names = {part.name for part in self.parts.values() if part.kind is PartKind.TRACK}
        candidates = (f"{wanted} {number}".strip() if number > 1 or not wanted else wanted for number in count(1))
        return next(name for name in candidates if name not in names)

    def add_track(self, start: Point, end: Point, metres_per_unit: float) -> str:
        track = self.add(PartKind.TRACK, tuple(sorted((start, end))), self.free_name())
        length = max(10.0, round(math.dist(start, end) * metres_per_unit, -1))
        self.change(track, length=length, parking=True, reversing=True)
        return track

    def change(self, part: str, **changes: Any) -> None:
        self.parts[part] = replace(self.parts[part], **changes)

    def add_junction(self, kind: PartKind, point: Point) -> str:
        return self.add(kind, (point,))

    def neighbour(self, wire: Wire, side: Side) -> Part:
        """The part at the wire's other end."""
        first, second = wire.sides
        part, _ = second if first == side else first
        return self.parts[part]

    def neighbours(self, side: Side) -> list[Part]:
        return [self.neighbour(wire, side) for wire in self.legs[side]]

    def next_point(self, wire: Wire, side: Side) -> Point:
        line = self.line_from(wire, side)
        return next((point for point in line if point != line[0]), line[0])

    def outwards(self, side: Side) -> float:
        """1 if this side faces right, and -1 if left."""
        part, end = side
        opposite = (part, end.other)
        x, _ = self.place(side)
        if len(self.shapes[part]) > 1:
            return math.copysign(1, x - self.place(opposite)[0])
        if self.legs[side]:
            onward_x, _ = self.next_point(self.legs[side][0], side)
            return math.copysign(1, onward_x - x)
        if self.legs[opposite]:
            return -self.outwards(opposite)
        return 1.0 if end is End.B else -1.0

    def beyond(self, side: Side) -> Point:
        x, y = self.place(side)
        return x + _STEP_OUT * self.outwards(side), y

    def straighten(self, wire: Wire) -> None:
        """Level but for one 45-degree stretch, which lies at the switch if there is one."""
        first, second = wire.sides
        x0, y0 = self.place(first)
        x1, y1 = self.place(second)
        rise = abs(y1 - y0)
        onward = math.copysign(1, x1 - x0)
        outwards = self.outwards(first)
        if rise and outwards == self.outwards(second):  # a loop
            outermost = max(x0, x1) if outwards > 0 else min(x0, x1)
            x = outermost + outwards * _STEP_OUT
            tip = (x + outwards * rise / 2, (y0 + y1) / 2)
            wire.corners = ((x, y0), tip, (x, y1))
        elif not rise or abs(x1 - x0) <= rise:
            wire.corners = ()
        elif len(self.legs[first]) > 1 or self.neighbour(wire, first).kind is PartKind.TRACK:
            wire.corners = ((x0 + onward * rise, y1),)
        else:
            wire.corners = ((x1 - onward * rise, y0),)

    def add_wire(self, first: Side, second: Side) -> Wire:
        wire = Wire([first, second])
        for side in wire.sides:
            self.legs[side].append(wire)
        return wire

    def join(self, first: Side, second: Side) -> Wire:
        wire = self.add_wire(first, second)
        self.straighten(wire)
        for part, _ in (first, second):
            self.order_legs(part)
        return wire

    def order_legs(self, part: str) -> None:
        """At a crossing a0 runs to b1, so both sides count from the top. At a single slip a0 runs to b0."""
        kind = self.parts[part].kind
        if kind in (PartKind.CROSSING, PartKind.HALF_ENGLISH_SWITCH):
            for end in End:
                self.legs[part, end].sort(key=partial(self._descent, (part, end)))
        if kind is PartKind.HALF_ENGLISH_SWITCH:
            self.legs[part, End.B].reverse()

    def _descent(self, side: Side, wire: Wire) -> float:
        return -self.heading(wire, side)[1]

    def heading(self, wire: Wire, side: Side) -> Point:
        """The direction in which the wire leaves this side, of length 1."""
        x, y = self.place(side)
        next_x, next_y = self.next_point(wire, side)
        distance = math.hypot(next_x - x, next_y - y) or 1.0
        return (next_x - x) / distance, (next_y - y) / distance

    def move_wire(self, wire: Wire, old: Side, new: Side) -> None:
        wire.sides[wire.sides.index(old)] = new
        self.legs[old].remove(wire)
        self.legs[new].append(wire)

    def line_from(self, wire: Wire, side: Side) -> list[Point]:
        return self.line(wire) if wire.sides[0] == side else self.line(wire)[::-1]

    def cap(self, side: Side, kind: PartKind) -> str:
        """A buffer stop, or the main line, which makes the track a gateway."""
        if neighbours := self.neighbours(side):
            old_cap = neighbours[0]
            require(old_cap.kind in CAPS, "That end is connected. Delete its connection first.")
            cap = old_cap.id
            self.change(cap, kind=kind)
        else:
            cap = self.add(kind, (self.beyond(side),))
            self.join(side, (cap, End.A if self.outwards(side) > 0 else End.B))
        if kind is PartKind.MAIN_LINE:
            self.change(side[0], parking=False)
        return cap

    def _caps_of(self, part: str, ends: Iterable[End]) -> list[str]:
        if self.parts[part].kind is not PartKind.TRACK:
            return []
        return [other.id for end in ends for other in self.neighbours((part, end)) if other.kind in CAPS]

    def _shift_shape(self, part: str, end: End | None, by: Point) -> None:
        shape = self.shapes[part]
        shifted = tuple((round(x + by[0], 3), round(y + by[1], 3)) for x, y in shape)
        if end is End.A:
            self.shapes[part] = (shifted[0], *shape[1:])
        elif end is End.B:
            self.shapes[part] = (*shape[:-1], shifted[-1])
        else:
            self.shapes[part] = shifted

    def shift(self, part: str, end: End | None, by: Point) -> None:
        """Move a part, or one end of a track. Its caps go along, and its wires are laid anew."""
        ends = [end] if end else list(End)
        self._shift_shape(part, end, by)
        for cap in self._caps_of(part, ends):
            self._shift_shape(cap, None, by)
        for moved_end in ends:
            for wire in self.legs[part, moved_end]:
                self.straighten(wire)

    def disconnect(self, wire: Wire) -> None:
        for side in wire.sides:
            self.legs[side].remove(wire)

    def remove(self, part: str) -> None:
        for gone in (*self._caps_of(part, End), part):
            for wire in [*self.legs[gone, End.A], *self.legs[gone, End.B]]:
                self.disconnect(wire)
            del self.parts[gone]
            del self.shapes[gone]

    def _with_neighbours(self, part: Part) -> Part:
        a_side = tuple(other.id for other in self.neighbours((part.id, End.A)))
        b_side = tuple(other.id for other in self.neighbours((part.id, End.B)))
        return replace(part, a_side=a_side, b_side=b_side)

    def _remaining_tracks(self, names: Iterable[str]) -> tuple[str, ...]:
        tracks = {part.name for part in self.parts.values() if part.kind is PartKind.TRACK}
        return tuple(name for name in names if name in tracks)

    def _build_scenario(self) -> Scenario:
        """What names a part that has been deleted is dropped."""
        old = self.scenario
        parts = tuple(self._with_neighbours(part) for part in self.parts.values())
        facilities = tuple(
            replace(facility, tracks=self._remaining_tracks(facility.tracks)) for facility in old.yard.facilities
        )
        closures = tuple(closure for closure in old.timetable.closures if closure.part in self.parts)
        return replace(
            old,
            yard=replace(old.yard, parts=parts, facilities=facilities),
            timetable=replace(old.timetable, closures=closures),
            rules=replace(old.rules, screens=self._remaining_tracks(old.rules.screens)),
        )

    def _build_drawing(self) -> Drawing:
        bends = []
        for wire in self.wires:
            if wire.corners:
                part, end = wire.sides[0]
                bends.append(Bend(part, end, self.legs[part, end].index(wire), wire.corners))
        return Drawing(dict(self.shapes), tuple(bends))

    def build(self) -> tuple[Scenario, Drawing]:
        return self._build_scenario(), self._build_drawing()
