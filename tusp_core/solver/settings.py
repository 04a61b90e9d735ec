"""How to search, and for how long."""

import math
import os
from dataclasses import astuple, dataclass, field, replace

from tusp_core.model.errors import require
from tusp_core.solver.kernel.shares import Shares
from tusp_core.solver.progress import Progress

DEFAULT_TIME_LIMIT = 60.0
MAX_WORKERS = 256


@dataclass(frozen=True, kw_only=True)
class Weights:
    """The weights of the objective function (thesis 4.2)."""

    crossing: float = 10.0
    overflow: float = 10.0
    overflow_per_metre: float = 0.1
    late_arrival: float = 10.0
    late_arrival_per_second: float = 0.012
    late_departure: float = 10.0
    late_departure_per_second: float = 0.012
    unassembled: float = 15.0
    wrong_order: float = 10.0
    undone_task: float = 40.0
    move: float = 0.2
    move_per_minute: float = 0.02
    straying: float = 3.0  # in a repair, for a move with other units or another destination
    retiming: float = 0.5  # in a repair, at most, for a move at another time

    def __post_init__(self) -> None:
        require(all(0 <= weight < math.inf for weight in astuple(self)), "a weight must be a number from 0 up")


@dataclass(frozen=True, kw_only=True)
class OperatorShares(Shares):
    """How often each neighbourhood (thesis 4.6) is tried."""

    def __post_init__(self) -> None:
        usable = all(0 <= share < math.inf for share in astuple(self)) and any(self.in_use(conceding=False))
        require(usable, "an operator must have a share")


@dataclass(frozen=True, kw_only=True)
class Annealing:
    """Every `step` evaluations the temperature is multiplied by `cooling`; below `coldest` it starts again."""

    hottest: float = 2.5
    coldest: float = 2.0
    cooling: float = 0.99
    step: int = 2000
    adaptive: bool = True  # a conflict weighs more the longer it lasts, and moves do once the plan is valid
    weights: Weights = field(default_factory=Weights)
    shares: OperatorShares = field(default_factory=OperatorShares)

    def __post_init__(self) -> None:
        require(0 < self.coldest <= self.hottest < math.inf, "the temperatures must be positive, the coldest the lower")
        require(0 < self.cooling <= 1 and self.step >= 1, "cooling must lie in (0, 1], in steps of 1 or more")


PRESETS = {
    "default": Annealing(),
    "thesis": Annealing(  # Table 5.3
        hottest=8.0,
        coldest=0.01,
        cooling=0.97,
        step=2000,
        adaptive=False,
        weights=replace(
            Weights(),
            overflow=15.0,
            overflow_per_metre=0.0,
            late_departure=40.0,
            late_departure_per_second=0.05,
            late_arrival=20.0,
            late_arrival_per_second=0.03,
            unassembled=20.0,
            wrong_order=20.0,
            undone_task=10.0,
            move=0.02,
            move_per_minute=0.0,
        ),
    ),
}


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Without a limit, a search ends when its valid plan has stopped improving, or after a minute."""

    seed: int = 0
    time_limit: float | None = None  # seconds
    iterations: int | None = None  # plans to evaluate, over all workers
    workers: int | None = None  # all cores by default
    first_feasible: bool = False
    until_settled: bool = False  # end before the limit once the valid plan has stopped improving
    annealing: Annealing = field(default_factory=Annealing)

    def __post_init__(self) -> None:
        require(self.time_limit is None or self.time_limit >= 0, "the time limit must be 0 or more seconds")
        require(self.iterations is None or self.iterations >= 0, "the number of iterations must be 0 or more")
        require(self.workers is None or 1 <= self.workers <= MAX_WORKERS, f"there must be 1 to {MAX_WORKERS} workers")

    @property
    def is_open_ended(self) -> bool:
        return self.time_limit is None and self.iterations is None

    @property
    def seconds_allowed(self) -> float:
        if self.time_limit is None:
            return DEFAULT_TIME_LIMIT if self.is_open_ended else math.inf
        return self.time_limit

    def share_used(self, progress: Progress) -> float:
        by_time = progress.seconds / self.seconds_allowed if self.seconds_allowed else 1.0
        return min(1.0, max(by_time, progress.evaluations / (self.iterations or math.inf)))
