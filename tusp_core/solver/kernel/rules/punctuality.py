"""Trains keep their times. Where concessions are allowed, a delay has a price instead."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.charges import charge, charge_concession
from tusp_core.solver.kernel.state.cost_kinds import LATE_ARRIVAL, LATE_DEPARTURE
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, Move, Outcome
from tusp_core.solver.kernel.state.problem import FORBIDDEN, Problem
from tusp_core.solver.kernel.state.run import Run


@compiled
def discounted(problem: Problem, amount: int, agreed: int) -> float:
    """What has been accepted counts for a small part only."""
    return amount - min(amount, agreed) * (1 - problem.concessions.agreed_share)


@hot
def charge_lateness(problem: Problem, run: Run, outcome: Outcome, kind: int, seconds: int) -> None:
    weights = problem.weights
    if seconds <= 0:
        return
    if kind == LATE_DEPARTURE:
        charge(run, outcome, kind, weights.late_departure + weights.late_departure_per_second * seconds, NONE)
    else:
        charge(run, outcome, kind, weights.late_arrival + weights.late_arrival_per_second * seconds, NONE)


@hot
def charge_delay(problem: Problem, run: Run, move: Move, outcome: Outcome, seconds: int) -> None:
    """For a train of the timetable."""
    if seconds <= 0:
        return
    if problem.concessions.allowed:
        prices = problem.concessions.events[move.event]
        if prices.per_second != FORBIDDEN:
            price = prices.per_second * discounted(problem, seconds, prices.agreed_seconds)
            charge_concession(problem, run, price, run.emphasis.haste)
            outcome.concedes = True
            return
    charge_lateness(problem, run, outcome, LATE_ARRIVAL if move.kind == ARRIVAL else LATE_DEPARTURE, seconds)
