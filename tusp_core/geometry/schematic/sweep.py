"""Stacks the strands from bottom to top, by one pass from left to right."""

from dataclasses import dataclass, field

from tusp_core.geometry.schematic.network import Node, Strand

Fork = tuple[Strand, Strand]  # two legs on one side of a node, as the network lists them
Item = Strand | Node


@dataclass(eq=False, repr=False)
class _Lane:
    """A strand that the pass has come to, or one that has ended, and what has to lie at its height."""

    strand: Strand | None
    stack: list[Item]
    opener: Node | None  # where the space below it began; None if it is open to the left
    ended_at: list[Node] = field(default_factory=list)


class Sweep:
    """In a fork the first leg is the lower, unless it is among the flipped. Lines cross only where they must."""

    def __init__(self, flipped: frozenset[Fork], roots: list[Node], straight: dict[Strand, Strand]) -> None:
        self._flipped = flipped
        self._straight = straight
        self._lanes: list[_Lane] = []
        self._lane_of: dict[Strand, _Lane] = {}
        self._done: set[Node] = set()
        self._waiting: dict[Node, None] = {}
        self.crossings = 0
        self.enclosed = 0
        self.precedes: list[tuple[Node, Node]] = []  # keeps a dead end inside the space that encloses it
        self.lower_leg: dict[Fork, Strand] = {}
        for root in roots:
            if root not in self._done:
                self._start(root, len(self._lanes))
                while self._waiting:
                    self._advance()
        items = (item for lane in self._lanes for item in lane.stack)
        self.rank = {item: rank for rank, item in enumerate(items)}

    def _upwards(self, legs: list[Strand]) -> list[Strand]:
        return legs[::-1] if tuple(legs) in self._flipped else legs

    def _leave(self, node: Node, lane: _Lane, legs: list[Strand]) -> None:
        self._done.add(node)
        lane.stack.append(node)
        lane.strand = None
        if not legs:
            lane.ended_at.append(node)
            return
        lanes = [lane]
        if len(legs) == 2:
            self.lower_leg[node.outs[0], node.outs[1]] = legs[0]
            lanes.append(_Lane(None, [], node))
            self._lanes.insert(self._lanes.index(lane) + 1, lanes[1])
        for leg, own in zip(legs, lanes, strict=True):
            own.strand = leg
            own.stack.append(leg)
            self._lane_of[leg] = own
            self._waiting[leg.head] = None

    def _start(self, source: Node, place: int) -> None:
        opener = self._lanes[place].opener if 0 < place < len(self._lanes) else None
        if opener:
            self.precedes.append((opener, source))
            self.enclosed += 1
        self._lanes.insert(place, _Lane(None, [], opener))
        self._leave(source, self._lanes[place], self._upwards(source.outs))

    def _places(self, node: Node) -> list[int]:
        return sorted(self._lanes.index(self._lane_of[leg]) for leg in node.ins if leg in self._lane_of)

    def _in_the_way(self, node: Node) -> int:
        low, high = self._places(node)
        return sum(1 for lane in self._lanes[low + 1 : high] if lane.strand)

    def _meet(self, node: Node) -> None:
        low, high = self._places(node)
        lane, *between, upper = self._lanes[low : high + 1]
        assert lane.strand and upper.strand
        self.lower_leg[node.ins[0], node.ins[1]] = lane.strand
        legs = self._upwards(node.outs)
        if len(legs) == 2 and upper.strand in self._straight:
            legs = legs if self._straight[upper.strand] is legs[0] else legs[::-1]
        ends = [end for other in between for end in other.ended_at]
        self.precedes += [(end, node) for end in ends]
        self.enclosed += len(ends)
        upper.strand = None
        if not any(other.strand for other in between):
            for other in (*between, upper):
                lane.stack += other.stack
            del self._lanes[low + 1 : high + 1]
        self._leave(node, lane, legs)

    def _call_source(self, node: Node) -> bool:
        """The leg that is still missing may come from a dead end on the left, which then starts beside the other."""
        lower, upper = self._upwards(node.ins)
        is_above = lower in self._lane_of
        strand = upper if is_above else lower
        while strand not in self._lane_of:
            if not strand.tail.ins:
                [place] = self._places(node)
                self._start(strand.tail, place + 1 if is_above else place)
                return True
            strand = self._upwards(strand.tail.ins)[0 if is_above else -1]
        return False

    def _advance(self) -> None:
        blocked: dict[Node, int] = {}
        incomplete = []
        for node in reversed(self._waiting):
            if len(node.ins) == 1:
                del self._waiting[node]
                self._leave(node, self._lane_of[node.ins[0]], self._upwards(node.outs))
                return
            if node.ins[0] not in self._lane_of or node.ins[1] not in self._lane_of:
                incomplete.append(node)
            elif in_the_way := self._in_the_way(node):
                blocked[node] = in_the_way
            else:
                del self._waiting[node]
                self._meet(node)
                return
        if not any(map(self._call_source, incomplete)):
            node = min(blocked, key=blocked.__getitem__)
            self.crossings += blocked[node]
            del self._waiting[node]
            self._meet(node)
