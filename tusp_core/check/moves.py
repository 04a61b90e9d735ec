"""Replays a move: leaving, driving, and parking or departing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.site_rules import require_overhead_line, reserve, room_beyond, switch_seconds
from tusp_core.check.state import YardState
from tusp_core.model import Arrival, Departure, End, Move, Outgoing, Scenario, Step, TrackEnd
from tusp_core.model.words import clock, duration, listing, metres, train_name


def _standing_words(trains: Sequence[Train]) -> str:
    return f"{listing(map(train_name, trains))} {'stands' if len(trains) == 1 else 'stand'}"


def _flat(trains: Iterable[Train]) -> list[str]:
    return [unit for train in trains for unit in train]


def _off_time(actual: int, due: int) -> str:
    return f"{duration(abs(actual - due))} {'late' if actual > due else 'early'}"


def _require_empty(state: YardState, move: Move, track: str) -> None:
    if trains := state.rows[track]:
        message = (
            f"{train_name(move.units)} cannot drive over track {track} at {clock(move.start)}: "
            f"{_standing_words(trains)} there"
        )
        state.fault(Kind.CROSSING, move.start, track, move.units, message, _flat(trains))


def _arrive(state: YardState, move: Move, arrival: Arrival) -> Train:
    units, gateway, first = tuple(unit.id for unit in arrival.units), arrival.gateway, move.path[0]
    state.take(move.units, move.start)
    state.arrived.add(arrival.id)
    if move.units != units:
        message = f"{arrival.label} brings {train_name(units)}, not {train_name(move.units)}"
        state.fault(Kind.COMPOSITION, move.start, first.track, move.units, message)
    if first.track != gateway.track or (len(move.path) > 1 and first.leave is not gateway.yard_end):
        message = f"{arrival.label} must start on its gateway {gateway.track} and leave by the {gateway.yard_end} end"
        state.fault(Kind.ROUTE, move.start, first.track, move.units, message)
    if move.start != arrival.time:
        message = (
            f"{arrival.label} is due at {clock(arrival.time)}, but {train_name(move.units)} "
            f"is taken in {_off_time(move.start, arrival.time)}"
        )
        state.fault(Kind.ARRIVAL_TIME, arrival.time, first.track, move.units, message)
    if len(move.path) > 1:
        _require_empty(state, move, first.track)
    return units if set(units) == set(move.units) else move.units


def require_may_stand(state: YardState, units: Sequence[str], track: str) -> None:
    stood = [state.standing[unit] for unit in units]
    excused = any(stop.serviced or stop.came_by is None for stop in stood)
    if stood and not excused and not state.scenario.yard.tracks[track].parking:
        since = min(stop.since for stop in stood)
        message = (
            f"{train_name(units)} stops on track {track} at {clock(since)} without being serviced there, "
            "and parking is not allowed"
        )
        state.fault(Kind.NO_PARKING, since, track, units, message)


def _pull_out(state: YardState, move: Move, way_out: End | None) -> Train:
    track, name, when = move.origin, train_name(move.units), clock(move.start)
    cannot = f"{name} cannot leave track {track} at {when}"
    if reason := state.why_not_a_train(move.units, track):
        state.fault(Kind.MISPLACED, move.start, track, move.units, f"{cannot}: {reason}")
    present = [unit for unit in state.units_on(track) if unit in move.units]
    if present:
        row = state.rows[track] if way_out is End.A else state.rows[track][::-1]
        ahead = row[: next(index for index, train in enumerate(row) if set(train) & set(present))]
        if ahead and way_out:
            message = f"{cannot}: {_standing_words(ahead)} in front of it"
            state.fault(Kind.CROSSING, move.start, track, move.units, message, _flat(ahead))
        last = max((state.standing[unit] for unit in present), key=lambda stood: (stood.since, stood.entry or ""))
        turned = last.since + state.scenario.reversal_time(move.units)
        if way_out and last.entry is way_out and move.start < turned:
            message = f"{cannot}: it came in by the same end, and changing ends takes until {clock(turned)}"
            state.fault(Kind.CHANGING_ENDS, move.start, track, move.units, message)
        require_may_stand(state, present, track)
    state.take(move.units, move.start)
    return tuple(present) if len(present) == len(move.units) else move.units


def _reverse(state: YardState, move: Move, step: Step) -> list[str]:
    """Returns the parts beyond the track that the train may need."""
    scenario, track, there = state.scenario, step.track, state.units_on(step.track)
    cannot = f"{train_name(move.units)} cannot reverse on track {track} at {clock(move.start)}"
    if not scenario.yard.tracks[track].reversing:
        state.fault(Kind.REVERSAL, move.start, track, move.units, f"{cannot}: reversing is not allowed there")
    elif not scenario.fits([*there, *move.units], track):
        if beyond := room_beyond(state, move, TrackEnd(track, step.enter or End.A)):
            return beyond
        free = max(0.0, scenario.yard.tracks[track].length - scenario.length(there))
        message = f"{cannot}: it is {metres(scenario.length(move.units))} long and {metres(free)} is free"
        state.fault(Kind.REVERSAL, move.start, track, move.units, message, there)
    return []


def _drive(state: YardState, move: Move, order: Train) -> Train:
    """Check the path and its duration, and return the units from A to B on the last track."""
    scenario, rules = state.scenario, state.scenario.rules
    needed, parts = rules.track_time * len(move.path), [scenario.yard.tracks[step.track].id for step in move.path]
    for here, there in pairwise(move.path):
        link = None
        if here.leave and there.enter:
            link = scenario.yard.links[TrackEnd(here.track, here.leave)].get(TrackEnd(there.track, there.enter))
        if link is None:
            message = (
                f"{train_name(move.units)} has no way from the {here.leave or 'unnamed'} end of track {here.track} "
                f"to the {there.enter or 'unnamed'} end of track {there.track} at {clock(move.start)}"
            )
            state.fault(Kind.ROUTE, move.start, here.track, move.units, message)
        else:
            needed += switch_seconds(state, link)
            parts += [port.part for port in link.entered]
        if here.leave is there.enter:
            order = order[::-1]
    for step in move.path[1:-1]:
        if step.reverses:
            parts += _reverse(state, move, step)
            needed += rules.track_time + scenario.reversal_time(move.units)
        else:
            _require_empty(state, move, step.track)
    reserve(state, move, parts)
    require_overhead_line(state, move)
    if move.end - move.start < needed:
        message = (
            f"{train_name(move.units)} needs {duration(needed)} from track {move.origin} to track {move.destination} "
            f"at {clock(move.start)}, but gets {duration(max(0, move.end - move.start))}"
        )
        state.fault(Kind.DURATION, move.start, move.origin, move.units, message)
    return order


def composition_fault(scenario: Scenario, train: Outgoing, units: Train) -> str | None:
    """Why these units, from A to B, do not make up the requested train; None if they do."""
    wanted = [place.subtype for place in train.positions]
    got = [scenario.subtype_of[unit].name for unit in units]
    if got != wanted:
        return f"{train.label} needs {' + '.join(wanted)}, but {train_name(units)} is {' + '.join(got)}"
    for position, (place, unit) in enumerate(zip(train.positions, units, strict=True)):
        if place.unit not in (None, unit):
            return f"{train.label} needs unit {place.unit} at position {position + 1}, but gets {unit}"
    return None


def hand_over(state: YardState, train: Outgoing, units: Train, track: str) -> None:
    """The units are the requested train from here on, so their work must be done."""
    time = state.scenario.timetable.time_of(train)
    state.departed.add(train.id)
    for position, unit in enumerate(units):
        state.matching[unit] = (train.id, position)
        if undone := state.todo[unit]:
            message = f"{unit} goes into {train.label} at {clock(time)} without its {listing(undone)}"
            state.fault(Kind.UNDONE_TASK, time, track, [unit], message)


def _depart(state: YardState, move: Move, departure: Departure, order: Train) -> None:
    gateway, last = departure.gateway, move.path[-1]
    if last.track != gateway.track or (len(move.path) > 1 and last.enter is not gateway.yard_end):
        message = f"{departure.label} must end on its gateway {gateway.track}, entering by the {gateway.yard_end} end"
        state.fault(Kind.ROUTE, move.end, last.track, move.units, message)
    if move.end != departure.time:
        message = (
            f"{departure.label} is due at {clock(departure.time)}, but {train_name(move.units)} "
            f"is there {_off_time(move.end, departure.time)}"
        )
        state.fault(Kind.DEPARTURE_TIME, departure.time, last.track, move.units, message)
    if len(move.path) > 1:
        _require_empty(state, move, last.track)
    if reason := composition_fault(state.scenario, departure, order):
        state.fault(Kind.COMPOSITION, move.end, last.track, order, reason)
    hand_over(state, departure, order, last.track)


def require_room(state: YardState, units: Sequence[str], track: str, time: int) -> None:
    """The track holds everything on it, now that these units are there."""
    scenario, there = state.scenario, state.units_on(track)
    if not scenario.fits(there, track):
        message = (
            f"track {track} is over-full at {clock(time)}: with {train_name(units)} it holds "
            f"{metres(scenario.length(there))} of trains on {metres(scenario.yard.tracks[track].length)}"
        )
        state.fault(Kind.TRACK_LENGTH, time, track, units, message, [unit for unit in there if unit not in units])


def _timetabled(state: YardState, move: Move) -> tuple[Arrival | None, Departure | None]:
    timetable = state.scenario.timetable
    arrival = departure = None
    for label, train_id, done in (
        ("arrival", move.arrival, state.arrived),
        ("departure", move.departure, state.departed),
    ):
        if train_id is None:
            continue
        train = (timetable.arrival_by_id if label == "arrival" else timetable.outgoing_by_id).get(train_id)
        if train_id in done or not isinstance(train, Arrival | Departure):
            cause = "is in the plan twice" if train_id in done else "is not in the timetable"
            state.fault(Kind.UNKNOWN_NAME, move.start, move.origin, move.units, f"{label} {train_id} {cause}")
        elif isinstance(train, Arrival):
            arrival = train
        else:
            departure = train
    return arrival, departure


def _stand_on_gateway(state: YardState, move: Move, timetabled: bool) -> None:
    track, name, when = move.origin, train_name(move.units), clock(move.start)
    if not timetabled or not state.scenario.yard.tracks[track].parking or move.end != move.start:
        message = (
            f"{name} has a path of one track at {when}. That is only for a train that arrives on, "
            "or departs from, a gateway that allows parking, and it takes no time"
        )
        state.fault(Kind.ROUTE, move.start, track, move.units, message)
    gateway = state.scenario.yard.tracks[track].id
    if (passing := state.reserved.get(gateway)) and passing.end > move.start:
        message = f"{name} needs track {track} at {when}, while {train_name(passing.units)} is driving there"
        state.fault(Kind.OVERLAP, move.start, track, move.units, message, passing.units)


def replay_move(state: YardState, move: Move) -> None:
    arrival, departure = _timetabled(state, move)
    drives = len(move.path) > 1
    way_out, entry = move.path[0].leave, move.path[-1].enter
    state.occupy(move, move.origin, driver=drives)
    if not drives:
        _stand_on_gateway(state, move, bool(arrival or departure))
        way_out = departure.gateway.yard_end.other if departure else None
        entry = arrival.gateway.yard_end.other if arrival else None

    order = _arrive(state, move, arrival) if arrival else _pull_out(state, move, way_out)
    assert state.index is not None
    state.driven[state.index] = move if order == move.units else replace(move, units=order)
    if drives:
        order = _drive(state, move, order)
    if departure:
        _depart(state, move, departure, order)
    elif move.departure is None:
        state.put(order, move.destination, entry or End.B, max(move.start, move.end))
        require_room(state, order, move.destination, move.end)
