"""Every pin is kept. None is ever conceded."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState
from tusp_core.model import DriverPin, MatchPin, ParkPin, Plan, Purpose, Service, TimePin
from tusp_core.model.pins import purpose_of
from tusp_core.model.words import clock, duration


def _require_match(state: YardState, pin: MatchPin) -> None:
    departure, position = state.matching.get(pin.unit, (None, 0))
    if departure != pin.departure or pin.position not in (None, position):
        timetable = state.scenario.timetable
        actual = "does not leave" if departure is None else f"is in departure {departure}, position {position + 1}"
        time = timetable.time_of(timetable.outgoing_by_id[pin.departure])
        state.fault(Kind.PIN, time, None, [pin.unit], f"the pin of {pin.label} is broken: the unit {actual}")


def _require_stop(state: YardState, pin: ParkPin) -> None:
    stops = [stop for stop in state.stops if (stop.unit, stop.track) == (pin.unit, pin.track)]
    if any(stop.start <= pin.start and (stop.left_by is None or pin.end <= stop.end) for stop in stops):
        return
    nearest = max(stops, key=lambda stop: min(stop.end, pin.end) - max(stop.start, pin.start), default=None)
    if nearest is None:
        actual = "never stands there"
    elif nearest.start > pin.start:
        actual = f"gets there {duration(nearest.start - pin.start)} late"
    else:
        actual = f"leaves {duration(pin.end - nearest.end)} early"
    state.fault(Kind.PIN, pin.start, pin.track, [pin.unit], f"the pin of {pin.label} is broken: the unit {actual}")


def _require_time(state: YardState, plan: Plan, pin: TimePin) -> None:
    if pin.task is None:
        shunts = (move for move in plan.moves if purpose_of(move) is Purpose.SHUNT)
        starts = [move.start for move in shunts if pin.unit in move.units and move.destination == pin.track]
    else:
        services = (each for each in plan.activities if isinstance(each, Service) and pin.unit in each.units)
        starts = [each.start for each in services if (each.task, each.track) == (pin.task, pin.track)]
    if pin.start not in starts:
        nearest = min(starts, key=lambda start: abs(start - pin.start), default=None)
        actual = "that does not happen" if nearest is None else f"that happens at {clock(nearest)}"
        state.fault(Kind.PIN, pin.start, pin.track, [pin.unit], f"the pin of {pin.label} is broken: {actual}")


def _require_driver(state: YardState, plan: Plan, pin: DriverPin) -> None:
    move = pin.move_in(plan)
    if move is None:
        actual = "the unit makes no such move"
    else:
        number = state.driver_of.get(plan.activities.index(move))
        if number is None or number + 1 == pin.driver:  # a train's own crew needs no driver
            return
        actual = f"{state.scenario.rules.driver_name(number + 1)} makes that move"
    time = move.start if move else pin.start
    state.fault(Kind.PIN, time, pin.track, [pin.unit], f"the pin of {pin.label} is broken: {actual}")


def require_pins(state: YardState, plan: Plan) -> None:
    for pin in state.pins:
        match pin:
            case MatchPin():
                _require_match(state, pin)
            case ParkPin():
                _require_stop(state, pin)
            case TimePin():
                _require_time(state, plan, pin)
            case DriverPin():
                _require_driver(state, plan, pin)
