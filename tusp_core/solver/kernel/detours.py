"""The last step of a search: it drops the detours that chance has left in the best plan."""

from tusp_core.solver.kernel.evaluation.costing import accept, evaluate
from tusp_core.solver.kernel.evaluation.notes import first_change
from tusp_core.solver.kernel.evaluation.survey import survey_plan
from tusp_core.solver.kernel.runtime.compiler import compiled, inlined
from tusp_core.solver.kernel.state.bits import other_end
from tusp_core.solver.kernel.state.charges import is_better
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import (
    begins_a_stop,
    copy_plan,
    delete,
    first_difference,
    train_move_before,
)
from tusp_core.solver.kernel.state.plan import SHUNT, MoveList
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.search import Search

STAY_PUT = 0
STRAIGHT_THERE = 1
OTHER_END = 2


@compiled
def _propose_shortcut(plan: MoveList, index: int, shortcut: int) -> bool:
    move = plan.moves[index]
    if shortcut == OTHER_END:
        move.target = other_end(move.target)
        return begins_a_stop(move)
    if move.kind != SHUNT:
        return False
    if shortcut == STRAIGHT_THERE:
        earlier = train_move_before(plan, move, index)
        if earlier == NONE:
            return False
        plan.moves[earlier].target = move.target
    delete(plan, index)
    return True


@inlined
def _try_shortcut(problem: Problem, search: Search, index: int, shortcut: int) -> bool:
    candidate = search.proposal.candidate
    current = search.proposal.current
    copy_plan(candidate, current.plan, 0)
    if not _propose_shortcut(candidate, index, shortcut) or not survey_plan(problem, candidate, current, search.survey):
        return False
    changed = first_change(problem, candidate, current, search.survey, first_difference(current.plan, candidate))
    if evaluate(problem, search, changed, current.tally.energy) and is_better(
        search.run.now.clock.tally, current.tally
    ):
        accept(problem, search, changed)
        return True
    return False


@inlined
def drop_detours(problem: Problem, search: Search) -> None:
    """Tries every shortcut at every move, until none helps."""
    has_gained = True
    while has_gained:
        has_gained = False
        for index in range(search.proposal.current.plan.count - 1, -1, -1):
            for shortcut in (STAY_PUT, STRAIGHT_THERE, OTHER_END):
                if _try_shortcut(problem, search, index, shortcut):
                    has_gained = True
                    break
