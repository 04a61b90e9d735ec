"""A train leaves by an end at which it stands first, drives over empty tracks, and reverses where it has room."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import CROSSING
from tusp_core.solver.kernel.state.limits import NEVER, NONE, A
from tusp_core.solver.kernel.state.plan import SHUNT, Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem, Route
from tusp_core.solver.kernel.state.run import Path, Run
from tusp_core.solver.kernel.state.tracks import has_room, is_occupied

NO_WAY_CROSSINGS = 4  # what a move between unconnected tracks counts as


@compiled
def _has_room_beyond(problem: Problem, run: Run, entry: int) -> bool:
    beyond = problem.beyond[entry]
    for index in range(beyond.chain_count):
        chain = beyond.chains[index]
        is_usable = chain.length >= run.train.length
        for place in range(chain.size):
            is_usable &= not is_occupied(run.now, chain.tracks[place])
        if is_usable:
            return True
    return False


@compiled
def obstructs(problem: Problem, run: Run, entry: int, reversing: bool) -> bool:
    if not reversing:
        return is_occupied(run.now, track_of(entry))
    if has_room(problem, run.now, track_of(entry), run.train.length):
        return False
    return not (problem.rules.chain_reversals and _has_room_beyond(problem, run, entry))


@compiled
def reverses_at(problem: Problem, path: Path, step: int) -> bool:
    """Whether the train turns back at the end of this link of its path."""
    return step > 0 and path.left_by[step - 1] == problem.links[path.links[step]].end


@compiled
def count_crossings(problem: Problem, run: Run, path: Path) -> int:
    """By other trains alone; a route's own count includes closures that may turn out not to matter."""
    crossings = 0
    for step in range(1, path.size):
        if obstructs(problem, run, problem.links[path.links[step]].end, reverses_at(problem, path, step)):
            crossings += 1
    return crossings


@hot
def charge_blockers(problem: Problem, run: Run, outcome: Outcome, side: int) -> None:
    blockers = run.train.blockers[side]
    if blockers:
        charge(run, outcome, CROSSING, problem.weights.crossing * (1 + blockers) / 2, outcome.beside[side])


@hot
def charge_crossings(problem: Problem, run: Run, move: Move, outcome: Outcome, route: Route, blamed_side: int) -> None:
    """Of a track that is in the way, the unit at the blamed side becomes the culprit."""
    tracks = run.now.tracks
    weight = problem.weights.crossing
    if route.crossings:
        charge(run, outcome, CROSSING, weight * route.crossings, tracks[route.blocked_track].outermost[blamed_side])
    if move.kind != SHUNT:
        gateway = problem.events[move.event].track
        if is_occupied(run.now, gateway):
            charge(run, outcome, CROSSING, weight, tracks[gateway].outermost[A])
    if route.seconds == NEVER:
        charge(run, outcome, CROSSING, weight * NO_WAY_CROSSINGS, NONE)
