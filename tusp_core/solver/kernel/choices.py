"""The random choices that operators share: which move, which place in the list, which track."""

from tusp_core.solver.kernel.chance import below, between, chance, small, uniform
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.move_list import move_after, move_before
from tusp_core.solver.kernel.problem import NEVER, NONE, Problem
from tusp_core.solver.kernel.routing import empty_yard_route
from tusp_core.solver.kernel.search import ARRIVAL, DEPARTURE, REMAIN, Move, Search
from tusp_core.solver.kernel.servicing import lowest_bit

ATTEMPTS = 6


@compiled
def any_unit(search: Search, move: Move) -> int:
    return move.units[below(search, move.size)]


@compiled
def pick_move(search: Search) -> int:
    """Half the time a move in or around a conflict, and otherwise any."""
    plan = search.current
    search.aim = NONE
    if not search.troubled_count or chance(search, 0.5):
        return below(search, plan.count)
    aim = search.aim = search.troubled[below(search, search.troubled_count)]
    draw, culprit, index = uniform(search), search.outcomes[aim].culprit, aim
    if draw < 0.25:
        index = move_before(plan, any_unit(search, plan.moves[aim]), aim)
    elif draw < 0.7 and culprit != NONE:
        index = move_before(plan, culprit, aim) if draw < 0.55 else move_after(plan, culprit, aim)
    elif draw < 0.7:
        index = aim - small(search)
    return index if 0 <= index < plan.count else aim


@compiled
def begins_a_stop(move: Move) -> bool:
    return move.kind != DEPARTURE and move.kind != REMAIN


@compiled
def stop_at(search: Search, index: int) -> int:
    """The move that begins a stop: this one, or for a departure one that brought its units. NONE if there is none."""
    move = search.current.moves[index]
    return index if begins_a_stop(move) else move_before(search.current, any_unit(search, move), index)


@compiled
def place_at_time(search: Search, time: int, lowest: int, highest: int) -> int:
    """The first index in this range whose move starts at this time or later."""
    while lowest < highest and search.outcomes[lowest].start < time:
        lowest += 1
    return lowest


@compiled
def pick_place(search: Search, after: int, before: int) -> int:
    """An index to insert a move at, between two moves of its train."""
    lowest = after + 1
    if after != NONE and search.outcomes[after].served and chance(search, 0.9):
        lowest = max(lowest, place_at_time(search, search.outcomes[after].ready, lowest, before) - 1)
    draw = uniform(search)
    if draw < 0.3 and lowest <= search.aim <= before:
        return max(lowest, search.aim + 1 - small(search))
    if draw < 0.5:
        return min(before, lowest + small(search) - 1)
    return between(search, lowest, before)


@compiled
def _drive_time(problem: Problem, origin_track: int, target: int) -> int:
    quickest = NEVER
    for origin in (2 * origin_track, 2 * origin_track + 1):
        route = empty_yard_route(problem, origin, target).route
        quickest = min(quickest, route.seconds + route.reversals * problem.usual_reversal_time)
    return quickest


@compiled
def pick_berth(problem: Problem, search: Search, origin_track: int, length: int, tasks: int) -> int:
    """A track end for a train of this length: one that offers the first of these tasks, or else for parking."""
    berths = problem.serving[lowest_bit(tasks)] if tasks else problem.parking
    berth = NONE
    for _ in range(ATTEMPTS if berths.count else 0):
        berth = berths.ends[below(search, berths.count)]
        if problem.tracks[berth >> 1].length >= length:
            break
    if berth == NONE:
        return NONE
    seconds, other_seconds = _drive_time(problem, origin_track, berth), _drive_time(problem, origin_track, berth ^ 1)
    return berth ^ 1 if other_seconds < seconds and (seconds == NEVER or chance(search, 0.6)) else berth


@compiled
def gateway_berth(problem: Problem, search: Search, move: Move) -> int:
    """The berth that lets an arrival stay on its gateway, or NONE."""
    if move.kind != ARRIVAL or not search.gateway_stops:
        return NONE
    event = problem.events[move.event]
    return 2 * event.track + 1 - event.yard_side if problem.tracks[event.track].parking else NONE
