"""Notes on moves, which only a problem with pins or a plan under repair needs."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.records import same_record
from tusp_core.solver.kernel.state.limits import NEVER, NONE
from tusp_core.solver.kernel.state.move_list import first_difference
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, MoveList, Note, Solution
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.search import Survey


@hot
def has_notes(problem: Problem) -> bool:
    return problem.pin_count > 0 or problem.reference.count > 0 or problem.pins_drivers


@compiled
def clear_note(note: Note) -> None:
    note.timed_for = note.known_start = NEVER
    note.known_seconds = 0
    note.driver = NONE
    note.is_contested = False


@compiled
def pin_driver(note: Note, driver: int) -> None:
    if driver != NONE:
        if note.driver != NONE and note.driver != driver:
            note.is_contested = True
        note.driver = driver


@compiled
def start_notes(problem: Problem, plan: MoveList, survey: Survey) -> None:
    """With the drivers who are pinned to arrivals and departures."""
    for index in range(plan.count):
        move = plan.moves[index]
        clear_note(survey.notes[index])
        if problem.pins_drivers and (move.kind == ARRIVAL or move.kind == DEPARTURE):
            for place in range(move.size):
                unit = problem.units[move.units[place]]
                pin_driver(survey.notes[index], unit.arrival_driver if move.kind == ARRIVAL else unit.departure_driver)


@compiled
def first_change(problem: Problem, plan: MoveList, current: Solution, survey: Survey, edited: int) -> int:
    """Of a surveyed candidate that was edited from this index on. The survey may have changed an earlier move."""
    if not has_notes(problem):
        return min(edited, survey.first_altered)
    changed = first_difference(current.plan, plan)
    for index in range(changed):
        if not same_record(current.notes[index], survey.notes[index]):
            return index
    return changed
