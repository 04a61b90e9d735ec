"""Puts parts together, with where each of them lies on the map."""

from collections import defaultdict
from dataclasses import replace

from tusp_core.model import Bend, Drawing, End, Part, PartKind, Point
from tusp_core.model.topology import Port


class Assembly:
    def __init__(self) -> None:
        self.parts: dict[str, Part] = {}
        self.shapes: dict[str, tuple[Point, ...]] = {}
        self._neighbours: dict[Port, str] = {}
        self._bends: list[Bend] = []
        self._joined: set[frozenset[str]] = set()

    def add(self, kind: PartKind, shape: tuple[Point, ...], length: float = 0.0) -> str:
        part_id = str(len(self.parts) + 1)
        self.parts[part_id] = Part(part_id, kind, part_id if kind is PartKind.TRACK else "", length=length)
        self.shapes[part_id] = shape
        return part_id

    def add_cap(self, kind: PartKind, port: Port, line: tuple[Point, ...]) -> None:
        """At the far end of this line from the port."""
        self.join(port, Port(self.add(kind, line[-1:]), End.A, 0), line)

    def join(self, first: Port, second: Port, line: tuple[Point, ...] = ()) -> None:
        """Parts that already touch get a connector between them, so that it is clear which legs are joined."""
        pair = frozenset((first.part, second.part))
        if pair in self._joined or len(pair) == 1:
            there = self.shapes[second.part][0 if second.end is End.A else -1]
            connector = self.add(PartKind.CONNECTOR, (there,))
            self._touch(first, Port(connector, End.A, 0), line)
            self._touch(Port(connector, End.B, 0), second, ())
        else:
            self._touch(first, second, line)
        self._joined.add(pair)

    def _touch(self, first: Port, second: Port, line: tuple[Point, ...]) -> None:
        self._neighbours[first] = second.part
        self._neighbours[second] = first.part
        if line[1:-1]:
            self._bends.append(Bend(*first, line[1:-1]))

    def fan_out(self, port: Port, legs: int) -> list[Port]:
        """Switches at one point, behind this port, until there are so many legs."""
        ports: list[Port] = []
        for _ in range(legs - 1):
            switch = self.add(PartKind.SWITCH, self.shapes[port.part])
            self.join(port, Port(switch, End.A, 0))
            ports.append(Port(switch, End.B, 0))
            port = Port(switch, End.B, 1)
        return [*ports, port]

    def joined_parts(self) -> list[Part]:
        sides: dict[tuple[str, End], tuple[str, ...]] = defaultdict(tuple)
        for port in sorted(self._neighbours):
            sides[port.part, port.end] += (self._neighbours[port],)
        return [replace(part, a_side=sides[key, End.A], b_side=sides[key, End.B]) for key, part in self.parts.items()]

    @property
    def drawing(self) -> Drawing:
        return Drawing(self.shapes, tuple(self._bends))
