"""A stop is cut in two by a move; one of the halves is on another track (thesis 4.6.2)."""

from tusp_core.solver.kernel.operators.choices import any_unit, maybe_other_end, pick_place
from tusp_core.solver.kernel.operators.room import pick_berth_with_room
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import below, chance
from tusp_core.solver.kernel.state.bits import end_of
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import (
    add_unit,
    begins_a_stop,
    carries,
    insert,
    move_after,
    move_before,
    shunt_like,
    start_shunt,
    train_length,
    train_move_after,
    train_move_before,
)
from tusp_core.solver.kernel.state.plan import ARRIVAL, REMAIN
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def _stop_elsewhere_first(problem: Problem, proposal: Proposal, index: int) -> bool:
    plan = proposal.candidate
    move = plan.moves[index]
    outcome = proposal.current.outcomes[index]
    onward_at = pick_place(proposal, index, train_move_after(plan, move, index))
    berth = pick_berth_with_room(problem, proposal, outcome.origin, outcome.length, index, onward_at)
    if berth == NONE:
        return False
    shunt_like(proposal.spare, move, move.target)
    move.target = berth
    return insert(plan, onward_at, proposal.spare)


@compiled
def parking_reposition(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    outcomes = proposal.current.outcomes
    move = plan.moves[index]
    if begins_a_stop(move) and chance(dice, 0.3):
        return _stop_elsewhere_first(problem, proposal, index)
    unit = any_unit(dice, move)
    leaving = index
    if move.kind == ARRIVAL or (begins_a_stop(move) and chance(dice, 0.7)):
        leaving = move_after(plan, unit, index)
    coming = move_before(plan, unit, leaving)
    onward = plan.moves[leaving]
    new = proposal.spare
    start_shunt(new, NONE)
    add_unit(new, unit)
    if chance(dice, 0.8):
        takes_all = coming == NONE or chance(dice, 0.2)
        for place in range(onward.size):
            if takes_all or carries(plan.moves[coming], onward.units[place]):
                add_unit(new, onward.units[place])
    new_at = pick_place(proposal, train_move_before(plan, new, leaving), leaving)
    length = train_length(problem, new)
    new.target = pick_berth_with_room(problem, proposal, outcomes[leaving].origin, length, new_at, leaving)
    if new.size < onward.size and chance(dice, 0.5):
        partner = move_before(plan, any_unit(dice, onward), leaving)
        if partner != NONE and partner != coming:
            new.target = maybe_other_end(dice, plan.moves[partner].target, 0.4)
    elif onward.kind == REMAIN and problem.events[onward.event].track != NONE and chance(dice, 0.5):
        new.target = end_of(problem.events[onward.event].track, below(dice, 2))
    return new.target != NONE and insert(plan, new_at, new)
