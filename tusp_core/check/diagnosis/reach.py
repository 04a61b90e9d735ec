"""Where a train could get in an empty yard, and how soon at the very best. Proofs of impossibility rest on this."""

import math
from collections.abc import Iterable

from tusp_core.model import End, Gateway, Scenario, TrackEnd
from tusp_core.model.on_demand import nx
from tusp_core.model.scenario import LENGTH_TOLERANCE


class Reach:
    """Generous on purpose: reversing takes no time, and is possible wherever a train might stand or reverse."""

    def __init__(self, scenario: Scenario, *, electric: bool = False) -> None:
        """With `electric`, the train enters only tracks that have an overhead line."""
        self._yard = scenario.yard
        rules = scenario.rules
        self._track_time = rules.track_time
        self.stops = [name for name, track in self._yard.tracks.items() if track.parking or self._yard.tasks_on(name)]
        self._graph: nx.DiGraph[TrackEnd] = nx.DiGraph()  # a node is a train that leaves by this end
        self._graph.add_nodes_from(self._yard.links)
        for way_out, links in self._yard.links.items():
            for way_in, link in links.items():
                if electric and not self._yard.tracks[way_in.track].electrified:
                    continue
                seconds = rules.least_link_time(link.switches)
                turns = self._yard.tracks[way_in.track].reversing or way_in.track in self.stops
                for end in End if turns else [way_in.end.other]:
                    self._graph.add_edge(way_out, TrackEnd(way_in.track, end), weight=seconds)
        self._known: dict[tuple[TrackEnd, ...], dict[str, float]] = {}

    def _times(self, *ways_out: TrackEnd) -> dict[str, float]:
        if ways_out not in self._known:
            times = self._known[ways_out] = {}
            for end, seconds in nx.multi_source_dijkstra_path_length(self._graph, set(ways_out)).items():
                times.setdefault(end.track, seconds + self._track_time)
        return self._known[ways_out]

    def from_gateway(self, gateway: Gateway) -> dict[str, float]:
        """Seconds to each track. A way can be driven backwards too, so this holds for departures as well."""
        times = dict(self._times(gateway.inner))
        if gateway.track in self.stops:
            times[gateway.track] = 0
        return times

    def from_track(self, track: str) -> dict[str, float]:
        return self._times(*(TrackEnd(track, end) for end in End))

    def stops_for(self, length: float) -> list[str]:
        return [track for track in self.stops if length <= self._yard.tracks[track].length + LENGTH_TOLERANCE]

    def quickest(self, gateway: Gateway, tracks: Iterable[str]) -> float:
        times = self.from_gateway(gateway)
        return min((times.get(track, math.inf) for track in tracks), default=math.inf)
