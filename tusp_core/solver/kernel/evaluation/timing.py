"""When a move starts (thesis 4.5)."""

from tusp_core.solver.kernel.evaluation.site_rules import wait_for_path
from tusp_core.solver.kernel.evaluation.straying import charge_changes
from tusp_core.solver.kernel.rules.changing_ends import faces_way_out_at
from tusp_core.solver.kernel.rules.drivers import occupy_driver, pick_driver
from tusp_core.solver.kernel.rules.punctuality import charge_delay, charge_lateness
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import CROSSING, LATE_PIN
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER, NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, SHUNT, Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem, Route
from tusp_core.solver.kernel.state.run import Run, Train, Way


@compiled
def _has_own_crew(problem: Problem, move: Move) -> bool:
    return problem.staff.own_crews and move.kind != SHUNT


@hot
def can_leave_at(problem: Problem, run: Run, move: Move, side: int) -> int:
    """At the soonest: its driver may yet have to walk there, and its path to come free."""
    ready = max(run.train.ready, move.held_until, faces_way_out_at(run.train, side), problem.staff.earliest)
    return ready if _has_own_crew(problem, move) else max(ready, run.now.clock.driver_free)


@hot
def duration_of(train: Train, route: Route) -> int:
    return route.seconds + route.reversals * train.reversal_time


@hot
def _wait_for_driver(
    problem: Problem, run: Run, move: Move, way: Way, start: int, seconds: int, outcome: Outcome
) -> int:
    """Until a driver is there at a time when the path is free as well."""
    if run.note.is_contested:
        charge(run, outcome, LATE_PIN, problem.weights.late_arrival, NONE)
    while True:
        outcome.driver, possible = pick_driver(problem, run, run.note.driver, start, seconds)
        if possible == NEVER:
            charge(run, outcome, CROSSING, problem.weights.crossing, NONE)
            return start
        if possible == start or not problem.rules.closure_count:
            return possible
        start = wait_for_path(problem, run, move, way, possible, seconds)


@hot
def schedule(problem: Problem, run: Run, move: Move, way: Way, seconds: int, outcome: Outcome) -> None:
    due = LONG_AGO
    if move.kind == ARRIVAL:
        due = problem.events[move.event].time
    elif move.kind == DEPARTURE:
        due = problem.events[move.event].time - seconds
    start = max(due, can_leave_at(problem, run, move, way.side))
    if problem.rules.follows_paths:
        start = wait_for_path(problem, run, move, way, start, seconds)
    outcome.driver = 0
    if problem.staff.matters:
        stays_on_gateway = way.route.seconds == NEVER and not seconds
        if stays_on_gateway or _has_own_crew(problem, move):
            outcome.driver = NONE
        else:
            start = _wait_for_driver(problem, run, move, way, start, seconds, outcome)
    if move.kind != SHUNT:
        charge_delay(problem, run, move, outcome, start - due)
        if not problem.concessions.allowed and not run.log.enabled:
            # On the way to a valid plan, a delay is paid for once and the clock put back, so that it hides nothing.
            start = due
    elif run.note.timed_for != NEVER:
        charge_lateness(problem, run, outcome, LATE_PIN, start - run.note.timed_for)
    if run.note.known_start != NEVER:
        charge_changes(problem, run, move, start, seconds)
    outcome.start, outcome.end = start, start + seconds
    if outcome.driver != NONE:
        occupy_driver(problem, run, outcome.driver, start, start + seconds, track_of(move.target))
