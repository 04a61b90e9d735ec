"""A task is skipped, with or without the moves that it took; or one that is skipped on the spot is done after all."""

from tusp_core.solver.kernel.operators.choices import any_unit
from tusp_core.solver.kernel.operators.visits import cancel_visit, visit_of
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import Dice, chance
from tusp_core.solver.kernel.state.bits import lowest_bit, track_of, without, without_lowest_bit
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def _one_of(dice: Dice, tasks: int) -> int:
    while without_lowest_bit(tasks) and chance(dice, 0.5):
        tasks = without_lowest_bit(tasks)
    return 1 << lowest_bit(tasks)


@compiled
def task_skip(problem: Problem, proposal: Proposal, index: int) -> bool:
    dice = proposal.dice
    plan = proposal.candidate
    outcomes = proposal.current.outcomes
    move = plan.moves[index]
    if move.skips:
        move.skips = 0
        return True
    unit = any_unit(dice, move)
    at_origin = without(problem.tracks[outcomes[index].origin].offers & problem.units[unit].tasks, move.can_wait)
    if move.kind != ARRIVAL and at_origin and chance(dice, 0.3):
        move.skips = _one_of(dice, at_origin)
        return True
    visit = visit_of(proposal, unit, index)
    if visit == NONE:
        return False
    if problem.tracks[track_of(plan.moves[visit].target)].parking and chance(dice, 0.5):
        plan.moves[visit].skips |= _one_of(dice, outcomes[visit].served)
    else:
        cancel_visit(problem, proposal, visit)
    return True
