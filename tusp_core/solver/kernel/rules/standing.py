"""A train stands where it fits, and where it may park or is serviced."""

from tusp_core.solver.kernel.rules.punctuality import charge_lateness
from tusp_core.solver.kernel.rules.servicing import serve
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import side_of, track_of
from tusp_core.solver.kernel.state.charges import charge, charge_against, charge_price
from tusp_core.solver.kernel.state.cost_kinds import LATE_PIN, OVERFLOW
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER, NONE, B
from tusp_core.solver.kernel.state.plan import Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run, Train
from tusp_core.solver.kernel.state.subjects import subject_of_track
from tusp_core.solver.kernel.state.tracks import put

LONGEST_EXCESS = 1200  # seconds; a wait that is too long by more is no harder to mend


@compiled
def _is_admitted(problem: Problem, train: Train, track: int) -> bool:
    for place in range(train.size):
        if not problem.admissions[problem.units[train.units[place]].subtype * problem.track_count + track].value:
            return False
    return True


@compiled
def charge_waiting(problem: Problem, run: Run, outcome: Outcome, until: int) -> None:
    """For the stop that the moving train has made, unless it stood there at the start."""
    track = problem.tracks[run.train.track]
    wait = 0
    for place in range(run.train.size):
        state = run.now.units[run.train.units[place]]
        if state.entry != NONE:
            wait = max(wait, until - state.idle_from)
    charge_price(run, track.waiting_price * wait)
    if wait > track.longest_wait:
        weights = problem.weights
        excess = min(wait - track.longest_wait, LONGEST_EXCESS)
        charge(run, outcome, OVERFLOW, weights.overflow + weights.late_arrival_per_second * excess, NONE)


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
        state.entered = state.ready = state.idle_from = outcome.end
        state.declined = move.skips
    excess = now.tracks[number].used - track.length
    if excess > 0:
        amount = weights.overflow + weights.overflow_per_metre * excess / 1000
        charge_against(run, outcome, subject_of_track(problem, number), OVERFLOW, amount, neighbour)
    if track.is_choosy and not _is_admitted(problem, train, number):
        charge(run, outcome, OVERFLOW, weights.overflow, NONE)
    if track.stop_price:
        charge_price(run, track.stop_price)
    charge_lateness(problem, run, outcome, LATE_PIN, outcome.end - move.due)
    tasks = track.offers if move.wished_service != LONG_AGO else track.offers_on_arrival
    if tasks:
        outcome.served = serve(problem, run, train.units[0], tasks, move.wished_service, NEVER)
    outcome.ready = now.units[train.units[0]].ready
    if not track.parking and not outcome.served:
        charge(run, outcome, OVERFLOW, weights.overflow, NONE)
