"""Gives every junction and every level stretch a row, so that lines climb as little as they can."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from tusp_core.geometry.schematic.network import Network, Node, Strand
from tusp_core.geometry.schematic.spacing import Spacing
from tusp_core.geometry.schematic.sweep import Item, Sweep

_PULL_OF_A_WIRE = 8
_CLIMB_TO_A_TRACK = 30
_CLIMB_OF_A_WIRE = 20
_WRONG_WAY = 200


@dataclass(eq=False, repr=False)
class Bar:
    """A junction, or the level stretch of a strand. Layers count from the left, about a track distance each."""

    item: Item
    first_layer: int
    last_layer: int
    width: float = 0.0
    has_building: bool = False  # which takes the row below
    row: int = 0


@dataclass(eq=False, repr=False)
class Step:
    """From a bar to one in the next layer: level, or else a diagonal."""

    strand: Strand
    left: Bar
    right: Bar

    @property
    def climb(self) -> int:
        return self.right.row - self.left.row


def _layers(network: Network, sweep: Sweep, widths: dict[Strand, float]) -> dict[Node, int]:
    """Wires between junctions are kept short, so that a throat stays together and its roads take up the slack."""
    spacing = Spacing()
    for strand in network.strands:
        if strand.stations:
            spacing.keep(strand.tail, strand.head, 2 + round(widths[strand]), pull=1)
        else:
            has_twin = sum(1 for leg in strand.tail.outs if leg.head is strand.head) > 1
            spacing.keep(strand.tail, strand.head, 2 if has_twin else 1, pull=_PULL_OF_A_WIRE)
    for earlier, later in sweep.precedes:
        spacing.keep(earlier, later, 1)
    layers = spacing.solve()
    return {node: layers[node] for node in network.nodes}


class Rows:
    def __init__(self, network: Network, sweep: Sweep, widths: dict[Strand, float], built_on: set[Strand]) -> None:
        self._sweep = sweep
        layer = _layers(network, sweep, widths)
        self.bars: dict[Item, Bar] = {
            node: Bar(node, layer[node], layer[node]) for node in network.nodes if node.station
        }
        self.steps: dict[Strand, list[Step]] = {}
        for strand in network.strands:
            first = layer[strand.tail] + 1 if strand.tail.station else layer[strand.tail]
            last = layer[strand.head] - 1 if strand.head.station else layer[strand.head]
            if first <= last:
                self.bars[strand] = Bar(strand, first, last, widths[strand], strand in built_on)
            bars = [self.bars[item] for item in (strand.tail, strand, strand.head) if item in self.bars]
            self.steps[strand] = [Step(strand, left, right) for left, right in pairwise(bars)]
        self._spacing = Spacing()
        self._stack_bars()
        self._tie_bars()
        self._solve()
        diamonds = [node for node in network.nodes if len(node.ins) == len(node.outs) == 2]
        if not all(map(self._lines_cross_at, diamonds)):
            for node in diamonds:
                self._make_lines_cross_at(node)
            self._solve()

    def _solve(self) -> None:
        rows = self._spacing.solve()
        for bar in self.bars.values():
            bar.row = rows[bar]

    def _stack_bars(self) -> None:
        layers: dict[int, list[Bar]] = defaultdict(list)
        for bar in sorted(self.bars.values(), key=lambda bar: self._sweep.rank[bar.item]):
            self._spacing.add(bar)
            for layer in range(bar.first_layer, bar.last_layer + 1):
                layers[layer].append(bar)
        for lower, upper in dict.fromkeys(pair for layer in layers.values() for pair in pairwise(layer)):
            self._spacing.keep(lower, upper, 2 if upper.has_building else 1, pull=1)

    def _tie_bars(self) -> None:
        for strand, steps in self.steps.items():
            for step in steps:
                is_lone_leg = any(
                    isinstance(bar.item, Node) and legs == [strand]
                    for bar, legs in ((step.left, strand.tail.outs), (step.right, strand.head.ins))
                )
                pull = _CLIMB_TO_A_TRACK if strand.stations else _CLIMB_OF_A_WIRE
                self._spacing.tie(step.left, step.right, pull + 3 if is_lone_leg else pull)

    def _diamond_lines(self, node: Node) -> tuple[tuple[Bar, Bar], tuple[Bar, Bar]]:
        """The bars at the low and the high end of the line that rises, and of the one that falls."""
        lower_in = self._sweep.lower_leg[node.ins[0], node.ins[1]]
        lower_out = self._sweep.lower_leg[node.outs[0], node.outs[1]]
        low_left, high_left = (
            self.steps[leg][-1].left for leg in sorted(node.ins, key=lambda leg: leg is not lower_in)
        )
        outs = sorted(node.outs, key=lambda leg: leg is not lower_out)
        low_right, high_right = (self.steps[leg][0].right for leg in outs)
        return (low_left, high_right), (low_right, high_left)

    def _lines_cross_at(self, node: Node) -> bool:
        row = self.bars[node].row
        lines = self._diamond_lines(node)
        in_order = all(low.row <= row <= high.row for low, high in lines)
        return in_order and any(low.row < row < high.row for low, high in lines)

    def _make_lines_cross_at(self, node: Node) -> None:
        """Or they would seem to touch and part again."""
        bar = self.bars[node]
        flat, steep = sorted(self._diamond_lines(node), key=lambda line: line[1].row - line[0].row)
        for (low, high), least in ((flat, 0), (steep, 1)):
            self._spacing.prefer(low, bar, least, _WRONG_WAY)
            self._spacing.prefer(bar, high, least, _WRONG_WAY)
