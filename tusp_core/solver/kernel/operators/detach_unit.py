"""A unit stays behind, or makes a move on its own."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.partners import go_alone
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import drop_unit
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def detach_unit(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    move = plan.moves[index]
    if move.kind != SHUNT or move.size == 1:
        return False
    unit = any_unit(dice, move)
    if chance(dice, 0.3):
        drop_unit(move, unit)
        return True
    return go_alone(problem, proposal, index, unit, chance(dice, 0.6)) != NONE
