"""A second clock, for a bad day on which every arrival is late and every service runs over (thesis 7.1).

The moves keep their order. What a departure would be late by on that day is its risk.
"""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.charges import charge_plainly, charge_risk
from tusp_core.solver.kernel.state.cost_kinds import RISK
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, Move, Outcome
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.tracks import next_coupled

HALF_RISK = 900  # seconds late at which half the price is due


@compiled
def _risk(problem: Problem, late: int) -> float:
    return problem.rules.risk_price * late / (late + HALF_RISK)


@compiled
def stress_coupling(problem: Problem, run: Run, latest_start: int) -> None:
    """A split or combine in an earlier pause would hold up the driver for moves that have been played already."""
    start = latest_start
    for place in range(run.train.size):
        start = max(start, run.extras.units[run.train.units[place]].stressed_ready)
    charge_plainly(run, RISK, _risk(problem, start - latest_start))


@compiled
def stress_service(problem: Problem, run: Run, head: int, place: int, start: int, work: int) -> None:
    extras = run.extras
    start = max(start, extras.units[head].stressed_ready, extras.stressed_place_free[place])
    extras.stressed_place_free[place] = start + int(work * (1 + problem.rules.stress_overrun))
    unit = head
    while unit != NONE:
        extras.units[unit].stressed_ready = extras.stressed_place_free[place]
        unit = next_coupled(run.now, unit)


@compiled
def stress_move(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    extras = run.extras
    train = run.train
    start = outcome.start
    if move.kind == ARRIVAL:
        start += problem.rules.stress_delay
    for place in range(train.size):
        start = max(start, extras.units[train.units[place]].stressed_ready + train.coupling_time)
    if outcome.driver != NONE:
        start = max(start, extras.stressed_drivers[outcome.driver] + train.walk)
    end = start + outcome.end - outcome.start
    for place in range(train.size):
        extras.units[train.units[place]].stressed_ready = end
    if outcome.driver != NONE:
        extras.stressed_drivers[outcome.driver] = end
    if move.kind == DEPARTURE and start > outcome.start:
        charge_risk(run, outcome, _risk(problem, start - outcome.start))
