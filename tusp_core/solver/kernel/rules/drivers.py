"""The drivers' time. A driver's moves follow one another; a split or combine may go back into an earlier pause."""

from tusp_core.solver.kernel.rules.stress import stress_coupling
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.charges import charge_driving
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.moment import IDLE_SPELLS, Clock
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run


@compiled
def _take_one_of_several(problem: Problem, run: Run, start: int, end: int) -> int:
    """The driver who has waited least takes it, which leaves the others free for earlier work. Returns since when."""
    free = run.extras.drivers_free
    chosen = 0
    for driver in range(1, problem.rules.drivers):
        waited_less = free[chosen] < free[driver] <= start
        is_free_sooner = free[chosen] > max(start, free[driver])
        if waited_less or is_free_sooner:
            chosen = driver
    since = free[chosen]
    free[chosen] = end
    for driver in range(problem.rules.drivers):
        run.now.clock.driver_free = min(run.now.clock.driver_free, free[driver])
    return since


@compiled
def occupy_driver(problem: Problem, run: Run, start: int, end: int) -> None:
    clock = run.now.clock
    since = clock.driver_free
    clock.driver_free = end
    if problem.rules.drivers > 1:
        since = _take_one_of_several(problem, run, start, end)
    if start - since >= problem.shortest_coupling_time:
        spell = clock.idle[clock.spell_count & (IDLE_SPELLS - 1)]
        spell.start, spell.end = since, start
        clock.spell_count += 1


@compiled
def first_idle_spell(clock: Clock, ready: int, seconds: int) -> int:
    found = NONE
    oldest = max(clock.spell_count - IDLE_SPELLS, 0)
    for number in range(clock.spell_count - 1, oldest - 1, -1):
        spell = clock.idle[number & (IDLE_SPELLS - 1)]
        if spell.end < ready + seconds:
            break
        if spell.start + seconds <= spell.end:
            found = number & (IDLE_SPELLS - 1)
    return found


@compiled
def book_coupling(problem: Problem, run: Run, ready: int, seconds: int) -> int:
    """The earliest start for a split or combine."""
    clock = run.now.clock
    run.train.coupling_time += seconds
    charge_driving(run, problem.weights.move_per_minute * seconds / 60)
    spell = first_idle_spell(clock, ready, seconds)
    if spell == NONE:
        start = max(ready, clock.driver_free)
        occupy_driver(problem, run, start, start + seconds)
    else:
        start = max(ready, clock.idle[spell].start)
        clock.idle[spell].start = start + seconds
        if problem.rules.risk_price:
            stress_coupling(problem, run, clock.idle[spell].end - seconds)
    return start
