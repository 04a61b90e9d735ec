"""Units of one subtype trade all their moves from some moment on."""

from tusp_core.solver.kernel.operators.choices import ATTEMPTS
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import below, between, chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import last_move, move_after, move_before
from tusp_core.solver.kernel.state.plan import ARRIVAL, MoveList
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def trade_from(problem: Problem, plan: MoveList, cut: int, unit: int, other: int) -> None:
    """Units that are pinned to different departures trade only their way there."""
    end = plan.count
    if problem.units[unit].match != problem.units[other].match:
        end = min(last_move(plan, unit), last_move(plan, other))
    for index in range(cut, end):
        move = plan.moves[index]
        for place in range(move.size):
            if move.units[place] == unit:
                move.units[place] = other
            elif move.units[place] == other:
                move.units[place] = unit


@compiled
def is_present(plan: MoveList, unit: int, cut: int) -> bool:
    following = move_after(plan, unit, cut - 1)
    return following < plan.count and plan.moves[following].kind != ARRIVAL


@compiled
def pick_peer(problem: Problem, proposal: Proposal, number: int, cut: int) -> int:
    unit = problem.units[number]
    for _ in range(ATTEMPTS):
        peer = problem.peers[unit.first_peer + below(proposal.dice, unit.peer_count)]
        if peer != number and is_present(proposal.candidate, peer, cut):
            return peer
    return NONE


@compiled
def pick_cut(proposal: Proposal, unit: int, index: int) -> int:
    """A moment in the stop before or after this move."""
    plan = proposal.candidate
    following = move_after(plan, unit, index)
    if plan.moves[index].kind == ARRIVAL or (following < plan.count and chance(proposal.dice, 0.5)):
        return between(proposal.dice, index + 1, following)
    return between(proposal.dice, move_before(plan, unit, index) + 1, index)
