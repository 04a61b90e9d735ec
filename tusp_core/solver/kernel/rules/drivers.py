"""The drivers' time. A driver's moves follow one another; a split or combine may go back into an earlier pause."""

from tusp_core.solver.kernel.rules.duty import after_walking, on_duty_from, walk_time
from tusp_core.solver.kernel.rules.stress import stress_coupling
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.charges import charge_driving
from tusp_core.solver.kernel.state.limits import DAY, LONG_AGO, NEVER, NONE
from tusp_core.solver.kernel.state.moment import IDLE_SPELLS, Clock, Spell
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run

WALK_AVERSION = 2  # seconds of a driver's waiting that a second less of walking is worth


@hot
def _earliest_start(problem: Problem, run: Run, driver: int, ready: int, seconds: int) -> int:
    if not problem.staff.has_delays:
        return max(ready, run.extras.drivers_free[driver], problem.staff.earliest)
    duty = problem.staff.duties[driver]
    walk = walk_time(problem, run.extras.drivers_at[driver], run.train.track)
    there = after_walking(duty, run.extras.drivers_free[driver], walk)
    return on_duty_from(duty, max(ready, there, problem.staff.earliest), seconds)


@hot
def pick_driver(problem: Problem, run: Run, pinned: int, ready: int, seconds: int) -> tuple[int, int]:
    """Who can start first on the moving train, and when.

    Among equals it is the one who has waited least, which leaves the others free for earlier work.
    """
    if pinned != NONE:
        return pinned, _earliest_start(problem, run, pinned, ready, seconds)
    chosen = 0
    start = NEVER
    best_fit = LONG_AGO
    for driver in range(problem.rules.drivers):
        possible = _earliest_start(problem, run, driver, ready, seconds)
        walk = walk_time(problem, run.extras.drivers_at[driver], run.train.track)
        fit = run.extras.drivers_free[driver] - WALK_AVERSION * walk
        if possible < start or (possible == start and fit > best_fit):
            chosen = driver
            start = possible
            best_fit = fit
    return chosen, start


@hot
def _note_pause(
    problem: Problem, clock: Clock, driver: int, start: int, end: int, left_at: int, needed_at: int
) -> None:
    if end - start >= problem.shortest_coupling_time:
        spell = clock.idle[clock.spell_count & (IDLE_SPELLS - 1)]
        spell.start, spell.end = start, end
        spell.driver = driver
        spell.left_at, spell.needed_at = left_at, needed_at
        clock.spell_count += 1


@hot
def _occupy_one_of_staff(problem: Problem, run: Run, driver: int, start: int, end: int, ends_on: int) -> None:
    clock = run.now.clock
    extras = run.extras
    run.train.walk = walk_time(problem, extras.drivers_at[driver], run.train.track)
    if run.train.walk:
        charge_driving(run, problem.weights.move_per_minute * run.train.walk / 60 / WALK_AVERSION)
    _note_pause(problem, clock, driver, extras.drivers_free[driver], start, extras.drivers_at[driver], run.train.track)
    extras.drivers_free[driver] = end
    extras.drivers_at[driver] = ends_on
    clock.driver_free = end
    for other in range(problem.rules.drivers):
        clock.driver_free = min(clock.driver_free, extras.drivers_free[other])


@hot
def occupy_driver(problem: Problem, run: Run, driver: int, start: int, end: int, ends_on: int) -> None:
    """With a job that starts on the moving train's track."""
    if problem.staff.matters:
        _occupy_one_of_staff(problem, run, driver, start, end, ends_on)
    else:
        _note_pause(problem, run.now.clock, driver, run.now.clock.driver_free, start, NONE, NONE)
        run.now.clock.driver_free = end


@compiled
def _start_in_pause(problem: Problem, spell: Spell, track: int, ready: int, seconds: int) -> int:
    """NEVER if the job does not fit in, with the walks to it and onwards."""
    if not problem.staff.matters:
        start = max(ready, spell.start)
        return start if start + seconds <= spell.end else NEVER
    duty = problem.staff.duties[spell.driver]
    there = after_walking(duty, spell.start, walk_time(problem, spell.left_at, track))
    start = on_duty_from(duty, max(ready, there, problem.staff.earliest), seconds)
    back = after_walking(duty, start + seconds, walk_time(problem, track, spell.needed_at))
    return start if back <= spell.end else NEVER


@compiled
def first_pause(problem: Problem, run: Run, ready: int, seconds: int) -> int:
    """The earliest of the drivers' last pauses in which the moving train can be split or combined, or NONE."""
    clock = run.now.clock
    found = NONE
    oldest = max(clock.spell_count - IDLE_SPELLS, 0)
    for number in range(clock.spell_count - 1, oldest - 1, -1):
        spell = clock.idle[number & (IDLE_SPELLS - 1)]
        if spell.end < ready + seconds:
            break
        if _start_in_pause(problem, spell, run.train.track, ready, seconds) != NEVER:
            found = number & (IDLE_SPELLS - 1)
    return found


@compiled
def book_coupling(problem: Problem, run: Run, ready: int, seconds: int) -> tuple[int, int]:
    """The driver and the earliest start for a split or combine."""
    track = run.train.track
    run.train.coupling_time += seconds
    charge_driving(run, problem.weights.move_per_minute * seconds / 60)
    pause = first_pause(problem, run, ready, seconds)
    if pause == NONE:
        driver, start = 0, max(ready, run.now.clock.driver_free)
        if problem.staff.matters:
            driver, possible = pick_driver(problem, run, NONE, ready, seconds)
            start = min(possible, start + 2 * DAY)  # a job that fits in no shift makes all that follows late
        occupy_driver(problem, run, driver, start, start + seconds, track)
        return driver, start
    spell = run.now.clock.idle[pause]
    start = _start_in_pause(problem, spell, track, ready, seconds)
    spell.start = start + seconds
    spell.left_at = track
    if problem.rules.risk_price:
        stress_coupling(problem, run, spell.end - seconds - walk_time(problem, track, spell.needed_at))
    return spell.driver, start
