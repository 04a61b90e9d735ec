"""The moves to and from a stop are made earlier or later together."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import small, small_either_way
from tusp_core.solver.kernel.state.move_list import shift, train_move_after, train_move_before
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def visit_shift(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    leaving = train_move_after(plan, plan.moves[index], index)
    if plan.moves[index].kind != SHUNT or plan.moves[leaving].kind != SHUNT:
        return False
    step = small_either_way(dice) * small(dice)
    if step > 0 and leaving + step < train_move_after(plan, plan.moves[leaving], leaving):
        shift(plan, leaving, leaving + step, proposal.spare)
        shift(plan, index, index + step, proposal.spare)
        return True
    if step < 0 and index + step > train_move_before(plan, plan.moves[index], index):
        shift(plan, index, index + step, proposal.spare)
        shift(plan, leaving, leaving + step, proposal.spare)
        return True
    return False
