"""The concessions that follow from the list of moves alone: units, positions and tasks that it leaves out."""

from tusp_core.solver.kernel.rules.punctuality import discounted
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import end_of, has_bit, lowest_bit, without, without_lowest_bit
from tusp_core.solver.kernel.state.charges import charge_against, charge_concession
from tusp_core.solver.kernel.state.cost_kinds import UNDONE_TASK
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, SHUNT, STAY, MoveList, Outcome
from tusp_core.solver.kernel.state.problem import FORBIDDEN, Problem
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.search import Survey


@compiled
def _note_omission(survey: Survey, price: float, amount: float) -> None:
    if price == FORBIDDEN:
        survey.refusals += 1
    else:
        survey.price += price * amount


@compiled
def _survey_trains(problem: Problem, plan: MoveList, survey: Survey) -> bool:
    """Counts the positions that are filled. False if an arrival overtakes another at its gateway."""
    for number in range(problem.arrival_count, problem.event_count):
        survey.filled[number] = 0
    for end in range(2 * problem.track_count):
        survey.next_in_queue[end] = 0
    for index in range(plan.count):
        move = plan.moves[index]
        if move.kind == ARRIVAL:
            event = problem.events[move.event]
            gateway = end_of(event.track, event.yard_side)
            if event.rank < survey.next_in_queue[gateway]:
                return False
            survey.next_in_queue[gateway] = event.rank
        elif move.kind == STAY:
            if problem.units[move.units[0]].start_track == NONE:
                return False
            _note_omission(survey, problem.concessions.units[move.units[0]].absence, 1.0)
        elif move.kind != SHUNT:
            survey.filled[move.event] = move.size
    return True


@compiled
def _price_unoffered_tasks(problem: Problem, survey: Survey, unit: int) -> None:
    """An essential task is not priced: it becomes a conflict when its unit leaves."""
    tasks = without(problem.units[unit].tasks, survey.offered[unit])
    while tasks:
        survey.price += max(0.0, problem.concessions.units[unit].skipping[lowest_bit(tasks)])
        tasks = without_lowest_bit(tasks)


@compiled
def survey_omissions(problem: Problem, plan: MoveList, survey: Survey) -> bool:
    """Adds to a survey that has followed every unit. False if the plan leaves out what is never conceded."""
    if not _survey_trains(problem, plan, survey):
        return False
    for number in range(problem.unit_count):
        unit = problem.units[number]
        if survey.next_move[number] != NONE:
            _price_unoffered_tasks(problem, survey, number)
        elif unit.is_pinned or unit.start_track != NONE:
            return False
        else:
            _note_omission(survey, problem.concessions.units[number].absence, 1.0)
    for number in range(problem.arrival_count, problem.event_count):
        unfilled = problem.events[number].size - survey.filled[number]
        if unfilled:
            prices = problem.concessions.events[number]
            _note_omission(survey, prices.per_position, discounted(problem, unfilled, prices.agreed_positions))
    return True


@hot
def charge_undone_tasks(problem: Problem, run: Run, survey: Survey, outcome: Outcome, unit: int) -> None:
    todo = run.now.units[unit].todo
    while todo:
        task = lowest_bit(todo)
        todo = without_lowest_bit(todo)
        price = problem.concessions.units[unit].skipping[task] if problem.concessions.allowed else FORBIDDEN
        if price == FORBIDDEN or has_bit(problem.units[unit].timed_tasks, task):
            charge_against(run, outcome, unit, UNDONE_TASK, problem.weights.undone_task, unit)
        else:
            outcome.concedes = True
            if has_bit(survey.offered[unit], task):  # the survey has priced the others
                charge_concession(problem, run, price, 1.0)
