"""Books a standing train's tasks at the facilities and crews of its track."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.cost import charge_price
from tusp_core.solver.kernel.log import log_standing
from tusp_core.solver.kernel.problem import NEVER, NONE, Facility, Problem
from tusp_core.solver.kernel.search import LOG_SERVICE, Moment, Search
from tusp_core.solver.kernel.stress import stress_service
from tusp_core.solver.kernel.tracks import next_coupled


@compiled
def lowest_bit(bits: int) -> int:
    index = 0
    while not bits >> index & 1:
        index += 1
    return index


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
    for index in range(facility.hour_count):
        start = max(earliest, facility.opens[index])
        if start + (work if problem.rules.overtime_price < 0 else 0) <= facility.closes[index]:
            return start, max(0, start + work - facility.closes[index])
    return NEVER if facility.hour_count else earliest, 0


@compiled
def _serve_task(problem: Problem, search: Search, head: int, task: int, not_before: int, finish_by: int) -> bool:
    now = search.now
    work, unit = 0, head
    while unit != NONE:
        work += problem.units[unit].work[task] * (now.units[unit].todo >> task & 1)
        unit = next_coupled(now, unit)

    track, ready = problem.tracks[now.units[head].track], max(now.units[head].ready, not_before)
    start, overtime, chosen_facility, chosen_place, chosen_team = NEVER, 0, NONE, NONE, NONE
    for index in range(track.facility_count):
        facility = problem.facilities[track.facilities[index]]
        if facility.tasks >> task & 1:
            place = _first_free_place(now, facility.first_place, facility.capacity, ready)
            team = _first_free_place(now, facility.first_team, facility.teams, ready) if facility.teams else place
            possible, late = _within_hours(
                problem, facility, max(ready, now.place_free[place], now.place_free[team]), work
            )
            if possible < start:
                start, overtime, chosen_facility, chosen_place, chosen_team = (
                    possible,
                    late,
                    track.facilities[index],
                    place,
                    team,
                )
    if start + work > finish_by:
        return False

    now.place_free[chosen_place] = now.place_free[chosen_team] = start + work
    if problem.rules.extended:
        charge_price(search, problem.rules.overtime_price * overtime)
        stress_service(problem, now, head, chosen_place, start, work)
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
