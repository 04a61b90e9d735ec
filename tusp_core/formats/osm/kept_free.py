"""The tracks that are long enough to park on, but that the yard needs in order to work."""

import re
from collections.abc import Mapping

from tusp_core.model import End, Part, PartKind, TrackEnd, Yard
from tusp_core.model.on_demand import nx

_HEADSHUNT = re.compile(r"head ?shunt|\bneck\b|ausziehgleis|uithaalspoor|\btiroir\b", re.IGNORECASE)
_SMALLEST_FAN = 3  # two roads that run into a dead end may as well be a loop before a long siding


def lead_tracks(parts: list[Part]) -> set[str]:
    """Those on which a parked train would shut two or more roads off from every gateway."""
    graph: nx.Graph[str] = nx.Graph()
    graph.add_edges_from((part.id, other) for part in parts for other in part.a_side + part.b_side)
    graph.add_edges_from(("outside", part.id) for part in parts if part.kind is PartKind.MAIN_LINE)
    if "outside" not in graph:
        return set()
    roads = {part.id for part in parts if part.parking}
    reached = roads & nx.node_connected_component(graph, "outside")
    leads = set()
    for road in reached.intersection(nx.articulation_points(graph)):
        without = nx.restricted_view(graph, [road], [])
        if len(reached - {road} - nx.node_connected_component(without, "outside")) > 1:
            leads.add(road)
    return leads


def _entered_without_reversing(yard: Yard) -> set[str]:
    graph: nx.DiGraph[TrackEnd] = nx.DiGraph()  # a node is a train that leaves by this end
    graph.add_nodes_from(yard.links)
    for way_out, links in yard.links.items():
        graph.add_edges_from((way_out, TrackEnd(way_in.track, way_in.end.other)) for way_in in links)
    return {end.track for gateway in yard.gateways for end in nx.descendants(graph, gateway.inner)}


def headshunts(yard: Yard, mapped_names: Mapping[str, str]) -> set[str]:
    """Those that the map calls so, and the one dead end into which a fan of roads runs. Both go by the tracks' ids."""
    roads = {name for name, track in yard.tracks.items() if track.parking}
    dead_ends = {name for name in roads if not all(yard.links[TrackEnd(name, end)] for end in End)}
    entered = _entered_without_reversing(yard)

    def serves_a_fan(name: str) -> bool:
        fan = [way_in for end in End for way_in in yard.links[TrackEnd(name, end)] if way_in.track in roads]
        facing = {other.track for way_in in fan for other in yard.links[way_in]}
        needs_reversal = len(fan) > 1 and entered.isdisjoint(way_in.track for way_in in fan)
        return facing & dead_ends == {name} and (len(fan) >= _SMALLEST_FAN or needs_reversal)

    called_so = {name for name in roads if _HEADSHUNT.search(mapped_names.get(yard.tracks[name].id, ""))}
    return {yard.tracks[name].id for name in called_so.union(filter(serves_a_fan, dead_ends))}
