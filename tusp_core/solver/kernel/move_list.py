"""Reading and editing a list of moves."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import LONG_AGO, MAX_TRAIN, NONE, Problem
from tusp_core.solver.kernel.records import copy_record
from tusp_core.solver.kernel.search import SHUNT, Move, MoveList, Search


@compiled
def place_in(move: Move, unit: int) -> int:
    for place in range(move.size):
        if move.units[place] == unit:
            return place
    return NONE


@compiled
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
def start_shunt(move: Move, target: int) -> None:
    """Make this a move to the target, without units yet."""
    move.kind, move.size, move.event, move.target = SHUNT, 0, NONE, target
    move.wished_start, move.wished_service = LONG_AGO, LONG_AGO


@compiled
def shunt_like(move: Move, model: Move, target: int) -> None:
    """Make this a move of the model's units to the target."""
    copy_record(move, model)
    start_shunt(move, target)
    move.size = model.size


@compiled
def insert(problem: Problem, plan: MoveList, index: int, move: Move) -> bool:
    if plan.count >= problem.move_limit:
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
def shift(search: Search, index: int, new_index: int) -> None:
    moves = search.candidate.moves
    copy_record(search.spare, moves[index])
    step = 1 if new_index > index else -1
    while index != new_index:
        copy_record(moves[index], moves[index + step])
        index += step
    copy_record(moves[new_index], search.spare)
    moves[new_index].wished_start, moves[new_index].wished_service = LONG_AGO, LONG_AGO


@compiled
def copy_plan(target: MoveList, source: MoveList) -> None:
    target.count = source.count
    # One memmove would do, but on some processors it is many times slower at this size.
    for index in range(source.count):
        copy_record(target.moves[index], source.moves[index])
