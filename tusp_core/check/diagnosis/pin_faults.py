"""Why a pin cannot hold, whatever the plan."""

from collections.abc import Sequence

from tusp_core.check.matching import ready_times, why_no_matching
from tusp_core.model import MatchPin, ParkPin, Pin, Scenario
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import clock, duration, listing, metres


def _match_fault(scenario: Scenario, pin: MatchPin, others: Sequence[Pin]) -> str | None:
    timetable = scenario.timetable
    unit, train = timetable.units[pin.unit], timetable.outgoing_by_id[pin.departure]
    places = train.positions if pin.position is None else [train.positions[pin.position]]
    wanted = dict.fromkeys(place.subtype for place in places)
    if unit.subtype not in wanted:
        return f"{unit.id} is a {unit.subtype}, and {train.label} takes {listing(wanted)} there"
    leaves, arrives = timetable.time_of(train), timetable.time_of(timetable.source_of[unit.id])
    if arrives > leaves:
        return f"{unit.id} arrives at {clock(arrives)}, after {train.label} leaves at {clock(leaves)}"
    if arrives + unit.work > leaves:
        return (
            f"{unit.id} arrives at {clock(arrives)} with {duration(unit.work)} of work, "
            f"which cannot be done before {train.label} leaves at {clock(leaves)}"
        )

    fixed = fixed_matches(scenario)
    rivals: dict[str, MatchPin] = {}
    for other in (*fixed, *others):
        source = "the timetable's fixed match" if other in fixed else "the pin"
        if isinstance(other, ParkPin):
            if other.unit == pin.unit and other.end > leaves:
                return f"{train.label} leaves at {clock(leaves)}, before the end of the pin of {other.label}"
            continue
        both_placed = pin.position is not None and other.position is not None
        if other.unit == pin.unit:
            if other.departure != pin.departure or (both_placed and other.position != pin.position):
                return f"it contradicts {source} of {other.label}"
        elif other.departure == pin.departure:
            if both_placed and other.position == pin.position:
                return f"that position is taken by {source} of {other.label}"
            if timetable.units[other.unit].subtype == unit.subtype:
                rivals[other.unit] = other
    if len(rivals) >= sum(place.subtype == unit.subtype for place in train.positions):
        return f"{train.label} has no more room for a {unit.subtype}, with {listing(rivals)} pinned to it"
    return None


def _park_fault(scenario: Scenario, pin: ParkPin, others: Sequence[Pin]) -> str | None:
    timetable, track = scenario.timetable, scenario.yard.tracks[pin.track]
    unit, source = timetable.units[pin.unit], timetable.source_of[pin.unit]
    stood_there = getattr(source, "track", None) == pin.track
    # A unit without work there may still come along with one that has some.
    serviced_there = any(
        task.name in scenario.yard.tasks_on(pin.track)
        for other in timetable.units.values()
        if other is unit
        or timetable.source_of[other.id] is source
        or scenario.subtype_of[other.id].type == scenario.subtype_of[unit.id].type
        for task in other.tasks
    )
    if not (track.parking or serviced_there or stood_there):
        return f"track {pin.track} is closed to parking, and {unit.id} has no work there"
    if not scenario.fits([unit.id], pin.track):
        return (
            f"{unit.id} is {metres(scenario.length([unit.id]))} long and track {pin.track} only {metres(track.length)}"
        )
    if pin.start < (arrives := timetable.time_of(source)):
        return f"{unit.id} does not arrive until {clock(arrives)}"

    for other in (*fixed_matches(scenario), *others):
        if other.unit != pin.unit:
            continue
        if isinstance(other, MatchPin):
            leaves = timetable.time_of(timetable.outgoing_by_id[other.departure])
            if leaves < pin.end:
                return f"the unit leaves at {clock(leaves)} by the match of {other.label}"
        elif other.track != pin.track and other.start <= pin.end and pin.start <= other.end:
            return f"the unit would be in two places at once, with the pin of {other.label}"

    sharing = [
        other
        for other in others
        if isinstance(other, ParkPin) and other.track == pin.track and other.start <= pin.end and pin.start <= other.end
    ]
    for time in {max(other.start, pin.start) for other in sharing}:
        present = dict.fromkeys(other.unit for other in sharing if other.start <= time <= other.end)
        present.pop(unit.id, None)
        if not scenario.fits([*present, unit.id], pin.track):
            return (
                f"track {pin.track} ({metres(track.length)}) is too short at {clock(time)}, "
                f"with {listing(present)} pinned there too"
            )
    return None


def why_pins_cannot_hold(scenario: Scenario, new: Sequence[Pin], held: Sequence[Pin] = ()) -> str | None:
    """The first reason why these new pins cannot join the ones that hold already; None if there is none."""
    accepted = list(held)
    for pin in new:
        fault = _match_fault(scenario, pin, accepted) if isinstance(pin, MatchPin) else None
        fault = _park_fault(scenario, pin, accepted) if isinstance(pin, ParkPin) else fault
        if fault:
            return f"The pin of {pin.label} cannot hold: {fault}."
        accepted.append(pin)

    matches_more = any(isinstance(pin, MatchPin) for pin in new)
    if not matches_more and ready_times(scenario, accepted) == ready_times(scenario, held):
        return None
    if why_no_matching(scenario, accepted) is None or why_no_matching(scenario, held) is not None:
        return None
    for count, pin in enumerate(new, start=1):
        if reason := why_no_matching(scenario, [*held, *new[:count]]):
            return f"The pin of {pin.label} cannot hold. {reason}"
    return None
