"""Two trains trade their turns at a kind of facility (thesis 4.6.3)."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.visits import visit_of
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance, small
from tusp_core.solver.kernel.runtime.records import copy_record
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import train_move_after
from tusp_core.solver.kernel.state.plan import SHUNT, Move, MoveList
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def _trade_places(plan: MoveList, index: int, other_index: int, spare: Move) -> None:
    copy_record(spare, plan.moves[index])
    copy_record(plan.moves[index], plan.moves[other_index])
    copy_record(plan.moves[other_index], spare)


@compiled
def _pick_rival(proposal: Proposal, visit: int) -> int:
    """A shunting move for the same task, a few turns earlier or later; NONE if there is none."""
    current = proposal.current
    step = 1 if chance(proposal.dice, 0.5) else -1
    turns = small(proposal.dice)
    other = visit
    while turns:
        other += step
        if not 0 <= other < current.plan.count:
            return NONE
        if current.plan.moves[other].kind == SHUNT and current.outcomes[other].served & current.outcomes[visit].served:
            turns -= 1
    return other


@compiled
def resource_order_swap(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    visit = visit_of(proposal, any_unit(dice, plan.moves[index]), index)
    if visit == NONE or plan.moves[visit].kind != SHUNT:
        return False
    other = _pick_rival(proposal, visit)
    if other == NONE:
        return False
    leaving = train_move_after(plan, plan.moves[visit], visit)
    other_leaving = train_move_after(plan, plan.moves[other], other)
    if leaving == other or other_leaving == visit:
        return False
    if plan.moves[leaving].kind == SHUNT and plan.moves[other_leaving].kind == SHUNT:
        _trade_places(plan, leaving, other_leaving, proposal.spare)
    plan.moves[visit].target, plan.moves[other].target = plan.moves[other].target, plan.moves[visit].target
    _trade_places(plan, visit, other, proposal.spare)
    return True
