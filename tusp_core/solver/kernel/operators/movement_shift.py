"""A shunting move is made earlier or later (thesis 4.6.1)."""

from tusp_core.solver.kernel.operators.choices import pick_place
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance, small_either_way
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import shift, train_move_after, train_move_before
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def movement_shift(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    if plan.moves[index].kind == SHUNT:
        new_index = index + small_either_way(dice) if chance(dice, 0.6) else NONE
    else:
        # The timetable's own order is fixed, so let a neighbour pass it instead.
        new_index = index
        index += small_either_way(dice)
        if not 0 <= index < plan.count or plan.moves[index].kind != SHUNT:
            return False
    after = train_move_before(plan, plan.moves[index], index)
    before = train_move_after(plan, plan.moves[index], index)
    if new_index == NONE:
        new_index = pick_place(proposal, after, before)
        if new_index > index:
            new_index -= 1
    if not after < new_index < before:
        return False
    shift(plan, index, new_index, proposal.spare)
    return True
