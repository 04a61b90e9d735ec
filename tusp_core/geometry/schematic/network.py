"""The yard as strands that run from left to right, between nodes at which they part, meet or end."""

from dataclasses import dataclass, field

from tusp_core.geometry.schematic.facing import Facing, Wire, is_drawn, trace_wires
from tusp_core.model import Drawing, Part, PartKind, Yard
from tusp_core.model.on_demand import nx
from tusp_core.model.topology import Port


@dataclass(eq=False, repr=False)
class Station:
    """A part, or without one a point at which a wire turns back."""

    part: Part | None
    ins: list["Span"] = field(default_factory=list)
    outs: list["Span"] = field(default_factory=list)

    @property
    def is_junction(self) -> bool:
        return len(self.ins) > 1 or len(self.outs) > 1


@dataclass(eq=False, repr=False)
class Span:
    """A wire, or the piece of one up to a turn."""

    left: Station
    right: Station
    left_port: Port | None
    right_port: Port | None


@dataclass(eq=False, repr=False)
class Node:
    """A junction, or without a station the free end of a strand."""

    station: Station | None
    ins: list["Strand"] = field(default_factory=list)
    outs: list["Strand"] = field(default_factory=list)

    @property
    def part(self) -> Part | None:
        return self.station.part if self.station else None


@dataclass(eq=False, repr=False)
class Strand:
    """Plain line: the tracks, if any, from one node to the next."""

    tail: Node
    head: Node
    stations: list[Station]
    spans: list[Span]

    @property
    def tracks(self) -> list[Part]:
        parts = (station.part for station in self.stations)
        return [part for part in parts if part and part.kind is PartKind.TRACK]


class Network:
    def __init__(self, yard: Yard, hint: Drawing | None) -> None:
        wires = trace_wires(yard)
        self.facing = Facing(yard, wires, hint)
        self._station_of = {part.id: Station(part) for part in yard.parts if is_drawn(part)}
        self._graph: nx.DiGraph[Station] = nx.DiGraph()
        self._graph.add_nodes_from(self._station_of.values())
        # Each wire's spans from its start to its end, with whether it runs through them to the right.
        self.courses = {wire: self._lay(wire) for wire in wires}
        self._node_of = {station: Node(station) for station in self._graph if station.is_junction}
        self.nodes = list(self._node_of.values())
        self.strands: list[Strand] = []
        for station in self._graph:
            if station.is_junction:
                for span in station.outs:
                    self._follow(self._node_of[station], span.right, [span])
            elif not station.ins:
                self._follow(self._free_end(), station, [])

    def _span(self, left: Station, right: Station, left_port: Port | None, right_port: Port | None) -> Span:
        span = Span(left, right, left_port, right_port)
        left.outs.append(span)
        right.ins.append(span)
        self._graph.add_edge(left, right)
        return span

    def _to_turn(self, port: Port, turn: Station) -> Span:
        station = self._station_of[port.part]
        if self.facing.faces_right(port):
            return self._span(station, turn, port, None)
        return self._span(turn, station, None, port)

    def _lay(self, wire: Wire) -> list[tuple[Span, bool]]:
        rightwards = self.facing.faces_right(wire.start)
        if rightwards == self.facing.faces_right(wire.end):
            turn = Station(None)
            return [(self._to_turn(wire.start, turn), rightwards), (self._to_turn(wire.end, turn), not rightwards)]
        left_port, right_port = (wire.start, wire.end) if rightwards else (wire.end, wire.start)
        left = self._station_of[left_port.part]
        right = self._station_of[right_port.part]
        if not nx.has_path(self._graph, right, left):
            return [(self._span(left, right, left_port, right_port), rightwards)]
        # A full circle: the wire runs back around the outside.
        after = Station(None)
        before = Station(None)
        course = [
            (self._to_turn(left_port, after), rightwards),
            (self._span(before, after, None, None), not rightwards),
            (self._to_turn(right_port, before), rightwards),
        ]
        return course if rightwards else course[::-1]

    def _free_end(self) -> Node:
        self.nodes.append(Node(None))
        return self.nodes[-1]

    def _follow(self, tail: Node, station: Station, spans: list[Span]) -> None:
        stations = []
        while not station.is_junction:
            stations.append(station)
            if not station.outs:
                break
            spans.append(station.outs[0])
            station = station.outs[0].right
        strand = Strand(tail, self._node_of.get(station) or self._free_end(), stations, spans)
        tail.outs.append(strand)
        strand.head.ins.append(strand)
        self.strands.append(strand)

    def straight_on(self, node: Node) -> dict[Strand, Strand]:
        """At a crossing, the strand that each incoming one runs on in."""
        if not (node.part and node.part.kind is PartKind.CROSSING):
            return {}
        line_of = self.facing.line_of
        onward = {line_of(port): strand for strand in node.outs if (port := strand.spans[0].left_port)}
        coming = {line_of(port): strand for strand in node.ins if (port := strand.spans[-1].right_port)}
        return {strand: onward[line] for line, strand in coming.items() if line in onward}
