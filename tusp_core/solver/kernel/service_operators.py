"""Resource order swap and train order swap (thesis 4.6.3)."""

from tusp_core.solver.kernel.chance import between, chance, small
from tusp_core.solver.kernel.choices import any_unit, begins_a_stop, pick_berth, pick_place, place_at_time
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.move_list import (
    add_unit,
    carries,
    delete,
    insert,
    move_after,
    move_before,
    shunt_like,
    start_shunt,
    train_length,
    train_move_after,
    train_move_before,
)
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.records import copy_record
from tusp_core.solver.kernel.search import SHUNT, UNDONE_TASK, Move, Search
from tusp_core.solver.kernel.servicing import lowest_bit


@compiled
def _visit_of(search: Search, unit: int, index: int) -> int:
    """One of the unit's moves that leads to a service, looking from this index; NONE if it has none."""
    plan, found, count = search.current, NONE, 0
    if search.outcomes[index].served:
        return index
    for other in range(plan.count):
        if search.outcomes[other].served and carries(plan.moves[other], unit):
            count += 1
            found = other if chance(search, 1 / count) else found
    return found


@compiled
def _trade_places(search: Search, index: int, other_index: int) -> None:
    moves = search.candidate.moves
    copy_record(search.spare, moves[index])
    copy_record(moves[index], moves[other_index])
    copy_record(moves[other_index], search.spare)


@compiled
def trade_visits(search: Search, index: int) -> bool:
    """Two trains trade their turns at a kind of facility."""
    plan = search.candidate
    visit = _visit_of(search, any_unit(search, plan.moves[index]), index)
    if visit == NONE or plan.moves[visit].kind != SHUNT:
        return False
    other, step, turns = visit, 1 if chance(search, 0.5) else -1, small(search)
    while turns:
        other += step
        if not 0 <= other < plan.count:
            return False
        turns -= plan.moves[other].kind == SHUNT and search.outcomes[other].served & search.outcomes[visit].served != 0
    leaving = train_move_after(plan, plan.moves[visit], visit)
    other_leaving = train_move_after(plan, plan.moves[other], other)
    if plan.moves[leaving].kind == SHUNT and plan.moves[other_leaving].kind == SHUNT:
        _trade_places(search, leaving, other_leaving)
    if leaving == other or other_leaving == visit:
        return False
    plan.moves[visit].target, plan.moves[other].target = plan.moves[other].target, plan.moves[visit].target
    _trade_places(search, visit, other)
    return True


@compiled
def _cancel_visit(problem: Problem, search: Search, visit: int) -> None:
    plan = search.candidate
    move = plan.moves[visit]
    leaving = train_move_after(plan, move, visit)
    onward = plan.moves[leaving]
    if onward.kind == SHUNT and onward.size == move.size and (move.kind != SHUNT or chance(search, 0.5)):
        move.target = onward.target
        delete(plan, leaving)
    elif move.kind != SHUNT:
        berth = pick_berth(problem, search, search.outcomes[visit].origin, train_length(problem, move), 0)
        move.target = move.target if berth == NONE else berth
    if move.kind == SHUNT:
        delete(plan, visit)


@compiled
def _add_visit(problem: Problem, search: Search, train: Move, tasks: int) -> bool:
    """Take the train from one of its stops to a facility, and on or back when the work is done."""
    plan, unit = search.candidate, train.units[0]
    first, last = move_after(plan, unit, NONE), move_before(plan, unit, plan.count)
    first = NONE if problem.units[unit].stands_at_start else first
    moment = between(search, first + 1, last)
    after, before = train_move_before(plan, train, moment), train_move_after(plan, train, moment - 1)
    track = search.checkpoints[0].units[unit].track if after == NONE else plan.moves[after].target >> 1
    length = train_length(problem, train)
    train.target = pick_berth(problem, search, track, length, tasks)
    if train.target == NONE:
        return False

    work = 0
    for place in range(train.size):
        work += problem.units[train.units[place]].work[lowest_bit(tasks)]
    place = pick_place(search, after, before)
    done = place_at_time(search, search.outcomes[place].start + work, place, before) + small(search) - 1
    if done < before or chance(search, 0.3):
        back = pick_berth(problem, search, train.target >> 1, length, 0)
        if after != NONE and chance(search, 0.5):
            back = plan.moves[after].target ^ chance(search, 0.7)
        shunt_like(search.spare, train, back)
        if back == NONE or not insert(problem, plan, min(done, before), search.spare):
            return False
    return insert(problem, plan, place, train)


@compiled
def _unoffered_tasks(problem: Problem, search: Search, unit: int) -> int:
    tasks, plan = problem.units[unit].tasks, search.current
    for index in range(plan.count):
        if begins_a_stop(plan.moves[index]) and carries(plan.moves[index], unit):
            tasks &= ~problem.tracks[plan.moves[index].target >> 1].offers
    return tasks


@compiled
def move_visit(problem: Problem, search: Search, index: int) -> bool:
    """Put a service visit elsewhere in the train's day, or add one for a task that is left undone."""
    plan, train = search.candidate, search.other_spare
    unit = any_unit(search, plan.moves[index])
    undone = _unoffered_tasks(problem, search, unit) if search.tally.costs[UNDONE_TASK] else 0
    if undone:
        start_shunt(train, NONE)
        add_unit(train, unit)
        if chance(search, 0.5):
            shunt_like(train, plan.moves[index], NONE)
        return _add_visit(problem, search, train, undone)
    visit = _visit_of(search, unit, index)
    if visit == NONE:
        return False
    shunt_like(train, plan.moves[visit], NONE)
    _cancel_visit(problem, search, visit)
    return _add_visit(problem, search, train, search.outcomes[visit].served)
