"""The objective function (thesis 4.2)."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.cost_kinds import (
    CONCESSIONS,
    CONFLICT_KIND_COUNT,
    COST_KIND_COUNT,
    LATE_DEPARTURE,
    MOVES,
    PRICES,
    RISK,
)
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import Outcome, Tally
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run


@compiled
def charge_against(run: Run, outcome: Outcome, subject: int, kind: int, amount: float, culprit: int) -> None:
    tally = run.now.clock.tally
    tally.costs[kind] += amount
    energy = amount * run.emphasis.gravity[kind] * run.emphasis.urgency[subject * CONFLICT_KIND_COUNT + kind]
    tally.energy += energy
    tally.lasting_energy += energy
    tally.conflicts += 1
    outcome.troubles |= 1 << kind
    if culprit != NONE:
        outcome.culprit = culprit


@compiled
def charge(run: Run, outcome: Outcome, kind: int, amount: float, culprit: int) -> None:
    """A conflict of the moving train; the culprit is a unit in its way, or NONE."""
    charge_against(run, outcome, outcome.subject, kind, amount, culprit)


@compiled
def charge_risk(run: Run, outcome: Outcome, amount: float) -> None:
    """Of a late departure. It is no conflict, but it too weighs more the longer it lasts."""
    tally = run.now.clock.tally
    tally.costs[RISK] += amount
    tally.energy += amount * run.emphasis.urgency[outcome.subject * CONFLICT_KIND_COUNT + LATE_DEPARTURE]
    outcome.is_at_risk = True


@hot
def charge_driving(run: Run, amount: float) -> None:
    tally = run.now.clock.tally
    tally.costs[MOVES] += amount
    tally.energy += amount * run.emphasis.tidiness


@compiled
def charge_price(run: Run, amount: float) -> None:
    """A price that the site rules put on something; it is weighed like the moves."""
    tally = run.now.clock.tally
    tally.costs[PRICES] += amount
    tally.energy += amount * run.emphasis.tidiness


@compiled
def charge_plainly(run: Run, kind: int, amount: float) -> None:
    """A cost that the annealing weighs as it is."""
    tally = run.now.clock.tally
    tally.costs[kind] += amount
    tally.energy += amount


@compiled
def charge_concession(problem: Problem, run: Run, price: float, weight: float) -> None:
    tally = run.now.clock.tally
    tally.price += price
    tally.costs[CONCESSIONS] += price * problem.concessions.worth
    tally.energy += price * weight * run.emphasis.thrift


@compiled
def total_cost(tally: Tally) -> float:
    total = 0.0
    for kind in range(COST_KIND_COUNT):
        total += tally.costs[kind]
    return total


@compiled
def is_better(tally: Tally, other: Tally) -> bool:
    if (tally.conflicts == 0) != (other.conflicts == 0):
        return tally.conflicts == 0
    return total_cost(tally) < total_cost(other) - 1e-6
