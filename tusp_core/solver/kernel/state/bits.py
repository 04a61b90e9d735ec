"""Numbers that stand for several things: a track with one of its ends, and a set of tasks."""

from tusp_core.solver.kernel.runtime.compiler import hot
from tusp_core.solver.kernel.state.limits import MAX_TASKS

ALL_TASKS = 2**MAX_TASKS - 1


@hot
def end_of(track: int, side: int) -> int:
    return 2 * track + side


@hot
def track_of(end: int) -> int:
    return end >> 1


@hot
def side_of(end: int) -> int:
    return end & 1


@hot
def other_end(end: int) -> int:
    return end ^ 1


@hot
def has_bit(bits: int, index: int) -> bool:
    return bits >> index & 1 == 1


@hot
def lowest_bit(bits: int) -> int:
    index = 0
    while not has_bit(bits, index):
        index += 1
    return index


@hot
def without_lowest_bit(bits: int) -> int:
    return bits & (bits - 1)


@hot
def without(bits: int, removed: int) -> int:
    return bits & ~removed
