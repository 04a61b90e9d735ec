"""Copies of the yard along the current plan, so that a pass need not start at the first move."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.records import copy_record
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.moment import Extras, Moment
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.search import Checkpoints


@compiled
def _copy_extras(problem: Problem, target: Extras, source: Extras) -> None:
    for driver in range(problem.rules.drivers):
        target.drivers_free[driver] = source.drivers_free[driver]
        target.drivers_at[driver] = source.drivers_at[driver]
        target.stressed_drivers[driver] = source.stressed_drivers[driver]
    for section in range(problem.rules.section_count):
        target.free[section] = source.free[section]
    if problem.rules.throw_time != NONE:
        for section in range(problem.rules.section_count):
            target.settings[section] = source.settings[section]
    if problem.rules.has_prices:
        for track in range(problem.track_count):
            target.empty_since[track] = source.empty_since[track]
    if problem.rules.follows_units:
        for unit in range(problem.unit_count):
            copy_record(target.units[unit], source.units[unit])
        for place in range(problem.place_count):
            target.stressed_place_free[place] = source.stressed_place_free[place]


@hot
def _copy_moment(problem: Problem, target: Moment, source: Moment) -> None:
    copy_record(target.clock, source.clock)
    for track in range(problem.track_count):
        copy_record(target.tracks[track], source.tracks[track])
    for unit in range(problem.unit_count):
        copy_record(target.units[unit], source.units[unit])
    for place in range(problem.place_count):
        target.place_free[place] = source.place_free[place]


@compiled
def add_checkpoint(problem: Problem, checkpoints: Checkpoints, moment: Moment, extras: Extras) -> None:
    if checkpoints.valid < checkpoints.moments.length:
        _copy_moment(problem, checkpoints.moments[checkpoints.valid], moment)
        if problem.rules.extended:
            _copy_extras(problem, checkpoints.extras[checkpoints.valid], extras)
        checkpoints.valid += 1


@compiled
def last_checkpoint_before(checkpoints: Checkpoints, index: int) -> int:
    return min(index // checkpoints.step, checkpoints.valid - 1)


@compiled
def resume(problem: Problem, checkpoints: Checkpoints, number: int, run: Run) -> None:
    _copy_moment(problem, run.now, checkpoints.moments[number])
    if problem.rules.extended:
        _copy_extras(problem, run.extras, checkpoints.extras[number])
