"""Movement shift and merge (thesis 4.6.1).

Every operator edits `search.candidate`, which starts as a copy of the current plan, and returns whether it did.
"""

from tusp_core.solver.kernel.chance import chance, small
from tusp_core.solver.kernel.choices import any_unit, begins_a_stop, pick_place
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.move_list import delete, move_before, shift, train_move_after, train_move_before
from tusp_core.solver.kernel.problem import NONE
from tusp_core.solver.kernel.search import SHUNT, Search


@compiled
def _step(search: Search) -> int:
    return small(search) if chance(search, 0.5) else -small(search)


@compiled
def shift_move(search: Search, index: int) -> bool:
    plan = search.candidate
    move = plan.moves[index]
    if move.kind != SHUNT:
        # The timetable's own order is fixed, so let a neighbour pass it instead.
        neighbour = index + _step(search)
        if not 0 <= neighbour < plan.count or plan.moves[neighbour].kind != SHUNT:
            return False
        index, move, new_index = neighbour, plan.moves[neighbour], index
    else:
        new_index = index + _step(search) if chance(search, 0.6) else NONE
    after, before = train_move_before(plan, move, index), train_move_after(plan, move, index)
    if new_index == NONE:
        new_index = pick_place(search, after, before)
        new_index -= new_index > index
    if not after < new_index < before:
        return False
    shift(search, index, new_index)
    return True


@compiled
def shift_visit(search: Search, index: int) -> bool:
    """Shift the moves to and from a stop together."""
    plan = search.candidate
    leaving = train_move_after(plan, plan.moves[index], index)
    if plan.moves[index].kind != SHUNT or plan.moves[leaving].kind != SHUNT:
        return False
    step = _step(search) * small(search)
    if step > 0 and leaving + step < train_move_after(plan, plan.moves[leaving], leaving):
        shift(search, leaving, leaving + step)
        shift(search, index, index + step)
        return True
    if step < 0 and index + step > train_move_before(plan, plan.moves[index], index):
        shift(search, index, index + step)
        shift(search, leaving, leaving + step)
        return True
    return False


@compiled
def merge_moves(search: Search, index: int) -> bool:
    """Skip a stop: either the one that this move leads to, or the one that it ends."""
    plan = search.candidate
    move = plan.moves[index]
    if move.kind != SHUNT:
        index = train_move_after(plan, move, index) if begins_a_stop(move) else train_move_before(plan, move, index)
        if index == NONE or plan.moves[index].kind != SHUNT:
            return False
        move = plan.moves[index]
    if chance(search, 0.5):
        earlier = move_before(plan, any_unit(search, move), index)
        if earlier != NONE:
            plan.moves[earlier].target = move.target
    delete(plan, index)
    return True
