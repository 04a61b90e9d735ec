"""Which track ends a train can drive between without touching a third track."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from tusp_core.model.errors import require
from tusp_core.model.on_demand import nx
from tusp_core.model.parts import End, Part, PartKind, TrackEnd

_SWITCH_COUNT = {PartKind.SWITCH: 1, PartKind.ENGLISH_SWITCH: 2, PartKind.HALF_ENGLISH_SWITCH: 2}
# The legs at A and B that a part does not join.
_NOT_JOINED = {PartKind.CROSSING: ((0, 0), (1, 1)), PartKind.HALF_ENGLISH_SWITCH: ((1, 0),)}


class Port(NamedTuple):
    """One leg at one end of a part."""

    part: str
    end: End
    leg: int


@dataclass(frozen=True)
class Link:
    """The way with the fewest switches from one track end to another."""

    switches: int
    entered: tuple[Port, ...]  # where it enters each part, the far track last
    settings: tuple[tuple[str, int], ...]  # each switch, and which of its legs are joined


def join_ports(parts: Mapping[str, Part]) -> dict[Port, Port]:
    """The port that each port touches. Parts that touch twice, as on a balloon loop, pair in listed order."""
    facing: dict[tuple[str, str], list[Port]] = defaultdict(list)
    for part in parts.values():
        for end in End:
            for leg, neighbour in enumerate(part.side(end)):
                require(neighbour in parts, f"{part.label} joins part {neighbour}, which does not exist")
                require(neighbour != part.id, f"{part.label} joins itself")
                facing[part.id, neighbour].append(Port(part.id, end, leg))
    joints: dict[Port, Port] = {}
    for (here, there), ports in facing.items():
        opposite = facing.get((there, here), [])
        require(len(ports) <= len(opposite), f"{parts[here].label} joins {parts[there].label}, but not the reverse")
        joints.update(zip(ports, opposite, strict=False))
    return joints


def _exits(part: Part, entry: Port) -> Iterator[Port]:
    far_end = entry.end.other
    for leg in range(len(part.side(far_end))):
        legs = (entry.leg, leg) if entry.end is End.A else (leg, entry.leg)
        if legs not in _NOT_JOINED.get(part.kind, ()):
            yield Port(part.id, far_end, leg)


def _link(parts: Mapping[str, Part], joints: Mapping[Port, Port], way: list[Port], switches: int) -> Link:
    settings = tuple(
        (entry.part, sum(port.leg * (2 if port.end is End.A else 1) for port in (entry, joints[following])))
        for entry, following in pairwise(way)
        if parts[entry.part].kind in _SWITCH_COUNT
    )
    return Link(switches, tuple(way), settings)


def find_links(parts: Mapping[str, Part], joints: Mapping[Port, Port]) -> dict[TrackEnd, dict[TrackEnd, Link]]:
    graph: nx.DiGraph[Port] = nx.DiGraph()
    graph.add_nodes_from(joints)
    for entry in joints:
        part = parts[entry.part]
        if part.kind is not PartKind.TRACK:
            for way_out in _exits(part, entry):
                graph.add_edge(entry, joints[way_out], weight=_SWITCH_COUNT.get(part.kind, 0))

    links: dict[TrackEnd, dict[TrackEnd, Link]] = {}
    for track in parts.values():
        if track.kind is not PartKind.TRACK:
            continue
        for end in End:
            onward = links[TrackEnd(track.name, end)] = {}
            if not track.side(end):
                continue
            before, switches = nx.dijkstra_predecessor_and_distance(graph, joints[Port(track.id, end, 0)])
            for port, count in switches.items():
                if parts[port.part].kind is PartKind.TRACK:
                    way = [port]
                    while way[-1] != joints[Port(track.id, end, 0)]:
                        way.append(before[way[-1]][0])
                    onward[TrackEnd(parts[port.part].name, port.end)] = _link(parts, joints, way[::-1], int(count))
    return links
