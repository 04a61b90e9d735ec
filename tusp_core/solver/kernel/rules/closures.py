"""No train drives over a closed section, or stands on it (thesis 6.2)."""

import numpy as np

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import scramble
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import CLOSED
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import Outcome
from tusp_core.solver.kernel.state.problem import Closure, Problem
from tusp_core.solver.kernel.state.run import Hindrances, Path, Run

LIKELY_DURATION = 900  # a move's time is not known before its route, so closures this near are driven round


@compiled
def _meets(closure: Closure, start: int, end: int) -> bool:
    return closure.start < end and start < closure.end


@compiled
def note_closures(problem: Problem, hindrances: Hindrances, start: int) -> None:
    """Those that a move from about this time on would meet."""
    for index in range(problem.rules.closure_count):
        hindrances.closed[problem.closures[index].section] = False
    for index in range(problem.rules.closure_count):
        closure = problem.closures[index]
        if _meets(closure, start, start + LIKELY_DURATION):
            hindrances.are_any = True
            hindrances.closed[closure.section] = True
            hindrances.key = scramble(hindrances.key + np.uint64(closure.section + 1))


@compiled
def reopen_at(problem: Problem, path: Path, start: int, end: int) -> int:
    """The end of the last closure that this period meets on the path; `start` if it meets none."""
    reopens = start
    for index in range(problem.rules.closure_count):
        closure = problem.closures[index]
        if _meets(closure, start, end):
            for place in range(path.section_count):
                if path.sections[place] == closure.section:
                    reopens = max(reopens, closure.end)
    return reopens


@compiled
def charge_closed_stop(problem: Problem, run: Run, outcome: Outcome, until: int) -> None:
    """For the stop that the moving train has made on its track."""
    train = run.train
    for index in range(problem.rules.closure_count):
        closure = problem.closures[index]
        if closure.section == train.track:
            for place in range(train.size):
                if _meets(closure, run.now.units[train.units[place]].entered, until):
                    charge(run, outcome, CLOSED, problem.weights.overflow, NONE)
                    return
