"""Proofs that a day asks for more metres, more work or more moves at once than the site has."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from tusp_core.check.diagnosis.findings import Cause, Finding
from tusp_core.check.diagnosis.reach import Reach
from tusp_core.check.rules.length import subtypes_in, train_length
from tusp_core.model import Arrival, Departure, Facility, Scenario
from tusp_core.model.words import clock, counted, duration, listing, metres, some_of

_MOST_MOMENTS = 40  # of each kind, that bound the periods in which work is counted


_MOST_CROWDS = 3  # of each kind, that are told one by one


def passing_through(scenario: Scenario) -> set[Arrival | Departure]:
    """Arrivals and departures that one move could serve, from gateway to gateway without a stop."""
    timetable = scenario.timetable
    parks_on_gateway = any(scenario.yard.tracks[gateway.track].parking for gateway in scenario.gateways)
    waiting_is_free = scenario.rules.moves_at_once or parks_on_gateway
    trains: set[Arrival | Departure] = set()
    for arrival in timetable.arrivals:
        if any(unit.tasks for unit in arrival.units):
            continue
        later = [train for train in timetable.departures if train.time >= arrival.time]
        first = min((train.time for train in later), default=0)
        for departure in later:
            # One driver can make no other move meanwhile, so only the next departure will do.
            is_reachable = departure.time == first or waiting_is_free
            if is_reachable and sorted(subtypes_in(arrival)) == sorted(subtypes_in(departure)):
                trains |= {arrival, departure}
    return trains


def _best_fill(room: float, lengths: Counter[float]) -> float:
    """The most metres of these units that fit on one track, to the decimetre and rounded in their favour."""
    if room >= 10**5:
        return room
    within_room = (2 << math.ceil(room * 10)) - 1
    sums = 1  # bit n says that some of the units add up to n decimetres
    for length, count in lengths.items():
        for _ in range(min(count, int(room // length))):
            sums |= (sums << int(length * 10)) & within_room
    lost_by_rounding = room // min(lengths)
    return min(room, (sums.bit_length() - 1 + lost_by_rounding) / 10)


def _most_moves_at_once(scenario: Scenario) -> int:
    rules = scenario.rules
    return rules.drivers + len(scenario.gateways) if rules.own_crews else rules.drivers


def too_many_metres(scenario: Scenario, reach: Reach) -> Iterator[Finding]:
    timetable = scenario.timetable
    through = passing_through(scenario)
    holding = dict.fromkeys([*reach.stops, *(train.track for train in timetable.standing)])
    rooms = [scenario.yard.tracks[track].length for track in holding]
    trains: list[Arrival | Departure] = [*timetable.departures, *timetable.arrivals]
    longest = max((train_length(scenario, train) for train in trains), default=0)
    present = Counter(scenario.subtypes[unit.subtype].length for train in timetable.standing for unit in train.units)
    for train in sorted(trains, key=lambda train: train.time):
        lengths = [scenario.subtypes[subtype].length for subtype in subtypes_in(train)]
        if isinstance(train, Departure):
            present.subtract(lengths)
            continue
        present.update(lengths)
        total = sum(length * count for length, count in present.items())
        # Each further driver can keep one train off the tracks, and so can the one if this train need not stop.
        standing = total
        if scenario.rules.moves_at_once or train in through:
            standing -= longest * _most_moves_at_once(scenario)
        if standing <= 0.7 * sum(rooms):
            continue
        fill = sum(_best_fill(room, +present) for room in rooms)
        if standing > fill + 0.01:
            usable = "" if standing > sum(rooms) else f", of which whole units can fill {metres(fill)}"
            message = (
                f"With {train.label} at {clock(train.time)} there are {metres(total)} of trains on the site. "
                f"Its tracks hold {metres(sum(rooms))}{usable}."
            )
            yield Finding(Cause.SITE_FULL, message, (train,), train.time)
            return


def _open_seconds(scenario: Scenario, facility: Facility, start: int, end: int) -> int:
    if not facility.hours or scenario.rules.overtime_price is not None:
        return end - start
    return sum(max(0, min(end, hours.end) - max(start, hours.start)) for hours in facility.hours)


def _spread(times: Sequence[int]) -> list[int]:
    ordered = sorted(set(times))
    return sorted({*ordered[:: len(ordered) // _MOST_MOMENTS + 1], *ordered[-1:]})


def _least_work(scenario: Scenario, task: str) -> Iterator[tuple[int, int, int]]:
    """Periods, each with the seconds of this task that have to be done within it.

    Departures that earlier arrivals cannot fill take units that both come and are serviced in the period.
    """
    timetable = scenario.timetable
    came = {unit: timetable.time_of(train) for unit, train in timetable.source_of.items()}
    leaving = [(timetable.time_of(train), place.subtype) for train in timetable.outgoing for place in train.positions]
    deadlines = _spread([time for time, _ in leaving])
    asked = {end: Counter(subtype for time, subtype in leaving if time <= end) for end in deadlines}
    for start in _spread(list(came.values())):
        earlier = Counter(unit.subtype for unit in timetable.units.values() if came[unit.id] < start)
        later: dict[str, list[int]] = {subtype: [] for subtype in scenario.subtypes}
        for unit in timetable.units.values():
            if came[unit.id] >= start:
                later[unit.subtype].append(sum(own.duration for own in unit.tasks if own.name == task))
        least = {subtype: [0, *accumulate(sorted(seconds))] for subtype, seconds in later.items()}
        for end in deadlines:
            if end > start:
                needed = asked[end] - earlier
                yield (
                    start,
                    end,
                    sum(least[subtype][min(count, len(later[subtype]))] for subtype, count in needed.items()),
                )


def too_much_work(scenario: Scenario) -> Iterator[Finding]:
    timetable = scenario.timetable
    for task in dict.fromkeys(task.name for unit in timetable.units.values() for task in unit.tasks):
        facilities = [facility for facility in scenario.yard.facilities if task in facility.tasks and facility.capacity]
        if not facilities:
            continue
        worst = None
        greatest_excess = 0
        for start, end, work in _least_work(scenario, task):
            possible = sum(facility.capacity * _open_seconds(scenario, facility, start, end) for facility in facilities)
            if work - possible > greatest_excess:
                greatest_excess = work - possible
                worst = (start, end, work, possible)
        if worst:
            start, end, work, possible = worst
            message = (
                f"Between {clock(start)} and {clock(end)} at least {duration(work)} of {task} has to be done. "
                f"{listing(facility.name for facility in facilities)} can do {duration(possible)} in that time."
            )
            needing = [
                train
                for train in timetable.incoming
                if any(own.name == task for unit in train.units for own in unit.tasks)
            ]
            trains = tuple(train for train in needing if start <= timetable.time_of(train) <= end)
            yield Finding(Cause.TOO_MUCH_WORK, message, trains, start, task=task)


@dataclass(frozen=True)
class _Spell:
    """The least time that a train of the timetable is on the move."""

    train: Arrival | Departure
    start: float
    end: float
    passes_through: bool

    def could_be_one_with(self, other: "_Spell") -> bool:
        return self.passes_through and other.passes_through and type(self.train) is not type(other.train)


def _spells(scenario: Scenario, reach: Reach) -> Iterator[_Spell]:
    timetable = scenario.timetable
    through = passing_through(scenario)
    trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
    for train in trains:
        tracks = reach.stops_for(train_length(scenario, train))
        if train in through:
            tracks += [gateway.track for gateway in scenario.gateways]
        if isinstance(train, Departure):
            tracks += [each.track for each in timetable.standing]
        seconds = reach.quickest(train.gateway, tracks)
        if 0 < seconds < math.inf:
            start = train.time if isinstance(train, Arrival) else train.time - seconds
            yield _Spell(train, start, start + seconds, train in through)


def _crowd(cause: Cause, spells: list[_Spell], limit: str) -> Finding:
    spells = sorted(spells, key=lambda spell: spell.train.time)
    trains = tuple(spell.train for spell in spells)
    names = listing(f"{train.label} at {clock(train.time)}" for train in trains)
    needs = listing(duration(int(spell.end - spell.start)) for spell in spells)
    message = f"The moves of {names} are too close together for {limit}: they take at least {needs}."
    return Finding(cause, message, trains, trains[0].time, trains[0].gateway.track)


def _grouped(crowds: list[Finding]) -> list[Finding]:
    if len(crowds) <= _MOST_CROWDS + 1:
        return crowds
    rest = crowds[_MOST_CROWDS:]
    times = some_of([clock(crowd.time or 0) for crowd in rest])
    trains = tuple(dict.fromkeys(train for crowd in rest for train in crowd.trains))
    message = f"Trains are also too close together at {times} ({len(rest)} more times)."
    return [*crowds[:_MOST_CROWDS], Finding(rest[0].cause, message, trains, rest[0].time)]


def too_close(scenario: Scenario, reach: Reach) -> list[Finding]:
    """A crowded gateway is told first, because no number of drivers cures it."""
    drivers = _most_moves_at_once(scenario)
    spells = sorted(_spells(scenario, reach), key=lambda spell: spell.start)
    at_gateways = []
    for_drivers = []
    for index, spell in enumerate(spells):
        gateway = spell.train.gateway.track
        running = [other for other in spells[:index] if other.end > spell.start and not other.could_be_one_with(spell)]
        if same_way := [other for other in running if other.train.gateway.track == gateway]:
            at_gateways.append(_crowd(Cause.GATEWAY_CROWDED, [*same_way, spell], f"gateway {gateway}"))
        elif len(running) >= drivers and not any(a.could_be_one_with(b) for a in running for b in running):
            for_drivers.append(_crowd(Cause.DRIVERS_BUSY, [*running, spell], counted(drivers, "driver")))
    return _grouped(at_gateways) + _grouped(for_drivers)
