"""From a move on, a unit makes all its shunting moves on its own."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.partners import go_alone
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import move_after
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def part_ways(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    if plan.moves[index].size == 1:
        return False
    unit = any_unit(dice, plan.moves[index])
    while index < plan.count:
        if plan.moves[index].kind == SHUNT and plan.moves[index].size > 1:
            index = go_alone(problem, proposal, index, unit, chance(dice, 0.5))
            if index == NONE:
                return False
        index = move_after(plan, unit, index)
    return True
