"""Beyond the thesis: split or combine a train at any stop, for one move or for the rest of its day."""

from tusp_core.solver.kernel.chance import below, chance, small
from tusp_core.solver.kernel.choices import any_unit, pick_berth
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.move_list import (
    add_unit,
    carries,
    delete,
    drop_unit,
    insert,
    move_after,
    move_before,
    start_shunt,
)
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import SHUNT, MoveList, Search


@compiled
def _go_alone(problem: Problem, search: Search, index: int, unit: int, elsewhere: bool) -> int:
    """Give the unit its own copy of this move, shortly before or after it; return where, or NONE."""
    plan, own = search.candidate, search.spare
    move = plan.moves[index]
    start_shunt(own, move.target)
    add_unit(own, unit)
    if elsewhere:
        tasks = problem.tracks[move.target >> 1].offers_on_arrival & problem.units[unit].tasks
        own.target = pick_berth(problem, search, search.outcomes[index].origin, problem.units[unit].length, tasks)
    place = index + small(search) if chance(search, 0.6) else index + 1 - small(search)
    place = min(max(place, move_before(plan, unit, index) + 1), move_after(plan, unit, index))
    drop_unit(move, unit)
    return place if own.target != NONE and insert(problem, plan, place, own) else NONE


@compiled
def detach_unit(problem: Problem, search: Search, index: int) -> bool:
    """A unit stays behind, or makes this move on its own."""
    move = search.candidate.moves[index]
    if move.kind != SHUNT or move.size == 1:
        return False
    unit = any_unit(search, move)
    if chance(search, 0.3):
        drop_unit(move, unit)
        return True
    return _go_alone(problem, search, index, unit, chance(search, 0.6)) != NONE


@compiled
def part_ways(problem: Problem, search: Search, index: int) -> bool:
    """From here on a unit makes all its shunting moves on its own."""
    plan = search.candidate
    if plan.moves[index].size == 1:
        return False
    unit = any_unit(search, plan.moves[index])
    while index < plan.count:
        if plan.moves[index].kind == SHUNT and plan.moves[index].size > 1:
            index = _go_alone(problem, search, index, unit, chance(search, 0.5))
            if index == NONE:
                return False
        index = move_after(plan, unit, index)
    return True


@compiled
def _leave_move(plan: MoveList, index: int, unit: int) -> None:
    drop_unit(plan.moves[index], unit)
    if plan.moves[index].size == 0:
        delete(plan, index)


@compiled
def _pick_neighbour(problem: Problem, search: Search, index: int) -> int:
    move = search.candidate.moves[index]
    unit = search.outcomes[index].beside[below(search, 2)]
    if move.kind != SHUNT or unit == NONE or problem.units[unit].type != problem.units[move.units[0]].type:
        return NONE
    return unit


@compiled
def attach_unit(problem: Problem, search: Search, index: int) -> bool:
    """The unit beside a train comes along on this move, mostly instead of making its own next one."""
    plan, unit = search.candidate, _pick_neighbour(problem, search, index)
    if unit == NONE or not add_unit(plan.moves[index], unit):
        return False
    own = move_after(plan, unit, index)
    if plan.moves[own].kind == SHUNT and chance(search, 0.7):
        _leave_move(plan, own, unit)
    return True


@compiled
def travel_together(problem: Problem, search: Search, index: int) -> bool:
    """The unit beside a train drops its own shunting moves and joins that train's, until either leaves."""
    plan, unit = search.candidate, _pick_neighbour(problem, search, index)
    if unit == NONE:
        return False
    leader = plan.moves[index].units[0]
    while plan.moves[index].kind == SHUNT or not (
        carries(plan.moves[index], unit) or carries(plan.moves[index], leader)
    ):
        move = plan.moves[index]
        if carries(move, leader):
            add_unit(move, unit)
        elif carries(move, unit):
            index -= move.size == 1
            _leave_move(plan, index + (move.size == 1), unit)
        index += 1
    return True
