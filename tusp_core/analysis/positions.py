"""Where along its track each unit is drawn, in metres from the A end.

Equation 6.1 of the thesis gives a train the least distance from the A end that leaves room for all trains that
ever stand on that side of it. Where that would push a train off the far end, it is drawn as having been moved up.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import networkx as nx

from tusp_core.check import Report
from tusp_core.check.report import Occupation
from tusp_core.model import End, TrackEnd


@dataclass(frozen=True)
class Stand:
    """A train, unchanged and unmoved, on one stretch of track."""

    units: tuple[str, ...]
    track: str
    start: int
    end: int
    offset: float
    length: float  # less than the train's own where the track is over-full


class Positions:
    def __init__(self, report: Report) -> None:
        self._report = report

    @cached_property
    def stands(self) -> dict[str, list[Stand]]:
        return {track: self._place(track, history) for track, history in self._report.occupations.items()}

    def at(self, track: str, time: float) -> list[Stand]:
        """The day's last second still shows the trains that remain."""
        time = min(time, self._report.end - 0.001)
        return [stand for stand in self.stands[track] if stand.start <= time < stand.end]

    def _visit(self, unit: str, time: int) -> Hashable:
        """Units that came by one move keep their distance to each other."""
        stops = self._report.stops_of[unit]
        stop = next((stop for stop in reversed(stops) if stop.start <= time), stops[0])
        source = self._report.scenario.timetable.source_of[unit]
        return source.id if stop.came_by is None else stop.came_by

    def _place(self, track: str, history: list[Occupation]) -> list[Stand]:
        scenario = self._report.scenario
        room, links = scenario.yard.tracks[track].length, scenario.yard.links
        # On a dead-end track trains go up to the buffer stop; measure from there.
        from_b = bool(links[TrackEnd(track, End.A)]) and not links[TrackEnd(track, End.B)]
        rows = [[train[::-1] for train in at.trains[::-1]] if from_b else list(at.trains) for at in history]

        within: dict[tuple[Hashable, str], float] = {}  # a unit's distance from the start of its visit
        graph: nx.DiGraph[Hashable] = nx.DiGraph()
        visits = [{unit: self._visit(unit, at.time) for train in at.trains for unit in train} for at in history]
        for row, visit_of in zip(rows, visits, strict=True):
            for train in row:
                for place, unit in enumerate(train):
                    within.setdefault((visit_of[unit], unit), scenario.length(train[:place]))
                    graph.add_node(visit_of[unit])
            for near, far in pairwise(unit for train in row for unit in train):
                first, second = visit_of[near], visit_of[far]
                if first != second:
                    gap = within[first, near] + scenario.length([near]) - within[second, far]
                    graph.add_edge(first, second, gap=max(gap, graph.get_edge_data(first, second, {}).get("gap", gap)))
        distance = dict.fromkeys(graph, 0.0)
        for visit in nx.topological_sort(graph) if nx.is_directed_acyclic_graph(graph) else ():
            for _, beyond, gap in graph.out_edges(visit, data="gap"):
                distance[beyond] = max(distance[beyond], distance[visit] + gap)

        stands: list[Stand] = []
        open_stands: dict[tuple[tuple[str, ...], float, float], int] = {}
        ends = [at.time for at in history[1:]] + [self._report.end]
        for at, end, row, visit_of in zip(history, ends, rows, visits, strict=False):
            rest = scenario.length(unit for train in row for unit in train)
            squeeze = min(1.0, room / rest) if rest else 1.0
            rest, taken, continuing = rest * squeeze, 0.0, {}
            for train in row:
                length = scenario.length(train) * squeeze
                wanted = distance[visit_of[train[0]]] + within[visit_of[train[0]], train[0]]
                offset = max(taken, min(wanted, room - rest))
                taken, rest = offset + length, rest - length
                key = (train[::-1] if from_b else train, round(room - taken if from_b else offset, 3), length)
                index = continuing[key] = open_stands.get(key, len(stands))
                start = stands[index].start if index < len(stands) else at.time
                stands[index : index + 1] = [Stand(key[0], track, start, end, key[1], length)]
            open_stands = continuing
        return stands
