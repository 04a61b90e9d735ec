"""A unit is turned away, or a whole train. The positions that they would have filled stay unfilled."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.presence import leave_out
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import shunt_like
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def turn_away(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    train = proposal.other_spare
    shunt_like(train, plan.moves[index], NONE)
    if chance(dice, 0.7):
        return leave_out(problem, plan, any_unit(dice, train), proposal.spare)
    for place in range(train.size):  # noqa: SIM110 - numba has no generator expressions
        if not leave_out(problem, plan, train.units[place], proposal.spare):
            return False
    return True
