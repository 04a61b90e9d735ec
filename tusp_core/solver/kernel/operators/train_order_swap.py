"""A service visit is put elsewhere in the train's day, or added for a task that is left undone (thesis 4.6.3)."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.visits import add_visit, cancel_visit, unoffered_tasks, visit_of
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.bits import without_lowest_bit
from tusp_core.solver.kernel.state.cost_kinds import UNDONE_TASK
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import add_unit, shunt_like, start_shunt
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def train_order_swap(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    outcomes = proposal.current.outcomes
    train = proposal.other_spare
    unit = any_unit(dice, plan.moves[index])
    tally = proposal.current.tally
    undone = unoffered_tasks(problem, plan, unit) if tally.costs[UNDONE_TASK] or tally.price else 0
    if undone:
        while problem.concessions.allowed and without_lowest_bit(undone) and chance(dice, 0.5):
            undone = without_lowest_bit(undone)  # the first task may be skipped for good
        start_shunt(train, NONE)
        add_unit(train, unit)
        if chance(dice, 0.5):
            shunt_like(train, plan.moves[index], NONE)
        return add_visit(problem, proposal, train, undone)
    visit = visit_of(proposal, unit, index)
    if visit == NONE:
        return False
    shunt_like(train, plan.moves[visit], NONE)
    cancel_visit(problem, proposal, visit)
    return add_visit(problem, proposal, train, outcomes[visit].served)
