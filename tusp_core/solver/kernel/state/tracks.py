"""The units on each track, as a doubly linked row."""

from tusp_core.solver.kernel.runtime.compiler import hot
from tusp_core.solver.kernel.state.limits import NONE, A, B
from tusp_core.solver.kernel.state.moment import Moment
from tusp_core.solver.kernel.state.problem import Problem


@hot
def is_occupied(now: Moment, track: int) -> bool:
    return now.tracks[track].used > 0


@hot
def has_room(problem: Problem, now: Moment, track: int, length: int) -> bool:
    return now.tracks[track].used + length <= problem.tracks[track].length


@hot
def _toggle_occupied(problem: Problem, now: Moment, track: int) -> None:
    now.clock.occupied_key ^= problem.tracks[track].key
    now.clock.occupied[track >> 5] ^= 1 << (track & 31)


@hot
def put(problem: Problem, now: Moment, unit: int, track: int, side: int) -> None:
    row = now.tracks[track]
    state = now.units[unit]
    neighbour = row.outermost[side]
    if neighbour == NONE:
        row.outermost[1 - side] = unit
        _toggle_occupied(problem, now, track)
    else:
        now.units[neighbour].beside[side] = unit
    row.outermost[side] = unit
    row.used += problem.units[unit].length
    state.track = track
    state.beside[side] = NONE
    state.beside[1 - side] = neighbour


@hot
def take(problem: Problem, now: Moment, unit: int) -> None:
    state = now.units[unit]
    row = now.tracks[state.track]
    towards_a, towards_b = state.beside[A], state.beside[B]
    if towards_a == NONE:
        row.outermost[A] = towards_b
    else:
        now.units[towards_a].beside[B] = towards_b
        now.units[towards_a].coupled = False
    if towards_b == NONE:
        row.outermost[B] = towards_a
    else:
        now.units[towards_b].beside[A] = towards_a
    row.used -= problem.units[unit].length
    if row.used == 0:
        _toggle_occupied(problem, now, state.track)


@hot
def next_coupled(now: Moment, unit: int) -> int:
    """The next unit of the same train towards B, or NONE."""
    return now.units[unit].beside[B] if now.units[unit].coupled else NONE


@hot
def head_of(now: Moment, unit: int) -> int:
    """The unit at the A end of this unit's train."""
    while now.units[unit].beside[A] != NONE and now.units[now.units[unit].beside[A]].coupled:
        unit = now.units[unit].beside[A]
    return unit


@hot
def set_ready(now: Moment, head: int, time: int) -> None:
    unit = head
    while unit != NONE:
        now.units[unit].ready = time
        unit = next_coupled(now, unit)
