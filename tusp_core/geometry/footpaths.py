"""The drivers on foot between their jobs, on the drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from tusp_core.analysis.duties import Break, OnFoot, duties_by_driver
from tusp_core.analysis.move_ups import MoveUp
from tusp_core.check import Report
from tusp_core.geometry.lines import Line, YardLines
from tusp_core.model import Point
from tusp_core.model.on_demand import nx


@dataclass(frozen=True)
class Errand:
    """A walk as the driver's sheet has it. The driver stands still during the break."""

    driver: int  # from 1
    origin: str
    target: str
    start: int
    seconds: int
    units: tuple[str, ...]  # of the job that it leads to


@dataclass(frozen=True)
class Pedestrian:
    errand: Errand
    place: Point
    way_ahead: list[Point]
    seconds_left: int


def _errands_of(report: Report, move_ups: Sequence[MoveUp]) -> list[Errand]:
    errands = []
    for driver, duties in duties_by_driver(report, move_ups).items():
        walk = None
        for duty in duties:
            if isinstance(duty, OnFoot):
                walk = duty
            elif walk and not isinstance(duty, Break):
                errands.append(Errand(driver, walk.origin, walk.target, walk.start, walk.seconds, duty.units))
                walk = None
    return errands


class Footpaths:
    def __init__(self, report: Report, move_ups: Sequence[MoveUp], lines: YardLines) -> None:
        self._rules = report.scenario.rules
        self._lines = lines
        self._ways: dict[tuple[str, str], Line] = {}
        self.errands = _errands_of(report, move_ups) if self._rules.walking else []

    def _middle(self, part: str) -> Point:
        line = self._lines.line_through(self._lines.drawing.shapes[part])
        return line.point_at(line.length / 2)

    @cached_property
    def _graph(self) -> "nx.DiGraph[str]":
        lines = self._lines
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(lines.yard.part_by_id)
        for here, there in lines.yard.joints.items():
            points = [self._middle(here.part), *lines.drawing.joint_line(here, there), self._middle(there.part)]
            line = lines.line_through(points)
            graph.add_edge(here.part, there.part, line=line, weight=line.length)
        return graph

    def _find_way(self, origin: str, target: str) -> Line:
        """Along the rails; straight across where only a listed walk joins the tracks."""
        start, end = (self._lines.yard.tracks[track].id for track in (origin, target))
        if not nx.has_path(self._graph, start, end):
            return self._lines.line_through([self._middle(start), self._middle(end)])
        parts = nx.shortest_path(self._graph, start, end, weight="weight")
        return Line.joining([self._graph.edges[step]["line"] for step in pairwise(parts)])

    def at(self, time: float) -> list[Pedestrian]:
        latest = {errand.driver: errand for errand in self.errands if errand.start <= time}
        pedestrians = []
        for errand in latest.values():
            walked = time - errand.start - self._rules.driver(errand.driver).rest_between(errand.start, int(time))
            if walked < errand.seconds:
                ends = errand.origin, errand.target
                if ends not in self._ways:
                    self._ways[ends] = self._find_way(*ends)
                way = self._ways[ends]
                ahead = way.cut(way.length * walked / errand.seconds, way.length)
                pedestrians.append(Pedestrian(errand, ahead[0], ahead, round(errand.seconds - walked)))
        return pedestrians
