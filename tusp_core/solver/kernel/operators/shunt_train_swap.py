"""Two trains of the same subtypes trade all their later moves (thesis 4.6.4)."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.trading import is_present, pick_cut, pick_peer, trade_from
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import add_unit, carries, move_after, start_shunt
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def shunt_train_swap(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    unit = any_unit(dice, plan.moves[index])
    cut = pick_cut(proposal, unit, index)
    peer = pick_peer(problem, proposal, unit, cut)
    if peer == NONE:
        return False
    train = proposal.current.plan.moves[move_after(plan, unit, cut - 1)]
    other = proposal.current.plan.moves[move_after(plan, peer, cut - 1)]
    if train.size != other.size or carries(train, peer):
        return False
    traded = proposal.spare
    start_shunt(traded, NONE)
    for place in range(train.size):
        unit = train.units[place]
        for other_place in range(other.size):
            peer = other.units[other_place]
            if problem.units[peer].subtype == problem.units[unit].subtype and add_unit(traded, peer):
                if not is_present(plan, unit, cut) or not is_present(plan, peer, cut):
                    return False
                trade_from(problem, plan, cut, unit, peer)
                break
    return traded.size == train.size
