"""Turns a yard into a graph that runs from left to right, in layers, with few crossing lines."""

import random
from dataclasses import dataclass
from itertools import combinations, count, cycle, islice, pairwise

from tusp_core.model import End, Part, PartKind, Yard
from tusp_core.model.on_demand import nx
from tusp_core.model.topology import Port

_ORDERING_EFFORT = 6000  # restarts times nodes
_MOST_RESTARTS = 40
_SWEEPS = 6
Layers = list[list[int]]


@dataclass
class Wire:
    """What joins two parts: any connectors on the way, and the nodes that the line runs through."""

    start: Port
    connectors: list[str]
    end: Port
    nodes: list[int]


def _relative_heights(layer: list[int]) -> dict[int, float]:
    return {node: (index + 0.5) / len(layer) for index, node in enumerate(layer)}


def _sweep(layers: Layers, neighbours: dict[int, list[int]], rng: random.Random) -> None:
    """Sorts each layer in turn by the mean height of its nodes' neighbours. Chance settles ties."""
    height: dict[int, float] = {}
    for layer in layers:
        height |= _relative_heights(layer)
    for layer in layers:
        wanted = {}
        for node in layer:
            mean_height = sum(height[other] for other in neighbours[node]) / len(neighbours[node])
            wanted[node] = (mean_height, rng.random())
        layer.sort(key=wanted.__getitem__)
        height |= _relative_heights(layer)


class LayeredYard:
    """Nodes are numbers. Those without a part are points that a wire passes."""

    def __init__(self, yard: Yard) -> None:
        self._yard = yard
        drawn = [part for part in yard.parts if not (part.kind is PartKind.CONNECTOR and part.a_side and part.b_side)]
        self.parts: dict[int, Part] = dict(enumerate(drawn))
        self.node_of = {part.id: node for node, part in self.parts.items()}
        self._new_nodes = count(len(drawn))
        self.graph: nx.DiGraph[int] = nx.empty_graph(len(drawn), nx.DiGraph)
        self.wires = [wire for port in yard.joints if port.part in self.node_of and (wire := self._trace(port))]
        self._right_end = self._orient()
        for wire in self.wires:
            self._connect(wire)
        self.layer_of = self._assign_layers()
        for wire in self.wires:
            self._subdivide(wire)

    def _trace(self, start: Port) -> Wire | None:
        """None if the wire is traced from its other end instead."""
        connectors = []
        end = self._yard.joints[start]
        while end.part not in self.node_of:
            connectors.append(end.part)
            end = self._yard.joints[Port(end.part, end.end.other, 0)]
        if start >= end:
            return None
        return Wire(start, connectors, end, [self.node_of[start.part], self.node_of[end.part]])

    def _line_of(self, port: Port) -> tuple[str, int]:
        """The two lines of a crossing each face their own way: files list its legs by any two sides."""
        if self._yard.part_by_id[port.part].kind is not PartKind.CROSSING:
            return port.part, 0
        return port.part, port.leg if port.end is End.A else 1 - port.leg

    def _orient(self) -> dict[tuple[str, int], End]:
        """Which end of each part faces right. Where a loop makes that contradict itself, a wire turns back."""
        touching: nx.Graph[tuple[str, int]] = nx.Graph()
        touching.add_nodes_from((part.id, 0) for part in sorted(self.parts.values(), key=lambda part: -part.length))
        for wire in self.wires:
            touching.add_edge(self._line_of(wire.start), self._line_of(wire.end), turns=wire.start.end is wire.end.end)
        right_end: dict[tuple[str, int], End] = {}
        for root in touching:
            if root not in right_end:
                right_end[root] = End.B
                for known, new in nx.bfs_edges(touching, root):
                    right_end[new] = right_end[known].other if touching[known][new]["turns"] else right_end[known]
        return right_end

    def faces_right(self, port: Port) -> bool:
        return self._right_end[self._line_of(port)] is port.end

    def _connect(self, wire: Wire) -> None:
        first, last = wire.nodes
        from_right = self.faces_right(wire.start)
        to_right = self.faces_right(wire.end)
        left, right = (first, last) if from_right else (last, first)
        if from_right == to_right:
            turn = next(self._new_nodes)
            detour = next(self._new_nodes)
            wire.nodes = [first, turn, detour, last]
            edges = [(first, turn), (last, detour), (detour, turn)]
            self.graph.add_edges_from(edges if from_right else [edge[::-1] for edge in edges])
        elif nx.has_path(self.graph, right, left):  # a full circle: the wire runs back around the outside
            after = next(self._new_nodes)
            before = next(self._new_nodes)
            wire.nodes = [first, after, before, last] if from_right else [first, before, after, last]
            self.graph.add_edges_from([(left, after), (before, after), (before, right)])
        elif self.graph.has_edge(left, right):  # two wires between the same parts need a row each
            beside = next(self._new_nodes)
            wire.nodes = [first, beside, last]
            self.graph.add_edges_from([(left, beside), (beside, right)])
        else:
            self.graph.add_edge(left, right)

    def _assign_layers(self) -> dict[int, int]:
        order = list(nx.topological_sort(self.graph))
        layer: dict[int, int] = {}
        for node in order:
            layer[node] = max((layer[earlier] + 1 for earlier in self.graph.pred[node]), default=0)
        reached_by_branch = set()
        for node in order:
            follows_a_branch = any(
                earlier in reached_by_branch or self.graph.out_degree(earlier) > 1 for earlier in self.graph.pred[node]
            )
            if follows_a_branch or self.graph.in_degree(node) > 1:
                reached_by_branch.add(node)
        # A line that comes in from the left need only start just before it joins.
        for node in reversed(order):
            if node not in reached_by_branch and self.graph.out_degree(node):
                layer[node] = min(layer[later] for later in self.graph.succ[node]) - 1
        return layer

    def _subdivide(self, wire: Wire) -> None:
        nodes = wire.nodes[:1]
        for here, there in pairwise(wire.nodes):
            step = 1 if self.layer_of[there] > self.layer_of[here] else -1
            layers_passed = range(self.layer_of[here] + step, self.layer_of[there], step)
            between = {next(self._new_nodes): layer for layer in layers_passed}
            self.layer_of |= between
            chain = [here, *between, there][::step]
            self.graph.remove_edge(chain[0], chain[-1])
            nx.add_path(self.graph, chain)
            nodes += [*between, there]
        wire.nodes = nodes

    def _crossings(self, layers: Layers) -> int:
        place = {node: index for layer in layers for index, node in enumerate(layer)}
        crossings = 0
        for layer in layers:
            edges = [(place[node], place[later]) for node in layer for later in self.graph.succ[node]]
            for (left, right), (other_left, other_right) in combinations(edges, 2):
                if (left - other_left) * (right - other_right) < 0:
                    crossings += 1
        return crossings

    def _neighbours(self, *, rightwards: bool) -> dict[int, list[int]]:
        """What a sweep places each node by: the nodes that it has passed, or else those that are to come."""
        passed = self.graph.pred if rightwards else self.graph.succ
        to_come = self.graph.succ if rightwards else self.graph.pred
        return {node: list(passed[node] or to_come[node] or [node]) for node in self.graph}

    def orders(self) -> list[Layers]:
        """The orders with the fewest crossings that barycentre sweeps from several shuffles find, always the same."""
        rng = random.Random(0)
        layers: Layers = [[] for _ in range(max(self.layer_of.values()) + 1)]
        for node in nx.dfs_preorder_nodes(self.graph):
            layers[self.layer_of[node]].append(node)
        rightwards = (layers, self._neighbours(rightwards=True))
        leftwards = (layers[::-1], self._neighbours(rightwards=False))
        found = {tuple(map(tuple, layers)): self._crossings(layers)}
        for _ in range(min(_MOST_RESTARTS, 1 + _ORDERING_EFFORT // len(self.layer_of))):
            for swept, neighbours in islice(cycle([rightwards, leftwards]), _SWEEPS):
                _sweep(swept, neighbours, rng)
                found[tuple(map(tuple, layers))] = self._crossings(layers)
            for layer in layers:
                rng.shuffle(layer)
        fewest = min(found.values())
        return [list(map(list, order)) for order, crossings in found.items() if crossings == fewest]
