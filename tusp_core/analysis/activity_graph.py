"""The shunt train activity graph (thesis 4.3): what waits for what, and how much room each activity has."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from tusp_core.analysis.driver_hours import breaks, end_of_walk, off_shift, start_of_walk
from tusp_core.analysis.narration import facility_name
from tusp_core.check import Report
from tusp_core.check.rules.drivers import first_track, last_track
from tusp_core.check.state import describe
from tusp_core.model import Driver, Move, ParkPin, Pin, Purpose, Service, TimePin
from tusp_core.model.on_demand import nx
from tusp_core.model.pins import purpose_of
from tusp_core.model.words import DAY, clock, duration

_NO_DRIVER = Driver()


class ArcKind(StrEnum):
    TRAIN = "train"
    DRIVER = "driver"
    PATH = "path"
    FACILITY = "facility"


@dataclass(frozen=True)
class Explanation:
    waits_for: str
    slack: str


class _Arc(NamedTuple):
    kind: ArcKind
    lag: int


class _Limit(NamedTuple):
    """An activity's latest start, set by a deadline of its own or by a later activity."""

    start: float
    consequence: str = ""  # of missing the deadline
    successor: int | None = None


def timed_activity(report: Report, pin: TimePin) -> int | None:
    """The index of the move or service that the pin is about: of several, the nearest to its time."""

    def is_meant(index: int) -> bool:
        activity = report.plan.activities[index]
        if pin.unit not in activity.units:
            return False
        if isinstance(activity, Move):
            return pin.task is None and purpose_of(activity) is Purpose.SHUNT and activity.destination == pin.track
        return isinstance(activity, Service) and (activity.task, activity.track) == (pin.task, pin.track)

    meant = filter(is_meant, range(len(report.plan.activities)))
    return min(meant, key=lambda index: abs(report.plan.activities[index].start - pin.start), default=None)


class ActivityGraph:
    """Nodes are indexes in the plan's activities. An arc's `lag` is the least time between its two activities.

    The lag of a train's arc is for changing ends. That of a driver's arc is a walk, which the break interrupts.
    """

    def __init__(self, report: Report, pins: Sequence[Pin] = ()) -> None:
        self._report = report
        self._scenario = report.scenario
        self.activities = report.plan.activities
        self._arcs: dict[tuple[int, int], _Arc] = {}
        self._predecessors: list[list[int]] = [[] for _ in self.activities]
        self._successors: list[list[int]] = [[] for _ in self.activities]
        self._limits: dict[int, _Limit] = {}
        self._link_trains()
        self._link_drivers()
        self._link_paths()
        self._link_facilities()
        self._held: dict[int, ParkPin] = {}  # the move that ends a pinned stop
        self._awaited: dict[int, ParkPin] = {}  # the move that begins one
        self._timed: dict[int, TimePin] = {}
        for pin in pins:
            self._note(pin)

    @cached_property
    def graph(self) -> "nx.DiGraph[int]":
        """Built on demand: explaining one activity, as the window does after each edit, takes less than this."""
        graph: nx.DiGraph[int] = nx.empty_graph(len(self.activities), nx.DiGraph)
        graph.add_edges_from((earlier, later, arc._asdict()) for (earlier, later), arc in self._arcs.items())
        return graph

    def _note(self, pin: Pin) -> None:
        if isinstance(pin, TimePin) and (index := timed_activity(self._report, pin)) is not None:
            self._timed[index] = pin
        if isinstance(pin, ParkPin) and (stop := self._report.stop_at(pin.unit, pin.end)) and stop.track == pin.track:
            if stop.left_by is not None:
                self._held[stop.left_by] = pin
            if stop.came_by is not None:
                self._awaited[stop.came_by] = pin

    def _link(self, earlier: int, later: int, kind: ArcKind, lag: int = 0) -> None:
        known = self._arcs.get((earlier, later))
        if known is None:
            self._predecessors[later].append(earlier)
            self._successors[earlier].append(later)
        if known is None or lag > known.lag:
            self._arcs[earlier, later] = _Arc(kind, lag)

    def _link_trains(self) -> None:
        last: dict[str, int] = {}
        for index, activity in enumerate(self.activities):
            for unit in activity.units:
                if last.get(unit, index) != index:
                    self._link(last[unit], index, ArcKind.TRAIN)
                last[unit] = index
            if turn := self._report.turns.get(index):
                self._link(turn.came_by, index, ArcKind.TRAIN, turn.seconds)

    def _link_drivers(self) -> None:
        last: dict[int, tuple[int, str]] = {}  # by driver: their latest job, and the track on which it leaves them
        for index, driver in self._report.driver_of.items():
            job = self.activities[index]
            assert not isinstance(job, Service)
            if driver in last:
                earlier, track = last[driver]
                self._link(earlier, index, ArcKind.DRIVER, self._scenario.walk_time(track, first_track(job)))
            last[driver] = index, last_track(job)

    def _link_paths(self) -> None:
        """Where trains can move at the same time, moves that share a part keep their order."""
        if not self._scenario.rules.moves_at_once:
            return
        last: dict[str, int] = {}
        for index, parts in self._report.reservations.items():
            for part in parts:
                if part in last:
                    self._link(last[part], index, ArcKind.PATH)
                last[part] = index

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

    def driver(self, index: int) -> Driver:
        """One without hours, for an activity that needs no driver."""
        number = self._report.driver_of.get(index)
        return _NO_DRIVER if number is None else self._scenario.rules.driver(number + 1)

    def due_start(self, index: int) -> int | None:
        """When the timetable has this activity start, if it is an arrival or a departure."""
        move = self._report.driven.get(index)
        timetable = self._scenario.timetable
        if move and move.arrival in timetable.arrival_by_id:
            return timetable.arrival_by_id[move.arrival].time
        if move and move.departure in timetable.outgoing_by_id:
            return timetable.time_of(timetable.outgoing_by_id[move.departure]) - (move.end - move.start)
        return None

    def _seconds(self, index: int) -> int:
        return self.activities[index].end - self.activities[index].start

    def _release(self, earlier: int, later: int) -> int:
        """The first moment at which the earlier activity lets the later one start."""
        arc = self._arcs[earlier, later]
        if arc.kind is ArcKind.DRIVER:
            return end_of_walk(self.driver(later), self.activities[earlier].end, arc.lag)
        return self.activities[earlier].end + arc.lag

    def _latest_end(self, earlier: int, later: int, start: float) -> float:
        """Of the earlier activity, if the later one is to have this start."""
        arc = self._arcs[earlier, later]
        if arc.kind is ArcKind.DRIVER and start < math.inf:
            return start_of_walk(self.driver(later), int(start), arc.lag)
        return float(start - arc.lag)

    def last_predecessor(self, index: int) -> int | None:
        return max(self._predecessors[index], key=lambda earlier: self._release(earlier, index), default=None)

    def _deadlines(self, index: int) -> Iterator[_Limit]:
        activity = self.activities[index]
        seconds = self._seconds(index)
        due = self.due_start(index)
        if due is not None:
            is_arrival = isinstance(activity, Move) and activity.arrival is not None
            yield _Limit(due, f"{self._name(index)} {'has to wait outside' if is_arrival else 'is late'}")
        if timed := self._timed.get(index):
            yield _Limit(timed.start, f"{self._name(index)} misses the time you set")
        if pin := self._awaited.get(index):
            yield _Limit(pin.start - seconds, f"{pin.unit} is late for its pin on track {pin.track}")
        if self._scenario.timetable.remaining and not self._successors[index] and due is None:
            yield _Limit(self._scenario.timetable.end - seconds, "the work is not done when the day ends")
        if gaps := off_shift(self.driver(index), activity.start + 1, activity.start + DAY):
            yield _Limit(gaps[0].start - seconds, f"{self._driver_name(index)} works past the end of the shift")

    def _before_break(self, index: int, limit: _Limit) -> _Limit:
        """A job that would run into its driver's break has to be done before it."""
        if limit.start == math.inf:
            return limit
        seconds = self._seconds(index)
        for rest in breaks(self.driver(index), limit.start, limit.start + seconds):
            if rest.start - seconds < limit.start < rest.end:
                return limit._replace(start=rest.start - seconds)
        return limit

    def _limit_of(self, index: int) -> _Limit:
        """Those of its successors have to be known."""
        limits = [_Limit(math.inf), *self._deadlines(index)]
        for later in self._successors[index]:
            following = self._limits[later]
            end = self._latest_end(index, later, following.start)
            limits.append(_Limit(end - self._seconds(index), following.consequence, later))
        return self._before_break(index, min(limits, key=lambda limit: limit.start))

    def _latest(self, index: int) -> _Limit:
        """Worked out from the end of the plan, and no further back than has been asked for."""
        known_from = len(self.activities) - len(self._limits)
        for earlier in reversed(range(index, known_from)):
            self._limits[earlier] = self._limit_of(earlier)
        return self._limits[index]

    def slack(self, index: int) -> float:
        """How much later it could start, in the present order, with the timetable, the pins and the shifts kept."""
        return self._latest(index).start - self.activities[index].start

    def _is_fixed(self, index: int) -> bool:
        return index in self._timed or self.due_start(index) is not None

    def tightest(self) -> int | None:
        """The activity with the least slack, of those whose time is free."""
        free = (index for index in range(len(self.activities)) if not self._is_fixed(index))
        return min(free, key=self.slack, default=None)

    def critical_chain(self, index: int) -> list[int]:
        """Back through what the activity waits for, and on to the deadline that limits its slack."""
        chain = [index]
        while (earlier := self.last_predecessor(chain[0])) is not None:
            if self._release(earlier, chain[0]) < self.activities[chain[0]].start:
                break
            chain.insert(0, earlier)
        while (later := self._latest(chain[-1]).successor) is not None:
            chain.append(later)
        return chain

    def _name(self, index: int) -> str:
        activity = self.activities[index]
        if isinstance(activity, Move) and (activity.arrival or activity.departure):
            return f"arrival {activity.arrival}" if activity.arrival else f"departure {activity.departure}"
        return describe(activity)

    def _driver_name(self, index: int) -> str:
        rules = self._scenario.rules
        if rules.drivers == 1:
            return self.driver(index).name or "the driver"
        return rules.driver_name(self._report.driver_of[index] + 1)

    def _waits_for_driver_hours(self, index: int) -> str | None:
        start = self.activities[index].start
        driver = self.driver(index)
        if any(rest.end == start for rest in breaks(driver, start, start)):
            return f"It waits for {self._driver_name(index)}, whose break ends at {clock(start)}."
        if any(gap.end == start for gap in off_shift(driver, start, start)):
            return f"It waits for {self._driver_name(index)}, whose shift begins at {clock(start)}."
        return None

    def _waits_for_predecessor(self, earlier: int, index: int) -> str:
        activity = self.activities[index]
        arc = self._arcs[earlier, index]
        until = clock(self._release(earlier, index))
        if arc.kind is ArcKind.TRAIN and arc.lag:
            return f"It waits until {until} for the driver to change ends, which takes {duration(arc.lag)}."
        if arc.kind is ArcKind.TRAIN:
            return f"It waits for {self._name(earlier)}, which ends at {until}."
        if arc.kind is ArcKind.PATH:
            return f"It waits for its route, which {self._name(earlier)} takes until {until}."
        if isinstance(activity, Service):
            facility = facility_name(self._scenario, activity)
            return f"It waits for {facility}, busy with {self._name(earlier)} until {until}."
        holder = self._driver_name(index)
        if arc.lag:
            return f"It waits until {until} for {holder}, who walks {duration(arc.lag)} after {self._name(earlier)}."
        return f"It waits for {holder}, busy with {self._name(earlier)} until {until}."

    def _waits_for(self, index: int) -> str:
        start = self.activities[index].start
        earlier = self.last_predecessor(index)
        if self.due_start(index) == start:
            return "Its time is set by the timetable."
        if index in self._timed and self._timed[index].start == start:
            return "You set this time."
        if index in self._held and self._held[index].end == start:
            return f"It waits for the end of the pin of {self._held[index].label}."
        if earlier is not None and self._release(earlier, index) >= start:
            return self._waits_for_predecessor(earlier, index)
        if words := self._waits_for_driver_hours(index):
            return words
        if earlier is None:
            return "It waits for nothing."
        return f"It waits for nothing: all that comes before it is done by {clock(self._release(earlier, index))}."

    def _room_before(self, index: int) -> str:
        """For an activity whose time is fixed: how much delay in what it follows it can take."""
        start = self.activities[index].start
        spare = {
            earlier: self._latest_end(earlier, index, start) - self.activities[earlier].end
            for earlier in self._predecessors[index]
        }
        if not spare:
            return "Nothing on the site can hold it up."
        closest = min(spare, key=spare.__getitem__)
        if spare[closest] <= 0:
            return f"Any delay to {self._name(closest)} holds it up."
        return f"It keeps its time if {self._name(closest)} is up to {duration(int(spare[closest]))} late."

    def _room(self, index: int) -> str:
        slack = self.slack(index)
        consequence = self._latest(index).consequence
        if slack == math.inf:
            return "Nothing depends on when it ends."
        if slack < 0 and self.due_start(index) == self.activities[index].start:
            return f"It is on time, but what follows it takes {duration(int(-slack))} too long, so {consequence}."
        if slack < 0:
            return f"It starts {duration(int(-slack))} too late, so {consequence}."
        if self._is_fixed(index):
            return self._room_before(index)
        if slack == 0:
            return f"It has no time to spare. Any later, and {consequence}."
        return f"It can start up to {duration(int(slack))} later. Any later, and {consequence}."

    def explain(self, index: int) -> Explanation:
        return Explanation(self._waits_for(index), self._room(index))
