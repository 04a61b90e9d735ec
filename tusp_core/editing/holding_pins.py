"""The pins that hold a part of a plan as it is."""

import math
from collections.abc import Iterable, Sequence

from tusp_core.check import Report, Stop
from tusp_core.model import MatchPin, ParkPin, Pin
from tusp_core.model.pins import fixed_matches

# A pin leaves the solver this much of the stop at both ends, to fit the moves to and from it in.
_MARGIN_SHARE = 0.2
_LARGEST_MARGIN = 1800


def pin_for(stop: Stop) -> ParkPin:
    margin = min(_LARGEST_MARGIN, int((stop.end - stop.start) * _MARGIN_SHARE))
    start = math.ceil((stop.start + margin) / 60) * 60
    end = math.floor((stop.end - margin) / 60) * 60
    if start > end:
        start = end = (stop.start + max(stop.start, stop.end)) // 2
    return ParkPin(stop.unit, stop.track, start, end)


def pins_on(stops: Iterable[Stop], pins: Sequence[Pin]) -> list[ParkPin]:
    parks = [pin for pin in pins if isinstance(pin, ParkPin)]
    return [
        pin
        for stop in stops
        for pin in parks
        if (pin.unit, pin.track) == (stop.unit, stop.track) and pin.start <= stop.end and stop.start <= pin.end
    ]


def without_match_of(unit: str, pins: Iterable[Pin]) -> list[Pin]:
    """The pins that still hold when this unit is re-matched."""
    return [pin for pin in pins if not (isinstance(pin, MatchPin) and pin.unit == unit)]


def stop_pins(stops: Iterable[Stop], held: Sequence[Pin]) -> list[Pin]:
    """A pin for each of the stops that has none."""
    return [pin_for(stop) for stop in stops if not pins_on([stop], held)]


def match_pins(report: Report, units: Iterable[str], held: Sequence[Pin]) -> list[Pin]:
    matched = {pin.unit for pin in (*held, *fixed_matches(report.scenario)) if isinstance(pin, MatchPin)}
    outgoing = report.scenario.timetable.outgoing_by_id
    pins: list[Pin] = []
    for unit in units:
        if unit in report.matching and unit not in matched:
            departure, position = report.matching[unit]
            places = outgoing[departure].positions
            # In a train that leaves in the wrong order, only the departure is worth keeping.
            subtype = report.scenario.timetable.units[unit].subtype
            fits = position < len(places) and places[position].subtype == subtype
            pins.append(MatchPin(unit, departure, position if fits else None))
    return pins


def day_pins(report: Report, units: Sequence[str], held: Sequence[Pin]) -> list[Pin]:
    stops = [stop for unit in units for stop in report.stops_of[unit]]
    return stop_pins(stops, held) + match_pins(report, units, held)


def pins_before(report: Report, time: int, held: Sequence[Pin]) -> list[Pin]:
    """Every stop that has begun, up to this time at most, and the departures that have been made."""
    begun = [stop for stop in report.stops if stop.start < time and not pins_on([stop], held)]
    pins: list[Pin] = []
    for stop in begun:
        pin = pin_for(stop)
        pins.append(ParkPin(pin.unit, pin.track, min(pin.start, time), min(pin.end, time)))
    gone = [unit for move in report.plan.moves if move.departure and move.start < time for unit in move.units]
    return pins + match_pins(report, gone, held)
