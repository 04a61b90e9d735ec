"""Parking reassignment, swap and reposition (thesis 4.6.2), and resource reassignment (4.6.3)."""

from tusp_core.solver.kernel.chance import below, between, chance
from tusp_core.solver.kernel.choices import (
    ATTEMPTS,
    any_unit,
    begins_a_stop,
    gateway_berth,
    pick_berth,
    pick_place,
    stop_at,
)
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.move_list import (
    add_unit,
    carries,
    insert,
    move_after,
    move_before,
    shunt_like,
    start_shunt,
    train_length,
    train_move_after,
    train_move_before,
)
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import ARRIVAL, REMAIN, Move, Search


@compiled
def _send_partners(search: Search, index: int, berth: int) -> None:
    """Send the units that this move's units will be combined with to the same berth."""
    plan = search.candidate
    joint = move_after(plan, any_unit(search, plan.moves[index]), index)
    for place in range(plan.moves[joint].size):
        coming = move_before(plan, plan.moves[joint].units[place], joint)
        if coming != NONE:
            plan.moves[coming].target = berth


@compiled
def reassign_stop(problem: Problem, search: Search, index: int) -> bool:
    """Another track or entry side; a service visit mostly goes to another facility for the same task."""
    index = stop_at(search, index)
    if index == NONE:
        return False
    move, outcome = search.candidate.moves[index], search.outcomes[index]
    tasks = outcome.served if chance(search, 0.9) else 0
    berth = pick_berth(problem, search, outcome.origin, train_length(problem, move), tasks)
    if gateway_berth(problem, search, move) != NONE and chance(search, 0.2):
        berth = gateway_berth(problem, search, move)
    if berth == NONE:
        return False
    move.target = berth
    if chance(search, 0.4):
        _send_partners(search, index, berth)
    return True


@compiled
def swap_stops(problem: Problem, search: Search, index: int) -> bool:
    """Two stops that overlap in time trade tracks."""
    plan = search.candidate
    index = stop_at(search, index)
    if index == NONE:
        return False
    move = plan.moves[index]
    moment = between(search, index + 1, train_move_after(plan, move, index))
    for _ in range(ATTEMPTS):
        other_index = move_before(plan, below(search, problem.unit_count), moment)
        if other_index == NONE or not begins_a_stop(plan.moves[other_index]):
            continue
        other = plan.moves[other_index]
        if other.target != move.target and search.outcomes[other_index].served == search.outcomes[index].served:
            berth, other_berth = other.target, move.target
            if chance(search, 0.4):
                _send_partners(search, index, berth)
                _send_partners(search, other_index, other_berth)
            move.target, other.target = berth, other_berth
            return True
    return False


@compiled
def _stops_on(move: Move, track: int, other_track: int) -> bool:
    return begins_a_stop(move) and (move.target >> 1 == track or move.target >> 1 == other_track)


@compiled
def swap_tracks(problem: Problem, search: Search, index: int) -> bool:
    """Two tracks trade all that stands on them during a stop. The order on each is kept, so few crossings follow."""
    plan = search.candidate
    index = stop_at(search, index)
    if index == NONE:
        return False
    move = plan.moves[index]
    berth = pick_berth(problem, search, search.outcomes[index].origin, train_length(problem, move), 0)
    track, other_track = move.target >> 1, berth >> 1
    if berth == NONE or other_track == track:
        return False
    other_end = chance(search, 0.2) and berth & 1 != move.target & 1
    difference = (track ^ other_track) << 1 | other_end  # turns either track into the other
    until, chained = train_move_after(plan, move, index), chance(search, 0.5)
    for other_index in range(plan.count):
        other = plan.moves[other_index]
        if other_index < until and _stops_on(other, track, other_track):
            leaving = train_move_after(plan, other, other_index)
            if leaving > index:
                other.target ^= difference
                until = max(until, leaving) if chained else until
    return True


@compiled
def _stop_elsewhere_first(problem: Problem, search: Search, index: int) -> bool:
    plan, new = search.candidate, search.spare
    move = plan.moves[index]
    berth = pick_berth(problem, search, search.outcomes[index].origin, train_length(problem, move), 0)
    if berth == NONE:
        return False
    shunt_like(new, move, move.target)
    move.target = berth
    return insert(problem, plan, pick_place(search, index, train_move_after(plan, move, index)), new)


@compiled
def reposition(problem: Problem, search: Search, index: int) -> bool:
    """Cut a stop in two with a move; one of the halves is on another track."""
    plan, new = search.candidate, search.spare
    if begins_a_stop(plan.moves[index]) and chance(search, 0.3):
        return _stop_elsewhere_first(problem, search, index)
    unit, leaving = any_unit(search, plan.moves[index]), index
    if plan.moves[index].kind == ARRIVAL or (begins_a_stop(plan.moves[index]) and chance(search, 0.7)):
        leaving = move_after(plan, unit, index)
    coming, onward = move_before(plan, unit, leaving), plan.moves[leaving]

    start_shunt(new, NONE)
    add_unit(new, unit)
    if chance(search, 0.8):
        whole = coming == NONE or chance(search, 0.2)
        for place in range(onward.size):
            if whole or carries(plan.moves[coming], onward.units[place]):
                add_unit(new, onward.units[place])
    new.target = pick_berth(problem, search, search.outcomes[leaving].origin, train_length(problem, new), 0)
    if new.size < onward.size and chance(search, 0.5):
        partner = move_before(plan, any_unit(search, onward), leaving)
        if partner != NONE and partner != coming:
            new.target = plan.moves[partner].target ^ chance(search, 0.4)
    elif onward.kind == REMAIN and chance(search, 0.5):
        new.target = 2 * problem.events[onward.event].track + below(search, 2)
    after = train_move_before(plan, new, leaving)
    return new.target != NONE and insert(problem, plan, pick_place(search, after, leaving), new)
