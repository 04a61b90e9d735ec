"""Costs a candidate in one pass, resuming from the last checkpoint that it shares with the current plan."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.cost import is_better
from tusp_core.solver.kernel.move_list import copy_plan
from tusp_core.solver.kernel.movement import play
from tusp_core.solver.kernel.prices import charge_open_screen
from tusp_core.solver.kernel.problem import Problem
from tusp_core.solver.kernel.records import copy_record, same_record
from tusp_core.solver.kernel.search import CHECKPOINTS, MOVES, STRAYING, Extras, Moment, Search

MOST_MINUTES_SAVED = 20  # of driving, by one change; assuming so shows much sooner that a candidate is lost


@compiled
def _copy_extras(problem: Problem, target: Extras, source: Extras) -> None:
    target.stressed_driver = source.stressed_driver
    for driver in range(problem.rules.drivers):
        target.drivers_free[driver] = source.drivers_free[driver]
    for section in range(problem.rules.section_count):
        copy_record(target.sections[section], source.sections[section])
    for unit in range(problem.unit_count):
        copy_record(target.units[unit], source.units[unit])
    for place in range(problem.place_count):
        target.stressed_place_free[place] = source.stressed_place_free[place]


@compiled
def _copy_moment(problem: Problem, target: Moment, source: Moment) -> None:
    copy_record(target.clock, source.clock)
    if problem.rules.extended:
        _copy_extras(problem, target.extras, source.extras)
    for track in range(problem.track_count):
        copy_record(target.tracks[track], source.tracks[track])
    for unit in range(problem.unit_count):
        copy_record(target.units[unit], source.units[unit])
    for place in range(problem.place_count):
        target.place_free[place] = source.place_free[place]


@compiled
def first_change(search: Search) -> int:
    index, shared = 0, min(search.current.count, search.candidate.count)
    while index < shared and same_record(search.current.moves[index], search.candidate.moves[index]):
        index += 1
    return index


@compiled
def _resume_point(search: Search, changed: int) -> int:
    return min(changed // search.checkpoint_step, search.checkpoints_valid - 1)


@compiled
def evaluate(problem: Problem, search: Search, changed: int, threshold: float) -> bool:
    """Leave the candidate's tally in `search.now`; give up and return False once its energy passes the threshold."""
    move_cost = problem.weights.move * search.candidate.count
    threshold -= move_cost * search.tidiness + search.surveyed_straying
    if search.surveyed_undone * problem.weights.undone_task > threshold:
        return False

    driving = search.tally.costs[MOVES] - problem.weights.move * search.current.count
    least_driving = driving - problem.weights.move_per_minute * MOST_MINUTES_SAVED
    checkpoint, step, tally = _resume_point(search, changed), search.checkpoint_step, search.now.clock.tally
    _copy_moment(problem, search.now, search.checkpoints[checkpoint])
    for index in range(checkpoint * step, search.candidate.count):
        if index == search.checkpoints_valid * step and index <= changed and search.checkpoints_valid < CHECKPOINTS:
            _copy_moment(problem, search.checkpoints[search.checkpoints_valid], search.now)
            search.checkpoints_valid += 1
        play(problem, search, index)
        if tally.energy + max(0.0, least_driving - tally.costs[MOVES]) * search.tidiness > threshold:
            return False
    for track in range(problem.track_count if problem.rules.open_screen_price else 0):
        charge_open_screen(problem, search, track, problem.rules.day_end)
    if tally.energy > threshold:
        return False
    tally.costs[MOVES] += move_cost
    tally.costs[STRAYING] += search.surveyed_straying
    tally.energy += move_cost * search.tidiness + search.surveyed_straying
    return True


@compiled
def accept(search: Search, changed: int) -> None:
    """Make the candidate that was just evaluated the current plan."""
    count = search.candidate.count
    search.checkpoints_valid = _resume_point(search, changed) + 1
    search.current.count = count
    for index in range(changed, count):
        copy_record(search.current.moves[index], search.candidate.moves[index])
        copy_record(search.outcomes[index], search.candidate_outcomes[index])
    copy_record(search.tally, search.now.clock.tally)
    search.troubled_count = 0
    for index in range(count if search.tally.conflicts else 0):
        search.troubled[search.troubled_count] = index
        search.troubled_count += search.outcomes[index].troubles != 0
    if is_better(search.tally, search.best_tally):
        copy_record(search.best_tally, search.tally)
        copy_plan(search.best, search.current)
        for index in range(count):
            search.best_starts[index] = search.outcomes[index].start
