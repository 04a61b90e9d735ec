"""The first plan (thesis 4.7): shunt trains from the matching, then a task schedule, then parking tracks."""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from tusp_core.check.matching import Matching, Slot
from tusp_core.model import Arrival, End, Incoming, Outgoing, RemainingTrain, Scenario, TrackEnd
from tusp_core.solver.outline import Leg, Outline, closing_leg, in_order
from tusp_core.solver.start.berths import Berths, tasks_on_arrival

_MOVE_TIME = 420  # a guess that only spaces the moves; the kernel finds their real times


@dataclass
class _ShuntTrain:
    """Units that stay coupled from arrival to departure."""

    units: tuple[str, ...]
    source: Incoming
    leaves_in: Outgoing
    visits: list[tuple[float, float, str]] = field(default_factory=list)  # from, until, track


class _Construction:
    def __init__(self, scenario: Scenario, berths: Berths, matching: Matching, rng: random.Random) -> None:
        self._scenario = scenario
        self._timetable = scenario.timetable
        self._berths = berths
        self._matching = matching
        self._rng = rng
        tracks = scenario.yard.tracks
        self._offers = {track: scenario.yard.tasks_on(track) for track in tracks}
        self._on_arrival = {track: tasks_on_arrival(scenario, track) for track in tracks}
        self._parking = list(dict.fromkeys(berth.track for berth in berths.for_parking())) or list(tracks)
        self._stays: dict[str, list[tuple[float, float, float]]] = defaultdict(list)  # from, until, metres
        self._last_tracks: dict[str, str] = {}  # by departure, so that its parts meet

    def _work(self, units: tuple[str, ...]) -> dict[str, int]:
        work: dict[str, int] = defaultdict(int)
        for unit in units:
            for task in self._timetable.units[unit].tasks:
                work[task.name] += task.duration
        return work

    def _serving(self, units: tuple[str, ...], task: str) -> list[str]:
        return [track for track, tasks in self._offers.items() if task in tasks and self._scenario.fits(units, track)]

    def _shunt_trains(self) -> Iterator[_ShuntTrain]:
        slot_of = {unit: slot for slot, unit in self._matching.items()}
        for source in self._timetable.incoming:
            train: _ShuntTrain | None = None
            for unit in source.units:
                departure, position = slot_of[unit.id]
                if train and slot_of[train.units[-1]] == Slot(departure, position - 1):
                    longer = (*train.units, unit.id)
                    work = self._work(longer)
                    time = self._timetable.time_of(train.leaves_in) - self._timetable.time_of(source)
                    if sum(work.values()) < time and all(self._serving(longer, task) for task in work):
                        train.units = longer
                        continue
                if train:
                    yield train
                train = _ShuntTrain((unit.id,), source, self._timetable.outgoing_by_id[departure])
            if train:
                yield train

    def _schedule_tasks(self, trains: list[_ShuntTrain]) -> None:
        free_at: dict[str, float] = defaultdict(float)
        for train in sorted(trains, key=lambda train: self._timetable.time_of(train.source)):
            time: float = self._timetable.time_of(train.source) + _MOVE_TIME
            for task, work in self._work(train.units).items():
                tracks = self._serving(train.units, task)
                if any(task not in self._on_arrival[track] for track in tracks) or not tracks:
                    continue
                track = min(tracks, key=lambda track: free_at[track])
                start = max(time, free_at[track])
                train.visits.append((start, start + _MOVE_TIME + work, track))
                time = free_at[track] = start + 2 * _MOVE_TIME + work

    def _pick_track(self, units: tuple[str, ...], origin: str, start: float, end: float) -> str:
        """A track with room all the while, with a crew for the train's tasks and out of the facilities' way."""
        length = self._scenario.length(units)
        tasks = set(self._work(units))
        reachable = self._berths.times_from(origin)

        def drawbacks(track: str) -> tuple[bool, bool, bool, int, float]:
            taken = sum(metres for since, until, metres in self._stays[track] if since < end and start < until)
            is_admitted = all(self._scenario.admits(track, self._scenario.subtype_of[unit]) for unit in units)
            return (
                not (is_admitted and any(TrackEnd(track, side) in reachable for side in End)),
                taken + length > self._scenario.yard.tracks[track].length,
                bool(self._on_arrival[track]),
                -len(tasks & self._offers[track]),
                self._rng.random(),
            )

        track = min(self._parking, key=drawbacks)
        self._stays[track].append((start, end, length))
        return track

    def _last_track(self, train: _ShuntTrain, origin: str, start: float) -> str:
        leaves_in = train.leaves_in
        if isinstance(leaves_in, RemainingTrain) and not leaves_in.is_spare:
            return leaves_in.track
        if leaves_in.id not in self._last_tracks:
            units = closing_leg(self._scenario, leaves_in, self._matching).units
            self._last_tracks[leaves_in.id] = self._pick_track(units, origin, start, self._timetable.time_of(leaves_in))
        return self._last_tracks[leaves_in.id]

    def _legs_of(self, train: _ShuntTrain, track: str) -> Iterator[Leg]:
        time: float = self._timetable.time_of(train.source) + _MOVE_TIME
        stops: list[tuple[float, str]] = []
        for start, end, facility_track in train.visits:
            if stops and start > time:
                stops.append((time, self._pick_track(train.units, stops[-1][1], time, start)))
            stops.append((start, facility_track))
            time = end
        whole = len(train.units) == len(train.leaves_in.positions)
        has_its_own_track = isinstance(train.leaves_in, RemainingTrain) and not train.leaves_in.is_spare
        if stops or not whole or has_its_own_track:
            stops.append((time, self._last_track(train, stops[-1][1] if stops else track, time)))
        for time, destination in stops:
            if destination != track:
                yield Leg(time, train.units, self._berths.nearest(track, destination))
                track = destination

    def outline(self) -> Outline:
        timetable = self._timetable
        trains = list(self._shunt_trains())
        self._schedule_tasks(trains)
        legs = [closing_leg(self._scenario, train, self._matching) for train in timetable.outgoing]
        for source in sorted(timetable.incoming, key=timetable.time_of):
            parts = [train for train in trains if train.source is source]
            units = tuple(unit.id for unit in source.units)
            start = timetable.time_of(source)
            end = max(part.visits[0][0] if part.visits else timetable.time_of(part.leaves_in) for part in parts)
            if isinstance(source, Arrival):
                track = self._pick_track(units, source.gateway.track, start, end)
                legs.append(Leg(start, units, self._berths.nearest(source.gateway.track, track), arrival=source.id))
            else:
                track = source.track
                self._stays[track].append((start, end, self._scenario.length(units)))
            for part in parts:
                legs += self._legs_of(part, track)
        return in_order(legs)


def construct(scenario: Scenario, berths: Berths, matching: Matching, rng: random.Random) -> Outline:
    return _Construction(scenario, berths, matching, rng).outline()
