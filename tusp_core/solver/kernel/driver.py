"""The drivers' time. A driver's moves follow one another; a split or combine may go back into an earlier pause."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.cost import charge_driving
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import IDLE_SPELLS, Clock, Moment, Search
from tusp_core.solver.kernel.stress import stress_coupling


@compiled
def _take_one_of_several(problem: Problem, now: Moment, start: int, end: int) -> int:
    """The driver who has waited least takes it, which leaves the others free for earlier work. Returns since when."""
    free, chosen = now.extras.drivers_free, 0
    for driver in range(1, problem.rules.drivers):
        if (free[chosen] < free[driver] <= start) or (free[driver] < free[chosen] > start):
            chosen = driver
    since, free[chosen] = free[chosen], end
    now.clock.driver_free = end
    for driver in range(problem.rules.drivers):
        now.clock.driver_free = min(now.clock.driver_free, free[driver])
    return since


@compiled
def occupy_driver(problem: Problem, now: Moment, start: int, end: int) -> None:
    clock = now.clock
    since, clock.driver_free = clock.driver_free, end
    if problem.rules.drivers > 1:
        since = _take_one_of_several(problem, now, start, end)
    if start - since >= problem.shortest_coupling_time:
        spell = clock.idle[clock.spell_count & (IDLE_SPELLS - 1)]
        spell.start, spell.end = since, start
        clock.spell_count += 1


@compiled
def first_idle_spell(clock: Clock, ready: int, seconds: int) -> int:
    found = NONE
    for number in range(clock.spell_count - 1, max(clock.spell_count - IDLE_SPELLS, 0) - 1, -1):
        spell = clock.idle[number & (IDLE_SPELLS - 1)]
        if spell.end < ready + seconds:
            break
        if spell.start + seconds <= spell.end:
            found = number & (IDLE_SPELLS - 1)
    return found


@compiled
def book_coupling(problem: Problem, search: Search, ready: int, seconds: int) -> int:
    """The earliest start for a split or combine."""
    clock = search.now.clock
    search.train.coupling_time += seconds
    charge_driving(search, problem.weights.move_per_minute * seconds / 60)
    spell = first_idle_spell(clock, ready, seconds)
    if spell == NONE:
        start = max(ready, clock.driver_free)
        occupy_driver(problem, search.now, start, start + seconds)
    else:
        start = max(ready, clock.idle[spell].start)
        clock.idle[spell].start = start + seconds
        if problem.rules.risk_price:
            stress_coupling(problem, search, clock.idle[spell].end - seconds)
    return start
