"""Whole numbers that keep least distances to one another, and lie as close together as their ties pull them."""

from collections import deque
from collections.abc import Hashable

from tusp_core.model.on_demand import nx


class Spacing:
    """A linear programme of differences, which is the dual of a cheapest flow."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._least: dict[tuple[int, int], int] = {}
        self._pull: list[int] = []

    def add(self, mark: Hashable) -> int:
        if mark not in self._numbers:
            self._numbers[mark] = len(self._pull)
            self._pull.append(0)
        return self._numbers[mark]

    def keep(self, low: Hashable, high: Hashable, least: int, pull: int = 0) -> None:
        """`high` lies at least this far above `low`. Each step between them costs `pull`."""
        pair = (self.add(low), self.add(high))
        if low != high:
            self._least[pair] = max(least, self._least.get(pair, least))
            self._pull[pair[0]] -= pull
            self._pull[pair[1]] += pull

    def prefer(self, low: Hashable, high: Hashable, least: int, price: int) -> None:
        """Like `keep`, but it gives way, at a price for each step that is lacking."""
        reach = object()
        self.keep(low, reach, least)
        self.keep(high, reach, 0, price)

    def tie(self, first: Hashable, second: Hashable, pull: int) -> None:
        """Each step between them costs `pull`, whichever is the higher."""
        higher = object()
        self.keep(first, higher, 0, pull)
        self.keep(second, higher, 0, pull)

    def solve(self) -> dict[Hashable, int]:
        network: nx.DiGraph[int] = nx.DiGraph()
        network.add_nodes_from((number, {"demand": pull}) for number, pull in enumerate(self._pull))
        network.add_weighted_edges_from((low, high, -least) for (low, high), least in self._least.items())
        _, flow = nx.network_simplex(network)
        pushes: list[list[tuple[int, int]]] = [[] for _ in self._pull]
        for (low, high), least in self._least.items():
            pushes[low].append((high, least))
            if flow[low][high]:  # a distance that carries flow is exactly its least
                pushes[high].append((low, -least))
        values = [0] * len(pushes)
        waiting = deque(range(len(pushes)))
        while waiting:
            number = waiting.popleft()
            for other, least in pushes[number]:
                if values[number] + least > values[other]:
                    values[other] = values[number] + least
                    waiting.append(other)
        return {mark: values[number] for mark, number in self._numbers.items()}
