"""Two units of one subtype trade all their later moves (thesis 4.6.4)."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.trading import pick_cut, pick_peer, trade_from
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import last_move
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def train_unit_swap(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    unit = any_unit(dice, plan.moves[index])
    cut = pick_cut(proposal, unit, index)
    peer = pick_peer(problem, proposal, unit, cut)
    if peer == NONE:
        return False
    if chance(dice, 0.4):
        cut = min(last_move(plan, unit), last_move(plan, peer))
    trade_from(problem, plan, cut, unit, peer)
    return True
