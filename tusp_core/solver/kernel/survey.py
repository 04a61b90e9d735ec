"""A backward pass over a candidate: refuses what is never traded away, and notes what lies ahead of each move."""

from tusp_core.solver.kernel.compiler import compiled, hot
from tusp_core.solver.kernel.problem import LONG_AGO, NEVER, NONE, Problem
from tusp_core.solver.kernel.search import ARRIVAL, DEPARTURE, REMAIN, Search
from tusp_core.solver.kernel.straying import straying

NOT_ARRIVED = -2  # in `next_move`; NONE there means that the unit has left
ALL_TASKS = 2**32 - 1


@compiled
def _rough_time(search: Search, index: int) -> int:
    """When the move at this index of the current plan starts; the candidate differs little."""
    return search.outcomes[min(index, search.current.count - 1)].start


@compiled
def _offer_stop(problem: Problem, search: Search, unit: int, track: int, came_by: int) -> None:
    """Of a unit's stops on a pinned track, the pin holds the one that overlaps it most."""
    left_by = search.next_move[unit]
    for index in range(problem.units[unit].first_pin, problem.units[unit].first_pin + problem.units[unit].pin_count):
        pin, stop = problem.pins[index], search.pinned_stops[index]
        if pin.track == track:
            start = LONG_AGO if came_by == NONE else _rough_time(search, came_by)
            overlap = min(_rough_time(search, left_by), pin.end) - max(start, pin.start)
            if stop.left_by == NONE or overlap >= stop.overlap:
                stop.overlap, stop.came_by, stop.left_by = overlap, came_by, left_by


@compiled
def _hold_pinned_stops(problem: Problem, search: Search) -> bool:
    for index in range(problem.pin_count):
        pin, stop = problem.pins[index], search.pinned_stops[index]
        if stop.left_by == NONE:
            return False
        leaving = search.candidate.moves[stop.left_by]
        leaving.held_until = max(leaving.held_until, pin.end)
        if stop.came_by != NONE:
            coming = search.candidate.moves[stop.came_by]
            coming.due = min(coming.due, pin.start)
    return True


@hot
def _survey_move(problem: Problem, search: Search, index: int) -> bool:
    move = search.candidate.moves[index]
    last = move.kind == DEPARTURE or move.kind == REMAIN
    offers, can_wait = 0 if last else problem.tracks[move.target >> 1].offers, ALL_TASKS
    for place in range(move.size):
        number = move.units[place]
        unit = problem.units[number]
        if last:
            if search.next_move[number] != NONE or (unit.match != NONE and unit.match != move.event):
                return False
        elif search.next_move[number] < 0:
            return False
        elif unit.pin_count:
            _offer_stop(problem, search, number, move.target >> 1, index)
        search.next_move[number] = NOT_ARRIVED if move.kind == ARRIVAL else index
        search.offered_later[number] |= offers
        can_wait &= search.offered_later[number]
    move.can_wait, move.held_until, move.due, move.known_start = can_wait, move.wished_start, NEVER, NEVER
    return True


@compiled
def survey(problem: Problem, search: Search) -> bool:
    """False if a unit moves before it arrives or after it leaves, or lacks a pinned departure or stop."""
    for unit in range(problem.unit_count):
        search.next_move[unit], search.offered_later[unit] = NONE, 0
    for pin in range(problem.pin_count):
        search.pinned_stops[pin].left_by = NONE
    for index in range(search.candidate.count - 1, -1, -1):
        if not _survey_move(problem, search, index):
            return False
    search.surveyed_undone = 0
    for unit in range(problem.unit_count):
        if problem.units[unit].stands_at_start:
            track = search.checkpoints[0].units[unit].track
            search.offered_later[unit] |= problem.tracks[track].offers
            _offer_stop(problem, search, unit, track, NONE)
        search.surveyed_undone += problem.units[unit].tasks & ~search.offered_later[unit] != 0
    search.surveyed_straying = straying(problem, search) if problem.reference_count else 0.0
    return _hold_pinned_stops(problem, search)
