"""By which end a train leaves its track, and along which route."""

from tusp_core.solver.kernel.evaluation.path_cache import has_its_path, keep_standstill
from tusp_core.solver.kernel.evaluation.routing import CROSSING_SECONDS, UNREACHED, empty_yard_route, find_route
from tusp_core.solver.kernel.evaluation.timing import can_leave_at, duration_of
from tusp_core.solver.kernel.rules.composition import is_in_order
from tusp_core.solver.kernel.runtime.compiler import hot
from tusp_core.solver.kernel.runtime.records import copy_record
from tusp_core.solver.kernel.state.bits import end_of
from tusp_core.solver.kernel.state.limits import NEVER, A, B
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, Move
from tusp_core.solver.kernel.state.problem import Problem, Route
from tusp_core.solver.kernel.state.run import Run, Way


@hot
def _best_score_possible(problem: Problem, run: Run, move: Move, side: int) -> int:
    train = run.train
    route = empty_yard_route(problem, end_of(train.track, side), move.target).route
    if route.seconds == NEVER or (move.kind == ARRIVAL and side != problem.events[move.event].yard_side):
        return UNREACHED
    return train.blockers[side] * CROSSING_SECONDS + can_leave_at(problem, run, move, side) + route.seconds


@hot
def _score(problem: Problem, run: Run, move: Move, side: int, route: Route) -> int:
    train = run.train
    faults = train.blockers[side] + route.crossings
    order_matters = move.kind == DEPARTURE and train.size > 1  # on a loop, the way out decides the order
    if order_matters and not is_in_order(problem, train, problem.events[move.event], route.mirrors):
        faults += 1
    return faults * CROSSING_SECONDS + can_leave_at(problem, run, move, side) + duration_of(train, route)


@hot
def clear_way(problem: Problem, run: Run, way: Way, side: int) -> None:
    """Makes it a way that leads nowhere."""
    way.side = side
    way.route.seconds = NEVER
    way.route.reversals = 0
    way.route.crossings = 0
    way.route.mirrors = False
    if problem.rules.follows_paths:
        keep_standstill(run.cache, way.route, run.train.track)


@hot
def choose_way(problem: Problem, run: Run, move: Move, way: Way) -> None:
    """The side that gives the fewest faults, and then the earliest end."""
    clear_way(problem, run, way, A)
    bounds = (_best_score_possible(problem, run, move, A), _best_score_possible(problem, run, move, B))
    likely = B if bounds[B] < bounds[A] else A
    best = UNREACHED
    for side in (likely, 1 - likely):
        if bounds[side] < best:
            route = find_route(problem, run, end_of(run.train.track, side), move.target)
            score = _score(problem, run, move, side, route)
            if score < best:
                best = score
                way.side = side
                copy_record(way.route, route)
    if problem.rules.follows_paths and best < UNREACHED and not has_its_path(run.cache, way.route):
        find_route(problem, run, end_of(run.train.track, way.side), move.target)  # the other side's took its slot
