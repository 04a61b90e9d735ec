"""Finds a parking track that has room for a train during a part of the current plan."""

from tusp_core.solver.kernel.operators.choices import ATTEMPTS, pick_berth
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.dice import chance
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import begins_a_stop
from tusp_core.solver.kernel.state.plan import ARRIVAL
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal

HEEDLESS = 0.1  # of the choices: to over-fill a track may be the first step in pushing another train off it


@hot
def _follow_move(proposal: Proposal, index: int) -> None:
    move = proposal.current.plan.moves[index]
    outcome = proposal.current.outcomes[index]
    if move.kind != ARRIVAL:
        proposal.room.free[outcome.origin] += outcome.length
    if begins_a_stop(move):
        proposal.room.free[track_of(move.target)] -= outcome.length


@compiled
def measure_room(problem: Problem, proposal: Proposal, first: int, last: int) -> None:
    """Notes each track's least free length from just before the first move until just before the last."""
    room = proposal.room
    for track in range(problem.track_count):
        room.free[track] = problem.tracks[track].length - problem.opening.tracks[track].used
    for index in range(first):
        _follow_move(proposal, index)
    for track in range(problem.track_count):
        room.least_free[track] = room.free[track]
    for index in range(first, last):
        _follow_move(proposal, index)
        track = track_of(proposal.current.plan.moves[index].target)
        room.least_free[track] = min(room.least_free[track], room.free[track])


@compiled
def pick_berth_with_room(problem: Problem, proposal: Proposal, origin: int, length: int, first: int, last: int) -> int:
    """For a stop between these places in the list. If a few tries find no room, it is any berth for parking."""
    berth = pick_berth(problem, proposal.dice, origin, length, 0)
    if berth == NONE or chance(proposal.dice, HEEDLESS):
        return berth
    measure_room(problem, proposal, first, last)
    for _ in range(ATTEMPTS - 1):
        if track_of(berth) != origin and proposal.room.least_free[track_of(berth)] >= length:
            break
        berth = pick_berth(problem, proposal.dice, origin, length, 0)
    return berth
