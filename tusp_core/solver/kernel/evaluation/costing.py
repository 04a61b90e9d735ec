"""Costs a candidate in one pass, resuming from the last checkpoint that it shares with the current plan."""

from tusp_core.solver.kernel.evaluation.checkpoints import add_checkpoint, last_checkpoint_before, resume
from tusp_core.solver.kernel.evaluation.movement import play
from tusp_core.solver.kernel.evaluation.notes import clear_note, has_notes
from tusp_core.solver.kernel.rules.noise import charge_open_screen
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.records import copy_record
from tusp_core.solver.kernel.state.charges import charge_concession, charge_plainly, is_better
from tusp_core.solver.kernel.state.cost_kinds import COMPOSITION, MOVES, RISK, STRAYING
from tusp_core.solver.kernel.state.move_list import copy_plan
from tusp_core.solver.kernel.state.plan import Solution
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.search import Search, Survey

MOST_MINUTES_SAVED = 20  # of driving, by one change; assuming so shows much sooner that a candidate is lost
REACH = 3  # moves; a change that has not paid by then is assumed to mend no conflict beyond the one it aims at
REFUSAL_COST = 5000.0  # for leaving out what must not be; no conflict that persists comes to weigh as much


@compiled
def _add_surveyed_costs(problem: Problem, run: Run, survey: Survey, move_cost: float) -> None:
    tally = run.now.clock.tally
    tally.costs[MOVES] += move_cost
    tally.costs[STRAYING] += survey.straying
    tally.energy += move_cost * run.emphasis.tidiness + survey.straying
    if problem.concessions.allowed:
        charge_concession(problem, run, survey.price, 1.0)
        charge_plainly(run, COMPOSITION, survey.refusals * REFUSAL_COST)
        tally.conflicts += survey.refusals


@hot
def _lasting_energy_after(solution: Solution, index: int) -> float:
    if index >= solution.plan.count:
        return 0.0
    return solution.tally.lasting_energy - solution.outcomes[index].lasting_energy


@compiled
def evaluate(problem: Problem, search: Search, changed: int, threshold: float) -> bool:
    """Plays the surveyed candidate in `search.run`. Gives up, with False, once its energy passes the threshold."""
    run = search.run
    survey = search.survey
    checkpoints = search.checkpoints
    plan = search.proposal.candidate
    current = search.proposal.current
    weights = problem.weights
    tidiness = run.emphasis.tidiness
    move_cost = weights.move * plan.count
    threshold -= move_cost * tidiness + survey.straying
    threshold -= survey.price * run.emphasis.thrift + survey.refusals * REFUSAL_COST
    least_energy = 0.0 if problem.concessions.allowed else survey.unserved_units * weights.undone_task
    if least_energy > threshold:
        return False
    driving = current.tally.costs[MOVES] - weights.move * current.plan.count
    least_driving = driving - weights.move_per_minute * MOST_MINUTES_SAVED
    checkpoint = last_checkpoint_before(checkpoints, changed)
    resume(problem, checkpoints, checkpoint, run)
    tally = run.now.clock.tally
    is_noted = has_notes(problem)
    # A concession, such as turning a unit away, mends conflicts all through the plan.
    conflicts_last = current.tally.conflicts > 0 and not problem.concessions.allowed
    clear_note(run.note)
    for index in range(checkpoint * checkpoints.step, plan.count):
        if index == checkpoints.valid * checkpoints.step and index <= changed:
            add_checkpoint(problem, checkpoints, run.now, run.extras)
        if is_noted:
            copy_record(run.note, survey.notes[index])
        play(problem, run, survey, plan.moves[index], index)
        run.outcomes[index].lasting_energy = tally.lasting_energy
        still_to_come = max(0.0, least_driving - tally.costs[MOVES]) * tidiness
        if conflicts_last:
            still_to_come += _lasting_energy_after(current, max(index, search.proposal.aim) + REACH)
        if tally.energy + still_to_come > threshold:
            return False
    if problem.rules.open_screen_price:
        for track in range(problem.track_count):
            charge_open_screen(problem, run, track, problem.rules.day_end)
    if tally.energy > threshold:
        return False
    _add_surveyed_costs(problem, run, survey, move_cost)
    return True


@compiled
def _list_troubles(solution: Solution) -> None:
    solution.troubled_count = 0
    has_conflicts = solution.tally.conflicts > 0
    if has_conflicts or solution.tally.price or solution.tally.costs[RISK]:
        for index in range(solution.plan.count):
            outcome = solution.outcomes[index]
            if outcome.troubles or ((outcome.concedes or outcome.is_at_risk) and not has_conflicts):
                solution.troubled[solution.troubled_count] = index
                solution.troubled_count += 1


@compiled
def accept(problem: Problem, search: Search, changed: int) -> None:
    """Make the candidate that was just evaluated the current plan."""
    current = search.proposal.current
    best = search.best
    search.checkpoints.valid = last_checkpoint_before(search.checkpoints, changed) + 1
    copy_plan(current.plan, search.proposal.candidate, changed)
    for index in range(changed, current.plan.count):
        copy_record(current.outcomes[index], search.run.outcomes[index])
    if has_notes(problem):
        for index in range(changed, current.plan.count):
            copy_record(current.notes[index], search.survey.notes[index])
    copy_record(current.tally, search.run.now.clock.tally)
    _list_troubles(current)
    if is_better(current.tally, best.tally):
        copy_record(best.tally, current.tally)
        copy_plan(best.plan, current.plan, 0)
        for index in range(current.plan.count):
            best.starts[index] = current.outcomes[index].start
