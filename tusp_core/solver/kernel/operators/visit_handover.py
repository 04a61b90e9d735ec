"""A train gives its turn at a facility to one that would have gone without."""

from tusp_core.solver.kernel.operators.choices import ATTEMPTS, any_unit
from tusp_core.solver.kernel.operators.trading import is_present
from tusp_core.solver.kernel.operators.visits import cancel_visit, insert_visit, unoffered_tasks, visit_of
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import below, chance
from tusp_core.solver.kernel.state.bits import lowest_bit
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import add_unit, move_before, shunt_like, start_shunt
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def _pick_heir(problem: Problem, proposal: Proposal, visit: int, tasks: int) -> int:
    plan = proposal.candidate
    for _ in range(ATTEMPTS):
        unit = below(proposal.dice, problem.unit_count)
        needs_it = problem.units[unit].tasks & tasks != 0
        if needs_it and is_present(plan, unit, visit) and unoffered_tasks(problem, plan, unit) & tasks:
            return unit
    return NONE


@compiled
def visit_handover(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    outcomes = proposal.current.outcomes
    visit = visit_of(proposal, any_unit(dice, plan.moves[index]), index)
    if visit == NONE:
        return False
    tasks = outcomes[visit].served
    heir = _pick_heir(problem, proposal, visit, tasks)
    if heir == NONE:
        return False
    train = proposal.other_spare
    start_shunt(train, plan.moves[visit].target)
    add_unit(train, heir)
    coming = move_before(plan, heir, visit)
    if coming != NONE and chance(dice, 0.5):
        shunt_like(train, plan.moves[coming], train.target)
    cancel_visit(problem, proposal, visit)
    place = min(visit + below(dice, 2), plan.count - 1)
    return insert_visit(problem, proposal, train, lowest_bit(tasks), place)
