"""Places the bars along their rows, so that every change of row is a 45-degree line and nothing in a row overlaps."""

import math
from collections import defaultdict
from collections.abc import Hashable
from itertools import combinations, groupby, product
from typing import NamedTuple

from tusp_core.geometry.schematic.network import Node, Strand
from tusp_core.geometry.schematic.rows import Bar, Rows, Step
from tusp_core.geometry.schematic.spacing import Spacing

GRID = 0.5  # in track distances; distances below count in these
_PER_ROW = 2
_CLEAR = 3
_DIAGONAL_AT_ITS_SWITCH = 40
_SHORT_WIRE = 4


class _Occupant(NamedTuple):
    """Of a row: a bar, the building below one, or a diagonal where it passes."""

    owner: Bar | Step
    first_layer: float  # a diagonal lies halfway between two
    last_layer: float
    climbed: int = 0  # by a diagonal, when it comes to this row


def _end(owner: Bar | Step) -> Hashable:
    """The mark of its right end. The mark of its left end is itself."""
    return (owner, "end") if isinstance(owner, Bar) and isinstance(owner.item, Strand) else owner


def _touched(owner: Bar | Step) -> set[object]:
    """The nodes at its ends."""
    item = owner.item if isinstance(owner, Bar) else owner.strand
    return {item} if isinstance(item, Node) else {item.tail, item.head}


class Columns:
    def __init__(self, rows: Rows) -> None:
        self._spacing = Spacing()
        self._occupants: dict[int, list[_Occupant]] = defaultdict(list)
        for bar in rows.bars.values():
            self._add_bar(bar)
        for steps in rows.steps.values():
            for step in steps:
                self._add_step(step)
        for node in rows.bars:
            if isinstance(node, Node) and not node.part:
                self._make_room_to_turn(
                    [rows.steps[leg][-1] for leg in node.ins] + [rows.steps[leg][0] for leg in node.outs]
                )
        for row in self._occupants.values():
            self._keep_clear(row)
        self._x = self._spacing.solve()

    def start(self, owner: Bar | Step) -> float:
        """Of a bar, or of a step's diagonal."""
        return GRID * self._x[owner]

    def end(self, bar: Bar) -> float:
        return GRID * self._x[_end(bar)]

    def room(self, bar: Bar) -> tuple[float, float]:
        """How far a bar with a free end could reach to the left and the right."""
        rows = (bar.row, bar.row - 1) if bar.has_building else (bar.row,)
        left = -math.inf
        right = math.inf
        for other in (other for row in rows for other in self._occupants[row] if other.owner is not bar):
            if other.last_layer < bar.first_layer:
                left = max(left, GRID * (self._x[_end(other.owner)] + other.climbed + _CLEAR))
            elif other.first_layer > bar.last_layer:
                right = min(right, GRID * (self._x[other.owner] + other.climbed - _CLEAR))
        return min(left, self.start(bar)), max(right, self.end(bar))

    def _add_bar(self, bar: Bar) -> None:
        is_wire = isinstance(bar.item, Strand) and not bar.item.stations
        self._spacing.keep(bar, _end(bar), math.ceil(bar.width / GRID), pull=_SHORT_WIRE if is_wire else 1)
        for row in (bar.row, bar.row - 1) if bar.has_building else (bar.row,):
            self._occupants[row].append(_Occupant(bar, bar.first_layer, bar.last_layer))

    def _add_step(self, step: Step) -> None:
        left = step.left
        right = step.right
        pull = 2 if step.strand.stations else _SHORT_WIRE + 1
        if not step.climb:
            self._spacing.keep(_end(left), right, _PER_ROW if step.strand.stations else 1, pull)
            return
        parts = isinstance(left.item, Node) and len(left.item.outs) > 1
        meets = isinstance(right.item, Node) and len(right.item.ins) > 1
        before = 1 if left.width else 0
        after = _PER_ROW * abs(step.climb) + (1 if right.width else 0)
        self._spacing.keep(_end(left), step, before, _DIAGONAL_AT_ITS_SWITCH if parts else pull)
        self._spacing.keep(step, right, after, _DIAGONAL_AT_ITS_SWITCH if meets else pull)
        layer = left.last_layer + 0.5
        for row in range(min(left.row, right.row), max(left.row, right.row) + 1):
            self._occupants[row].append(_Occupant(step, layer, layer, _PER_ROW * abs(row - left.row)))

    def _make_room_to_turn(self, legs: list[Step]) -> None:
        """Where a line turns back, its level leg is as long as the other is high."""
        level, sloping = sorted(legs, key=lambda step: abs(step.climb))
        if not level.climb:
            self._spacing.keep(_end(level.left), level.right, _PER_ROW * abs(sloping.climb) + 1)

    def _keep_clear(self, row: list[_Occupant]) -> None:
        row.sort(key=lambda occupant: (occupant.first_layer, occupant.climbed))
        layers = [list(group) for _, group in groupby(row, key=lambda occupant: occupant.first_layer)]
        passed: list[_Occupant] = []
        for layer in layers:
            for first, second in product(passed, layer):
                if first.last_layer < second.first_layer:
                    self._keep_apart(first, second)
            # A bar that a diagonal has to cross still comes before what follows that diagonal.
            passed = [first for first in passed if first.last_layer >= layer[0].first_layer] + layer
            for first, second in combinations(layer, 2):
                if _are_parallel(first, second):
                    self._keep_apart(first, second)

    def _keep_apart(self, first: _Occupant, second: _Occupant) -> None:
        owners = (first.owner, second.owner)
        steps = [owner for owner in owners if isinstance(owner, Step)]
        if any(step.left in owners or step.right in owners for step in steps):
            return
        if _touched(first.owner) & _touched(second.owner):
            is_track = any(isinstance(owner, Bar) and owner.width for owner in owners)
            gap = _PER_ROW if is_track else 0
        else:
            gap = _PER_ROW if len(steps) == 2 else _CLEAR
        self._spacing.keep(_end(first.owner), second.owner, first.climbed - second.climbed + gap)


def _are_parallel(first: _Occupant, second: _Occupant) -> bool:
    one = first.owner
    other = second.owner
    if not (isinstance(one, Step) and isinstance(other, Step)):
        return False
    return one.climb * other.climb > 0 and first.climbed < second.climbed
