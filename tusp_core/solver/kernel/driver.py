"""The driver's time. Moves follow one another; a split or combine may go back into an earlier pause."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.cost import charge_driving
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import IDLE_SPELLS, Clock, Search


@compiled
def occupy_driver(problem: Problem, clock: Clock, start: int, end: int) -> None:
    if start - clock.driver_free >= problem.shortest_coupling_time:
        spell = clock.idle[clock.spell_count & (IDLE_SPELLS - 1)]
        spell.start, spell.end = clock.driver_free, start
        clock.spell_count += 1
    clock.driver_free = end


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
    charge_driving(search, problem.weights.move_per_minute * seconds / 60)
    spell = first_idle_spell(clock, ready, seconds)
    if spell == NONE:
        start = max(ready, clock.driver_free)
        occupy_driver(problem, clock, start, start + seconds)
    else:
        start = max(ready, clock.idle[spell].start)
        clock.idle[spell].start = start + seconds
    return start
