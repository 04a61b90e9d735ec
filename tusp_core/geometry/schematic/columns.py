"""Places nodes along their rows, so that every change of row is a 45-degree line and nothing in a row overlaps."""

from collections import defaultdict, deque
from itertools import groupby, pairwise, product
from typing import NamedTuple

from tusp_core.geometry.schematic.layers import LayeredYard
from tusp_core.model.on_demand import nx

Edge = tuple[int, int]
Mark = int | Edge  # a node's left end, or the start of the diagonal on an edge
GAP = 0.5


class _Occupant(NamedTuple):
    layer: float  # a diagonal lies halfway between two
    climbed: float  # by a diagonal, when it passes this row
    mark: Mark
    left: float  # from its mark
    right: float


class Columns:
    """Each mark lies as far left as the least distances between marks allow."""

    def __init__(self, layered: LayeredYard, y: dict[int, float], width: dict[int, float]) -> None:
        self._layered = layered
        self._y = y
        self._width = width
        self._distances: nx.DiGraph[Mark] = nx.DiGraph()
        self._distances.add_nodes_from(layered.graph)
        self.diagonals = [(left, right) for left, right in layered.graph.edges if y[left] != y[right]]
        for left, right in layered.graph.edges:
            if y[left] == y[right]:
                gap = GAP if left in layered.parts or right in layered.parts else 0.0
                self._keep(left, right, width[left] + gap)
            else:
                self._keep(left, (left, right), width[left] + self._lead(left))
                self._keep((left, right), right, abs(y[right] - y[left]) + self._lead(right))
        self._keep_rows_clear()
        self.x: dict[Mark, float] = {}
        for mark in nx.topological_sort(self._distances):
            least = (self.x[earlier] + edge["least"] for earlier, edge in self._distances.pred[mark].items())
            self.x[mark] = max(least, default=0.0)
        self._start_diagonals_at_switches()
        self._pull_up_dead_ends()

    def _lead(self, node: int) -> float:
        """The level stretch between a track and a diagonal."""
        return GAP / 2 if self._width[node] else 0.0

    def _keep(self, earlier: Mark, later: Mark, distance: float) -> None:
        known = self._distances.get_edge_data(earlier, later, {}).get("least", distance)
        self._distances.add_edge(earlier, later, least=max(distance, known))

    def _keep_rows_clear(self) -> None:
        layer_of = self._layered.layer_of
        y = self._y
        rows: dict[float, list[_Occupant]] = defaultdict(list)
        for node in self._layered.graph:
            rows[y[node]].append(_Occupant(layer_of[node], 0, node, 0, self._width[node]))
        for (left, right), (height, row) in product(self.diagonals, rows.items()):
            if min(y[left], y[right]) <= height <= max(y[left], y[right]):
                climbed = abs(height - y[left])
                row.append(_Occupant(layer_of[left] + 0.5, climbed, (left, right), climbed, climbed))
        for row in rows.values():
            row.sort(key=lambda occupant: (occupant.layer, occupant.climbed))
            layers = [list(group) for _, group in groupby(row, key=lambda occupant: occupant.layer)]
            for layer, next_layer in pairwise(layers):
                for first, second in product(layer, next_layer):
                    self._keep_apart(first, second)

    def _keep_apart(self, first: _Occupant, second: _Occupant) -> None:
        if self._distances.has_edge(first.mark, second.mark) or self._are_joined(first.mark, second.mark):
            return
        self._keep(first.mark, second.mark, first.right - second.left + 2 * GAP)

    def _are_joined(self, first: Mark, second: Mark) -> bool:
        """A diagonal that leaves a level line touches that line's nodes on both sides."""
        left = first if isinstance(first, int) else first[0]
        right = second if isinstance(second, int) else second[1]
        return self._layered.graph.has_edge(left, right)

    def _try_at_most(self, earlier: Mark, later: Mark, distance: float) -> None:
        """Pull a mark up to a later one, unless that would push the later one on for ever."""
        moved: dict[Mark, float] = {}
        waiting = deque([(earlier, self.x[later] - distance)])
        while waiting:
            mark, x = waiting.popleft()
            if x > moved.get(mark, self.x[mark]) + 1e-9:
                if mark == later:
                    return
                moved[mark] = x
                waiting.extend((onward, x + edge["least"]) for onward, edge in self._distances[mark].items())
        self.x |= moved
        self._keep(later, earlier, -distance)

    def _start_diagonals_at_switches(self) -> None:
        graph = self._layered.graph
        y = self._y
        for left, right in self.diagonals:
            if graph.out_degree(left) > 1:
                self._try_at_most(left, (left, right), 0.0)
            if graph.in_degree(right) > 1:
                self._try_at_most((left, right), right, abs(y[right] - y[left]))

    def _pull_up_dead_ends(self) -> None:
        """What comes in from a dead end on the left moves up to where it joins."""
        graph = self._layered.graph
        order = sorted(graph, key=self._layered.layer_of.__getitem__)
        dangling: dict[int, None] = {}
        for node in order:
            if graph.out_degree(node) == 1 and graph.in_degree(node) <= 1 and set(graph.pred[node]) <= set(dangling):
                dangling[node] = None
        for node in reversed(dangling):
            self.x[node] = min(self.x[later] - edge["least"] for later, edge in self._distances[node].items())
