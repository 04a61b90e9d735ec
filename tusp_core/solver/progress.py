"""What a search tells its caller, while it runs and when it ends."""

from dataclasses import dataclass

from tusp_core.check import Concession, Conflict, Report
from tusp_core.model import Plan
from tusp_core.solver.kernel.state.cost_kinds import COST_KINDS

__all__ = ["COST_KINDS", "OperatorCounts", "Progress", "Result", "Score"]


@dataclass(frozen=True)
class Score:
    conflicts: int
    costs: tuple[float, ...]  # by COST_KINDS
    price: float = 0.0  # of the concessions

    @property
    def cost(self) -> float:
        return sum(self.costs)

    @property
    def rank(self) -> tuple[bool, float]:
        return self.conflicts > 0, round(self.cost, 6)


@dataclass(frozen=True)
class OperatorCounts:
    name: str
    evaluated: int
    accepted: int
    improved: int


@dataclass(frozen=True)
class Progress:
    seconds: float
    evaluations: int
    temperature: float
    current: Score
    best: Score
    report: Report  # on the best plan that has been checked so far
    seconds_to_feasible: float | None
    operators: tuple[OperatorCounts, ...]
    conceding: bool = False  # the scores are those of the search for the cheapest drivable plan


@dataclass(frozen=True)
class Result:
    report: Report
    seconds: float
    seconds_to_feasible: float | None
    evaluations: int
    operators: tuple[OperatorCounts, ...] = ()
    everything_pinned: bool = False

    @property
    def plan(self) -> Plan:
        return self.report.plan

    @property
    def feasible(self) -> bool:
        return self.report.valid

    @property
    def conflicts(self) -> tuple[Conflict, ...]:
        return self.report.conflicts

    @property
    def drivable(self) -> bool:
        return self.report.drivable

    @property
    def concessions(self) -> tuple[Concession, ...]:
        return self.report.concessions

    @property
    def price(self) -> float | None:
        return self.report.price
