"""Gives every node a row: tracks run straight, and the switches between them step up in ladders."""

from itertools import pairwise
from statistics import median_low

from tusp_core.geometry.schematic.layers import LayeredYard, Layers
from tusp_core.model import PartKind
from tusp_core.model.on_demand import nx

Luck = dict[tuple[int, int], float]


def _straightness(layered: LayeredYard) -> dict[tuple[int, int], float]:
    """How much each edge wants to be level."""
    weights = {}
    for wire in layered.wires:
        kinds = {layered.parts[node].kind for node in (wire.nodes[0], wire.nodes[-1])}
        for here, there in pairwise(wire.nodes):
            left, right = (here, there) if layered.graph.has_edge(here, there) else (there, here)
            degrees = (layered.graph.out_degree(left), layered.graph.in_degree(right))
            branching_ends = sum(1 for degree in degrees if degree > 1)
            if not branching_ends:
                weight = 100.0
            elif PartKind.CROSSING in kinds:
                continue
            elif PartKind.TRACK in kinds:
                weight = 3.0
            elif len(wire.nodes) > 2:
                weight = 2.0
            else:
                weight = 1.0
            weights[left, right] = weight - branching_ends / 10
    return weights


def _straight_lines(layered: LayeredYard, layers: Layers, luck: Luck) -> dict[int, int]:
    """For each node, the first node of the level line that it lies on."""
    place = {node: index for layer in layers for index, node in enumerate(layer)}
    weights = _straightness(layered)
    line_of = {node: node for node in layered.graph}
    for layer in layers:
        level: list[tuple[int, int]] = []
        edges = [(node, later) for node in layer for later in layered.graph.succ[node] if (node, later) in weights]
        for left, right in sorted(edges, key=lambda edge: -weights[edge] - luck[edge]):
            stays_clear = all(
                (place[left] - place[other_left]) * (place[right] - place[other_right]) > 0
                for other_left, other_right in level
            )
            if stays_clear:
                level.append((left, right))
                line_of[right] = line_of[left]
    return line_of


def assign_rows(layered: LayeredYard, layers: Layers, luck: Luck) -> dict[int, int]:
    """Luck, by edge, settles which leg of a switch runs straight on."""
    line_of = _straight_lines(layered, layers, luck)
    below: nx.DiGraph[int] = nx.DiGraph()
    below.add_nodes_from(line_of.values())
    below.add_edges_from((line_of[low], line_of[high]) for layer in layers for low, high in pairwise(layer))
    joined: dict[int, list[int]] = {line: [] for line in below}
    for left, right in layered.graph.edges:
        if line_of[left] != line_of[right]:
            joined[line_of[left]].append(line_of[right])
            joined[line_of[right]].append(line_of[left])

    order = list(nx.topological_sort(below))
    row = dict.fromkeys(below, 0)
    for line in order:
        row[line] = max((row[lower] + 1 for lower in below.pred[line]), default=0)
    top = max(row.values())
    for _ in range(top + 1):
        for line in reversed(order):
            if joined[line]:
                lowest = max((row[lower] + 1 for lower in below.pred[line]), default=0)
                highest = min((row[higher] - 1 for higher in below.succ[line]), default=top)
                wanted = median_low(row[other] for other in joined[line])
                row[line] = min(max(wanted, lowest), highest)
    used = {number: index for index, number in enumerate(sorted(set(row.values())))}
    return {node: used[row[line]] for node, line in line_of.items()}
