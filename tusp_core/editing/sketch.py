"""A yard and its drawing in the middle of an edit."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from tusp_core.check.diagnosis.reach import Reach
from tusp_core.model import Bend, Drawing, End, Part, PartKind, Point, Scenario, Yard
from tusp_core.model.errors import require
from tusp_core.model.topology import Port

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
        yard, self._scenario = scenario.yard, scenario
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
                end = yard.joints[start]
                points = drawing.joint_line(start, end)
                while end.part not in self.parts:
                    end = yard.joints[onward := Port(end.part, end.end.other, 0)]
                    points += drawing.joint_line(onward, end)
                corners = tuple(point for point in dict.fromkeys(points) if point not in (points[0], points[-1]))
                wires[start] = wires[end] = Wire([start[:2], end[:2]], corners)
            self._legs[start[:2]].append(wires[start])

    @property
    def wires(self) -> list[Wire]:
        return list(dict.fromkeys(wire for legs in self._legs.values() for wire in legs))

    def place(self, side: Side) -> Point:
        return self.shapes[side[0]][0 if side[1] is End.A else -1]

    def line(self, wire: Wire) -> list[Point]:
        return [self.place(wire.sides[0]), *wire.corners, self.place(wire.sides[1])]

    def _add(self, kind: PartKind, points: tuple[Point, ...], name: str = "") -> str:
        taken = self.parts.keys() | self._scenario.yard.part_by_id.keys()
        part_id = next(str(number) for number in count(1) if str(number) not in taken)
        self.parts[part_id], self.shapes[part_id] = Part(part_id, kind, name), points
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

    def _far(self, wire: Wire, side: Side) -> Side:
        return wire.sides[1] if wire.sides[0] == side else wire.sides[0]

    def _next_point(self, wire: Wire, side: Side) -> Point:
        line = self.line(wire) if wire.sides[0] == side else self.line(wire)[::-1]
        return next((point for point in line if point != line[0]), line[0])

    def _outwards(self, side: Side) -> float:
        """1 if this side faces right, and -1 if left."""
        shape, x = self.shapes[side[0]], self.place(side)[0]
        if len(shape) > 1:
            return math.copysign(1, x - self.place((side[0], side[1].other))[0])
        for end, sign in ((side[1], 1), (side[1].other, -1)):
            for wire in self._legs[side[0], end]:
                return sign * math.copysign(1, self._next_point(wire, (side[0], end))[0] - x)
        return 1.0 if side[1] is End.B else -1.0

    def _beyond(self, side: Side) -> Point:
        x, y = self.place(side)
        return x + _STEP_OUT * self._outwards(side), y

    def _straighten(self, wire: Wire) -> None:
        """Level but for one 45-degree stretch, which lies at the switch if there is one."""
        (x0, y0), (x1, y1) = map(self.place, wire.sides)
        rise, onward = abs(y1 - y0), math.copysign(1, x1 - x0)
        first_branches = len(self._legs[wire.sides[0]]) > 1 or self.parts[wire.sides[1][0]].kind is PartKind.TRACK
        outwards = [self._outwards(side) for side in wire.sides]
        if rise and outwards[0] == outwards[1]:  # a loop
            x = outwards[0] * (max(x0 * outwards[0], x1 * outwards[0]) + _STEP_OUT)
            wire.corners = ((x, y0), (x + outwards[0] * rise / 2, (y0 + y1) / 2), (x, y1))
        elif not rise or abs(x1 - x0) <= rise:
            wire.corners = ()
        else:
            wire.corners = ((x0 + onward * rise, y1),) if first_branches else ((x1 - onward * rise, y0),)

    def _join(self, first: Side, second: Side) -> None:
        wire = Wire([first, second])
        for side in wire.sides:
            self._legs[side].append(wire)
        self._straighten(wire)
        for side in wire.sides:
            if self.parts[side[0]].kind is PartKind.CROSSING:  # a0 runs to b1, so both sides count from the top
                self._legs[side].sort(key=lambda leg: -self._next_point(leg, side)[1])

    def _free_side(self, part_id: str, end: End | None, towards: Point) -> Side:
        """A track end that is in use gets a switch; a junction takes the wire on the side that it comes from."""
        part = self.parts[part_id]
        if end is None:
            wanted = math.copysign(1, towards[0] - self.shapes[part_id][0][0])
            end = End.B if self._outwards((part_id, End.B)) == wanted else End.A
            here, there = len(self._legs[part_id, end]), len(self._legs[part_id, end.other])
            most = 0 if part.kind in _CAPS and there else 1 if part.kind in (*_CAPS, PartKind.CONNECTOR) else 2
            require(
                here < most and (part.kind is not PartKind.SWITCH or here + there < 3),
                f"That side of the {part.kind.label} has no free leg.",
            )
            return part_id, end
        side = (part_id, end)
        for wire in list(self._legs[side]):
            neighbour = self.parts[self._far(wire, side)[0]]
            require(
                neighbour.kind is not PartKind.MAIN_LINE, f"That end of track {part.name} is the way to the main line."
            )
            if neighbour.kind is PartKind.BUFFER_STOP:
                self.remove(neighbour.id)
                continue
            switch = self._add(PartKind.SWITCH, (self._beyond(side),))
            wire.sides[wire.sides.index(side)] = branches = (switch, End.B)
            self._legs[branches], self._legs[side] = [wire], []
            self._legs[switch, End.A].append(lead := Wire([side, (switch, End.A)]))
            self._legs[side].append(lead)
            return branches
        return side

    def connect(self, first: tuple[str, End | None], second: tuple[str, End | None]) -> None:
        """Each is a track with one of its ends, or a junction with None."""
        require(first[0] != second[0], "A part cannot be connected to itself.")
        places = [self.place((part, end or End.A)) for part, end in (first, second)]
        self._join(self._free_side(*first, towards=places[1]), self._free_side(*second, towards=places[0]))

    def cap(self, side: Side, kind: PartKind) -> str:
        """A buffer stop, or the main line, which makes the track a gateway."""
        for wire in list(self._legs[side]):
            neighbour = self.parts[self._far(wire, side)[0]]
            require(neighbour.kind in _CAPS, "That end is connected. Delete its connection first.")
            self.parts[neighbour.id] = replace(neighbour, kind=kind)
            return neighbour.id
        cap = self._add(kind, (self._beyond(side),))
        self._join(side, (cap, End.A if self._outwards(side) > 0 else End.B))
        if kind is PartKind.MAIN_LINE:
            self.parts[side[0]] = replace(self.parts[side[0]], parking=False)
        return cap

    def _caps_of(self, part: str, ends: Iterable[End]) -> list[str]:
        neighbours = (self._far(wire, (part, end))[0] for end in ends for wire in self._legs[part, end])
        return [
            other for other in neighbours if self.parts[other].kind in _CAPS and self.parts[part].kind is PartKind.TRACK
        ]

    def shift(self, part: str, end: End | None, by: Point) -> None:
        """Move a part, or one end of a track. Its caps go along, and its wires are laid anew."""
        ends = [end] if end else list(End)
        for moved in (part, *self._caps_of(part, ends)):
            shape = self.shapes[moved]
            indexes = [0 if end is End.A else len(shape) - 1] if end and moved == part else range(len(shape))
            self.shapes[moved] = tuple(
                (round(x + by[0], 3), round(y + by[1], 3)) if index in indexes else (x, y)
                for index, (x, y) in enumerate(shape)
            )
        for wire in (wire for each in ends for wire in self._legs[part, each]):
            self._straighten(wire)

    def disconnect(self, wire: Wire) -> None:
        for side in wire.sides:
            self._legs[side].remove(wire)

    def remove(self, part: str) -> None:
        for gone in (*self._caps_of(part, End), part):
            for wire in [wire for end in End for wire in self._legs[gone, end]]:
                self.disconnect(wire)
            del self.parts[gone], self.shapes[gone]

    def build(self) -> tuple[Scenario, Drawing]:
        old = self._scenario
        parts = tuple(
            replace(part, a_side=neighbours[0], b_side=neighbours[1])
            for part in self.parts.values()
            for neighbours in [
                [tuple(self._far(wire, (part.id, end))[0] for wire in self._legs[part.id, end]) for end in End]
            ]
        )
        names = {part.name for part in parts if part.kind is PartKind.TRACK}
        facilities = tuple(
            replace(each, tracks=tuple(filter(names.__contains__, each.tracks))) for each in old.yard.facilities
        )
        bends = tuple(
            Bend(*wire.sides[0], self._legs[wire.sides[0]].index(wire), wire.corners)
            for wire in self.wires
            if wire.corners
        )
        closures = tuple(closure for closure in old.timetable.closures if closure.part in self.parts)
        rules = replace(old.rules, screens=tuple(filter(names.__contains__, old.rules.screens)))
        yard = Yard(parts, facilities, old.yard.crews)
        return Scenario(yard, old.fleet, replace(old.timetable, closures=closures), rules), Drawing(
            dict(self.shapes), bends
        )


def yard_flags(scenario: Scenario) -> list[tuple[str, str]]:
    """Loose ends and unreachable tracks: the part's id, and what is wrong."""
    yard, reach = scenario.yard, Reach(scenario)
    flags = [
        (part.id, f"{part.label[0].upper()}{part.label[1:]} has a loose end.") for part in yard.parts if part.loose_ends
    ]
    reached = {track for gateway in scenario.gateways for track in (gateway.track, *reach.from_gateway(gateway))}
    if not scenario.gateways:
        return [*flags, ("", "The yard has no gateway, so no train can come in.")]
    return flags + [
        (yard.tracks[name].id, f"No train can reach track {name}.") for name in reach.stops if name not in reached
    ]
