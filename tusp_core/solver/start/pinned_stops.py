"""Gives an outline the stops that its parking pins ask for. From then on the kernel never gives them up."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from math import inf

from tusp_core.model import ParkPin, Pin, Scenario, StandingTrain
from tusp_core.solver.outline import Leg, Outline, in_order
from tusp_core.solver.start.berths import Berths

_LEAD_TIME = 900  # a new move to a pinned stop is put about this long before the pin begins


def _stops(scenario: Scenario, outline: Outline, unit: str) -> list[tuple[Leg | None, str, float, float]]:
    """For each stop of the unit: the leg that begins it, its track, and about when it begins and ends."""
    legs = [leg for leg in outline if unit in leg.units]
    stops: list[tuple[Leg | None, str, float, float]] = [
        (leg, leg.target.track, leg.time, following.time) for leg, following in pairwise(legs)
    ]
    source = scenario.timetable.source_of[unit]
    if isinstance(source, StandingTrain):
        stops.insert(0, (None, source.track, -inf, legs[0].time))
    return stops


def _has_stop(scenario: Scenario, outline: Outline, pin: ParkPin) -> bool:
    stops = _stops(scenario, outline, pin.unit)
    return any(track == pin.track and start <= pin.end and pin.start <= end for _, track, start, end in stops)


def _send(
    scenario: Scenario, berths: Berths, outline: Outline, pin: ParkPin, units: list[str], after: float
) -> Outline:
    """Move the units to the pinned track in time, and put off their moves until the pin has ended."""
    time = max(pin.start - _LEAD_TIME, after + 1)
    legs = []
    for leg in outline:
        held = [unit for unit in leg.units if unit in units]
        if leg.is_shunt and held and time <= leg.time <= pin.end:
            later = pin.end + (leg.time - time + 1) / _LEAD_TIME
            legs.append(replace(leg, time=later, units=tuple(held), wished_start=None, wished_service=None))
            legs.append(leg.with_units(unit for unit in leg.units if unit not in units))
        else:
            legs.append(leg)

    together: dict[tuple[Leg | None, str, str], list[str]] = defaultdict(list)
    for unit in units:
        stops = _stops(scenario, outline, unit)
        came_by, track, _, _ = next((stop for stop in reversed(stops) if stop[2] < time), stops[0])
        together[came_by, track, scenario.timetable.source_of[unit].id if came_by is None else ""].append(unit)
    new = []
    for (came_by, track, _), train in together.items():
        if came_by and came_by.arrival is not None and came_by.time >= time and len(train) == len(came_by.units):
            gateway = scenario.timetable.arrival_by_id[came_by.arrival].gateway.track
            legs[legs.index(came_by)] = replace(came_by, target=berths.nearest(gateway, pin.track))
        else:
            new.append(Leg(time, tuple(train), berths.nearest(track, pin.track)))
    return in_order(new + legs)


def with_pinned_stops(scenario: Scenario, berths: Berths, outline: Outline, pins: Sequence[Pin]) -> Outline:
    def stop_of(pin: ParkPin) -> tuple[int, int, str]:
        return pin.start, pin.end, pin.track

    parks = sorted((pin for pin in pins if isinstance(pin, ParkPin)), key=stop_of)
    pinned_until: dict[str, float] = defaultdict(lambda: -inf)
    for _, group in groupby(parks, key=stop_of):
        alike = list(group)
        if units := list(dict.fromkeys(pin.unit for pin in alike if not _has_stop(scenario, outline, pin))):
            outline = _send(scenario, berths, outline, alike[0], units, max(pinned_until[unit] for unit in units))
        for pin in alike:
            pinned_until[pin.unit] = max(pinned_until[pin.unit], pin.end)

    # Pins that crowd one another can undo each other's stops above; a stop anywhere in the day is enough to hold.
    for pin in parks:
        if all(track != pin.track for _, track, _, _ in _stops(scenario, outline, pin.unit)):
            last = max(index for index, leg in enumerate(outline) if pin.unit in leg.units)
            outline.insert(last, Leg(outline[last].time, (pin.unit,), berths.nearest(pin.track, pin.track)))
    return outline
