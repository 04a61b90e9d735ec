"""Places the trains of one track so that none overlaps another, with the fewest repositionings (thesis 6.1)."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

_SLACK = 1e-6


class Piece(NamedTuple):
    """A train at one moment. The parts of a split train stay one body, each at its own distance within it."""

    body: Hashable
    length: float
    within: float = 0.0


class Row(NamedTuple):
    pieces: Sequence[Piece]  # from the end that distances are measured from
    newcomer: Hashable = None  # the body that has just come in; just before that, others can be moved


class Spot(NamedTuple):
    offset: float  # from the near end
    length: float


class _Repositioning(NamedTuple):
    trains_moved: int
    moments: list[int]


def _from_the_far_end(row: Row) -> Row:
    return Row([Piece(piece.body, piece.length, -piece.within - piece.length) for piece in reversed(row.pieces)])


def _least_distances(rows: Sequence[Row]) -> dict[Hashable, float]:
    """Equation 6.1: for each body, the longest chain of neighbours towards the near end."""
    distance: dict[Hashable, float] = defaultdict(lambda: -math.inf)
    gaps: dict[Hashable, dict[Hashable, float]] = defaultdict(dict)  # by body, to each of its nearer neighbours
    for row in rows:
        for piece in row.pieces:
            distance[piece.body] = max(distance[piece.body], -piece.within)
        for near, far in pairwise(row.pieces):
            if near.body != far.body:
                gap = near.within + near.length - far.within
                gaps[far.body][near.body] = max(gap, gaps[far.body].get(near.body, gap))
    with suppress(CycleError):  # only trains that pass through each other make one
        for body in TopologicalSorter(gaps).static_order():
            for neighbour, gap in gaps[body].items():
                distance[body] = max(distance[body], distance[neighbour] + gap)
    return distance


def bodies_on_too_long_chains(rows: Sequence[Row], room: float) -> set[Hashable]:
    near = _least_distances(rows)
    far = _least_distances([_from_the_far_end(row) for row in rows])
    return {body for body in near if near[body] + far[body] > room + _SLACK}


def fits(rows: Sequence[Row], room: float) -> bool:
    distance = _least_distances(rows)
    farthest = (row.pieces[-1] for row in rows if row.pieces)
    return all(distance[piece.body] + piece.within + piece.length <= room + _SLACK for piece in farthest)


def trains_to_move(row: Row, movable: set[Hashable]) -> int:
    return sum(1 for piece in row.pieces if piece.body in movable and piece.body != row.newcomer)


def repositioning_moments(rows: Sequence[Row], room: float) -> list[int]:
    """Equation 6.2, as a shortest path: the rows before which trains are moved, so that the fewest are."""
    if fits(rows, room):
        return []
    movable = bodies_on_too_long_chains(rows, room)
    arrivals = [index for index, row in enumerate(rows) if index > 0 and row.newcomer is not None]
    moments = [0, *arrivals, len(rows)]
    best = [_Repositioning(0, [])]  # for each moment, the best way to get there
    earliest = 0
    for number, moment in enumerate(moments[1:], start=1):
        # A stretch between two arrivals that does not fit is over-full, which no repositioning mends.
        while earliest < number - 1 and not fits(rows[moments[earliest] : moment], room):
            earliest += 1
        before = min(best[earliest:number], key=lambda option: option.trains_moved)
        if moment == len(rows):
            best.append(before)
        else:
            moved = before.trains_moved + trains_to_move(rows[moment], movable)
            best.append(_Repositioning(moved, [*before.moments, moment]))
    return best[-1].moments


def _with_repositionings(rows: Sequence[Row], room: float) -> Sequence[Row]:
    """A body that may be moved counts as another one after each moment of repositioning."""
    moments = repositioning_moments(rows, room)
    if not moments:
        return rows
    movable = bodies_on_too_long_chains(rows, room)
    staged = []
    for index, row in enumerate(rows):
        stage = bisect_right(moments, index)
        pieces = [piece._replace(body=(piece.body, stage if piece.body in movable else 0)) for piece in row.pieces]
        staged.append(Row(pieces))
    return staged


def _spots(row: Row, distance: dict[Hashable, float], room: float) -> list[Spot]:
    total = sum(piece.length for piece in row.pieces)
    squeeze = room / total if total > room else 1.0
    taken = 0.0
    still_to_place = total * squeeze
    spots = []
    for piece in row.pieces:
        wanted = distance[piece.body] + piece.within
        offset = max(taken, min(wanted, room - still_to_place))
        length = piece.length * squeeze
        spots.append(Spot(offset, length))
        taken = offset + length
        still_to_place -= length
    return spots


def place(rows: Sequence[Row], room: float) -> list[list[Spot]]:
    """A spot for each piece of each row. Lengths are squeezed where the track is over-full."""
    rows = _with_repositionings(rows, room)
    distance = _least_distances(rows)
    return [_spots(row, distance, room) for row in rows]
