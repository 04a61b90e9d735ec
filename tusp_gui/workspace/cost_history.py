"""How the cost went during the latest search."""

from collections.abc import Sequence
from typing import NamedTuple

from tusp_core.solver.progress import Progress

_MOST_SAMPLES = 400


class CostSample(NamedTuple):
    seconds: float
    temperature: float
    current: float
    best: float
    by_kind: Sequence[float]  # of the current plan, in the order of `COST_KINDS`
    price: float  # of the best plan's concessions


class CostHistory:
    def __init__(self) -> None:
        self.samples: list[CostSample] = []
        self.first_valid: float | None = None  # seconds into the search

    def add(self, progress: Progress) -> None:
        current = progress.current
        price = sum(concession.price for concession in progress.report.concessions)
        self.samples.append(
            CostSample(progress.seconds, progress.temperature, current.cost, progress.best.cost, current.costs, price)
        )
        self.first_valid = progress.seconds_to_feasible
        if len(self.samples) > _MOST_SAMPLES:
            del self.samples[_MOST_SAMPLES // 4 + 1 : -1 : 2]  # all but the start, where most happens, is thinned out
