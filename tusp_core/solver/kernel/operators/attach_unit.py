"""The unit beside a train comes along on a move, mostly instead of making its own next one."""

from tusp_core.solver.kernel.operators.partners import pick_neighbour
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import add_unit, leave_move, move_after
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def attach_unit(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    unit = pick_neighbour(problem, proposal, index)
    if unit == NONE or not add_unit(plan.moves[index], unit):
        return False
    own = move_after(plan, unit, index)
    if own < plan.count and plan.moves[own].kind == SHUNT and chance(dice, 0.7):
        leave_move(plan, own, unit)
    return True
