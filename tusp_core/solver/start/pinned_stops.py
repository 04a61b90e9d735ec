"""Gives an outline the stops that its parking pins ask for. From then on the kernel never gives them up."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from math import inf

from tusp_core.model import DriverPin, ParkPin, Pin, Purpose, Scenario, StandingTrain, TimePin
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


def _with_pinned_move(scenario: Scenario, berths: Berths, outline: Outline, pin: TimePin | DriverPin) -> Outline:
    """The unit makes a shunting move to the pin's track; for a time pin, at its time."""
    own = [leg for leg in outline if leg.is_shunt and pin.unit in leg.units and leg.target.track == pin.track]
    nearest = min(own, key=lambda leg: abs(leg.time - pin.start), default=None)
    if nearest is None:
        stops = _stops(scenario, outline, pin.unit)
        _, track, _, _ = next((stop for stop in reversed(stops) if stop[2] < pin.start), stops[0])
        return in_order([*outline, Leg(pin.start, (pin.unit,), berths.nearest(track, pin.track))])
    if isinstance(pin, DriverPin) or abs(nearest.time - pin.start) < 1 or nearest.wished_start == pin.start:
        return outline
    return in_order(replace(leg, time=pin.start, wished_start=None) if leg is nearest else leg for leg in outline)


def _makes_move(outline: Outline, pin: TimePin | DriverPin) -> bool:
    return any(leg.is_shunt and pin.unit in leg.units and leg.target.track == pin.track for leg in outline)


def _pins_a_shunting_move(pin: TimePin | DriverPin) -> bool:
    return pin.task is None if isinstance(pin, TimePin) else pin.purpose is Purpose.SHUNT


def with_pinned_stops(scenario: Scenario, berths: Berths, outline: Outline, pins: Sequence[Pin]) -> Outline:
    def stop_of(pin: ParkPin) -> tuple[int, int, str]:
        return pin.start, pin.end, pin.track

    moves = [pin for pin in pins if isinstance(pin, TimePin | DriverPin) and _pins_a_shunting_move(pin)]
    for move in moves:
        outline = _with_pinned_move(scenario, berths, outline, move)
    services = [pin for pin in pins if isinstance(pin, TimePin) and pin.task is not None]
    parks = [pin for pin in pins if isinstance(pin, ParkPin)]
    parks += [ParkPin(pin.unit, pin.track, pin.start, pin.start) for pin in services]
    parks.sort(key=stop_of)
    pinned_until: dict[str, float] = defaultdict(lambda: -inf)
    for _, group in groupby(parks, key=stop_of):
        alike = list(group)
        if units := list(dict.fromkeys(pin.unit for pin in alike if not _has_stop(scenario, outline, pin))):
            outline = _send(scenario, berths, outline, alike[0], units, max(pinned_until[unit] for unit in units))
        for pin in alike:
            pinned_until[pin.unit] = max(pinned_until[pin.unit], pin.end)

    # Pins that crowd one another can undo each other's stops above; a stop anywhere in the day is enough to hold.
    lacking: list[ParkPin | TimePin | DriverPin] = [move for move in moves if not _makes_move(outline, move)]
    lacking += [
        pin for pin in parks if all(track != pin.track for _, track, _, _ in _stops(scenario, outline, pin.unit))
    ]
    for unit, track in dict.fromkeys((pin.unit, pin.track) for pin in lacking):
        last = max(index for index, leg in enumerate(outline) if unit in leg.units)
        outline.insert(last, Leg(outline[last].time, (unit,), berths.nearest(track, track)))
    return outline
