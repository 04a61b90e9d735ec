"""A second clock, for a bad day on which every arrival is late and every service runs over (thesis 7.1).

The moves keep their order. What a departure would be late by on that day is its risk.
"""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import ARRIVAL, DEPARTURE, RISK, Moment, Move, Outcome, Search
from tusp_core.solver.kernel.tracks import next_coupled

HALF_RISK = 900  # seconds late at which half the price is due


@compiled
def _charge_risk(problem: Problem, search: Search, late: int) -> None:
    tally, amount = search.now.clock.tally, problem.rules.risk_price * late / (late + HALF_RISK)
    tally.costs[RISK] += amount
    tally.energy += amount


@compiled
def stress_coupling(problem: Problem, search: Search, latest_start: int) -> None:
    """A split or combine in an earlier pause would hold up the driver for moves that have been played already."""
    start = latest_start
    for place in range(search.train.size):
        start = max(start, search.now.extras.units[search.train.units[place]].stressed_ready)
    _charge_risk(problem, search, start - latest_start)


@compiled
def stress_service(problem: Problem, now: Moment, head: int, place: int, start: int, work: int) -> None:
    extras = now.extras
    start = max(start, extras.units[head].stressed_ready, extras.stressed_place_free[place])
    extras.stressed_place_free[place] = start + int(work * (1 + problem.rules.stress_overrun))
    unit = head
    while unit != NONE:
        extras.units[unit].stressed_ready = extras.stressed_place_free[place]
        unit = next_coupled(now, unit)


@compiled
def stress_move(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    extras, train, start = search.now.extras, search.train, outcome.start
    if move.kind == ARRIVAL:
        start += problem.rules.stress_delay
    for place in range(train.size):
        start = max(start, extras.units[train.units[place]].stressed_ready + train.coupling_time)
    start = max(start, extras.stressed_driver)
    end = start + outcome.end - outcome.start
    for place in range(train.size):
        extras.units[train.units[place]].stressed_ready = end
    if problem.rules.drivers == 1:
        extras.stressed_driver = end
    if move.kind == DEPARTURE:
        _charge_risk(problem, search, start - outcome.start)
