"""How long a driver takes on foot from one track to another."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from tusp_core.model.errors import require
from tusp_core.model.on_demand import nx
from tusp_core.model.parts import Part, PartKind
from tusp_core.model.words import DAY

WALKING_SPEED = 1.25  # metres a second
NO_WAY = 2 * DAY  # as the time between tracks that nothing joins
_SWITCH_METRES = 30.0
_SWITCHES = (PartKind.SWITCH, PartKind.ENGLISH_SWITCH, PartKind.HALF_ENGLISH_SWITCH)


@dataclass(frozen=True)
class Walk:
    """It holds both ways, unless the way back is listed too."""

    origin: str
    target: str
    seconds: int

    def __post_init__(self) -> None:
        require(0 <= self.seconds <= DAY, f"the walk from {self.origin} to {self.target} must take from 0 s to a day")


def _metres_on_foot(part: Part) -> float:
    if part.kind in _SWITCHES:
        return _SWITCH_METRES
    return part.length if part.kind is PartKind.TRACK else 0.0


class Walking:
    def __init__(self, parts: Mapping[str, Part], tracks: Mapping[str, Part], listed: Iterable[Walk]) -> None:
        self._parts = parts
        self._tracks = tracks
        walks = {(walk.origin, walk.target): walk.seconds for walk in listed}
        self._listed = {(target, origin): seconds for (origin, target), seconds in walks.items()} | walks
        self._metres_from: dict[str, dict[str, float]] = {}

    @cached_property
    def _graph(self) -> "nx.Graph[str]":
        """An edge runs from the middle of one part to the middle of its neighbour."""
        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from(self._parts)
        for part in self._parts.values():
            for neighbour in part.a_side + part.b_side:
                metres = (_metres_on_foot(part) + _metres_on_foot(self._parts[neighbour])) / 2
                graph.add_edge(part.id, neighbour, weight=metres)
        return graph

    def measured(self, origin: str, target: str) -> int:
        """Seconds for the shortest way over the parts, whatever is listed."""
        if origin not in self._metres_from:
            self._metres_from[origin] = dict(
                nx.single_source_dijkstra_path_length(self._graph, self._tracks[origin].id)
            )
        metres = self._metres_from[origin].get(self._tracks[target].id)
        return NO_WAY if metres is None else math.ceil(round(metres / WALKING_SPEED, 6))

    def seconds(self, origin: str, target: str) -> int:
        if origin == target:
            return 0
        listed = self._listed.get((origin, target))
        return self.measured(origin, target) if listed is None else listed
