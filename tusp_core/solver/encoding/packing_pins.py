"""Writes pins into the kernel's `Problem` record, in place of those that it had."""

from collections.abc import Sequence
from typing import Any

from tusp_core.model import DriverPin, MatchPin, ParkPin, Pin, Purpose, TimePin
from tusp_core.model.errors import require
from tusp_core.model.pins import fixed_matches
from tusp_core.solver.encoding.numbering import Numbering
from tusp_core.solver.kernel.state.limits import MAX_PINS, NONE
from tusp_core.solver.kernel.state.problem import PINS_DRIVER, PINS_MOVE, PINS_SERVICE, PINS_STOP


def _kind_and_detail(numbers: Numbering, pin: ParkPin | TimePin | DriverPin) -> tuple[int, int]:
    if isinstance(pin, ParkPin):
        return PINS_STOP, NONE
    if isinstance(pin, DriverPin):
        return PINS_DRIVER, min(pin.driver, numbers.scenario.rules.drivers) - 1
    return (PINS_MOVE, NONE) if pin.task is None else (PINS_SERVICE, numbers.tasks[pin.task])


def _pack_stops(numbers: Numbering, problem: Any, pins: Sequence[ParkPin | TimePin | DriverPin]) -> None:
    require(len(pins) <= MAX_PINS, f"the solver takes at most {MAX_PINS} pins on stops and moves")
    problem["pin_count"] = len(pins)
    by_unit = sorted(pins, key=lambda pin: numbers.units[pin.unit])
    for index, pin in reversed(list(enumerate(by_unit))):
        unit = problem["units"][numbers.units[pin.unit]]
        unit["first_pin"] = index
        unit["pin_count"] += 1
        kind, detail = _kind_and_detail(numbers, pin)
        problem["pins"][index] = (kind, detail, numbers.tracks[pin.track], pin.start, pin.end)
        if kind == PINS_SERVICE:
            unit["timed_tasks"] |= 1 << detail


def pack_pins(numbers: Numbering, problem: Any, pins: Sequence[Pin]) -> None:
    units = problem["units"][: len(numbers.units)]
    units["pin_count"] = units["timed_tasks"] = 0
    units["match"] = units["match_position"] = units["arrival_driver"] = units["departure_driver"] = NONE
    units["is_pinned"] = False
    on_stops: list[ParkPin | TimePin | DriverPin] = []
    for pin in (*fixed_matches(numbers.scenario), *pins):
        unit = units[numbers.units[pin.unit]]
        if isinstance(pin, MatchPin):
            unit["match"] = numbers.departures[pin.departure]
            unit["is_pinned"] |= pin in pins
            if pin.position is not None:
                unit["match_position"] = pin.position
        elif isinstance(pin, DriverPin) and pin.purpose is not Purpose.SHUNT:
            unit[f"{pin.purpose}_driver"] = min(pin.driver, numbers.scenario.rules.drivers) - 1
            unit["is_pinned"] = True
        else:
            on_stops.append(pin)
    problem["pins_drivers"] = any(isinstance(pin, DriverPin) for pin in pins)
    _pack_stops(numbers, problem, on_stops)
