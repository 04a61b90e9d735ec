"""Books a standing train's tasks at the facilities and crews of its track."""

from tusp_core.solver.kernel.rules.stress import stress_service
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import has_bit, lowest_bit, without, without_lowest_bit
from tusp_core.solver.kernel.state.charges import charge_price
from tusp_core.solver.kernel.state.limits import DAY, NEVER, NONE
from tusp_core.solver.kernel.state.logbook import log_standing
from tusp_core.solver.kernel.state.moment import Moment
from tusp_core.solver.kernel.state.problem import FORBIDDEN, PINS_SERVICE, Facility, Problem
from tusp_core.solver.kernel.state.run import LOG_SERVICE, Run
from tusp_core.solver.kernel.state.tracks import next_coupled


@hot
def _first_free_place(now: Moment, first: int, count: int, ready: int) -> int:
    best = first
    for place in range(first, first + count):
        if now.place_free[place] <= ready:
            return place
        if now.place_free[place] < now.place_free[best]:
            best = place
    return best


@hot
def _within_hours(problem: Problem, facility: Facility, earliest: int, work: int) -> tuple[int, int]:
    """When the work can start, and how long it then runs on after closing."""
    if not facility.hour_count:
        return earliest, 0
    before_closing = work if problem.rules.overtime_price == FORBIDDEN else 0
    for index in range(facility.hour_count):
        start = max(earliest, facility.opens[index])
        if start + before_closing <= facility.closes[index]:
            return start, max(0, start + work - facility.closes[index])
    return NEVER, 0


@hot
def _work_of_train(problem: Problem, now: Moment, head: int, task: int) -> int:
    work = 0
    unit = head
    while unit != NONE:
        if has_bit(now.units[unit].todo, task):
            work += problem.units[unit].work[task]
        unit = next_coupled(now, unit)
    return work


@compiled
def _serve_task(problem: Problem, run: Run, head: int, task: int, not_before: int, finish_by: int) -> bool:
    now = run.now
    track = problem.tracks[now.units[head].track]
    work = _work_of_train(problem, now, head, task)
    ready = max(now.units[head].ready, not_before)
    start = NEVER
    overtime = 0
    chosen_facility = chosen_place = chosen_team = NONE
    for index in range(track.facility_count):
        facility = problem.facilities[track.facilities[index]]
        if has_bit(facility.tasks, task):
            place = _first_free_place(now, facility.first_place, facility.capacity, ready)
            team = _first_free_place(now, facility.first_team, facility.teams, ready) if facility.teams else place
            free = max(ready, now.place_free[place], now.place_free[team])
            possible, after_closing = _within_hours(problem, facility, free, work)
            if possible < start:
                start = possible
                overtime = after_closing
                chosen_facility = track.facilities[index]
                chosen_place = place
                chosen_team = team
    end = start + work
    if end > finish_by:
        return False
    now.place_free[chosen_place] = now.place_free[chosen_team] = end
    if has_bit(problem.fixed_tasks, task):
        now.clock.fixed_work += work
    if overtime:
        charge_price(run, problem.rules.overtime_price * overtime)
    if problem.rules.risk_price:
        stress_service(problem, run, head, chosen_place, start, work)
    unit = head
    while unit != NONE:
        now.units[unit].todo &= ~(1 << task)
        now.units[unit].ready = end
        now.units[unit].idle_from += work
        unit = next_coupled(now, unit)
    if run.log.enabled:
        entry = log_standing(run, LOG_SERVICE, head, start, end)
        entry.task = task
        entry.facility = chosen_facility
    return True


@hot
def _serve_each(problem: Problem, run: Run, head: int, tasks: int, not_before: int, finish_by: int) -> int:
    done = 0
    while tasks:
        task = lowest_bit(tasks)
        tasks = without_lowest_bit(tasks)
        if _serve_task(problem, run, head, task, not_before, finish_by):
            done |= 1 << task
    return done


@compiled
def _first_service_pin(problem: Problem, now: Moment, head: int, tasks: int) -> int:
    """The earliest pin on this track of one of these tasks that its unit still needs, or NONE."""
    first = NONE
    number = head
    while number != NONE:
        unit = problem.units[number]
        for index in range(unit.first_pin, unit.first_pin + unit.pin_count):
            pin = problem.pins[index]
            is_here = pin.kind == PINS_SERVICE and pin.track == now.units[head].track
            if is_here and has_bit(tasks & now.units[number].todo, pin.detail):
                first = index if first == NONE or pin.start < problem.pins[first].start else first
        number = next_coupled(now, number)
    return first


@compiled
def _note_missed_pins(problem: Problem, now: Moment, head: int, task: int, start: int) -> None:
    number = head
    while number != NONE:
        unit = problem.units[number]
        for index in range(unit.first_pin, unit.first_pin + unit.pin_count):
            pin = problem.pins[index]
            if pin.kind == PINS_SERVICE and pin.detail == task:
                off = abs(start - pin.start) if pin.track == now.units[head].track else DAY
                now.units[number].minutes_off_pin = max(now.units[number].minutes_off_pin, min(DAY, off + 59) // 60)
        number = next_coupled(now, number)


@compiled
def _serve_timed(problem: Problem, run: Run, head: int, tasks: int, untimed: int, not_before: int) -> int:
    """Does the tasks that are pinned here at their times, and before each the untimed ones that fit."""
    done = 0
    index = _first_service_pin(problem, run.now, head, tasks)
    while index != NONE:
        pin = problem.pins[index]
        done |= _serve_each(problem, run, head, without(untimed, done), not_before, pin.start)
        work = _work_of_train(problem, run.now, head, pin.detail)
        if _serve_task(problem, run, head, pin.detail, pin.start, NEVER):
            done |= 1 << pin.detail
            _note_missed_pins(problem, run.now, head, pin.detail, run.now.units[head].ready - work)
        tasks = without(tasks, 1 << pin.detail)
        index = _first_service_pin(problem, run.now, head, tasks)
    return done


@compiled
def serve(problem: Problem, run: Run, head: int, tasks: int, not_before: int, finish_by: int) -> int:
    """Do those of the tasks that the train still needs and that end in time; return the ones done."""
    needed = timed = 0
    unit = head
    while unit != NONE:
        needed |= run.now.units[unit].todo
        timed |= run.now.units[unit].todo & problem.units[unit].timed_tasks
        unit = next_coupled(run.now, unit)
    needed &= without(tasks, run.now.units[head].declined)
    if not needed:
        return 0
    done = 0
    if timed and finish_by == NEVER:
        done = _serve_timed(problem, run, head, needed, without(needed, timed), not_before)
    return done | _serve_each(problem, run, head, without(needed, timed | done), not_before, finish_by)
