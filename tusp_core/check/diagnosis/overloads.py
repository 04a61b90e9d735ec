"""Proofs that a day asks for more metres, more work or more moves at once than the site has."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from tusp_core.check.diagnosis.reach import Reach
from tusp_core.model import Arrival, Departure, Facility, Scenario
from tusp_core.model.words import clock, counted, duration, listing, metres

_MOST_MOMENTS = 40  # of each kind, that bound the periods in which work is counted


def subtypes_in(train: Arrival | Departure) -> list[str]:
    return [each.subtype for each in (train.units if isinstance(train, Arrival) else train.positions)]


def train_length(scenario: Scenario, train: Arrival | Departure) -> float:
    return sum(scenario.subtypes[subtype].length for subtype in subtypes_in(train))


def passing_through(scenario: Scenario) -> set[Arrival | Departure]:
    """Arrivals and departures that one move could serve, from gateway to gateway without a stop."""
    timetable, trains = scenario.timetable, set[Arrival | Departure]()
    waiting_is_free = scenario.rules.drivers > 1 or any(
        scenario.yard.tracks[each.track].parking for each in scenario.gateways
    )
    for arrival in timetable.arrivals:
        later = [train for train in timetable.departures if train.time >= arrival.time]
        first = min((train.time for train in later), default=0)
        for departure in later if not any(unit.tasks for unit in arrival.units) else ():
            # One driver can make no other move meanwhile, so only the next departure will do.
            reachable = departure.time == first or waiting_is_free
            if reachable and sorted(subtypes_in(arrival)) == sorted(subtypes_in(departure)):
                trains |= {arrival, departure}
    return trains


def _best_fill(room: float, lengths: Counter[float]) -> float:
    """The most metres of these units that fit on one track, to the decimetre and rounded in their favour."""
    limit, sums = min(math.ceil(room * 10), 10**6), 1
    for length, count in lengths.items():
        for _ in range(min(count, int(room // length))):
            sums |= sums << int(length * 10) & (2 << limit) - 1
    return min(room, (sums.bit_length() - 1 + room // min(lengths)) / 10) if room < 10**5 else room


def too_many_metres(scenario: Scenario, reach: Reach) -> Iterator[str]:
    timetable, yard, through = scenario.timetable, scenario.yard, passing_through(scenario)
    holding = dict.fromkeys([*reach.stops, *(train.track for train in timetable.standing)])
    rooms = [yard.tracks[track].length for track in holding]
    trains: list[Arrival | Departure] = [*timetable.departures, *timetable.arrivals]
    longest = max((train_length(scenario, train) for train in trains), default=0)
    present = Counter(scenario.subtypes[unit.subtype].length for train in timetable.standing for unit in train.units)
    for train in sorted(trains, key=lambda train: train.time):
        lengths = [scenario.subtypes[subtype].length for subtype in subtypes_in(train)]
        present.update(lengths) if isinstance(train, Arrival) else present.subtract(lengths)
        # Each further driver can keep one train off the tracks, and so can the one if this train need not stop.
        moving = longest * (scenario.rules.drivers if scenario.rules.drivers > 1 else train in through)
        total = sum(length * count for length, count in present.items())
        if isinstance(train, Arrival) and total - moving > 0.7 * sum(rooms) and total > 0:
            fill = sum(_best_fill(room, +present) for room in rooms)
            if total - moving > fill + 0.01:
                usable = "" if total - moving > sum(rooms) else f", of which whole units can fill {metres(fill)}"
                yield (
                    f"With {train.label} at {clock(train.time)} there are {metres(total)} of trains on the site. "
                    f"Its tracks hold {metres(sum(rooms))}{usable}."
                )
                return


def _open_seconds(scenario: Scenario, facility: Facility, start: int, end: int) -> float:
    if not facility.hours or scenario.rules.overtime_price is not None:
        return end - start
    return sum(max(0, min(end, hours.end) - max(start, hours.start)) for hours in facility.hours)


def _spread(times: Sequence[int]) -> list[int]:
    ordered = sorted(set(times))
    return sorted({*ordered[:: len(ordered) // _MOST_MOMENTS + 1], *ordered[-1:]})


def too_much_work(scenario: Scenario) -> Iterator[str]:
    """Departures that earlier arrivals cannot fill take units that both come and are serviced in the period."""
    timetable = scenario.timetable
    came = {unit: timetable.time_of(train) for unit, train in timetable.source_of.items()}
    deadlines = _spread([timetable.time_of(train) for train in timetable.outgoing])
    asked = {
        end: Counter(
            place.subtype
            for train in timetable.outgoing
            if timetable.time_of(train) <= end
            for place in train.positions
        )
        for end in deadlines
    }
    for task in dict.fromkeys(task.name for unit in timetable.units.values() for task in unit.tasks):
        facilities = [facility for facility in scenario.yard.facilities if task in facility.tasks and facility.capacity]
        worst = (0.0, "")
        for start in _spread(list(came.values())) if facilities else ():
            earlier = Counter(unit.subtype for unit in timetable.units.values() if came[unit.id] < start)
            later: dict[str, list[int]] = {subtype: [] for subtype in scenario.subtypes}
            for unit in timetable.units.values():
                if came[unit.id] >= start:
                    later[unit.subtype].append(sum(own.duration for own in unit.tasks if own.name == task))
            least = {subtype: [0, *accumulate(sorted(seconds))] for subtype, seconds in later.items()}
            for end in (end for end in deadlines if end > start):
                work = sum(
                    least[subtype][min(count, len(later[subtype]))] for subtype, count in (asked[end] - earlier).items()
                )
                possible = sum(
                    facility.capacity * _open_seconds(scenario, facility, start, end) for facility in facilities
                )
                if work - possible > worst[0]:
                    names = listing(facility.name for facility in facilities)
                    words = (
                        f"Between {clock(start)} and {clock(end)} at least {duration(work)} of {task} has to be done."
                    )
                    worst = work - possible, f"{words} {names} can do {duration(int(possible))} in that time."
        if worst[1]:
            yield worst[1]


@dataclass(frozen=True)
class _Spell:
    """The least time that a train of the timetable is on the move."""

    train: Arrival | Departure
    start: float
    end: float


def too_close(scenario: Scenario, reach: Reach) -> Iterator[str]:
    timetable, drivers, through = scenario.timetable, scenario.rules.drivers, passing_through(scenario)
    trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
    spells = []
    for train in trains:
        others = [gateway.track for gateway in scenario.gateways] if train in through else []
        standing = [each.track for each in timetable.standing] if isinstance(train, Departure) else []
        seconds = reach.quickest(train.gateway, [*reach.stops_for(train_length(scenario, train)), *others, *standing])
        if 0 < seconds < math.inf:
            start = train.time if isinstance(train, Arrival) else train.time - seconds
            spells.append(_Spell(train, start, start + seconds))

    def could_be_one(first: _Spell, second: _Spell) -> bool:
        return first.train in through and second.train in through and type(first.train) is not type(second.train)

    spells.sort(key=lambda spell: spell.start)
    for index, spell in enumerate(spells):
        running = [other for other in spells[:index] if other.end > spell.start and not could_be_one(other, spell)]
        same_way = [other for other in running if other.train.gateway.track == spell.train.gateway.track]
        crowded = len(running) >= drivers and not any(could_be_one(a, b) for a in running for b in running)
        if same_way or crowded:
            involved = sorted([*(running if crowded else same_way), spell], key=lambda each: each.train.time)
            names = listing(f"{each.train.label} at {clock(each.train.time)}" for each in involved)
            limit = counted(drivers, "driver") if crowded else f"gateway {spell.train.gateway.track}"
            needs = listing(duration(int(each.end - each.start)) for each in involved)
            yield f"The moves of {names} are too close together for {limit}: they take at least {needs}."
