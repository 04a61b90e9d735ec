"""How a train gets to a track, and what is still wrong with a yard that is being drawn."""

from dataclasses import dataclass
from itertools import pairwise

from tusp_core.check.diagnosis.reach import Reach
from tusp_core.model import End, Scenario, Step, TrackEnd
from tusp_core.model.on_demand import nx
from tusp_core.model.words import capitalised, listing, metres

_REVERSAL = 10**7  # outweighs any number of seconds


@dataclass(frozen=True)
class Access:
    path: tuple[Step, ...]  # empty if there is no way
    words: str

    @property
    def is_direct(self) -> bool:
        return bool(self.path) and not any(step.reverses for step in self.path)


def _best_path(scenario: Scenario, track: str) -> tuple[Step, ...]:
    """From any gateway, with the fewest reversals and then the least time."""
    yard = scenario.yard
    graph: nx.DiGraph[TrackEnd] = nx.DiGraph()  # a node is a train that leaves by this end
    graph.add_nodes_from(yard.links)
    goal = TrackEnd(track, End.A)  # stands for having arrived, by either end
    ways = []
    for way_out, links in yard.links.items():
        for way_in, link in links.items():
            seconds = scenario.rules.usual_link_time(link.switches)
            onward = yard.tracks[way_in.track]
            if way_in.track == track:
                ways.append((seconds, way_out, goal, way_in))
                continue
            ways.append((seconds, way_out, TrackEnd(way_in.track, way_in.end.other), way_in))
            if onward.reversing or onward.parking or yard.tasks_on(onward.name):
                ways.append((seconds + _REVERSAL, way_out, way_in, way_in))
    for weight, here, there, way_in in sorted(ways, key=lambda way: -way[0]):  # the best of two ways comes last
        graph.add_edge(here, there, weight=weight, way_in=way_in)
    back = graph.reverse(copy=False)
    weights = nx.single_source_dijkstra_path_length(back, goal)
    starts = [gateway.inner for gateway in scenario.gateways if gateway.inner in weights]
    if not starts:
        return ()
    start = min(starts, key=weights.__getitem__)
    path = [Step(start.track, None, start.end)]
    for here, there in pairwise(nx.dijkstra_path(graph, start, goal)):
        way_in = graph.edges[here, there]["way_in"]
        path.append(Step(way_in.track, way_in.end, None if there == goal else there.end))
    return tuple(path)


def access_to(scenario: Scenario, track: str) -> Access:
    if any(gateway.track == track for gateway in scenario.gateways):
        return Access((Step(track),), "This is a gateway: trains come onto it from the main line.")
    path = _best_path(scenario, track)
    if not path:
        return Access((), "No train can get here from a gateway.")
    words = f"From {path[0].track}"
    if passed := [step.track for step in path[1:-1] if not step.reverses]:
        words += f" over {listing(dict.fromkeys(passed))}"
    turns = [scenario.yard.tracks[step.track] for step in path if step.reverses]
    if not turns:
        return Access(path, f"{words}, without reversing.")
    room = metres(min(turn.length for turn in turns))
    names = listing(turn.name for turn in turns)
    return Access(path, f"{words}, but only by reversing on {names}, with trains of up to {room}.")


def tasks_not_offered(scenario: Scenario) -> list[str]:
    offered = {task for facility in scenario.yard.facilities for task in facility.tasks}
    asked = (task.name for unit in scenario.timetable.units.values() for task in unit.tasks)
    return [task for task in dict.fromkeys(asked) if task not in offered]


def yard_flags(scenario: Scenario) -> list[tuple[str, str]]:
    """Loose ends, unreachable tracks and missing facilities: the part's id if there is one, and what is wrong."""
    yard = scenario.yard
    flags = [(part.id, f"{capitalised(part.label)} has a loose end.") for part in yard.parts if part.loose_ends]
    flags += [("", f"The timetable asks for {task}, which no facility offers.") for task in tasks_not_offered(scenario)]
    if not scenario.gateways:
        return [*flags, ("", "The yard has no gateway, so no train can come in.")]
    reach = Reach(scenario)
    reached = {track for gateway in scenario.gateways for track in (gateway.track, *reach.from_gateway(gateway))}
    flags += [
        (yard.tracks[name].id, f"No train can reach track {name}.") for name in reach.stops if name not in reached
    ]
    return flags
