"""What a conflict's urgency is held against: a unit, a departure or a track, numbered in that order.

It is whatever the search cannot swap for another. If an over-full track were held against the unit that came last, a
late departure against its units, or an undone task against its departure, then trading a unit for its like would shed
the urgency and mend nothing.
"""

from tusp_core.solver.kernel.runtime.compiler import hot
from tusp_core.solver.kernel.state.limits import MAX_EVENTS, MAX_TRACKS, MAX_UNITS
from tusp_core.solver.kernel.state.plan import DEPARTURE, Move
from tusp_core.solver.kernel.state.problem import Problem

MAX_SUBJECTS = MAX_UNITS + MAX_EVENTS + MAX_TRACKS


@hot
def subject_of_move(problem: Problem, move: Move) -> int:
    return problem.unit_count + move.event if move.kind == DEPARTURE else move.units[0]


@hot
def subject_of_track(problem: Problem, track: int) -> int:
    return problem.unit_count + problem.event_count + track
