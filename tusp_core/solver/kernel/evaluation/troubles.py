"""Marks the subjects that have a conflict or a risk, so that their urgency can be raised."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.bits import has_bit, track_of
from tusp_core.solver.kernel.state.cost_kinds import LATE_DEPARTURE, OVERFLOW, UNDONE_TASK
from tusp_core.solver.kernel.state.plan import DEPARTURE
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.search import Search
from tusp_core.solver.kernel.state.subjects import subject_of_track


@compiled
def mark_troubles(problem: Problem, search: Search) -> None:
    """Right after a whole pass over the current plan."""
    current = search.proposal.current
    search.subject_count = subject_of_track(problem, problem.track_count)
    for subject in range(search.subject_count):
        search.troubles[subject] = 0
    for number in range(current.troubled_count):
        move = current.plan.moves[current.troubled[number]]
        outcome = current.outcomes[current.troubled[number]]
        undone = outcome.troubles & (1 << UNDONE_TASK)
        others = outcome.troubles - undone
        if outcome.is_at_risk:
            others |= 1 << LATE_DEPARTURE
        search.troubles[outcome.subject] |= others
        if has_bit(others, OVERFLOW):
            search.troubles[subject_of_track(problem, track_of(move.target))] |= 1 << OVERFLOW
        for place in range(move.size):
            unit = move.units[place]
            if move.kind != DEPARTURE:
                search.troubles[unit] |= others
            if search.run.now.units[unit].todo:
                search.troubles[unit] |= undone
