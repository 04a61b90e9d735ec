"""Finding, cancelling and adding a train's visit to a facility."""

from tusp_core.solver.kernel.operators.choices import (
    maybe_other_end,
    pick_berth,
    pick_berth_for,
    pick_place,
    place_at_time,
)
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import between, chance, small
from tusp_core.solver.kernel.state.bits import lowest_bit, track_of, without
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import (
    begins_a_stop,
    carries,
    delete,
    insert,
    last_move,
    move_after,
    shunt_like,
    train_length,
    train_move_after,
    train_move_before,
)
from tusp_core.solver.kernel.state.plan import SHUNT, Move, MoveList
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def visit_of(proposal: Proposal, unit: int, index: int) -> int:
    """This move if it leads to a service, or else any of the unit's that does; NONE if it has none."""
    current = proposal.current
    if current.outcomes[index].served:
        return index
    found = NONE
    count = 0
    for other in range(current.plan.count):
        if current.outcomes[other].served and carries(current.plan.moves[other], unit):
            count += 1
            if chance(proposal.dice, 1 / count):
                found = other
    return found


@compiled
def unoffered_tasks(problem: Problem, plan: MoveList, unit: int) -> int:
    offered = 0
    for index in range(plan.count):
        move = plan.moves[index]
        if begins_a_stop(move) and carries(move, unit):
            offered |= without(problem.tracks[track_of(move.target)].offers, move.skips)
    return without(problem.units[unit].tasks, offered)


@compiled
def cancel_visit(problem: Problem, proposal: Proposal, visit: int) -> None:
    plan = proposal.candidate
    move = plan.moves[visit]
    leaving = train_move_after(plan, move, visit)
    onward = plan.moves[leaving]
    if onward.kind == SHUNT and onward.size == move.size and (move.kind != SHUNT or chance(proposal.dice, 0.5)):
        move.target = onward.target
        delete(plan, leaving)
    elif move.kind != SHUNT:
        berth = pick_berth_for(problem, proposal, visit, 0)
        if berth != NONE:
            move.target = berth
    if move.kind == SHUNT:
        delete(plan, visit)


@compiled
def _track_after(problem: Problem, plan: MoveList, unit: int, index: int) -> int:
    return problem.units[unit].start_track if index == NONE else track_of(plan.moves[index].target)


@compiled
def insert_visit(problem: Problem, proposal: Proposal, train: Move, task: int, place: int) -> bool:
    """Make the train's move to a facility at this place in the list, and go on or back when the work is done."""
    dice = proposal.dice
    plan = proposal.candidate
    after = train_move_before(plan, train, place)
    before = train_move_after(plan, train, place - 1)
    done_at = proposal.current.outcomes[place].start
    for member in range(train.size):
        done_at += problem.units[train.units[member]].work[task]
    done = place_at_time(proposal.current, done_at, place, before) + small(dice) - 1
    if done < before or chance(dice, 0.3):
        back = pick_berth(problem, dice, track_of(train.target), train_length(problem, train), 0)
        if after != NONE and chance(dice, 0.5):
            back = maybe_other_end(dice, plan.moves[after].target, 0.7)
        shunt_like(proposal.spare, train, back)
        if back == NONE or not insert(plan, min(done, before), proposal.spare):
            return False
    return insert(plan, place, train)


@compiled
def add_visit(problem: Problem, proposal: Proposal, train: Move, tasks: int) -> bool:
    """Take the train from any one of its stops to a facility for the first of these tasks."""
    plan = proposal.candidate
    unit = train.units[0]
    first = move_after(plan, unit, NONE) if problem.units[unit].start_track == NONE else NONE
    moment = between(proposal.dice, first + 1, last_move(plan, unit))
    after = train_move_before(plan, train, moment)
    before = train_move_after(plan, train, moment - 1)
    origin = _track_after(problem, plan, unit, after)
    train.target = pick_berth(problem, proposal.dice, origin, train_length(problem, train), tasks)
    if train.target == NONE:
        return False
    return insert_visit(problem, proposal, train, lowest_bit(tasks), pick_place(proposal, after, before))
