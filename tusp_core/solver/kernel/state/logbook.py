"""Writes down the activities of an evaluation, when Python wants the plan itself and not just its cost."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import Outcome
from tusp_core.solver.kernel.state.run import LOG_MOVE, Log, LogEntry, Run
from tusp_core.solver.kernel.state.tracks import next_coupled


@compiled
def _new_entry(log: Log, kind: int, track: int, start: int, end: int) -> LogEntry:
    # A full log never overruns. It counts on, so that Python can try again with a longer one.
    log.count += 1
    entry = log.entries[min(log.count, log.entries.length) - 1]
    entry.kind = kind
    entry.track = track
    entry.start, entry.end = start, end
    entry.size = 0
    entry.cuts = 0
    entry.driver = NONE
    entry.first_step = log.step_count
    entry.step_count = 0
    return entry


@compiled
def log_standing(run: Run, kind: int, head: int, start: int, end: int) -> LogEntry:
    """An activity of the standing train that has this unit at its A end."""
    entry = _new_entry(run.log, kind, run.now.units[head].track, start, end)
    unit = head
    while unit != NONE:
        entry.units[entry.size] = unit
        entry.size += 1
        unit = next_coupled(run.now, unit)
    return entry


@compiled
def log_move(run: Run, index: int, outcome: Outcome) -> LogEntry:
    train = run.train
    entry = _new_entry(run.log, LOG_MOVE, train.track, outcome.start, outcome.end)
    entry.move = index
    entry.driver = outcome.driver
    entry.size = train.size
    for place in range(train.size):
        entry.units[place] = train.units[place]
    return entry
