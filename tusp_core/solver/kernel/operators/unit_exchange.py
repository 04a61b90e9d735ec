"""A unit is taken out of the plan, and either put back afresh or replaced by one that was out."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.presence import bring_in, call_the_roll, leave_out, pick_absent_unit
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def unit_exchange(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    call_the_roll(problem, plan, proposal.roll)
    absent = pick_absent_unit(problem, dice, proposal.roll)
    unit = any_unit(dice, plan.moves[index])
    if not leave_out(problem, plan, unit, proposal.spare):
        return False
    return bring_in(problem, proposal, absent if absent != NONE and chance(dice, 0.7) else unit)
