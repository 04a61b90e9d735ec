"""The functions that Python calls; the last is the annealing loop itself (thesis 4.1)."""

import math

from tusp_core.solver.kernel.chance import uniform
from tusp_core.solver.kernel.choices import pick_move
from tusp_core.solver.kernel.compiler import compiled, entry_point, inlined
from tusp_core.solver.kernel.coupling_operators import attach_unit, detach_unit, part_ways, travel_together
from tusp_core.solver.kernel.evaluation import accept, evaluate, first_change
from tusp_core.solver.kernel.matching_operators import swap_trains, swap_units
from tusp_core.solver.kernel.move_list import copy_plan
from tusp_core.solver.kernel.parking_operators import reassign_stop, reposition, swap_stops, swap_tracks
from tusp_core.solver.kernel.problem import Problem
from tusp_core.solver.kernel.routing import map_empty_yard
from tusp_core.solver.kernel.routing_operators import merge_moves, shift_move, shift_visit
from tusp_core.solver.kernel.search import Search
from tusp_core.solver.kernel.service_operators import move_visit, trade_visits
from tusp_core.solver.kernel.straying import add_reference
from tusp_core.solver.kernel.survey import survey

PROPOSALS_PER_EVALUATION = 20  # at most; with everything pinned no proposal may succeed


@inlined
def _propose(problem: Problem, search: Search, operator: int, index: int) -> bool:
    """The numbers follow the fields of `OperatorShares`."""
    match operator:
        case 0:
            return shift_move(search, index)
        case 1:
            return shift_visit(search, index)
        case 2:
            return merge_moves(search, index)
        case 3:
            return reassign_stop(problem, search, index)
        case 4:
            return swap_stops(problem, search, index)
        case 5:
            return reposition(problem, search, index)
        case 6:
            return trade_visits(search, index)
        case 7:
            return move_visit(problem, search, index)
        case 8:
            return swap_units(problem, search, index)
        case 9:
            return swap_trains(problem, search, index)
        case 10:
            return detach_unit(problem, search, index)
        case 11:
            return part_ways(problem, search, index)
        case 12:
            return attach_unit(problem, search, index)
        case 13:
            return travel_together(problem, search, index)
    return swap_tracks(problem, search, index)


@compiled
def _pick_operator(search: Search) -> int:
    draw, operator = uniform(search), 0
    while search.operators[operator].share <= draw:
        operator += 1
    return operator


@inlined
def _try_neighbour(problem: Problem, search: Search) -> None:
    operator = _pick_operator(search)
    proposed = _propose(problem, search, operator, pick_move(search))
    if not proposed or first_change(search) == search.current.count or not survey(problem, search):
        return
    changed = first_change(search)  # the survey may have changed an earlier move
    counts = search.operators[operator]
    counts.evaluated += 1
    search.evaluations += 1
    # Equation 4.1, drawn beforehand so that the evaluation can stop as soon as the candidate is lost.
    threshold = search.tally.energy - search.temperature * math.log(1.0 - uniform(search))
    if evaluate(problem, search, changed, threshold):
        counts.accepted += 1
        counts.improved += search.now.clock.tally.energy < search.tally.energy
        accept(search, changed)


@entry_point
def prepare_routes(problems: list[Problem], searches: list[Search]) -> None:
    map_empty_yard(problems[0], searches[0])


@entry_point
def remember_plan(problems: list[Problem], searches: list[Search]) -> None:
    """Take the candidate, with its wished starts as its times, as the plan that a repair stays close to."""
    plan = searches[0].candidate
    for index in range(plan.count):
        add_reference(problems[0], plan.moves[index])


@entry_point
def anneal(problems: list[Problem], searches: list[Search], evaluations: int, until_valid: bool) -> bool:
    """Evaluate the current plan afresh, then try this many neighbours. False if the plan breaks a pin."""
    problem, search = problems[0], searches[0]
    copy_plan(search.candidate, search.current)
    search.checkpoints_valid = 1
    if not survey(problem, search):
        return False
    evaluate(problem, search, 0, math.inf)
    accept(search, 0)
    goal = search.evaluations + evaluations
    for _ in range(evaluations * PROPOSALS_PER_EVALUATION if search.current.count else 0):
        if search.evaluations == goal or (until_valid and search.tally.conflicts == 0):
            break
        copy_plan(search.candidate, search.current)
        _try_neighbour(problem, search)
    return True
