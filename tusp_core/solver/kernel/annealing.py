"""The functions that Python calls; the last is the annealing loop itself (thesis 4.1)."""

import math

from tusp_core.solver.kernel.detours import drop_detours
from tusp_core.solver.kernel.evaluation.checkpoints import add_checkpoint
from tusp_core.solver.kernel.evaluation.costing import accept, evaluate
from tusp_core.solver.kernel.evaluation.notes import first_change
from tusp_core.solver.kernel.evaluation.routing import map_empty_yard
from tusp_core.solver.kernel.evaluation.straying import add_reference
from tusp_core.solver.kernel.evaluation.survey import survey_plan
from tusp_core.solver.kernel.evaluation.troubles import mark_troubles
from tusp_core.solver.kernel.operators.choices import pick_move, pick_trouble
from tusp_core.solver.kernel.operators.dispatch import OPERATOR_FOR_AN_EMPTY_PLAN, propose
from tusp_core.solver.kernel.runtime.compiler import compiled, entry_point, inlined
from tusp_core.solver.kernel.runtime.dice import uniform
from tusp_core.solver.kernel.state.move_list import copy_plan, first_difference
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.search import Search

PROPOSALS_PER_EVALUATION = 20  # at most; with everything pinned no proposal may succeed


@compiled
def _pick_operator(search: Search) -> int:
    draw = uniform(search.proposal.dice)
    operator = 0
    while search.operators[operator].share <= draw:
        operator += 1
    return operator


@inlined
def _try_neighbour(problem: Problem, search: Search) -> int:
    """Returns an index up to which the candidate is still the same as the current plan."""
    proposal = search.proposal
    current = proposal.current
    operator = _pick_operator(search) if current.plan.count else OPERATOR_FOR_AN_EMPTY_PLAN
    proposal.aim = pick_trouble(proposal)
    if not propose(problem, proposal, operator, pick_move(proposal)):
        return 0
    edited = first_difference(current.plan, proposal.candidate)
    if edited == current.plan.count == proposal.candidate.count:
        return edited
    if not survey_plan(problem, proposal.candidate, current, search.survey):
        return 0
    changed = first_change(problem, proposal.candidate, current, search.survey, edited)
    counts = search.operators[operator]
    counts.evaluated += 1
    search.evaluations += 1
    # Equation 4.1, drawn beforehand so that the evaluation can stop as soon as the candidate is lost.
    threshold = current.tally.energy - search.temperature * math.log(1.0 - uniform(proposal.dice))
    if evaluate(problem, search, changed, threshold):
        counts.accepted += 1
        if search.run.now.clock.tally.energy < current.tally.energy:
            counts.improved += 1
        accept(problem, search, changed)
    return changed


@entry_point
def prepare_routes(problems: list[Problem], searches: list[Search]) -> None:
    map_empty_yard(problems[0], searches[0].run)


@entry_point
def remember_plan(problems: list[Problem], searches: list[Search]) -> None:
    """Take the candidate, with the times in the survey's notes, as the plan that a repair stays close to."""
    plan = searches[0].proposal.candidate
    for index in range(plan.count):
        add_reference(problems[0], plan.moves[index], searches[0].survey.notes[index])


@entry_point
def anneal(problems: list[Problem], searches: list[Search], evaluations: int, until_valid: bool) -> bool:
    """Evaluate the current plan afresh, then try this many neighbours. False if the plan breaks a pin."""
    problem = problems[0]
    search = searches[0]
    candidate = search.proposal.candidate
    current = search.proposal.current
    copy_plan(candidate, current.plan, 0)
    search.checkpoints.valid = 0
    add_checkpoint(problem, search.checkpoints, problem.opening, problem.opening_extras)
    if not survey_plan(problem, candidate, current, search.survey):
        return False
    evaluate(problem, search, 0, math.inf)
    accept(problem, search, 0)
    mark_troubles(problem, search)
    if search.drops_detours:
        drop_detours(problem, search)
        copy_plan(candidate, current.plan, 0)
    goal = search.evaluations + evaluations
    for _ in range(evaluations * PROPOSALS_PER_EVALUATION):
        is_valid = current.tally.conflicts == 0 and current.tally.price == 0
        if search.evaluations == goal or (until_valid and is_valid):
            break
        copy_plan(candidate, current.plan, _try_neighbour(problem, search))
    return True
