"""A second clock, for a bad day on which every arrival is late and every service runs over (thesis 7.1).

The moves keep their order. What a departure would be late by on that day is its risk.
"""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import ARRIVAL, DEPARTURE, RISK, Moment, Move, Outcome, Search
from tusp_core.solver.kernel.tracks import next_coupled

HALF_RISK = 900  # seconds late at which half the price is due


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
        late, tally = start - outcome.start, search.now.clock.tally
        tally.costs[RISK] += problem.rules.risk_price * late / (late + HALF_RISK)
        tally.energy += problem.rules.risk_price * late / (late + HALF_RISK)
