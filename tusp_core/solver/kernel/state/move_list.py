"""Reading and editing a list of moves."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.records import copy_record, same_record
from tusp_core.solver.kernel.state.limits import LONG_AGO, MAX_MOVES, MAX_TRAIN, NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, SHUNT, Move, MoveList
from tusp_core.solver.kernel.state.problem import Problem


@hot
def begins_a_stop(move: Move) -> bool:
    return move.kind == SHUNT or move.kind == ARRIVAL


@hot
def place_in(move: Move, unit: int) -> int:
    for place in range(move.size):
        if move.units[place] == unit:
            return place
    return NONE


@hot
def carries(move: Move, unit: int) -> bool:
    return place_in(move, unit) != NONE


@compiled
def share_a_unit(move: Move, other: Move) -> bool:
    for place in range(move.size):  # noqa: SIM110 - numba has no generator expressions
        if carries(other, move.units[place]):
            return True
    return False


@compiled
def train_length(problem: Problem, move: Move) -> int:
    length = 0
    for place in range(move.size):
        length += problem.units[move.units[place]].length
    return length


@compiled
def move_before(plan: MoveList, unit: int, index: int) -> int:
    """The unit's last move before this index, or NONE."""
    index -= 1
    while index >= 0 and not carries(plan.moves[index], unit):
        index -= 1
    return index


@compiled
def move_after(plan: MoveList, unit: int, index: int) -> int:
    """The unit's first move after this index, or the length of the list."""
    index += 1
    while index < plan.count and not carries(plan.moves[index], unit):
        index += 1
    return index


@compiled
def last_move(plan: MoveList, unit: int) -> int:
    return move_before(plan, unit, plan.count)


@compiled
def train_move_before(plan: MoveList, train: Move, index: int) -> int:
    index -= 1
    while index >= 0 and not share_a_unit(train, plan.moves[index]):
        index -= 1
    return index


@compiled
def train_move_after(plan: MoveList, train: Move, index: int) -> int:
    index += 1
    while index < plan.count and not share_a_unit(train, plan.moves[index]):
        index += 1
    return index


@compiled
def add_unit(move: Move, unit: int) -> bool:
    if move.size == MAX_TRAIN or carries(move, unit):
        return False
    move.units[move.size] = unit
    move.size += 1
    return True


@compiled
def drop_unit(move: Move, unit: int) -> None:
    move.units[place_in(move, unit)] = move.units[move.size - 1]
    move.size -= 1


@compiled
def sort_units(move: Move) -> None:
    """The units of an arrival are numbered from A to B, so this puts them in their order."""
    for sorted_count in range(1, move.size):
        place = sorted_count
        while place and move.units[place - 1] > move.units[place]:
            move.units[place - 1], move.units[place] = move.units[place], move.units[place - 1]
            place -= 1


@compiled
def forget_wishes(move: Move) -> None:
    move.wished_start = LONG_AGO
    move.wished_service = LONG_AGO


@compiled
def start_move(move: Move, kind: int, event: int, target: int) -> None:
    """Make this a move without units yet."""
    move.kind = kind
    move.size = 0
    move.event = event
    move.target = target
    move.skips = 0
    forget_wishes(move)


@compiled
def start_shunt(move: Move, target: int) -> None:
    start_move(move, SHUNT, NONE, target)


@compiled
def shunt_like(move: Move, model: Move, target: int) -> None:
    """Make this a move of the model's units to the target."""
    copy_record(move, model)
    start_shunt(move, target)
    move.size = model.size


@compiled
def insert(plan: MoveList, index: int, move: Move) -> bool:
    if plan.count == MAX_MOVES:
        return False
    for later in range(plan.count, index, -1):
        copy_record(plan.moves[later], plan.moves[later - 1])
    copy_record(plan.moves[index], move)
    plan.count += 1
    return True


@compiled
def delete(plan: MoveList, index: int) -> None:
    plan.count -= 1
    for later in range(index, plan.count):
        copy_record(plan.moves[later], plan.moves[later + 1])


@compiled
def leave_move(plan: MoveList, index: int, unit: int) -> None:
    """A move that is left without units goes from the list."""
    drop_unit(plan.moves[index], unit)
    if plan.moves[index].size == 0:
        delete(plan, index)


@compiled
def shift(plan: MoveList, index: int, new_index: int, spare: Move) -> None:
    copy_record(spare, plan.moves[index])
    step = 1 if new_index > index else -1
    while index != new_index:
        copy_record(plan.moves[index], plan.moves[index + step])
        index += step
    copy_record(plan.moves[new_index], spare)
    forget_wishes(plan.moves[new_index])


@hot
def first_difference(plan: MoveList, other: MoveList) -> int:
    shared = min(plan.count, other.count)
    index = 0
    while index < shared and same_record(plan.moves[index], other.moves[index]):
        index += 1
    return index


@hot
def copy_plan(target: MoveList, source: MoveList, first: int) -> None:
    """The two are the same already up to the first index."""
    target.count = source.count
    # One memmove would do, but on some processors it is many times slower at this size.
    for index in range(first, source.count):
        copy_record(target.moves[index], source.moves[index])
