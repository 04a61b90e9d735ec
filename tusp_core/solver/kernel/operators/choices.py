"""The random choices that operators share: which move, which place in the list, which track."""

from tusp_core.solver.kernel.evaluation.routing import empty_yard_route
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import Dice, below, between, chance, small, uniform
from tusp_core.solver.kernel.state.bits import end_of, lowest_bit, other_end, track_of
from tusp_core.solver.kernel.state.limits import NEVER, NONE
from tusp_core.solver.kernel.state.move_list import (
    begins_a_stop,
    move_after,
    move_before,
    train_length,
    train_move_after,
)
from tusp_core.solver.kernel.state.plan import Move, Solution
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal

ATTEMPTS = 6
AIMED_AT_CONFLICTS = 0.8  # of the proposals
AIMED_AT_CONCESSIONS = 0.5
AMPLE_PAUSE = 900  # seconds, in which nearly any move fits


@compiled
def any_unit(dice: Dice, move: Move) -> int:
    return move.units[below(dice, move.size)]


@compiled
def pick_trouble(proposal: Proposal) -> int:
    """A troubled move to aim at, or NONE."""
    current = proposal.current
    share = AIMED_AT_CONFLICTS if current.tally.conflicts else AIMED_AT_CONCESSIONS
    if not current.troubled_count or not chance(proposal.dice, share):
        return NONE
    return current.troubled[below(proposal.dice, current.troubled_count)]


@compiled
def _pick_beside(proposal: Proposal, unit: int, moment: int) -> int:
    """A move that brings or takes away any train that stands on this unit's track at this place in the list."""
    plan = proposal.current.plan
    found = move_before(plan, unit, moment)
    if found == NONE:
        return NONE
    track = track_of(plan.moves[found].target)
    count = 0
    for coming in range(moment):
        if track_of(plan.moves[coming].target) == track and begins_a_stop(plan.moves[coming]):
            leaving = train_move_after(plan, plan.moves[coming], coming)
            if leaving > moment:
                count += 1
                if chance(proposal.dice, 1 / count):
                    found = coming if chance(proposal.dice, 0.7) else leaving
    return found


@compiled
def pick_move(proposal: Proposal) -> int:
    """A move in or around the trouble that the proposal aims at; without one, any move."""
    dice = proposal.dice
    plan = proposal.current.plan
    aim = proposal.aim
    if aim == NONE:
        return below(dice, plan.count)
    culprit = proposal.current.outcomes[aim].culprit
    draw = uniform(dice)
    if draw < 0.2:
        index = move_before(plan, any_unit(dice, plan.moves[aim]), aim)
    elif draw >= 0.75:
        index = aim
    elif culprit == NONE:
        index = aim - small(dice)
    elif draw < 0.45:
        index = move_before(plan, culprit, aim)
    elif draw < 0.57:
        index = move_after(plan, culprit, aim)
    else:
        index = _pick_beside(proposal, culprit, aim)
    return index if 0 <= index < plan.count else aim


@compiled
def stop_at(proposal: Proposal, index: int) -> int:
    """The move that begins a stop: this one, or for a departure one that brought its units. NONE if there is none."""
    plan = proposal.current.plan
    if begins_a_stop(plan.moves[index]):
        return index
    return move_before(plan, any_unit(proposal.dice, plan.moves[index]), index)


@compiled
def place_at_time(current: Solution, time: int, lowest: int, highest: int) -> int:
    """The first index in this range whose move starts at this time or later."""
    while lowest < highest and current.outcomes[lowest].start < time:
        lowest += 1
    return lowest


@compiled
def _pause_before(current: Solution, index: int) -> int:
    if not 0 < index < current.plan.count:
        return AMPLE_PAUSE
    return min(AMPLE_PAUSE, current.outcomes[index].start - current.outcomes[index - 1].end)


@compiled
def _pick_pause(proposal: Proposal, lowest: int, highest: int) -> int:
    """Of a few indexes in this range, the one before which there is most time for another move."""
    best = between(proposal.dice, lowest, highest)
    for _ in range(below(proposal.dice, 4)):
        other = between(proposal.dice, lowest, highest)
        if _pause_before(proposal.current, other) > _pause_before(proposal.current, best):
            best = other
    return best


@compiled
def pick_place(proposal: Proposal, after: int, before: int) -> int:
    """An index to insert a move at, between two moves of its train."""
    dice = proposal.dice
    current = proposal.current
    lowest = after + 1
    if after != NONE and current.outcomes[after].served and chance(dice, 0.9):
        lowest = max(lowest, place_at_time(current, current.outcomes[after].ready, lowest, before) - 1)
    draw = uniform(dice)
    if draw < 0.3 and lowest <= proposal.aim <= before:
        return max(lowest, proposal.aim + 1 - small(dice))
    if draw < 0.5:
        return min(before, lowest + small(dice) - 1)
    return _pick_pause(proposal, lowest, before)


@compiled
def _drive_time(problem: Problem, origin_track: int, target: int) -> int:
    quickest = NEVER
    for side in range(2):
        route = empty_yard_route(problem, end_of(origin_track, side), target).route
        quickest = min(quickest, route.seconds + route.reversals * problem.usual_reversal_time)
    return quickest


@compiled
def pick_berth(problem: Problem, dice: Dice, origin_track: int, length: int, tasks: int) -> int:
    """A track end for a train of this length: one that offers the first of these tasks, or else for parking."""
    berths = problem.serving[lowest_bit(tasks)] if tasks else problem.parking
    if not berths.count:
        return NONE
    berth = NONE
    for _ in range(ATTEMPTS):
        berth = berths.ends[below(dice, berths.count)]
        if problem.tracks[track_of(berth)].length >= length:
            break
    seconds = _drive_time(problem, origin_track, berth)
    other_is_nearer = _drive_time(problem, origin_track, other_end(berth)) < seconds
    return other_end(berth) if other_is_nearer and (seconds == NEVER or chance(dice, 0.6)) else berth


@compiled
def pick_berth_for(problem: Problem, proposal: Proposal, index: int, tasks: int) -> int:
    """Another target for the move at this index."""
    length = train_length(problem, proposal.candidate.moves[index])
    return pick_berth(problem, proposal.dice, proposal.current.outcomes[index].origin, length, tasks)


@compiled
def maybe_other_end(dice: Dice, berth: int, probability: float) -> int:
    return other_end(berth) if chance(dice, probability) else berth
