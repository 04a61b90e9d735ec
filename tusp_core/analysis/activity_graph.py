"""The shunt train activity graph (thesis 4.3): what waits for what, and how much room each activity has."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from tusp_core.analysis.narration import facility_name
from tusp_core.check import Report
from tusp_core.check.state import describe
from tusp_core.model import Activity, Move, ParkPin, Pin, Service
from tusp_core.model.on_demand import nx
from tusp_core.model.words import clock, duration


class ArcKind(StrEnum):
    TRAIN = "train"
    DRIVER = "driver"
    PATH = "path"
    FACILITY = "facility"


@dataclass(frozen=True)
class Explanation:
    waits_for: str
    slack: str


class ActivityGraph:
    """Nodes are indexes in the plan's activities. An arc's `lag` is the least time between its two activities."""

    def __init__(self, report: Report, pins: Sequence[Pin] = ()) -> None:
        self._report, self._scenario = report, report.scenario
        self.activities = report.plan.activities
        self.graph: nx.DiGraph[int] = nx.empty_graph(len(self.activities), nx.DiGraph)
        self._link_trains()
        self._link_driver()
        self._link_facilities()
        self._held: dict[int, ParkPin] = {}  # the move that ends a pinned stop
        self._awaited: dict[int, ParkPin] = {}  # the move that begins one
        for pin in pins:
            stop = report.stop_at(pin.unit, pin.end) if isinstance(pin, ParkPin) else None
            if isinstance(pin, ParkPin) and stop and stop.track == pin.track:
                if stop.left_by is not None:
                    self._held[stop.left_by] = pin
                if stop.came_by is not None:
                    self._awaited[stop.came_by] = pin

    def _link(self, earlier: int, later: int, kind: ArcKind, lag: int = 0) -> None:
        if not self.graph.has_edge(earlier, later) or lag > self.graph.edges[earlier, later]["lag"]:
            self.graph.add_edge(earlier, later, kind=kind, lag=lag)

    def _link_trains(self) -> None:
        last: dict[str, int] = {}
        for index, activity in enumerate(self.activities):
            for unit in activity.units:
                if last.get(unit, index) != index:
                    self._link(last[unit], index, ArcKind.TRAIN)
                last[unit] = index
            if turn := self._report.turns.get(index):
                self._link(turn.came_by, index, ArcKind.TRAIN, turn.seconds)

    def _link_driver(self) -> None:
        """With several drivers, moves that share a part keep their order too."""
        last: dict[object, int] = {}
        for index, driver in self._report.driver_of.items():
            parts = self._report.reservations.get(index, ()) if self._scenario.rules.drivers > 1 else ()
            for resource in (driver, *parts):
                if resource in last:
                    self._link(last[resource], index, ArcKind.DRIVER if resource == driver else ArcKind.PATH)
                last[resource] = index

    def _link_facilities(self) -> None:
        """A service follows the one whose place it takes; a free place is used before one that is just vacated."""
        places: dict[object, list[int]] = defaultdict(list)
        for index, service in enumerate(self.activities):
            if isinstance(service, Service) and (facility := self._scenario.yard.facility_by_id.get(service.facility)):
                crew = self._scenario.yard.crew_of(facility.id)
                for pool, size in ((facility, facility.capacity), *([(crew, crew.teams)] if crew else [])):
                    taken = places[pool]
                    if taken and len(taken) >= size:
                        taken.remove(first_free := min(taken, key=lambda other: self.activities[other].end))
                        self._link(first_free, index, ArcKind.FACILITY)
                    taken.append(index)

    def due_start(self, index: int) -> int | None:
        """When the timetable has this activity start, if it is an arrival or a departure."""
        move, timetable = self._report.driven.get(index), self._scenario.timetable
        if move and move.arrival in timetable.arrival_by_id:
            return timetable.arrival_by_id[move.arrival].time
        if move and move.departure in timetable.outgoing_by_id:
            return timetable.time_of(timetable.outgoing_by_id[move.departure]) - (move.end - move.start)
        return None

    def _release(self, earlier: int, later: int) -> int:
        return int(self.activities[earlier].end + self.graph.edges[earlier, later]["lag"])

    def last_predecessor(self, index: int) -> int | None:
        return max(self.graph.predecessors(index), key=lambda earlier: self._release(earlier, index), default=None)

    @cached_property
    def _latest(self) -> dict[int, tuple[float, int | None]]:
        """Each activity's latest start that keeps the timetable, and the successor that sets it."""
        latest: dict[int, tuple[float, int | None]] = {}
        for index in reversed(range(len(self.activities))):
            activity = self.activities[index]
            seconds = activity.end - activity.start
            limits: list[tuple[float, int | None]] = [(math.inf, None)]
            if (due := self.due_start(index)) is not None:
                limits.append((due, None))
            if index in self._awaited:
                limits.append((self._awaited[index].start - seconds, None))
            if self._scenario.timetable.remaining and not self.graph.out_degree(index) and due is None:
                limits.append((self._scenario.timetable.end - seconds, None))
            for later, arc in self.graph[index].items():
                limits.append((latest[later][0] - arc["lag"] - seconds, later))
            latest[index] = min(limits, key=lambda limit: limit[0])
        return latest

    def slack(self, index: int) -> float:
        """How much later it could start, in the present order, with every arrival and departure on time."""
        return self._latest[index][0] - self.activities[index].start

    def tightest(self) -> int | None:
        """The activity with the least slack that the timetable does not fix."""
        return min((index for index in self.graph if self.due_start(index) is None), key=self.slack, default=None)

    def critical_chain(self, index: int) -> list[int]:
        """Back through what the activity waits for, and on to the deadline that limits its slack."""
        chain = [index]
        while (earlier := self.last_predecessor(chain[0])) is not None:
            if self._release(earlier, chain[0]) < self.activities[chain[0]].start:
                break
            chain.insert(0, earlier)
        while (later := self._latest[chain[-1]][1]) is not None:
            chain.append(later)
        return chain

    def _name(self, index: int) -> str:
        activity: Activity = self.activities[index]
        if isinstance(activity, Move) and (activity.arrival or activity.departure):
            return f"arrival {activity.arrival}" if activity.arrival else f"departure {activity.departure}"
        return describe(activity)

    def _waits_for(self, index: int) -> str:
        activity, earlier = self.activities[index], self.last_predecessor(index)
        if self.due_start(index) == activity.start:
            return "Its time is set by the timetable."
        if index in self._held and self._held[index].end == activity.start:
            return f"It waits for the end of the pin of {self._held[index].label}."
        if earlier is None or self._release(earlier, index) < activity.start:
            since = "" if earlier is None else f": it could start at {clock(self._release(earlier, index))}"
            return f"It waits for nothing{since}."
        arc, until = self.graph.edges[earlier, index], clock(self._release(earlier, index))
        if arc["lag"]:
            return f"It waits until {until} for the driver to change ends, which takes {duration(arc['lag'])}."
        if arc["kind"] is ArcKind.TRAIN:
            return f"It waits for {self._name(earlier)}, which ends at {until}."
        holder = facility_name(self._scenario, activity) if isinstance(activity, Service) else f"the {arc['kind']}"
        return f"It waits for {holder}, busy with {self._name(earlier)} until {until}."

    def explain(self, index: int) -> Explanation:
        slack, last = self.slack(index), self.critical_chain(index)[-1]
        limit = self._name(last) if self.due_start(last) is not None else "the end of the day"
        if last in self._awaited and self.due_start(last) is None:
            limit = f"the pin of {self._awaited[last].label}"
        if slack == math.inf:
            words = "Nothing depends on when it ends."
        elif slack < 0:
            words = f"It is {duration(int(-slack))} too late for {limit}."
        elif self.due_start(index) is not None:
            earlier = self.last_predecessor(index)
            spare = None if earlier is None else self.activities[index].start - self._release(earlier, index)
            words = (
                "No slack." if not spare else f"No slack itself; what comes before it ends {duration(spare)} earlier."
            )
        else:
            words = f"Slack: {duration(int(slack)) if slack else 'none'}. Any later, and {limit} is late."
        return Explanation(self._waits_for(index), words)
