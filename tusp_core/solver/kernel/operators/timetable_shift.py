"""An arrival or a departure is made earlier or later among the other moves, so that another train is late instead."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import small_either_way
from tusp_core.solver.kernel.state.move_list import shift, train_move_after, train_move_before
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def timetable_shift(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    move = plan.moves[index]
    if move.kind != ARRIVAL and move.kind != DEPARTURE:
        return False
    new_index = index + small_either_way(dice)
    if not train_move_before(plan, move, index) < new_index < train_move_after(plan, move, index):
        return False
    shift(plan, index, new_index, proposal.spare)
    return True
