"""A backward pass over a candidate: refuses what is never traded away, and notes what lies ahead of each move."""

from tusp_core.solver.kernel.evaluation.notes import has_notes, pin_driver, start_notes
from tusp_core.solver.kernel.evaluation.straying import measure_straying
from tusp_core.solver.kernel.rules.omissions import survey_omissions
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import ALL_TASKS, track_of, without
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER, NONE
from tusp_core.solver.kernel.state.move_list import begins_a_stop
from tusp_core.solver.kernel.state.plan import ARRIVAL, SHUNT, STAY, Move, MoveList, Solution
from tusp_core.solver.kernel.state.problem import PINS_DRIVER, PINS_MOVE, PINS_SERVICE, PINS_STOP, Problem, StopPin
from tusp_core.solver.kernel.state.search import Survey

NOT_ARRIVED = -2  # in `next_move`; NONE there means that the unit has left


@compiled
def _rough_time(current: Solution, index: int) -> int:
    """When the move at this index of the current plan starts; the candidate differs little."""
    return current.outcomes[max(0, min(index, current.plan.count - 1))].start


@compiled
def _fit(pin: StopPin, current: Solution, came_by: int, left_by: int) -> int:
    """The higher, the more likely it is that the pin means this stop."""
    start = LONG_AGO if came_by == NONE else _rough_time(current, came_by)
    if pin.kind == PINS_MOVE or pin.kind == PINS_DRIVER:
        return -abs(start - pin.start)
    return min(_rough_time(current, left_by), pin.end) - max(start, pin.start)


@compiled
def _offer_stop(
    problem: Problem, current: Solution, survey: Survey, number: int, track: int, came_by: int, is_shunt: bool
) -> None:
    """Of a unit's stops on a pinned track, the pin holds the one that fits it best."""
    unit = problem.units[number]
    left_by = survey.next_move[number]
    for index in range(unit.first_pin, unit.first_pin + unit.pin_count):
        pin = problem.pins[index]
        stop = survey.pinned_stops[index]
        if pin.track == track and (is_shunt or pin.kind == PINS_STOP or pin.kind == PINS_SERVICE):
            fit = _fit(pin, current, came_by, left_by)
            if stop.left_by == NONE or fit >= stop.fit:
                stop.fit = fit
                stop.came_by = came_by
                stop.left_by = left_by


@compiled
def _hold_pinned_stops(problem: Problem, plan: MoveList, survey: Survey) -> bool:
    for index in range(problem.pin_count):
        pin = problem.pins[index]
        stop = survey.pinned_stops[index]
        if stop.left_by == NONE:
            return False
        if pin.kind == PINS_STOP:
            leaving = plan.moves[stop.left_by]
            leaving.held_until = max(leaving.held_until, pin.end)
        if stop.came_by == NONE:
            continue
        coming = plan.moves[stop.came_by]
        note = survey.notes[stop.came_by]
        if pin.kind == PINS_STOP:
            coming.due = min(coming.due, pin.start)
        elif pin.kind == PINS_DRIVER:
            pin_driver(note, pin.detail)
        elif pin.kind == PINS_MOVE:
            coming.held_until = max(coming.held_until, pin.start)
            note.timed_for = min(note.timed_for, pin.start)
    return True


@hot
def _survey_move(problem: Problem, current: Solution, survey: Survey, move: Move, index: int) -> bool:
    is_last = not begins_a_stop(move)
    offers = 0 if is_last else without(problem.tracks[track_of(move.target)].offers, move.skips)
    can_wait = ALL_TASKS
    for place in range(move.size):
        number = move.units[place]
        unit = problem.units[number]
        if is_last:
            if survey.next_move[number] != NONE:
                return False
            if unit.match != NONE and unit.match != move.event and (move.kind != STAY or unit.is_pinned):
                return False
        elif survey.next_move[number] < 0:
            return False
        elif unit.pin_count:
            _offer_stop(problem, current, survey, number, track_of(move.target), index, move.kind == SHUNT)
        survey.next_move[number] = NOT_ARRIVED if move.kind == ARRIVAL else index
        survey.offered[number] |= offers
        can_wait &= survey.offered[number]
    if move.can_wait != can_wait:
        survey.first_altered = index
    move.can_wait = can_wait
    move.held_until = move.wished_start
    move.due = NEVER
    return True


@compiled
def survey_plan(problem: Problem, plan: MoveList, current: Solution, survey: Survey) -> bool:
    """False if a unit moves before it arrives or after it leaves, or lacks a pinned departure or stop."""
    for number in range(problem.unit_count):
        survey.next_move[number] = NONE
        survey.offered[number] = 0
    survey.first_altered = plan.count
    if has_notes(problem):
        start_notes(problem, plan, survey)
    for pin in range(problem.pin_count):
        survey.pinned_stops[pin].left_by = NONE
    for index in range(plan.count - 1, -1, -1):
        if not _survey_move(problem, current, survey, plan.moves[index], index):
            return False
    survey.unserved_units = 0
    for number in range(problem.unit_count):
        unit = problem.units[number]
        if unit.start_track != NONE:
            survey.offered[number] |= problem.tracks[unit.start_track].offers
            _offer_stop(problem, current, survey, number, unit.start_track, NONE, False)
        if without(unit.tasks, survey.offered[number]):
            survey.unserved_units += 1
    survey.price = 0.0
    survey.refusals = 0
    if problem.concessions.allowed and not survey_omissions(problem, plan, survey):
        return False
    survey.straying = measure_straying(problem, plan, survey) if problem.reference.count else 0.0
    return _hold_pinned_stops(problem, plan, survey)
