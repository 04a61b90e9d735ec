"""A train stands where it fits, and where it may park or is serviced."""

from tusp_core.solver.kernel.rules.punctuality import charge_lateness
from tusp_core.solver.kernel.rules.servicing import serve
from tusp_core.solver.kernel.runtime.compiler import hot
from tusp_core.solver.kernel.state.bits import side_of, track_of
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import LATE_PIN, OVERFLOW
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER, NONE, B
from tusp_core.solver.kernel.state.plan import Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.tracks import put


@hot
def park(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    now = run.now
    train = run.train
    weights = problem.weights
    number, side = track_of(move.target), side_of(move.target)
    track = problem.tracks[number]
    neighbour = now.tracks[number].outermost[side]
    for step in range(train.size):
        place = step if side == B else train.size - 1 - step
        put(problem, now, train.units[place], number, side)
        state = now.units[train.units[place]]
        state.coupled = place < train.size - 1
        state.entry = side
        state.entered = state.ready = outcome.end
        state.declined = move.skips
    excess = now.tracks[number].used - track.length
    if excess > 0:
        charge(run, outcome, OVERFLOW, weights.overflow + weights.overflow_per_metre * excess / 1000, neighbour)
    charge_lateness(problem, run, outcome, LATE_PIN, outcome.end - move.due)
    tasks = track.offers if move.wished_service != LONG_AGO else track.offers_on_arrival
    if tasks:
        outcome.served = serve(problem, run, train.units[0], tasks, move.wished_service, NEVER)
    outcome.ready = now.units[train.units[0]].ready
    if not track.parking and not outcome.served:
        charge(run, outcome, OVERFLOW, weights.overflow, NONE)
