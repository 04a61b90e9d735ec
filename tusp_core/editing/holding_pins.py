"""The pins that hold a part of a plan as it is."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from tusp_core.check import Report, Stop
from tusp_core.model import Activity, DriverPin, MatchPin, Move, ParkPin, Pin, Purpose, Service, TimePin
from tusp_core.model.pins import fixed_matches, purpose_of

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


def time_pins_for(activity: Activity, start: int) -> list[TimePin]:
    """One for each of its units. Only a shunting move and a service have a time that can be set."""
    if isinstance(activity, Service):
        return [TimePin(unit, activity.track, start, activity.task) for unit in activity.units]
    if isinstance(activity, Move) and purpose_of(activity) is Purpose.SHUNT:
        return [TimePin(unit, activity.destination, start) for unit in activity.units]
    return []


def time_pins_on(activity: Activity, pins: Sequence[Pin]) -> list[TimePin]:
    """Those that it keeps."""
    return [pin for pin in time_pins_for(activity, activity.start) if pin in pins]


def activity_of(report: Report, pin: TimePin | DriverPin) -> Activity | None:
    """What the pin is about, whether or not the plan keeps it."""
    if isinstance(pin, DriverPin):
        return pin.move_in(report.plan)
    alike = [each for each in report.plan.activities if pin in time_pins_for(each, pin.start)]
    return min(alike, key=lambda activity: abs(activity.start - pin.start), default=None)


def pins_about(report: Report, activities: Iterable[Activity], pins: Sequence[Pin]) -> list[TimePin | DriverPin]:
    wanted = set(activities)
    return [pin for pin in pins if isinstance(pin, TimePin | DriverPin) and activity_of(report, pin) in wanted]


def pins_within(report: Report, stops: Sequence[Stop], pins: Sequence[Pin]) -> list[TimePin | DriverPin]:
    """On the shunting moves that begin these stops, and on the services during them."""
    found = []
    for stop in stops:
        own = [pin for pin in pins if pin.unit == stop.unit]
        services = [
            each for each in report.plan.activities if isinstance(each, Service) and stop.start <= each.start < stop.end
        ]
        found += pins_about(report, services, own)
        move = None if stop.came_by is None else report.plan.activities[stop.came_by]
        if isinstance(move, Move) and purpose_of(move) is Purpose.SHUNT:
            found += pins_about(report, [move], own)
    return found


def making_way_for(report: Report, activity: Activity, start: int, pins: Sequence[Pin]) -> list[Pin]:
    """The pins when the activity is given this start: the stays on either side of a move are cut short to allow it."""
    index = report.plan.activities.index(activity)
    left = pins_on([stop for stop in report.stops if stop.left_by == index], pins)
    reached = pins_on([stop for stop in report.stops if stop.came_by == index], pins)
    replaced = [pin for pin in pins_about(report, [activity], pins) if isinstance(pin, TimePin)]
    end = start + activity.end - activity.start
    kept: list[Pin] = []
    for pin in pins:
        if isinstance(pin, ParkPin) and pin in left:
            kept.append(replace(pin, start=min(pin.start, start), end=min(pin.end, start)))
        elif isinstance(pin, ParkPin) and pin in reached:
            kept.append(replace(pin, start=max(pin.start, end), end=max(pin.end, end)))
        elif pin not in replaced:
            kept.append(pin)
    return kept
