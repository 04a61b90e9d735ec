"""Every pin is kept. None is ever conceded."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState
from tusp_core.model import MatchPin, ParkPin
from tusp_core.model.words import duration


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


def require_pins(state: YardState) -> None:
    for pin in state.pins:
        if isinstance(pin, MatchPin):
            _require_match(state, pin)
        else:
            _require_stop(state, pin)
