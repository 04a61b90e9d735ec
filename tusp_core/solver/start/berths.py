"""Where trains can get to in an empty yard, and how quickly."""

from functools import cached_property

from tusp_core.model import End, Scenario, TrackEnd
from tusp_core.model.on_demand import nx


class Berths:
    """A berth is a track end by which a train comes in to stand."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._times: dict[str, dict[TrackEnd, float]] = {}

    @cached_property
    def _graph(self) -> "nx.DiGraph[TrackEnd | str]":
        """Berths lead to berths; a track's name stands for a train parked there, which may leave by either end."""
        scenario = self._scenario
        rules = scenario.rules
        reversal = rules.track_time + usual_reversal_time(scenario)
        graph: nx.DiGraph[TrackEnd | str] = nx.DiGraph()
        graph.add_nodes_from(scenario.yard.tracks)
        for way_out, links in scenario.yard.links.items():
            for berth, link in links.items():
                seconds = rules.usual_link_time(link.switches)
                graph.add_edge(way_out.track, berth, weight=seconds)
                graph.add_edge(TrackEnd(way_out.track, way_out.end.other), berth, weight=seconds)
                if scenario.yard.tracks[way_out.track].reversing:
                    graph.add_edge(way_out, berth, weight=seconds + reversal)
        return graph

    def times_from(self, track: str) -> dict[TrackEnd, float]:
        if track not in self._times:
            lengths = nx.single_source_dijkstra_path_length(self._graph, track)
            self._times[track] = {berth: time for berth, time in lengths.items() if isinstance(berth, TrackEnd)}
        return self._times[track]

    def nearest(self, origin: str, track: str) -> TrackEnd:
        """The end of the track that a train from the origin reaches first."""
        times = self.times_from(origin)
        links = self._scenario.yard.links
        ends = [TrackEnd(track, end) for end in End]
        return min(ends, key=lambda berth: (times.get(berth, float("inf")), not links[berth]))

    def on(self, tracks: list[str]) -> list[TrackEnd]:
        links = self._scenario.yard.links
        return [TrackEnd(track, end) for track in tracks for end in End if links[TrackEnd(track, end)]]

    def for_parking(self) -> list[TrackEnd]:
        return self.on([name for name, track in self._scenario.yard.tracks.items() if track.parking])

    def for_task(self, task: str) -> list[TrackEnd]:
        yard = self._scenario.yard
        return self.on([track for track in yard.tracks if task in yard.tasks_on(track)])


def usual_reversal_time(scenario: Scenario) -> int:
    units = scenario.timetable.units
    return sum(scenario.reversal_time([unit]) for unit in units) // max(1, len(units))


def tasks_on_arrival(scenario: Scenario, track: str) -> set[str]:
    """Tasks that start as soon as a train stands here. The others are a crew's, which fit into any long stop."""
    parking = scenario.yard.tracks[track].parking
    facilities = scenario.yard.facilities_on(track)
    return {task for facility in facilities if not (facility.crew and parking) for task in facility.tasks}
