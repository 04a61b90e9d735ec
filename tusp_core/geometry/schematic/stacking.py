"""Chooses which leg of every junction lies above the other: no lines crossing, roads in order, ladders straight."""

import math
import random
import re
from bisect import bisect
from collections import defaultdict
from itertools import pairwise

from shapely import LineString

from tusp_core.geometry.names import natural_order
from tusp_core.geometry.schematic.network import Network, Node, Strand
from tusp_core.geometry.schematic.sweep import Fork, Item, Sweep
from tusp_core.model import Drawing, End, PartKind, Point, Yard
from tusp_core.model.topology import Port

_EFFORT = 90_000  # sweeps times nodes
_SWEEPS_PER_FORK = 30
_CROSSING = 12.0
_AGAINST_THE_HINT = 2.0
_OUT_OF_ORDER = 1.0
_ZIGZAG = 0.7
_ENCLOSED = 0.4
_ROAD_CLIMBED = 0.06
_HOTTEST = 2.5
_COLDEST = 0.15


def _line_from(yard: Yard, hint: Drawing, port: Port) -> list[Point]:
    """Where this leg runs on the map, up to the next junction."""
    points: list[Point] = []
    for _ in yard.parts:
        entry = yard.joints[port]
        shape = hint.shapes[entry.part]
        points += [*hint.joint_line(port, entry), *(shape if entry.end is End.A else shape[::-1])]
        port = Port(entry.part, entry.end.other, 0)
        if port not in yard.joints or yard.part_by_id[entry.part].kind not in (PartKind.TRACK, PartKind.CONNECTOR):
            break
    return points


def _second_lies_left(yard: Yard, hint: Drawing, first: Port, second: Port) -> bool:
    """Looking out from their junction."""
    lines = [LineString(_line_from(yard, hint, port)) for port in (first, second)]
    reach = min(line.length for line in lines) / 4
    x, y = hint.place(first)
    one, other = (line.interpolate(reach) for line in lines)
    return bool((one.x - x) * (other.y - y) > (one.y - y) * (other.x - x))


def _numbered_neighbours(network: Network) -> list[tuple[Strand, Strand]]:
    """Pairs such as roads 3 and 4, or Shed 1 and Shed 2."""
    families: dict[str, list[tuple[int, Strand]]] = defaultdict(list)
    for strand in network.strands:
        for track in strand.tracks:
            if numbered := re.match(r"(\D*)(\d{1,9})", track.name):
                families[numbered[1]].append((int(numbered[2]), strand))
    pairs = (pair for family in families.values() for pair in pairwise(sorted(family, key=lambda each: each[0])))
    return [(lower, upper) for (low, lower), (high, upper) in pairs if 0 < high - low <= 2 and lower is not upper]


class _Stacking:
    def __init__(self, yard: Yard, network: Network, hint: Drawing | None) -> None:
        self._network = network
        self._parting = {node: (node.outs[0], node.outs[1]) for node in network.nodes if len(node.outs) == 2}
        self._meeting = {node: (node.ins[0], node.ins[1]) for node in network.nodes if len(node.ins) == 2}
        self._forks = [(node, fork) for forks in (self._parting, self._meeting) for node, fork in forks.items()]
        self._joined: list[tuple[Item, Item]] = [
            (wire.tail, wire.head) for wire in network.strands if not wire.stations
        ]
        for node in network.nodes:
            self._joined += pairwise(leg for leg in node.ins + node.outs if leg.stations)
        self._hinted = self._lower_legs_on_the_map(yard, hint) if hint else {}
        self._neighbours = [] if hint else _numbered_neighbours(network)
        self._rungs = [] if hint else [*self._ladder_rungs(rightwards=True), *self._ladder_rungs(rightwards=False)]

    def _lower_legs_on_the_map(self, yard: Yard, hint: Drawing) -> dict[Fork, Strand]:
        lower = {}
        for fork in self._parting.values():
            first, second = (leg.spans[0].left_port for leg in fork)
            if first and second:
                lower[fork] = fork[0] if _second_lies_left(yard, hint, first, second) else fork[1]
        for fork in self._meeting.values():
            first, second = (leg.spans[-1].right_port for leg in fork)
            if first and second:
                lower[fork] = fork[1] if _second_lies_left(yard, hint, first, second) else fork[0]
        return lower

    def _ladder_rungs(self, *, rightwards: bool) -> list[tuple[Fork, Strand, Fork, Strand]]:
        """Two switches that follow each other in a ladder, each with the leg on which the ladder goes on."""
        forks = self._parting if rightwards else self._meeting
        onward: dict[Node, tuple[Strand, Node]] = {}
        for node, fork in forks.items():
            beyond = [(leg, leg.head if rightwards else leg.tail) for leg in fork if not leg.stations]
            beyond = [(leg, other) for leg, other in beyond if other in forks]
            if len(beyond) == 1:
                onward[node] = beyond[0]
        return [
            (forks[node], leg, forks[other], onward[other][0])
            for node, (leg, other) in onward.items()
            if other in onward
        ]

    def _first_name(self, strand: Strand, *, rightwards: bool) -> list[tuple[int, str]]:
        """Of the nearest tracks that way."""
        level = [strand]
        while level:
            if names := [natural_order(track.name) for each in level for track in each.tracks]:
                return min(names)
            level = list(
                dict.fromkeys(leg for each in level for leg in (each.head.outs if rightwards else each.tail.ins))
            )
        return []

    def _first_guess(self) -> frozenset[Fork]:
        flipped = set()
        for forks, rightwards in ((self._parting, True), (self._meeting, False)):
            for fork in forks.values():
                by_name = min(fork, key=lambda leg: self._first_name(leg, rightwards=rightwards))
                if self._hinted.get(fork, by_name) is fork[1]:
                    flipped.add(fork)
        return frozenset(flipped)

    def _beyond(self, start: Node, *, rightwards: bool) -> set[Node]:
        found = {start}
        waiting = [start]
        while waiting:
            node = waiting.pop()
            new = ({leg.head for leg in node.outs} if rightwards else {leg.tail for leg in node.ins}) - found
            found |= new
            waiting += new
        return found

    def _cost(self, sweep: Sweep) -> float:
        lower = sweep.lower_leg
        against = sum(1 for fork, leg in self._hinted.items() if lower[fork] is not leg)
        disorder = sum(1 for low, high in self._neighbours if sweep.rank[low] > sweep.rank[high])
        zigzags = sum(1 for a, a_leg, b, b_leg in self._rungs if (lower[a] is a_leg) != (lower[b] is b_leg))
        cost = _CROSSING * sweep.crossings + _AGAINST_THE_HINT * against + _OUT_OF_ORDER * disorder + _ZIGZAG * zigzags
        if self._hinted:
            return cost
        return cost + _ENCLOSED * sweep.enclosed + _ROAD_CLIMBED * self._roads_climbed(sweep)

    def _roads_climbed(self, sweep: Sweep) -> int:
        """By the wires between junctions, and between the roads that meet at a junction; roughly."""
        roads = sorted(sweep.rank[strand] for strand in self._network.strands if strand.stations)
        return sum(
            abs(bisect(roads, sweep.rank[one]) - bisect(roads, sweep.rank[other])) for one, other in self._joined
        )

    def _mirrored(self, node: Node, fork: Fork) -> set[Fork]:
        """The forks to flip so that all that fans out from this one is turned upside down."""
        beyond = self._beyond(node, rightwards=self._parting.get(node) == fork)
        return {each for other, each in self._forks if other in beyond}

    def best(self, straight: dict[Strand, Strand]) -> Sweep:
        """Annealing from the map's order, or that of the names; always with the same result."""
        rng = random.Random(0)
        nodes = self._network.nodes
        roots = [node for node in nodes if not node.ins]
        roots.sort(key=lambda root: -len(self._beyond(root, rightwards=True)))
        flipped = self._first_guess()
        best = Sweep(flipped, roots, straight)
        cost = least = self._cost(best)
        tries = min(_SWEEPS_PER_FORK * len(self._forks), _EFFORT // len(nodes))
        hottest = _AGAINST_THE_HINT / 4 if self._hinted else _HOTTEST
        for attempt in range(tries):
            if not least:
                break
            node, fork = rng.choice(self._forks)
            choice = rng.random()
            other_flipped = flipped
            other_roots = roots
            if choice < 0.08:
                other_roots = rng.sample(roots, len(roots))
            else:
                other_flipped = flipped ^ (self._mirrored(node, fork) if choice < 0.35 else {fork})
            sweep = Sweep(other_flipped, other_roots, straight)
            other_cost = self._cost(sweep)
            temperature = hottest * (_COLDEST / hottest) ** (attempt / tries)
            if other_cost <= cost - temperature * math.log(1 - rng.random()):
                flipped = other_flipped
                roots = other_roots
                cost = other_cost
                if cost < least:
                    best = sweep
                    least = cost
        return best


def stack_strands(yard: Yard, network: Network, hint: Drawing | None) -> Sweep:
    stacking = _Stacking(yard, network, hint)
    straight = {coming: onward for node in network.nodes for coming, onward in network.straight_on(node).items()}
    best = stacking.best(straight)
    if best.crossings and straight:
        # Some files list a crossing's legs so that its lines touch instead of crossing. That is no reason for a tangle.
        return min(best, stacking.best({}), key=lambda sweep: sweep.crossings)
    return best
