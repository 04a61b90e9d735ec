"""Why a pin cannot hold, whatever the plan. With concessions a departure can wait, so fewer reasons count."""

from collections.abc import Sequence

from tusp_core.check.diagnosis.findings import Cause, Finding
from tusp_core.check.matching import conceding_candidates, ready_times, unfillable_slots, why_no_matching
from tusp_core.check.rules.closures import closure_words, closures_met
from tusp_core.model import DriverPin, MatchPin, ParkPin, Pin, Purpose, Scenario, StandingTrain, TimePin
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import clock, counted, duration, listing, metres


def _leaves_too_soon(scenario: Scenario, pin: MatchPin, others: Sequence[Pin]) -> str | None:
    timetable = scenario.timetable
    unit = timetable.units[pin.unit]
    train = timetable.outgoing_by_id[pin.departure]
    leaves = timetable.time_of(train)
    arrives = timetable.time_of(timetable.source_of[unit.id])
    if arrives > leaves:
        return f"{unit.id} arrives at {clock(arrives)}, after {train.label} leaves at {clock(leaves)}"
    if arrives + unit.work > leaves:
        return (
            f"{unit.id} arrives at {clock(arrives)} with {duration(unit.work)} of work, "
            f"which cannot be done before {train.label} leaves at {clock(leaves)}"
        )
    for other in others:
        if isinstance(other, ParkPin) and other.unit == pin.unit and other.end > leaves:
            return f"{train.label} leaves at {clock(leaves)}, before the end of the pin of {other.label}"
    return None


def _contradicts_matches(scenario: Scenario, pin: MatchPin, others: Sequence[Pin]) -> str | None:
    timetable = scenario.timetable
    subtype = timetable.units[pin.unit].subtype
    train = timetable.outgoing_by_id[pin.departure]
    fixed = fixed_matches(scenario)
    rivals: dict[str, MatchPin] = {}
    for other in (*fixed, *others):
        if not isinstance(other, MatchPin):
            continue
        source = "the timetable's fixed match" if other in fixed else "the pin"
        both_placed = pin.position is not None and other.position is not None
        if other.unit == pin.unit:
            if other.departure != pin.departure or (both_placed and other.position != pin.position):
                return f"it contradicts {source} of {other.label}"
        elif other.departure == pin.departure:
            if both_placed and other.position == pin.position:
                return f"that position is taken by {source} of {other.label}"
            if timetable.units[other.unit].subtype == subtype:
                rivals[other.unit] = other
    if len(rivals) >= sum(place.subtype == subtype for place in train.positions):
        return f"{train.label} has no more room for a {subtype}, with {listing(rivals)} pinned to it"
    return None


def _match_fault(scenario: Scenario, pin: MatchPin, others: Sequence[Pin], concede: bool) -> str | None:
    unit = scenario.timetable.units[pin.unit]
    train = scenario.timetable.outgoing_by_id[pin.departure]
    places = train.positions if pin.position is None else [train.positions[pin.position]]
    wanted = dict.fromkeys(place.subtype for place in places)
    if unit.subtype not in wanted:
        return f"{unit.id} is a {unit.subtype}, and {train.label} takes {listing(wanted)} there"
    if not concede and (reason := _leaves_too_soon(scenario, pin, others)):
        return reason
    return _contradicts_matches(scenario, pin, others)


def _may_stand_there(scenario: Scenario, pin: ParkPin) -> bool:
    timetable = scenario.timetable
    source = timetable.source_of[pin.unit]
    if scenario.yard.tracks[pin.track].parking or (isinstance(source, StandingTrain) and source.track == pin.track):
        return True
    # A unit without work there may still come along with one that has some.
    own_group = scenario.subtype_of[pin.unit].coupling_group
    companions = [
        unit
        for unit in timetable.units.values()
        if timetable.source_of[unit.id] is source or scenario.subtype_of[unit.id].coupling_group == own_group
    ]
    offered = scenario.yard.tasks_on(pin.track)
    return any(task.name in offered for unit in companions for task in unit.tasks)


def _crowds_other_pins(scenario: Scenario, pin: ParkPin, others: Sequence[Pin]) -> str | None:
    meanwhile = [
        other for other in others if isinstance(other, ParkPin) and other.start <= pin.end and pin.start <= other.end
    ]
    for other in meanwhile:
        if other.unit == pin.unit and other.track != pin.track:
            return f"the unit would be in two places at once, with the pin of {other.label}"
    sharing = [other for other in meanwhile if other.track == pin.track and other.unit != pin.unit]
    for time in sorted({max(other.start, pin.start) for other in sharing}):
        present = dict.fromkeys(other.unit for other in sharing if other.start <= time <= other.end)
        if not scenario.fits([*present, pin.unit], pin.track):
            return (
                f"track {pin.track} ({metres(scenario.yard.tracks[pin.track].length)}) is too short at {clock(time)}, "
                f"with {listing(present)} pinned there too"
            )
    return None


def _outlasts_match(scenario: Scenario, pin: ParkPin, others: Sequence[Pin]) -> str | None:
    timetable = scenario.timetable
    for other in (*fixed_matches(scenario), *others):
        if isinstance(other, MatchPin) and other.unit == pin.unit:
            leaves = timetable.time_of(timetable.outgoing_by_id[other.departure])
            if leaves < pin.end:
                return f"the unit has left by then, in departure {other.departure} at {clock(leaves)}"
    return None


def _on_a_closed_track(scenario: Scenario, pin: ParkPin) -> str | None:
    closure = next(closures_met(scenario, [scenario.yard.tracks[pin.track].id], pin.start, pin.end), None)
    return f"nothing may stand on track {pin.track}, as {closure_words(closure)}" if closure else None


def _park_fault(scenario: Scenario, pin: ParkPin, others: Sequence[Pin], concede: bool) -> str | None:
    timetable = scenario.timetable
    if not _may_stand_there(scenario, pin):
        return f"track {pin.track} is closed to parking, and {pin.unit} has no work there"
    if not scenario.fits([pin.unit], pin.track):
        room = scenario.yard.tracks[pin.track].length
        return f"{pin.unit} is {metres(scenario.length([pin.unit]))} long and track {pin.track} only {metres(room)}"
    source = timetable.source_of[pin.unit]
    stood_there = isinstance(source, StandingTrain) and source.track == pin.track
    if not stood_there and not scenario.admits(pin.track, scenario.subtype_of[pin.unit]):
        return f"a {scenario.subtype_of[pin.unit].name} may not stop on track {pin.track}"
    arrives = timetable.time_of(source)
    if pin.start < arrives:
        return f"{pin.unit} does not arrive until {clock(arrives)}"
    # Without concessions a closure is left to the search, which still returns its best plan.
    reason = _on_a_closed_track(scenario, pin) if concede else _outlasts_match(scenario, pin, others)
    return reason or _crowds_other_pins(scenario, pin, others)


def _time_fault(scenario: Scenario, pin: TimePin, others: Sequence[Pin], concede: bool) -> str | None:
    if pin.task is not None and pin.task not in scenario.yard.tasks_on(pin.track):
        return f"track {pin.track} offers no {pin.task}"
    for other in others:
        if other.unit != pin.unit or other == pin:
            continue
        if isinstance(other, TimePin) and (other.start == pin.start or (pin.task and other.task == pin.task)):
            return f"it contradicts the pin of {other.label}"
        if isinstance(other, ParkPin) and pin.task is None and other.start <= pin.start < other.end:
            return f"the unit stands still then, by the pin of {other.label}"
    stay = ParkPin(pin.unit, pin.track, pin.start, pin.start)
    if pin.task is None:  # it is not there yet when its move starts
        others = [other for other in others if isinstance(other, MatchPin)]
    return _park_fault(scenario, stay, others, concede)


def _driver_fault(scenario: Scenario, pin: DriverPin, others: Sequence[Pin]) -> str | None:
    if pin.driver > scenario.rules.drivers:
        return f"the site has {counted(scenario.rules.drivers, 'driver')}"
    if pin.purpose is Purpose.ARRIVAL and isinstance(scenario.timetable.source_of[pin.unit], StandingTrain):
        return f"{pin.unit} stands there from the start"
    for other in others:
        if isinstance(other, DriverPin) and (other.unit, other.purpose) == (pin.unit, pin.purpose):
            is_same_move = pin.purpose is not Purpose.SHUNT or (other.track, other.start) == (pin.track, pin.start)
            if is_same_move and other.driver != pin.driver:
                return f"it contradicts the pin of {other.label}"
    return None


def _fault(scenario: Scenario, pin: Pin, others: Sequence[Pin], concede: bool) -> str | None:
    match pin:
        case MatchPin():
            return _match_fault(scenario, pin, others, concede)
        case ParkPin():
            return _park_fault(scenario, pin, others, concede)
        case TimePin():
            return _time_fault(scenario, pin, others, concede)
    return _driver_fault(scenario, pin, others)


def units_that_must_leave(scenario: Scenario, pins: Sequence[Pin]) -> list[str]:
    """A pinned unit is never turned away, so it needs a train. One that stands there may still be left over."""
    source_of = scenario.timetable.source_of
    bound = (pin for pin in pins if isinstance(pin, MatchPin) or not isinstance(source_of[pin.unit], StandingTrain))
    return list(dict.fromkeys(pin.unit for pin in bound))


def _why_no_train_for_all(scenario: Scenario, pins: Sequence[Pin]) -> str | None:
    ready = dict.fromkeys(units_that_must_leave(scenario, pins), 0)
    if not ready:
        return None
    options = {slot: units for slot, units in conceding_candidates(scenario, pins, ready).items() if units}
    if len(options) - len(list(unfillable_slots(options))) == len(ready):
        return None
    return "A pinned unit is never turned away, and no train is left for it to leave in."


def _finding(scenario: Scenario, pin: Pin, message: str) -> Finding:
    train = scenario.timetable.source_of[pin.unit]
    if not isinstance(pin, MatchPin):
        return Finding(Cause.PIN, message, (train,), pin.start, pin.track, pin=pin)
    return Finding(Cause.PIN, message, (train, scenario.timetable.outgoing_by_id[pin.departure]), pin=pin)


def first_pin_fault(
    scenario: Scenario, new: Sequence[Pin], held: Sequence[Pin] = (), *, concede: bool = False
) -> Finding | None:
    """The first of these new pins that cannot join the ones that hold already."""
    accepted = list(held)
    for pin in new:
        if fault := _fault(scenario, pin, accepted, concede):
            return _finding(scenario, pin, f"The pin of {pin.label} cannot hold: {fault}.")
        accepted.append(pin)
    matches_more = any(isinstance(pin, MatchPin) for pin in new)
    if not concede and not matches_more and ready_times(scenario, accepted) == ready_times(scenario, held):
        return None
    why_not = _why_no_train_for_all if concede else why_no_matching
    if why_not(scenario, accepted) is None or why_not(scenario, held) is not None:
        return None
    for count, pin in enumerate(new, start=1):
        if reason := why_not(scenario, [*held, *new[:count]]):
            return _finding(scenario, pin, f"The pin of {pin.label} cannot hold. {reason}")
    return None


def why_pins_cannot_hold(
    scenario: Scenario, new: Sequence[Pin], held: Sequence[Pin] = (), *, concede: bool = False
) -> str | None:
    fault = first_pin_fault(scenario, new, held, concede=concede)
    return fault.message if fault else None
