"""A stop is skipped: either the one that a move leads to, or the one that it ends (thesis 4.6.1)."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import (
    begins_a_stop,
    delete,
    move_before,
    train_move_after,
    train_move_before,
)
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def movement_merge(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    move = plan.moves[index]
    if move.kind != SHUNT:
        index = train_move_after(plan, move, index) if begins_a_stop(move) else train_move_before(plan, move, index)
        if index == NONE or plan.moves[index].kind != SHUNT:
            return False
        move = plan.moves[index]
    if chance(dice, 0.5):
        earlier = move_before(plan, any_unit(dice, move), index)
        if earlier != NONE:
            plan.moves[earlier].target = move.target
    delete(plan, index)
    return True
