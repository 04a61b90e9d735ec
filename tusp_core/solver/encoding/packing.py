"""Writes a scenario into the kernel's `Problem` record."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from tusp_core.model import Arrival, Departure, Disturbances, Pin, RemainingTrain, Scenario, TrackEnd
from tusp_core.model.errors import require
from tusp_core.solver.encoding.numbering import SIDES, Numbering, millimetres, numbered
from tusp_core.solver.encoding.opening import write_opening
from tusp_core.solver.encoding.packing_backlog import pack_backlog
from tusp_core.solver.encoding.packing_pins import pack_pins
from tusp_core.solver.encoding.packing_prices import pack_prices
from tusp_core.solver.encoding.packing_rules import pack_rules, pack_staff, pack_track_terms
from tusp_core.solver.kernel.runtime.records import Memory
from tusp_core.solver.kernel.state.limits import MAX_HOURS, MAX_PLACES, NEVER, NONE
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.past import Past
from tusp_core.solver.settings import Weights
from tusp_core.solver.start.berths import Berths, tasks_on_arrival, usual_reversal_time


class PackedProblem:
    def __init__(
        self,
        scenario: Scenario,
        berths: Berths,
        pins: Sequence[Pin],
        weights: Weights,
        *,
        against: Disturbances | None = None,
        past: Past | None = None,
        conceding: bool = False,
    ) -> None:
        self.scenario = scenario
        self.conceding = conceding
        self.numbers = Numbering(scenario)
        self.memory = Memory(Problem)
        self.record = self.memory.record
        self._keys = np.random.default_rng(0)
        for name, weight in asdict(weights).items():
            self.record["weights"][name] = weight
        self._pack_tracks()
        self._pack_links()
        self._pack_facilities()
        self._pack_units()
        self._pack_events()
        pack_backlog(self.numbers, self.record)
        pack_rules(self.numbers, self.memory, against)
        pack_track_terms(self.numbers, self.memory)
        pack_staff(self.numbers, self.memory)
        if conceding:
            pack_prices(self.numbers, self.memory, past.whole if past else scenario)
        self.set_pins(pins)
        self._pack_berths(self.record["parking"], berths.for_parking())
        for task, number in self.numbers.tasks.items():
            self._pack_berths(self.record["serving"][number], berths.for_task(task))
        write_opening(self.numbers, self.record, self._places, past)

    def _new_key(self) -> np.uint64:
        return self._keys.integers(2**64, dtype=np.uint64)

    def _pack_berths(self, record: Any, berths: list[TrackEnd]) -> None:
        record["count"] = len(berths)
        record["ends"][: len(berths)] = [self.numbers.end(berth) for berth in berths]

    def _pack_tracks(self) -> None:
        yard = self.scenario.yard
        numbers = self.numbers
        self.record["track_count"] = len(numbers.tracks)
        self.record["track_time"] = self.scenario.rules.track_time
        for (name, track), record in zip(yard.tracks.items(), self.record["tracks"], strict=False):
            record["length"] = millimetres(track.length)
            record["parking"] = track.parking
            record["reversing"] = track.reversing
            record["key"] = self._new_key()
            record["fullness_key"] = self._new_key() if track.reversing else 0
            record["offers"] = numbers.task_bits(yard.tasks_on(name))
            record["offers_on_arrival"] = numbers.task_bits(tasks_on_arrival(self.scenario, name))
            serving = [index for index, facility in enumerate(numbers.facilities) if name in facility.tracks]
            record["facility_count"] = len(serving)
            record["facilities"][: len(serving)] = serving

    def _pack_links(self) -> None:
        ways_out = [TrackEnd(track, end) for track in self.numbers.tracks for end in SIDES]
        links: list[tuple[int, int]] = []
        for way_out in ways_out:
            for berth, link in self.scenario.yard.links[way_out].items():
                links.append((self.numbers.end(berth), self.scenario.rules.usual_link_time(link.switches)))
            self.record["first_link"][self.numbers.end(way_out) + 1] = len(links)
        self.memory.table(self.record["links"], len(links))[:] = links
        self.memory.table(self.record["empty_yard_routes"], len(ways_out) ** 2)

    def _pack_facilities(self) -> None:
        facilities = self.numbers.facilities
        table = self._places = self.memory.table(self.record["facilities"], len(facilities))
        most = MAX_PLACES // 2 // max(1, len(facilities))
        places = 0
        for facility, record in zip(facilities, table, strict=True):
            require(len(facility.hours) <= MAX_HOURS, f"{facility.name} has too many opening periods")
            hours = sorted(facility.hours, key=lambda period: period.start)
            capacity = min(facility.capacity, max(1, len(self.numbers.units)), most)
            record["tasks"] = self.numbers.task_bits(facility.tasks)
            record["first_place"] = places
            record["capacity"] = capacity
            record["hour_count"] = len(hours)
            record["opens"][: len(hours)] = np.clip([period.start for period in hours], 0, NEVER)
            record["closes"][: len(hours)] = np.clip([period.end for period in hours], 0, NEVER)
            places += capacity
        for crew in self.scenario.yard.crews:
            if served := [number for number, facility in enumerate(facilities) if facility.id in crew.facilities]:
                teams = min(crew.teams, most)
                table["first_team"][served] = places
                table["teams"][served] = teams
                places += teams
        self.record["place_count"] = places

    def _pack_units(self) -> None:
        scenario = self.scenario
        numbers = self.numbers
        units = scenario.timetable.units
        types = numbered(subtype.coupling_group for subtype in scenario.fleet)
        peers = sorted(units, key=lambda unit: units[unit].subtype)
        peer_subtypes = [units[unit].subtype for unit in peers]
        for unit, record in zip(units.values(), self.record["units"], strict=False):
            subtype = scenario.subtypes[unit.subtype]
            source = scenario.timetable.source_of[unit.id]
            record["length"] = max(1, millimetres(subtype.length))
            record["key"] = self._new_key()
            record["subtype"] = numbers.subtypes[subtype.name]
            record["type"] = types[subtype.coupling_group]
            record["reversal_base"] = subtype.reversal_base
            record["walking"] = subtype.carriages * subtype.reversal_per_carriage
            record["split_time"] = subtype.split_time
            record["combine_time"] = subtype.combine_time
            record["tasks"] = numbers.task_bits(task.name for task in unit.tasks)
            record["arrival"] = numbers.arrivals[source.id] if isinstance(source, Arrival) else NONE
            record["start_track"] = NONE if isinstance(source, Arrival) else numbers.tracks[source.track]
            record["first_peer"] = peer_subtypes.index(unit.subtype)
            record["peer_count"] = peer_subtypes.count(unit.subtype)
            for task in unit.tasks:
                record["work"][numbers.tasks[task.name]] = task.duration
        self.record["unit_count"] = len(units)
        self.record["peers"][: len(peers)] = [numbers.units[unit] for unit in peers]
        self.record["usual_reversal_time"] = usual_reversal_time(scenario)
        coupling_times = [min(subtype.split_time, subtype.combine_time) for subtype in scenario.subtype_of.values()]
        self.record["shortest_coupling_time"] = max(1, min(coupling_times, default=1))

    def _pack_events(self) -> None:
        timetable = self.scenario.timetable
        numbers = self.numbers
        trains: list[Arrival | Departure | RemainingTrain] = [*timetable.arrivals, *timetable.outgoing]
        in_queue = {train.id: place for queue in timetable.queues.values() for place, train in enumerate(queue)}
        ranks = sorted({train.rank for train in timetable.remaining if train.rank is not None})
        self.record["arrival_count"] = len(timetable.arrivals)
        self.record["event_count"] = len(trains)
        require(len(trains) <= len(self.record["events"]), "the timetable has too many trains for the solver")
        for train, record in zip(trains, self.record["events"], strict=False):
            record["time"] = timetable.time_of(train)
            if isinstance(train, RemainingTrain):
                record["track"] = NONE if train.is_spare else numbers.tracks[train.track]
                record["yard_side"] = NONE
                record["rank"] = NONE if train.rank is None or train.is_spare else ranks.index(train.rank)
            else:
                record["track"], record["yard_side"] = divmod(numbers.end(train.gateway.inner), 2)
            if isinstance(train, Arrival):
                record["rank"] = in_queue[train.id]
                continue
            record["size"] = len(train.positions)
            for position, place in enumerate(train.positions):
                record["subtypes"][position] = numbers.subtypes[place.subtype]
                record["fixed_units"][position] = NONE if place.unit is None else numbers.units[place.unit]

    def set_pins(self, pins: Sequence[Pin]) -> None:
        pack_pins(self.numbers, self.record, pins)
