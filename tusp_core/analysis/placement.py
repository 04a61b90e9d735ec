"""Places the trains of one track so that none overlaps another, with the fewest repositionings (thesis 6.1)."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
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


def _least_distances(rows: Sequence[Row], *, backwards: bool = False) -> dict[Hashable, float]:
    """Equation 6.1: for each body, the longest chain of neighbours towards the near end, or backwards the far end."""
    distance: dict[Hashable, float] = defaultdict(lambda: -math.inf)
    neighbours: dict[Hashable, dict[Hashable, float]] = defaultdict(dict)
    for row in rows:
        pieces = (
            [Piece(body, length, -within - length) for body, length, within in row.pieces[::-1]]
            if backwards
            else row.pieces
        )
        for piece in pieces:
            distance[piece.body] = max(distance[piece.body], -piece.within)
        for near, far in pairwise(pieces):
            if near.body != far.body:
                gap = near.within + near.length - far.within
                neighbours[far.body][near.body] = max(gap, neighbours[far.body].get(near.body, gap))
    try:
        for body in TopologicalSorter(neighbours).static_order():
            distance[body] = max([distance[body], *(distance[near] + gap for near, gap in neighbours[body].items())])
    except CycleError:  # only trains that pass through each other do this
        pass
    return distance


def bodies_on_too_long_chains(rows: Sequence[Row], room: float) -> set[Hashable]:
    near, far = _least_distances(rows), _least_distances(rows, backwards=True)
    return {body for body in near if near[body] + far[body] > room + _SLACK}


def fits(rows: Sequence[Row], room: float) -> bool:
    distance = _least_distances(rows)
    return all(
        distance[last.body] + last.within + last.length <= room + _SLACK for row in rows for last in row.pieces[-1:]
    )


def trains_to_move(row: Row, movable: set[Hashable]) -> int:
    return sum(piece.body in movable and piece.body != row.newcomer for piece in row.pieces)


def repositioning_moments(rows: Sequence[Row], room: float) -> list[int]:
    """Equation 6.2, as a shortest path: the rows before which trains are moved, so that the fewest are."""
    if fits(rows, room):
        return []
    movable = bodies_on_too_long_chains(rows, room)
    moments = [0, *(index for index, row in enumerate(rows) if index and row.newcomer is not None), len(rows)]
    best: list[tuple[float, list[int]]] = [(0, [])]
    earliest = 0
    for number, moment in enumerate(moments[1:], start=1):
        # A stretch between two arrivals that does not fit is over-full, which no repositioning mends.
        while earliest < number - 1 and not fits(rows[moments[earliest] : moment], room):
            earliest += 1
        count, chosen = min(best[earliest:number], key=lambda option: option[0])
        best.append(
            (count, chosen)
            if moment == len(rows)
            else (count + trains_to_move(rows[moment], movable), [*chosen, moment])
        )
    return best[-1][1]


def place(rows: Sequence[Row], room: float) -> list[list[tuple[float, float]]]:
    """Each piece's distance from the near end and its length, which is squeezed where the track is over-full."""
    moments = set(repositioning_moments(rows, room))
    movable, stage, staged = bodies_on_too_long_chains(rows, room) if moments else set(), 0, []
    for index, row in enumerate(rows):
        stage += index in moments
        staged.append(
            Row([Piece((body, stage * (body in movable)), length, within) for body, length, within in row.pieces])
        )
    distance, placed = _least_distances(staged), []
    for row in staged:
        total = sum(piece.length for piece in row.pieces)
        squeeze, taken, spots = min(1.0, room / total) if total else 1.0, 0.0, []
        rest = total * squeeze
        for piece in row.pieces:
            offset, length = max(taken, min(distance[piece.body] + piece.within, room - rest)), piece.length * squeeze
            taken, rest = offset + length, rest - length
            spots.append((offset, length))
        placed.append(spots)
    return placed
