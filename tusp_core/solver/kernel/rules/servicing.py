"""Books a standing train's tasks at the facilities and crews of its track."""

from tusp_core.solver.kernel.rules.stress import stress_service
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.bits import has_bit, lowest_bit, without, without_lowest_bit
from tusp_core.solver.kernel.state.charges import charge_price
from tusp_core.solver.kernel.state.limits import NEVER, NONE
from tusp_core.solver.kernel.state.logbook import log_standing
from tusp_core.solver.kernel.state.moment import Moment
from tusp_core.solver.kernel.state.problem import FORBIDDEN, Facility, Problem
from tusp_core.solver.kernel.state.run import LOG_SERVICE, Run
from tusp_core.solver.kernel.state.tracks import next_coupled


@compiled
def _first_free_place(now: Moment, first: int, count: int, ready: int) -> int:
    best = first
    for place in range(first, first + count):
        if now.place_free[place] <= ready:
            return place
        if now.place_free[place] < now.place_free[best]:
            best = place
    return best


@compiled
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


@compiled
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
    if problem.rules.extended:
        charge_price(run, problem.rules.overtime_price * overtime)
        stress_service(problem, run, head, chosen_place, start, work)
    unit = head
    while unit != NONE:
        now.units[unit].todo &= ~(1 << task)
        now.units[unit].ready = end
        unit = next_coupled(now, unit)
    if run.log.enabled:
        entry = log_standing(run, LOG_SERVICE, head, start, end)
        entry.task = task
        entry.facility = chosen_facility
    return True


@compiled
def serve(problem: Problem, run: Run, head: int, tasks: int, not_before: int, finish_by: int) -> int:
    """Do those of the tasks that the train still needs and that end in time; return the ones done."""
    needed = 0
    unit = head
    while unit != NONE:
        needed |= run.now.units[unit].todo
        unit = next_coupled(run.now, unit)
    needed &= without(tasks, run.now.units[head].declined)
    done = 0
    while needed:
        task = lowest_bit(needed)
        needed = without_lowest_bit(needed)
        if _serve_task(problem, run, head, task, not_before, finish_by):
            done |= 1 << task
    return done
