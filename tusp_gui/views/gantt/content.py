"""What the chart shows of one plan, sorted by row and by time, so that painting meets only what is in view."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import accumulate, chain
from typing import Generic, Protocol, TypeVar

from tusp_core.analysis.duties import Duty, OnFoot, duties_by_driver
from tusp_core.analysis.move_ups import MoveUp
from tusp_core.analysis.positions import Stand
from tusp_core.analysis.room import at_true_length, overflows
from tusp_core.editing.holding_pins import activity_of
from tusp_core.model import Activity, DriverPin, Move, Service, TimePin
from tusp_core.model.words import capitalised
from tusp_gui.workspace.snapshot import Snapshot


class _Lasting(Protocol):
    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


_Thing = TypeVar("_Thing", bound=_Lasting)


class Timeline(Generic[_Thing]):
    def __init__(self, things: Iterable[_Thing]) -> None:
        self._things = sorted(things, key=lambda thing: thing.start)
        self._starts = [thing.start for thing in self._things]
        self._latest_ends = list(accumulate((thing.end for thing in self._things), max))

    def __iter__(self) -> Iterator[_Thing]:
        return iter(self._things)

    def __bool__(self) -> bool:
        return bool(self._things)

    def during(self, start: float, end: float) -> list[_Thing]:
        """Those that touch this stretch of time."""
        first = bisect_left(self._latest_ends, start)
        last = bisect_right(self._starts, end)
        return [thing for thing in self._things[first:last] if thing.end >= start]


class RowKind(Enum):
    TRACK = auto()
    CREW = auto()
    GATEWAY = auto()  # its arrivals and departures; a gateway on which trains stand has a track's row too
    DRIVER = auto()


@dataclass(frozen=True)
class Extent:
    """Metres from a track's A end, between which its trains lie. It is longer than the track if they stick out."""

    first: float
    last: float

    @property
    def length(self) -> float:
        return self.last - self.first


def _lanes(work: Iterable[Activity]) -> dict[Activity, int]:
    """Each goes into the first lane in which it overlaps no other."""
    lane_of = {}
    free_from: dict[int, int] = {}
    for activity in work:
        lane = next((lane for lane, time in free_from.items() if time <= activity.start), len(free_from))
        free_from[lane] = activity.end
        lane_of[activity] = lane
    return lane_of


class Worker:
    """A crew or a driver, who gets a row. A crew's has lanes."""

    def __init__(self, name: str, duties: Iterable[Duty], driver: int | None = None) -> None:
        duties = list(duties)
        self.name = name
        self.driver = driver  # from 1
        self.walks = Timeline(duty for duty in duties if isinstance(duty, OnFoot))
        self.move_ups = Timeline(duty for duty in duties if isinstance(duty, MoveUp))
        self.work = Timeline(duty for duty in duties if isinstance(duty, Activity))
        self.lane_of = {} if driver else _lanes(self.work)
        self.lanes = max(self.lane_of.values(), default=0) + 1


def _crews(snapshot: Snapshot) -> list[Worker]:
    """Those that have work."""
    scenario = snapshot.scenario
    yard = scenario.yard
    services = [activity for activity in snapshot.activities if isinstance(activity, Service)]
    staffs: list[tuple[str, tuple[str, ...]]] = [
        (facility.name, (facility.id,))
        for facility in yard.facilities
        if facility.crew and not yard.crew_of(facility.id)
    ]
    staffs += [(crew.name, crew.facilities) for crew in yard.crews]
    crews = [Worker(name, (each for each in services if each.facility in served)) for name, served in staffs]
    driven = (move for move in snapshot.report.plan.moves if len(move.path) > 1)
    crews.append(Worker("Own crews", (move for move in driven if not scenario.needs_driver(move))))
    return [crew for crew in crews if crew.work]


def _drivers(snapshot: Snapshot) -> list[Worker]:
    rules = snapshot.scenario.rules
    drivers = []
    for number, duties in duties_by_driver(snapshot.report, snapshot.move_ups).items():
        unnamed = "Driver" if rules.drivers == 1 else capitalised(rules.driver_name(number))
        drivers.append(Worker(rules.driver(number).name or unnamed, duties, number))
    return drivers


def _sticking_out(snapshot: Snapshot) -> dict[Stand, Stand]:
    """The stands on over-full tracks, each at its true length."""
    rows = snapshot.positions.stands.values() if snapshot.report.conflicts else ()
    pairs = ((stand, at_true_length(snapshot.report, stand)) for row in rows for stand in row)
    return {stand: true for stand, true in pairs if true is not stand}


def _extents(snapshot: Snapshot, sticking_out: Collection[Stand]) -> dict[str, Extent]:
    """Of the tracks on which trains may stand, or do, in the order in which they lie in the yard's drawing."""
    yard = snapshot.scenario.yard
    extents = {}
    for name in snapshot.lines.top_to_bottom:
        track = yard.tracks[name]
        if track.parking or yard.tasks_on(name) or snapshot.positions.stands[name]:
            stands = [stand for stand in sticking_out if stand.track == name]
            first = min((stand.offset for stand in stands), default=0.0)
            last = max((stand.offset + stand.length for stand in stands), default=0.0)
            extents[name] = Extent(min(0.0, first), max(track.length, last))
    return extents


class ChartContent:
    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        timetable = snapshot.scenario.timetable
        used = {train.gateway.track for train in timetable.arrivals}
        used |= {train.gateway.track for train in timetable.departures}
        self.gateways = [name for name in snapshot.lines.top_to_bottom if name in used]
        self.sticking_out = _sticking_out(snapshot)
        self.over_full_tracks = {stand.track for stand in self.sticking_out}
        self.extents = _extents(snapshot, self.sticking_out.values())
        self.crews = _crews(snapshot)
        self.drivers = _drivers(snapshot)
        self.stands = {name: Timeline(snapshot.positions.stands[name]) for name in self.extents}
        self.services = Timeline(activity for activity in snapshot.activities if isinstance(activity, Service))
        self.moves: Timeline[Move] = Timeline(snapshot.report.driven.values())
        self.overflows = Timeline(overflows(snapshot.report) if snapshot.conflicts else ())
        self.shortest_unit = min((subtype.length for subtype in snapshot.scenario.subtype_of.values()), default=100.0)

    @cached_property
    def worker_of(self) -> dict[Activity, Worker]:
        return {activity: worker for worker in self.crews + self.drivers for activity in worker.work}

    @cached_property
    def stands_of(self) -> dict[str, list[Stand]]:
        """By unit."""
        stands_of: dict[str, list[Stand]] = {}
        for stand in chain.from_iterable(self.stands.values()):
            for unit in stand.units:
                stands_of.setdefault(unit, []).append(stand)
        return stands_of

    @cached_property
    def pinned_activities(self) -> list[tuple[TimePin | DriverPin, Activity]]:
        """The pins of coupled units count as one."""
        first_pins: dict[tuple[type, Activity], TimePin | DriverPin] = {}
        for pin in self.snapshot.pins:
            if isinstance(pin, TimePin | DriverPin) and (activity := activity_of(self.snapshot.report, pin)):
                first_pins.setdefault((type(pin), activity), pin)
        return [(pin, activity) for (_, activity), pin in first_pins.items()]
