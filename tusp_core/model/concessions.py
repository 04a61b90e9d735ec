"""What a day that does not fit may give up, at which prices, and what the planner has ruled about it."""

import math
from dataclasses import dataclass
from enum import StrEnum

from tusp_core.model.errors import require, require_unique

MAX_PRICE = 100_000


class ConcessionKind(StrEnum):
    HELD = "held"
    LATE = "late"
    SKIPPED = "skipped"
    TURNED_AWAY = "turned_away"
    UNFILLED = "unfilled"
    LEFT_OVER = "left_over"  # a unit that stands there at the start cannot be turned away


def require_price(price: float | None, what: str) -> None:
    usable = price is None or (math.isfinite(price) and 0 <= price <= MAX_PRICE)
    require(usable, f"the price of {what} must be a number from 0 to {MAX_PRICE:,}")


@dataclass(frozen=True)
class TaskTerms:
    """For every task of this name."""

    task: str
    essential: bool = False
    price: float | None = None

    def __post_init__(self) -> None:
        require_price(self.price, f"skipping {self.task}")


@dataclass(frozen=True)
class TrainTerms:
    """An essential train is never late or short. A price that is not given is the site's."""

    essential: bool = False
    minute_price: float | None = None
    unit_price: float | None = None  # of a unit turned away, or a position unfilled

    def __post_init__(self) -> None:
        require_price(self.minute_price, "a train's minute")
        require_price(self.unit_price, "a train's unit")


@dataclass(frozen=True)
class Prices:
    held_minute: float = 1.0
    late_minute: float = 3.0
    skipped_task: float = 30.0
    turned_away: float = 150.0  # also of a unit that is left over
    unfilled_position: float = 150.0
    tasks: tuple[TaskTerms, ...] = ()

    def __post_init__(self) -> None:
        require_price(self.held_minute, "holding a train")
        require_price(self.late_minute, "a late departure")
        require_price(self.skipped_task, "a skipped task")
        require_price(self.turned_away, "turning a unit away")
        require_price(self.unfilled_position, "an unfilled position")
        require_unique((terms.task for terms in self.tasks), "among the prices, task")


@dataclass(frozen=True)
class Ruling:
    """A planner's word on one concession: it is accepted up to an amount, or else forbidden."""

    kind: ConcessionKind
    subject: str  # the id of the train that is held, late or short; otherwise of the unit
    accepted: bool
    task: str | None = None  # that is skipped
    amount: int = 1  # seconds for a delay, and otherwise a count

    def __post_init__(self) -> None:
        require(0 <= self.amount < 2**30, f"the amount that is accepted for {self.subject} must be 0 or more")

    @property
    def topic(self) -> tuple[ConcessionKind, str, str | None]:
        return self.kind, self.subject, self.task
