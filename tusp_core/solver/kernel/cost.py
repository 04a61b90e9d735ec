"""The objective function (thesis 4.2)."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import CONFLICT_KINDS, COST_KINDS, MOVES, PRICES, STRAYING, Outcome, Search, Tally

HALF_RETIMED = 900  # seconds at which half the weight of retiming is due


@compiled
def charge(search: Search, outcome: Outcome, kind: int, amount: float, culprit: int) -> None:
    """A conflict of the moving train; the culprit is a unit in its way, or NONE."""
    tally = search.now.clock.tally
    tally.costs[kind] += amount
    tally.energy += amount * search.urgency[search.train.units[0] * CONFLICT_KINDS + kind]
    tally.conflicts += 1
    outcome.troubles |= 1 << kind
    if culprit != NONE:
        outcome.culprit = culprit


@compiled
def charge_driving(search: Search, amount: float) -> None:
    tally = search.now.clock.tally
    tally.costs[MOVES] += amount
    tally.energy += amount * search.tidiness


@compiled
def charge_price(search: Search, amount: float) -> None:
    """A price that the site rules put on something; it is weighed like the moves."""
    tally = search.now.clock.tally
    tally.costs[PRICES] += amount
    tally.energy += amount * search.tidiness


@compiled
def charge_retiming(problem: Problem, search: Search, seconds: int) -> None:
    """For a move of the plan under repair that now starts this much earlier or later."""
    tally = search.now.clock.tally
    amount = problem.weights.retiming * abs(seconds) / (abs(seconds) + HALF_RETIMED)
    tally.costs[STRAYING] += amount
    tally.energy += amount


@compiled
def total_cost(tally: Tally) -> float:
    total = 0.0
    for kind in range(COST_KINDS):
        total += tally.costs[kind]
    return total


@compiled
def is_better(tally: Tally, other: Tally) -> bool:
    if (tally.conflicts == 0) != (other.conflicts == 0):
        return tally.conflicts == 0
    return total_cost(tally) < total_cost(other) - 1e-6
