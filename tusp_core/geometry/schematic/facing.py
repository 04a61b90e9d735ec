"""Which end of each part faces right. Where a loop makes that contradict itself, a wire has to turn back."""

import math
from dataclasses import dataclass
from itertools import pairwise

from tusp_core.model import Drawing, End, Part, PartKind, Yard
from tusp_core.model.on_demand import nx
from tusp_core.model.topology import Port

_Line = tuple[str, int]  # a part, or one of the two lines of a crossing
_MOST_ROOTS = 12


@dataclass(frozen=True)
class Wire:
    """What joins two parts, with any connectors on the way."""

    start: Port
    connectors: tuple[str, ...]
    end: Port


def is_drawn(part: Part) -> bool:
    return not (part.kind is PartKind.CONNECTOR and part.a_side and part.b_side)


def trace_wires(yard: Yard) -> list[Wire]:
    wires = []
    for start, end in yard.joints.items():
        if not is_drawn(yard.part_by_id[start.part]):
            continue
        connectors = []
        while not is_drawn(yard.part_by_id[end.part]):
            connectors.append(end.part)
            end = yard.joints[Port(end.part, end.end.other, 0)]
        if start < end:
            wires.append(Wire(start, tuple(connectors), end))
    return wires


def _curviness(hint: Drawing, part: str) -> float:
    shape = hint.shapes[part]
    return sum(math.dist(*piece) for piece in pairwise(shape)) - math.dist(shape[0], shape[-1])


class Facing:
    def __init__(self, yard: Yard, wires: list[Wire], hint: Drawing | None) -> None:
        self._yard = yard
        self._hint = hint
        self._touching: nx.Graph[_Line] = nx.Graph()
        by_length = sorted(filter(is_drawn, yard.parts), key=lambda part: -part.length)
        self._touching.add_nodes_from((part.id, 0) for part in by_length)
        for wire in wires:
            curve = max(_curviness(hint, port.part) for port in (wire.start, wire.end)) if hint else 0.0
            turns = wire.start.end is wire.end.end
            self._touching.add_edge(self.line_of(wire.start), self.line_of(wire.end), turns=turns, weight=curve)
        self._right_end: dict[_Line, End] = {}
        for line in self._touching:
            if line not in self._right_end:
                self._right_end |= self._the_natural_way_round(self._with_fewest_turns(line))

    def line_of(self, port: Port) -> _Line:
        """The two lines of a crossing each face their own way: files list its legs by any two sides."""
        if self._yard.part_by_id[port.part].kind is not PartKind.CROSSING:
            return port.part, 0
        return port.part, port.leg if port.end is End.A else 1 - port.leg

    def faces_right(self, port: Port) -> bool:
        return self._right_end[self.line_of(port)] is port.end

    def _spread(self, graph: "nx.Graph[_Line]", root: _Line) -> dict[_Line, End]:
        right_end = {root: End.B}
        for known, new in nx.bfs_edges(graph, root):
            right_end[new] = right_end[known].other if graph[known][new]["turns"] else right_end[known]
        return right_end

    def _turning_wires(self, right_end: dict[_Line, End]) -> int:
        edges = self._touching.edges(right_end, data=True)
        return sum(1 for here, there, wire in edges if (right_end[here] is right_end[there]) == wire["turns"])

    def _with_fewest_turns(self, root: _Line) -> dict[_Line, End]:
        """On a map, a loop is best turned where it curves."""
        first = self._spread(nx.minimum_spanning_tree(self._touching) if self._hint else self._touching, root)
        if not self._turning_wires(first):
            return first
        roots = list(first)[:: len(first) // _MOST_ROOTS + 1]
        return min([first, *(self._spread(self._touching, other) for other in roots)], key=self._turning_wires)

    def _the_natural_way_round(self, right_end: dict[_Line, End]) -> dict[_Line, End]:
        """East lies to the right on a map; otherwise the first gateway lies on the left."""
        rightwards = 0.0
        if self._hint:
            for (part, _), end in right_end.items():
                eastwards = self._hint.shapes[part][-1][0] - self._hint.shapes[part][0][0]
                rightwards += eastwards if end is End.B else -eastwards
        else:
            for gateway in self._yard.gateways:
                if end_on_the_right := right_end.get((self._yard.tracks[gateway.track].id, 0)):
                    rightwards = 1 if end_on_the_right is gateway.yard_end else -1
                    break
        return right_end if rightwards >= 0 else {line: end.other for line, end in right_end.items()}
