"""Writes a scenario into the kernel's `Problem` record."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from tusp_core.model import Arrival, Departure, Disturbances, End, MatchPin, ParkPin, Pin, Scenario, TrackEnd
from tusp_core.model.errors import require
from tusp_core.model.pins import fixed_matches
from tusp_core.solver.encoding.packing_rules import pack_rules
from tusp_core.solver.kernel import problem as layout
from tusp_core.solver.kernel.problem import NONE
from tusp_core.solver.kernel.records import allocate
from tusp_core.solver.settings import Weights
from tusp_core.solver.start.berths import Berths, tasks_on_arrival, usual_reversal_time

SIDES = (End.A, End.B)


def _numbered(names: Iterable[str], first: int = 0) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names), first)}


def _millimetres(metres: float) -> int:
    return round(metres * 1000)


class PackedProblem:
    """The record, and the numbers that stand for names in it."""

    def __init__(
        self,
        scenario: Scenario,
        berths: Berths,
        pins: Sequence[Pin],
        weights: Weights,
        against: Disturbances | None = None,
    ) -> None:
        self.scenario = scenario
        timetable = scenario.timetable
        self.tracks = _numbered(scenario.yard.tracks)
        self.units = _numbered(timetable.units)
        self.subtypes = _numbered(scenario.subtypes)
        self.tasks = _numbered(task.name for unit in timetable.units.values() for task in unit.tasks)
        self.facilities = [facility for facility in scenario.yard.facilities if facility.capacity]
        self.arrivals = _numbered(timetable.arrival_by_id)
        self.departures = _numbered(timetable.outgoing_by_id, first=len(self.arrivals))
        require(len(self.tasks) <= layout.MAX_TASKS, f"the solver takes at most {layout.MAX_TASKS} kinds of task")
        require(
            len(self.facilities) <= layout.MAX_FACILITIES,
            f"the solver takes at most {layout.MAX_FACILITIES} facilities",
        )

        self.record = allocate(layout.Problem)
        self._keys = np.random.default_rng(0)
        for name, weight in asdict(weights).items():
            self.record["weights"][name] = weight
        self._pack_tracks()
        self._pack_facilities()
        self._pack_units()
        self._pack_events()
        pack_rules(self, against)
        self.set_pins(pins)
        self._pack_berths(self.record["parking"], berths.for_parking())
        for task, number in self.tasks.items():
            self._pack_berths(self.record["serving"][number], berths.for_task(task))

    def end_number(self, end: TrackEnd) -> int:
        return 2 * self.tracks[end.track] + SIDES.index(end.end)

    def task_bits(self, tasks: Iterable[str]) -> int:
        return sum(1 << self.tasks[task] for task in set(tasks) if task in self.tasks)

    def _new_key(self) -> np.uint64:
        return self._keys.integers(2**64, dtype=np.uint64)

    def _pack_berths(self, record: Any, berths: list[TrackEnd]) -> None:
        record["count"] = len(berths)
        record["ends"][: len(berths)] = [self.end_number(berth) for berth in berths]

    def _pack_tracks(self) -> None:
        scenario, problem, rules = self.scenario, self.record, self.scenario.rules
        problem["track_count"], problem["track_time"] = len(self.tracks), rules.track_time
        links: list[tuple[int, int]] = []
        # Routes are chosen as if half the switches had to be thrown.
        switch_time = rules.switch_time if rules.throw_time is None else rules.throw_time // 2
        for name, number in self.tracks.items():
            track, record = scenario.yard.tracks[name], problem["tracks"][number]
            record["length"] = _millimetres(track.length)
            record["parking"], record["reversing"] = track.parking, track.reversing
            record["key"] = self._new_key()
            record["fullness_key"] = self._new_key() if track.reversing else 0
            record["offers"] = self.task_bits(scenario.yard.tasks_on(name))
            record["offers_on_arrival"] = self.task_bits(tasks_on_arrival(scenario, name))
            serving = [index for index, facility in enumerate(self.facilities) if name in facility.tracks]
            record["facility_count"], record["facilities"][: len(serving)] = len(serving), serving
            for side, end in enumerate(SIDES):
                for berth, link in scenario.yard.links[TrackEnd(name, end)].items():
                    links.append((self.end_number(berth), rules.track_time + switch_time * link.switches))
                problem["first_link"][2 * number + side + 1] = len(links)
        problem["links"][: len(links)] = links

    def _pack_facilities(self) -> None:
        places, most = 0, layout.MAX_PLACES // 2 // max(1, len(self.facilities))
        for facility, record in zip(self.facilities, self.record["facilities"], strict=False):
            require(len(facility.hours) <= layout.MAX_HOURS, f"{facility.name} has too many opening periods")
            hours = sorted(facility.hours, key=lambda period: period.start)
            capacity = min(facility.capacity, max(1, len(self.units)), most)
            record["tasks"], record["first_place"], record["capacity"] = (
                self.task_bits(facility.tasks),
                places,
                capacity,
            )
            record["hour_count"] = len(hours)
            record["opens"][: len(hours)] = np.clip([period.start for period in hours], 0, layout.NEVER)
            record["closes"][: len(hours)] = np.clip([period.end for period in hours], 0, layout.NEVER)
            places += capacity
        for crew in self.scenario.yard.crews:
            served = [number for number, facility in enumerate(self.facilities) if facility.id in crew.facilities]
            teams = min(crew.teams, most) if served else 0
            self.record["facilities"]["first_team"][served], self.record["facilities"]["teams"][served] = places, teams
            places += teams
        self.record["place_count"] = places

    def _pack_units(self) -> None:
        scenario, problem, units = self.scenario, self.record, self.scenario.timetable.units
        types = _numbered(subtype.type for subtype in scenario.fleet)
        peers = sorted(units, key=lambda unit: units[unit].subtype)
        peer_subtypes = [units[unit].subtype for unit in peers]
        standing = {unit.id for train in scenario.timetable.standing for unit in train.units}
        for unit, record in zip(units.values(), problem["units"], strict=False):
            subtype = scenario.subtypes[unit.subtype]
            record["length"], record["key"] = max(1, _millimetres(subtype.length)), self._new_key()
            record["subtype"], record["type"] = self.subtypes[subtype.name], types[subtype.type]
            record["reversal_base"] = subtype.reversal_base
            record["walking"] = subtype.carriages * subtype.reversal_per_carriage
            record["split_time"], record["combine_time"] = subtype.split_time, subtype.combine_time
            record["tasks"] = self.task_bits(task.name for task in unit.tasks)
            record["stands_at_start"] = unit.id in standing
            record["first_peer"] = peer_subtypes.index(unit.subtype)
            record["peer_count"] = peer_subtypes.count(unit.subtype)
            for task in unit.tasks:
                record["work"][self.tasks[task.name]] = task.duration
        problem["unit_count"], problem["peers"][: len(peers)] = len(units), [self.units[unit] for unit in peers]
        problem["usual_reversal_time"] = usual_reversal_time(scenario)
        coupling_times = [min(subtype.split_time, subtype.combine_time) for subtype in scenario.subtype_of.values()]
        problem["shortest_coupling_time"] = max(1, min(coupling_times, default=1))
        problem["move_limit"] = layout.MAX_MOVES

    def _pack_events(self) -> None:
        timetable = self.scenario.timetable
        for train, record in zip((*timetable.arrivals, *timetable.outgoing), self.record["events"], strict=False):
            record["time"] = timetable.time_of(train)
            if isinstance(train, Arrival | Departure):
                record["track"], record["yard_side"] = divmod(self.end_number(train.gateway.inner), 2)
            else:
                record["track"], record["rank"] = self.tracks[train.track], NONE if train.rank is None else train.rank
            if not isinstance(train, Arrival):
                record["subtypes"][: len(train.positions)] = [self.subtypes[at.subtype] for at in train.positions]

    def set_pins(self, pins: Sequence[Pin]) -> None:
        problem, pins = self.record, [*fixed_matches(self.scenario), *pins]
        units = problem["units"][: len(self.units)]
        units["pin_count"], units["match"], units["match_position"] = 0, NONE, NONE
        parks = sorted((pin for pin in pins if isinstance(pin, ParkPin)), key=lambda pin: self.units[pin.unit])
        require(len(parks) <= layout.MAX_PINS, f"the solver takes at most {layout.MAX_PINS} parking pins")
        problem["pin_count"] = len(parks)
        for index, park in reversed(list(enumerate(parks))):
            unit = problem["units"][self.units[park.unit]]
            unit["first_pin"], unit["pin_count"] = index, unit["pin_count"] + 1
            problem["pins"][index] = (self.tracks[park.track], park.start, park.end)
        for pin in pins:
            if isinstance(pin, MatchPin):
                unit = problem["units"][self.units[pin.unit]]
                unit["match"] = self.departures[pin.departure]
                if pin.position is not None:
                    unit["match_position"] = pin.position
