"""Writes down the activities of an evaluation, when Python wants the plan itself and not just its cost."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.routing import UNREACHED, explore
from tusp_core.solver.kernel.search import LOG_MOVE, MAX_LOG, MAX_STEPS, LogEntry, Search
from tusp_core.solver.kernel.tracks import next_coupled


@compiled
def _new_entry(search: Search, kind: int, track: int, start: int, end: int) -> LogEntry:
    log = search.log
    # A full log loses activities, which the checker then reports; it never overruns.
    log.count = min(log.count + 1, MAX_LOG)
    entry = log.entries[log.count - 1]
    entry.kind, entry.track, entry.start, entry.end = kind, track, start, end
    entry.size, entry.cuts, entry.first_step, entry.step_count = 0, 0, log.step_count, 0
    return entry


@compiled
def log_standing(search: Search, kind: int, head: int, start: int, end: int) -> LogEntry:
    """An activity of the standing train that has this unit at its A end."""
    entry = _new_entry(search, kind, search.now.units[head].track, start, end)
    unit = head
    while unit != NONE:
        entry.units[entry.size] = unit
        entry.size += 1
        unit = next_coupled(search.now, unit)
    return entry


@compiled
def log_move(search: Search, index: int, start: int, end: int) -> LogEntry:
    train = search.train
    entry = _new_entry(search, LOG_MOVE, train.track, start, end)
    entry.move, entry.size = index, train.size
    for place in range(train.size):
        entry.units[place] = train.units[place]
    return entry


@compiled
def log_route(problem: Problem, search: Search, entry: LogEntry, origin: int, target: int, empty_yard: bool) -> None:
    log, wayfinder = search.log, search.wayfinder
    explore(problem, search, origin, target, empty_yard)
    if wayfinder.distance[target] == UNREACHED:
        wayfinder.previous[target], wayfinder.left_by[target] = NONE, origin
    node = target
    while node != NONE and log.step_count < MAX_STEPS:
        step = log.steps[log.step_count]
        step.left_by, step.entered_by = wayfinder.left_by[node], node
        log.step_count += 1
        entry.step_count += 1
        node = wayfinder.previous[node]
