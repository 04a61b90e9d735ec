"""When a move starts (thesis 4.5)."""

from tusp_core.solver.kernel.evaluation.site_rules import wait_for_path
from tusp_core.solver.kernel.evaluation.straying import charge_retiming
from tusp_core.solver.kernel.rules.changing_ends import faces_way_out_at
from tusp_core.solver.kernel.rules.drivers import occupy_driver
from tusp_core.solver.kernel.rules.paths import list_sections
from tusp_core.solver.kernel.rules.punctuality import charge_delay, runs_true_clock
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, SHUNT, Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem, Route
from tusp_core.solver.kernel.state.run import Run, Train, Way


@compiled
def can_leave_at(run: Run, move: Move, side: int) -> int:
    return max(run.now.clock.driver_free, run.train.ready, move.held_until, faces_way_out_at(run.train, side))


@compiled
def duration_of(train: Train, route: Route) -> int:
    return route.seconds + route.reversals * train.reversal_time


@hot
def schedule(problem: Problem, run: Run, move: Move, way: Way, seconds: int, outcome: Outcome) -> None:
    due = LONG_AGO
    if move.kind == ARRIVAL:
        due = problem.events[move.event].time
    elif move.kind == DEPARTURE:
        due = problem.events[move.event].time - seconds
    start = max(due, can_leave_at(run, move, way.side))
    if problem.rules.follows_paths:
        list_sections(problem, run, way.path, way.sections)
        start = wait_for_path(problem, run, move, way.sections, start, seconds)
    if move.kind != SHUNT:
        charge_delay(problem, run, move, outcome, start - due)
        if not runs_true_clock(problem, run) and not run.log.enabled:
            start = due
    elif move.known_start != NEVER:
        charge_retiming(problem, run, start - move.known_start)
    outcome.start, outcome.end = start, start + seconds
    occupy_driver(problem, run, start, start + seconds)
