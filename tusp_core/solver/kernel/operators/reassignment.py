"""A stop gets another track or entry side; a service visit mostly another facility (thesis 4.6.2 and 4.6.3)."""

from tusp_core.solver.kernel.operators.choices import pick_berth_for, stop_at
from tusp_core.solver.kernel.operators.partners import send_partners
from tusp_core.solver.kernel.operators.room import pick_berth_with_room
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.bits import end_of
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import train_move_after
from tusp_core.solver.kernel.state.plan import ARRIVAL, Move
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def _gateway_berth(problem: Problem, move: Move) -> int:
    """The berth that lets an arrival stay on its gateway, or NONE."""
    if move.kind != ARRIVAL or not problem.gateway_stops:
        return NONE
    event = problem.events[move.event]
    return end_of(event.track, 1 - event.yard_side) if problem.tracks[event.track].parking else NONE


@compiled
def reassignment(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    index = stop_at(proposal, index)
    if index == NONE:
        return False
    move = plan.moves[index]
    outcome = proposal.current.outcomes[index]
    if outcome.served and chance(dice, 0.9):
        berth = pick_berth_for(problem, proposal, index, outcome.served)
    else:
        leaving = train_move_after(plan, move, index)
        berth = pick_berth_with_room(problem, proposal, outcome.origin, outcome.length, index, leaving)
    if _gateway_berth(problem, move) != NONE and chance(dice, 0.2):
        berth = _gateway_berth(problem, move)
    if berth == NONE:
        return False
    move.target = berth
    if chance(dice, 0.4):
        send_partners(proposal, index, berth)
    return True
