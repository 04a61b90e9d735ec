"""Replays a move, asking each rule in turn: leaving, driving, and parking or departing."""

from dataclasses import replace

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.rules.changing_ends import require_ends_changed
from tusp_core.check.rules.clear_way import cannot_leave, require_empty, require_first_in_line, require_room_to_reverse
from tusp_core.check.rules.closures import require_open_path
from tusp_core.check.rules.length import require_room
from tusp_core.check.rules.move_time import find_links, order_at_destination, require_move_time
from tusp_core.check.rules.one_at_a_time import occupy, require_gateway_free, reserve
from tusp_core.check.rules.overhead_line import require_overhead_line
from tusp_core.check.rules.standing import require_may_stand, require_may_use_gateway
from tusp_core.check.rules.timetable import arrive, depart, timetabled_trains
from tusp_core.check.state import YardState
from tusp_core.model import End, Move


def _pull_out(state: YardState, move: Move, way_out: End | None) -> Train:
    """Returns the units in their true order."""
    if reason := state.why_not_a_train(move.units, move.origin):
        state.fault(Kind.MISPLACED, move.start, move.origin, move.units, f"{cannot_leave(move)}: {reason}")
    present = tuple(unit for unit in state.units_on(move.origin) if unit in move.units)
    if present and way_out:
        require_first_in_line(state, move, way_out)
        require_ends_changed(state, move, present, way_out)
    require_may_stand(state, present, move.origin)
    state.take(move.units, move.start)
    return present if len(present) == len(move.units) else move.units


def _drive(state: YardState, move: Move) -> None:
    links = find_links(state, move)
    parts = [state.scenario.yard.tracks[step.track].id for step in move.path]
    parts += [port.part for link in links if link for port in link.entered]
    for step in move.path[1:-1]:
        if step.reverses:
            parts += require_room_to_reverse(state, move, step)
        else:
            require_empty(state, move, step.track)
    reserve(state, move, parts)
    require_open_path(state, move, parts)
    require_overhead_line(state, move)
    require_move_time(state, move, links)


def replay_move(state: YardState, move: Move) -> None:
    arrival, departure = timetabled_trains(state, move)
    drives = len(move.path) > 1
    occupy(state, move, move.origin)
    if drives:
        way_out = move.path[0].leave
        entry = move.path[-1].enter
    else:
        require_may_use_gateway(state, move, bool(arrival or departure))
        require_gateway_free(state, move)
        way_out = departure.gateway.yard_end.other if departure else None
        entry = arrival.gateway.yard_end.other if arrival else None
    order = arrive(state, move, arrival) if arrival else _pull_out(state, move, way_out)
    state.driven[state.present_index] = move if order == move.units else replace(move, units=order)
    if drives:
        _drive(state, move)
        order = order_at_destination(move, order)
    if departure:
        depart(state, move, departure, order)
    elif move.departure is None:
        state.put(order, move.destination, entry or End.B, max(move.start, move.end))
        require_room(state, order, move.destination, move.end)
