"""The traffic and the range of a study, taken from a site's own timetable."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import mean

from tusp_core.capacity.traffic import HOUR, THESIS_TRAFFIC, FleetShare, Shift, Traffic
from tusp_core.model import Arrival, Departure, Scenario, Timetable, Yard
from tusp_core.model.timetable import MAX_UNITS
from tusp_core.model.words import DAY, counted

_Stay = tuple[int, int]  # a unit's arrival and departure

_HEADWAYS = (300, 600)  # the least and the most that is taken from a timetable
_SHORTEST_STAY = 1800
_SIZES = 8
_MOST_FOR_ONE_DRIVER = 48  # units; a default range need not go far beyond what a driver can move in a night


def _stays(timetable: Timetable) -> list[_Stay]:
    """Each departing unit is taken to be the one of its subtype that has been there longest."""
    waiting: dict[str, list[int]] = {}
    for arrival in sorted(timetable.arrivals, key=lambda train: train.time):
        for unit in arrival.units:
            waiting.setdefault(unit.subtype, []).append(arrival.time)
    standing = Counter(unit.subtype for train in timetable.standing for unit in train.units)
    stays = []
    for departure in sorted(timetable.departures, key=lambda train: train.time):
        for place in departure.positions:
            times = waiting.get(place.subtype)
            if standing[place.subtype]:
                standing[place.subtype] -= 1
            elif times and times[0] < departure.time:
                stays.append((times.pop(0), departure.time))
    return stays


def _in_one_day(stays: list[_Stay]) -> list[_Stay]:
    """The stays of a longer timetable, moved by whole days so that all begin within a day of its first arrival."""
    if max(arrival for arrival, _ in stays) - min(arrival for arrival, _ in stays) >= DAY:
        # The day is parted at the longest lull in the arrivals.
        times = sorted(arrival % DAY for arrival, _ in stays)
        _, start = max((later - earlier, later % DAY) for earlier, later in pairwise([*times, times[0] + DAY]))
    else:
        first = min(arrival for arrival, _ in stays)
        start = first if first < 5 * DAY else first % DAY
    moved = [((arrival - start) % DAY + start, departure - arrival) for arrival, departure in stays]
    return [(arrival, arrival + min(length, DAY)) for arrival, length in moved]


def _shifts(stays: list[_Stay]) -> tuple[Shift, ...]:
    """Groups of units that are all there together, so that no random departure comes before its unit."""
    left = sorted(_in_one_day(stays), key=lambda stay: stay[1])
    shifts = []
    while left:
        first_arrival, first_departure = left[0]
        latest = max(first_arrival, first_departure - _SHORTEST_STAY)
        arrivals, departures = zip(*(stay for stay in left if stay[0] <= latest), strict=True)
        left = [stay for stay in left if stay[0] > latest]
        times = (min(arrivals), max(arrivals), min(departures), max(departures))
        shifts.append(Shift(round(len(arrivals) / len(stays), 6), *(time // 60 * 60 for time in times)))
    return tuple(shifts)


def _headway(trains: list[Arrival | Departure]) -> int:
    """The closest quarter of the timetable's trains follow each other this closely."""
    gaps = sorted(later - earlier for earlier, later in pairwise(sorted(train.time for train in trains)))
    close = gaps[len(gaps) // 4] if gaps else HOUR
    return min(max(close // 60 * 60, _HEADWAYS[0]), _HEADWAYS[1])


def _without_timetable(scenario: Scenario) -> Traffic:
    usual = {kind.subtype.name: kind for kind in THESIS_TRAFFIC.fleet}
    fleet = tuple(
        replace(
            usual.get(subtype.name, FleetShare(subtype, 1 / len(scenario.fleet), 1001 + 1000 * index)), subtype=subtype
        )
        for index, subtype in enumerate(scenario.fleet)
    )
    longest_road = max((track.length for track in scenario.yard.tracks.values() if track.parking), default=0.0)
    return replace(
        THESIS_TRAFFIC,
        fleet=fleet or THESIS_TRAFFIC.fleet,
        longest_train=min(THESIS_TRAFFIC.longest_train, longest_road or math.inf),
        main_gateway_share=1.0,
        origin="The project has no trains yet, so the traffic is an estimate, with the project's fleet.",
    )


def traffic_of(scenario: Scenario) -> Traffic:
    """The site's own fleet, tasks, train sizes and times of day, as far as its timetable shows them."""
    timetable = scenario.timetable
    trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
    if not (trains and timetable.units):
        return _without_timetable(scenario)
    formations = [[unit.subtype for unit in train.units] for train in timetable.arrivals]
    formations += [[place.subtype for place in train.positions] for train in timetable.departures]
    sizes = Counter(map(len, formations))
    by_main_gateway = sum(1 for train in trains if train.gateway == scenario.gateways[0])
    stays = _stays(timetable)
    origin = f"The traffic is counted in the project's timetable of {counted(len(timetable.units), 'unit')}."
    if not stays:
        origin += " None of them both arrives and departs, so the times of day are an estimate."
    return Traffic(
        tuple(kind for kind in THESIS_TRAFFIC.with_fleet_of(scenario).fleet if kind.share),
        tuple(round(sizes[size] / len(trains), 6) for size in range(1, max(sizes) + 1)),
        _shifts(stays) if stays else THESIS_TRAFFIC.shifts,
        float(math.ceil(max(sum(scenario.subtypes[name].length for name in names) for names in formations))),
        _headway(trains),
        round(by_main_gateway / len(trains), 2),
        origin,
    )


def units_a_day(timetable: Timetable) -> int:
    times = [train.time for train in timetable.arrivals]
    if not times:
        return 0
    days = (max(times) - min(times)) // DAY + 1
    return max(1, round(sum(len(train.units) for train in timetable.arrivals) / days))


def units_that_fit(yard: Yard, traffic: Traffic) -> int:
    """If every metre on which a train may stand were used."""
    metres = sum(track.length for name, track in yard.tracks.items() if track.parking or yard.tasks_on(name))
    shares = [kind.share for kind in traffic.fleet]
    return int(metres * mean(shares) / mean(kind.share * kind.subtype.length for kind in traffic.fleet))


def sizes_for(scenario: Scenario, traffic: Traffic) -> tuple[int, ...]:
    """Even steps from a few units to about what the tracks hold, by way of the timetable's own number."""
    own = units_a_day(scenario.timetable)
    shares = [shift.share for shift in traffic.shifts]
    held = units_that_fit(scenario.yard, traffic) * sum(shares) / max(max(shares), sum(shares) / 2)
    top = max(own + 1, min(round(held), max(2 * own, _MOST_FOR_ONE_DRIVER * scenario.rules.drivers)))
    step = math.ceil(top / _SIZES)
    return tuple(range(own % step or step, min(top + step, MAX_UNITS + 1), step))
