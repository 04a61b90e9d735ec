"""Where the site rules join a move: before its way is chosen, before its time is set, and once it is."""

import numpy as np

from tusp_core.solver.kernel.rules.closures import LIKELY_DURATION, charge_closed_stop, note_closures, reopen_at
from tusp_core.solver.kernel.rules.noise import charge_night_move, charge_open_screen
from tusp_core.solver.kernel.rules.paths import is_free_at, lacks_wires, path_of, reserve
from tusp_core.solver.kernel.rules.repositioning import charge_repositioning
from tusp_core.solver.kernel.rules.stress import stress_move
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.dice import scramble
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import CLOSED, CROSSING
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, SHUNT, Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Path, Run, Way


@compiled
def note_hindrances(problem: Problem, run: Run, move: Move) -> None:
    train = run.train
    hindrances = train.hindrances
    hindrances.needs_wires = False
    for place in range(train.size):
        hindrances.needs_wires |= problem.units[train.units[place]].needs_wires
    hindrances.are_any = hindrances.needs_wires or problem.rules.chain_reversals
    length = train.length if problem.rules.chain_reversals else 0
    hindrances.key = scramble(np.uint64(2 * length + hindrances.needs_wires))
    start = max(run.now.clock.driver_free, train.ready, move.held_until)
    if move.kind == DEPARTURE:
        on_time = problem.events[move.event].time - LIKELY_DURATION
        start = max(start, on_time) if problem.concessions.allowed else on_time
    note_closures(problem, hindrances, start)


@hot
def wait_for_path(problem: Problem, run: Run, move: Move, way: Way, start: int, seconds: int) -> int:
    """Until no other move has it. A move that may be late also waits for closures to end."""
    path = path_of(run.cache, way.route)
    if problem.rules.moves_at_once:
        start = max(start, is_free_at(run.extras, path))
    if problem.rules.closure_count and (move.kind == SHUNT or problem.concessions.allowed):
        while reopen_at(problem, path, start, start + seconds) > start:
            start = reopen_at(problem, path, start, start + seconds)
    return start


@compiled
def _charge_hindrances(problem: Problem, run: Run, move: Move, path: Path, outcome: Outcome) -> None:
    if path.size and reopen_at(problem, path, outcome.start, outcome.end) > outcome.start:
        charge(run, outcome, CLOSED, problem.weights.crossing, NONE)
    elif run.train.hindrances.needs_wires and lacks_wires(problem, path):
        charge(run, outcome, CROSSING, problem.weights.crossing, NONE)
    if move.kind != ARRIVAL:
        charge_closed_stop(problem, run, outcome, outcome.start)


@compiled
def _charge_noise(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    if move.kind != ARRIVAL:
        run.extras.empty_since[run.train.track] = outcome.start
    if move.kind != DEPARTURE:
        charge_open_screen(problem, run, track_of(move.target), outcome.end)
    charge_night_move(problem, run, outcome)


@hot
def finish_move(problem: Problem, run: Run, move: Move, way: Way, outcome: Outcome) -> None:
    """The train has left its track and has its times, but does not stand on the next one yet."""
    rules = problem.rules
    if rules.moves_at_once:
        reserve(run.extras, path_of(run.cache, way.route), outcome.end)
    if rules.has_hindrances:
        _charge_hindrances(problem, run, move, path_of(run.cache, way.route), outcome)
    if rules.has_prices:
        _charge_noise(problem, run, move, outcome)
    if rules.repositioning_price:
        charge_repositioning(problem, run, move, path_of(run.cache, way.route))
    if rules.risk_price:
        stress_move(problem, run, move, outcome)
