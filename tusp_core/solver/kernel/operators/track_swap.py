"""Two tracks trade all that stands on them during a stop. The order on each is kept, so few crossings follow."""

from tusp_core.solver.kernel.operators.choices import pick_berth_for, stop_at
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.bits import end_of, other_end, side_of, track_of
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import begins_a_stop, train_move_after
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def track_swap(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    index = stop_at(proposal, index)
    if index == NONE:
        return False
    move = plan.moves[index]
    berth = pick_berth_for(problem, proposal, index, 0)
    track, other_track = track_of(move.target), track_of(berth)
    if berth == NONE or other_track == track:
        return False
    changes_ends = chance(dice, 0.2) and side_of(berth) != side_of(move.target)
    until = train_move_after(plan, move, index)
    follows_on = chance(dice, 0.5)  # the trade lasts until the trains that it has moved are gone too
    for other_index in range(plan.count):
        other = plan.moves[other_index]
        there = track_of(other.target)
        if other_index < until and begins_a_stop(other) and there in (track, other_track):
            leaving = train_move_after(plan, other, other_index)
            if leaving > index:
                traded = end_of(other_track if there == track else track, side_of(other.target))
                other.target = other_end(traded) if changes_ends else traded
                if follows_on:
                    until = max(until, leaving)
    return True
