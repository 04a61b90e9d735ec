"""A unit that was turned away or left over gets a place in a train after all."""

from tusp_core.solver.kernel.operators.presence import bring_in, call_the_roll, pick_absent_unit
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def take_in(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    call_the_roll(problem, plan, proposal.roll)
    unit = pick_absent_unit(problem, dice, proposal.roll)
    return unit != NONE and bring_in(problem, proposal, unit)
