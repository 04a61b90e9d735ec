"""Books a standing train's tasks at the facilities and crews of its track."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.log import log_standing
from tusp_core.solver.kernel.problem import NEVER, NONE, Facility, Problem
from tusp_core.solver.kernel.search import LOG_SERVICE, Moment, Search
from tusp_core.solver.kernel.tracks import next_coupled


@compiled
def lowest_bit(bits: int) -> int:
    index = 0
    while not bits >> index & 1:
        index += 1
    return index


@compiled
def _first_free_place(now: Moment, facility: Facility, ready: int) -> int:
    best = facility.first_place
    for place in range(facility.first_place, facility.first_place + facility.capacity):
        if now.place_free[place] <= ready:
            return place
        if now.place_free[place] < now.place_free[best]:
            best = place
    return best


@compiled
def _within_hours(facility: Facility, earliest: int, work: int) -> int:
    for index in range(facility.hour_count):
        start = max(earliest, facility.opens[index])
        if start + work <= facility.closes[index]:
            return start
    return NEVER if facility.hour_count else earliest


@compiled
def _serve_task(problem: Problem, search: Search, head: int, task: int, not_before: int, finish_by: int) -> bool:
    now = search.now
    work, unit = 0, head
    while unit != NONE:
        work += problem.units[unit].work[task] * (now.units[unit].todo >> task & 1)
        unit = next_coupled(now, unit)

    track, ready = problem.tracks[now.units[head].track], max(now.units[head].ready, not_before)
    start, chosen_facility, chosen_place = NEVER, NONE, NONE
    for index in range(track.facility_count):
        facility = problem.facilities[track.facilities[index]]
        if facility.tasks >> task & 1:
            place = _first_free_place(now, facility, ready)
            possible = _within_hours(facility, max(ready, now.place_free[place]), work)
            if possible < start:
                start, chosen_facility, chosen_place = possible, track.facilities[index], place
    if start + work > finish_by:
        return False

    now.place_free[chosen_place] = start + work
    unit = head
    while unit != NONE:
        now.units[unit].todo &= ~(1 << task)
        now.units[unit].ready = start + work
        unit = next_coupled(now, unit)
    if search.log.enabled:
        entry = log_standing(search, LOG_SERVICE, head, start, start + work)
        entry.task, entry.facility = task, chosen_facility
    return True


@compiled
def serve(problem: Problem, search: Search, head: int, tasks: int, not_before: int, finish_by: int) -> int:
    """Do those of the tasks that the train still needs and that end in time; return the ones done."""
    needed, unit = 0, head
    while unit != NONE:
        needed |= search.now.units[unit].todo
        unit = next_coupled(search.now, unit)
    needed &= tasks
    done = 0
    while needed:
        task = lowest_bit(needed)
        needed &= needed - 1
        if _serve_task(problem, search, head, task, not_before, finish_by):
            done |= 1 << task
    return done
