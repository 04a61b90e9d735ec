"""The unit beside a train drops its own shunting moves and joins that train's, until either leaves."""

from tusp_core.solver.kernel.operators.partners import pick_neighbour
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import add_unit, carries, delete, drop_unit
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def travel_together(problem: Problem, proposal: Proposal, index: int) -> bool:
    plan = proposal.candidate
    unit = pick_neighbour(problem, proposal, index)
    if unit == NONE:
        return False
    leader = plan.moves[index].units[0]
    while True:
        move = plan.moves[index]
        if move.kind != SHUNT and (carries(move, unit) or carries(move, leader)):
            return True
        if carries(move, leader):
            add_unit(move, unit)
        elif carries(move, unit):
            if move.size == 1:
                delete(plan, index)
                continue
            drop_unit(move, unit)
        index += 1
