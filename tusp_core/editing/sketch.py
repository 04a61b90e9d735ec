"""A yard and its drawing in the middle of an edit."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from tusp_core.check.diagnosis.reach import Reach
from tusp_core.model import Bend, Drawing, End, Part, PartKind, Point, Scenario
from tusp_core.model.errors import require
from tusp_core.model.topology import Port
from tusp_core.model.words import capitalised

Side = tuple[str, End]
_CAPS = (PartKind.BUFFER_STOP, PartKind.MAIN_LINE)
_STEP_OUT = 0.5  # from a track's end to a switch or a cap put there


@dataclass(eq=False)
class Wire:
    sides: list[Side]
    corners: tuple[Point, ...] = ()  # from the first side to the second


class Sketch:
    """Connectors are dissolved into wires, except those that a closure names."""

    def __init__(self, scenario: Scenario, drawing: Drawing) -> None:
        self._scenario = scenario
        yard = scenario.yard
        named = {closure.part for closure in scenario.timetable.closures}
        self.parts = {
            part.id: part
            for part in yard.parts
            if part.kind is not PartKind.CONNECTOR or part.loose_ends or part.id in named
        }
        self.shapes = {part: drawing.shapes[part] for part in self.parts}
        self._legs: dict[Side, list[Wire]] = defaultdict(list)
        wires: dict[Port, Wire] = {}
        for start in sorted(port for port in yard.joints if port.part in self.parts):
            if start not in wires:
                end, corners = self._trace(start, drawing)
                wires[start] = wires[end] = Wire([(start.part, start.end), (end.part, end.end)], corners)
            self._legs[start.part, start.end].append(wires[start])

    def _trace(self, start: Port, drawing: Drawing) -> tuple[Port, tuple[Point, ...]]:
        """The port that a wire leads to, beyond the connectors that are dissolved, and its corners on the way."""
        joints = self._scenario.yard.joints
        end = joints[start]
        points = drawing.joint_line(start, end)
        while end.part not in self.parts:
            onward = Port(end.part, end.end.other, 0)
            end = joints[onward]
            points += drawing.joint_line(onward, end)
        return end, tuple(point for point in dict.fromkeys(points) if point not in (points[0], points[-1]))

    @property
    def wires(self) -> list[Wire]:
        return list(dict.fromkeys(wire for legs in self._legs.values() for wire in legs))

    def place(self, side: Side) -> Point:
        part, end = side
        return self.shapes[part][0 if end is End.A else -1]

    def line(self, wire: Wire) -> list[Point]:
        return [self.place(wire.sides[0]), *wire.corners, self.place(wire.sides[1])]

    def _add(self, kind: PartKind, points: tuple[Point, ...], name: str = "") -> str:
        taken = self.parts.keys() | self._scenario.yard.part_by_id.keys()
        part_id = next(str(number) for number in count(1) if str(number) not in taken)
        self.parts[part_id] = Part(part_id, kind, name)
        self.shapes[part_id] = points
        return part_id

    def add_track(self, start: Point, end: Point, metres_per_unit: float) -> str:
        names = {part.name for part in self.parts.values() if part.kind is PartKind.TRACK}
        name = next(str(number) for number in count(1) if str(number) not in names)
        track = self._add(PartKind.TRACK, tuple(sorted((start, end))), name)
        length = max(10.0, round(math.dist(start, end) * metres_per_unit, -1))
        self.parts[track] = replace(self.parts[track], length=length, parking=True, reversing=True)
        return track

    def add_junction(self, kind: PartKind, point: Point) -> str:
        return self._add(kind, (point,))

    def _neighbour(self, wire: Wire, side: Side) -> Part:
        """The part at the wire's other end."""
        first, second = wire.sides
        part, _ = second if first == side else first
        return self.parts[part]

    def _neighbours(self, side: Side) -> list[Part]:
        return [self._neighbour(wire, side) for wire in self._legs[side]]

    def _next_point(self, wire: Wire, side: Side) -> Point:
        line = self.line(wire) if wire.sides[0] == side else self.line(wire)[::-1]
        return next((point for point in line if point != line[0]), line[0])

    def _outwards(self, side: Side) -> float:
        """1 if this side faces right, and -1 if left."""
        part, end = side
        opposite = (part, end.other)
        x, _ = self.place(side)
        if len(self.shapes[part]) > 1:
            return math.copysign(1, x - self.place(opposite)[0])
        if self._legs[side]:
            onward_x, _ = self._next_point(self._legs[side][0], side)
            return math.copysign(1, onward_x - x)
        if self._legs[opposite]:
            return -self._outwards(opposite)
        return 1.0 if end is End.B else -1.0

    def _beyond(self, side: Side) -> Point:
        x, y = self.place(side)
        return x + _STEP_OUT * self._outwards(side), y

    def _straighten(self, wire: Wire) -> None:
        """Level but for one 45-degree stretch, which lies at the switch if there is one."""
        first, second = wire.sides
        x0, y0 = self.place(first)
        x1, y1 = self.place(second)
        rise = abs(y1 - y0)
        onward = math.copysign(1, x1 - x0)
        outwards = self._outwards(first)
        if rise and outwards == self._outwards(second):  # a loop
            outermost = max(x0, x1) if outwards > 0 else min(x0, x1)
            x = outermost + outwards * _STEP_OUT
            tip = (x + outwards * rise / 2, (y0 + y1) / 2)
            wire.corners = ((x, y0), tip, (x, y1))
        elif not rise or abs(x1 - x0) <= rise:
            wire.corners = ()
        elif len(self._legs[first]) > 1 or self._neighbour(wire, first).kind is PartKind.TRACK:
            wire.corners = ((x0 + onward * rise, y1),)
        else:
            wire.corners = ((x1 - onward * rise, y0),)

    def _add_wire(self, first: Side, second: Side) -> Wire:
        wire = Wire([first, second])
        for side in wire.sides:
            self._legs[side].append(wire)
        return wire

    def _join(self, first: Side, second: Side) -> None:
        self._straighten(self._add_wire(first, second))
        for side in (first, second):
            part, _ = side
            if self.parts[part].kind is PartKind.CROSSING:  # a0 runs to b1, so both sides count from the top
                self._legs[side].sort(key=lambda leg: -self._next_point(leg, side)[1])

    def _has_free_leg(self, junction: Part, end: End) -> bool:
        here = len(self._legs[junction.id, end])
        there = len(self._legs[junction.id, end.other])
        if junction.kind in _CAPS:
            return here + there == 0
        if junction.kind is PartKind.CONNECTOR:
            return here == 0
        if junction.kind is PartKind.SWITCH:
            return here < 2 and here + there < 3
        return here < 2

    def _free_junction_side(self, junction: Part, towards: Point) -> Side:
        """A junction takes the wire on the side that it comes from."""
        x, _ = self.shapes[junction.id][0]
        wanted = math.copysign(1, towards[0] - x)
        end = End.B if self._outwards((junction.id, End.B)) == wanted else End.A
        require(self._has_free_leg(junction, end), f"That side of the {junction.kind.label} has no free leg.")
        return junction.id, end

    def _insert_switch(self, side: Side, wire: Wire) -> Side:
        """Puts a switch between a track's end and its wire, and gives the side at which it branches."""
        switch = self._add(PartKind.SWITCH, (self._beyond(side),))
        branches = (switch, End.B)
        wire.sides[wire.sides.index(side)] = branches
        self._legs[branches] = [wire]
        self._legs[side] = []
        self._add_wire(side, (switch, End.A))
        return branches

    def _free_side(self, part_id: str, end: End | None, towards: Point) -> Side:
        """A track end loses its buffer stop, and gets a switch if it is in use."""
        part = self.parts[part_id]
        if end is None:
            return self._free_junction_side(part, towards)
        side = (part_id, end)
        for wire in list(self._legs[side]):
            neighbour = self._neighbour(wire, side)
            is_way_out = neighbour.kind is PartKind.MAIN_LINE
            require(not is_way_out, f"That end of track {part.name} is the way to the main line.")
            if neighbour.kind is not PartKind.BUFFER_STOP:
                return self._insert_switch(side, wire)
            self.remove(neighbour.id)
        return side

    def connect(self, first: tuple[str, End | None], second: tuple[str, End | None]) -> None:
        """Each is a track with one of its ends, or a junction with None."""
        require(first[0] != second[0], "A part cannot be connected to itself.")
        first_place, second_place = (self.place((part, end or End.A)) for part, end in (first, second))
        first_side = self._free_side(*first, towards=second_place)
        second_side = self._free_side(*second, towards=first_place)
        self._join(first_side, second_side)

    def cap(self, side: Side, kind: PartKind) -> str:
        """A buffer stop, or the main line, which makes the track a gateway."""
        if neighbours := self._neighbours(side):
            old_cap = neighbours[0]
            require(old_cap.kind in _CAPS, "That end is connected. Delete its connection first.")
            self.parts[old_cap.id] = replace(old_cap, kind=kind)
            return old_cap.id
        cap = self._add(kind, (self._beyond(side),))
        self._join(side, (cap, End.A if self._outwards(side) > 0 else End.B))
        if kind is PartKind.MAIN_LINE:
            track, _ = side
            self.parts[track] = replace(self.parts[track], parking=False)
        return cap

    def _caps_of(self, part: str, ends: Iterable[End]) -> list[str]:
        if self.parts[part].kind is not PartKind.TRACK:
            return []
        return [other.id for end in ends for other in self._neighbours((part, end)) if other.kind in _CAPS]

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
            for wire in self._legs[part, moved_end]:
                self._straighten(wire)

    def disconnect(self, wire: Wire) -> None:
        for side in wire.sides:
            self._legs[side].remove(wire)

    def remove(self, part: str) -> None:
        for gone in (*self._caps_of(part, End), part):
            for wire in [*self._legs[gone, End.A], *self._legs[gone, End.B]]:
                self.disconnect(wire)
            del self.parts[gone]
            del self.shapes[gone]

    def _with_neighbours(self, part: Part) -> Part:
        a_side = tuple(other.id for other in self._neighbours((part.id, End.A)))
        b_side = tuple(other.id for other in self._neighbours((part.id, End.B)))
        return replace(part, a_side=a_side, b_side=b_side)

    def _remaining_tracks(self, names: Iterable[str]) -> tuple[str, ...]:
        tracks = {part.name for part in self.parts.values() if part.kind is PartKind.TRACK}
        return tuple(name for name in names if name in tracks)

    def _build_scenario(self) -> Scenario:
        """What names a part that has been deleted is dropped."""
        old = self._scenario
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
                bends.append(Bend(part, end, self._legs[part, end].index(wire), wire.corners))
        return Drawing(dict(self.shapes), tuple(bends))

    def build(self) -> tuple[Scenario, Drawing]:
        return self._build_scenario(), self._build_drawing()


def yard_flags(scenario: Scenario) -> list[tuple[str, str]]:
    """Loose ends and unreachable tracks: the part's id, and what is wrong."""
    yard = scenario.yard
    flags = [(part.id, f"{capitalised(part.label)} has a loose end.") for part in yard.parts if part.loose_ends]
    if not scenario.gateways:
        return [*flags, ("", "The yard has no gateway, so no train can come in.")]
    reach = Reach(scenario)
    reached = {track for gateway in scenario.gateways for track in (gateway.track, *reach.from_gateway(gateway))}
    flags += [
        (yard.tracks[name].id, f"No train can reach track {name}.") for name in reach.stops if name not in reached
    ]
    return flags
