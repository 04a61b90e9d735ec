"""Two stops that overlap in time trade tracks (thesis 4.6.2)."""

from tusp_core.solver.kernel.operators.choices import ATTEMPTS, stop_at
from tusp_core.solver.kernel.operators.partners import send_partners
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import below, between, chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import begins_a_stop, move_before, train_move_after
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def parking_swap(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    outcomes = proposal.current.outcomes
    index = stop_at(proposal, index)
    if index == NONE:
        return False
    move = plan.moves[index]
    moment = between(dice, index + 1, train_move_after(plan, move, index))
    for _ in range(ATTEMPTS):
        other_index = move_before(plan, below(dice, problem.unit_count), moment)
        if other_index == NONE or not begins_a_stop(plan.moves[other_index]):
            continue
        other = plan.moves[other_index]
        if other.target != move.target and outcomes[other_index].served == outcomes[index].served:
            berth, other_berth = other.target, move.target
            if chance(dice, 0.4):
                send_partners(proposal, index, berth)
                send_partners(proposal, other_index, other_berth)
            move.target, other.target = berth, other_berth
            return True
    return False
