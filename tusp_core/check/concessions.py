"""What a plan gives up of the timetable."""

from dataclasses import dataclass

from tusp_core.model import ConcessionKind, Ruling
from tusp_core.model.tariff import ACCEPTED_SHARE

DELAYS = (ConcessionKind.HELD, ConcessionKind.LATE)


@dataclass(frozen=True)
class Concession:
    kind: ConcessionKind
    time: int  # when the timetable has its train come or go
    track: str
    train: str | None  # its id in the timetable; None for a unit that is left over
    units: tuple[str, ...]
    message: str
    task: str | None = None
    seconds: int = 0  # of a delay
    positions: tuple[int, ...] = ()  # that are unfilled, from 0 at the A end
    price: float = 0.0
    accepted_amount: int = 0

    @property
    def subject(self) -> str:
        """What a ruling on it names."""
        is_about_a_train = self.kind in (*DELAYS, ConcessionKind.UNFILLED)
        return self.train if is_about_a_train and self.train is not None else self.units[0]

    @property
    def amount(self) -> int:
        return self.seconds or len(self.positions) or 1

    @property
    def accepted(self) -> bool:
        return self.amount <= self.accepted_amount

    @property
    def weight(self) -> float:
        """Its price as a search counts it."""
        accepted_part = min(1.0, self.accepted_amount / self.amount)
        return self.price * (1 - accepted_part * (1 - ACCEPTED_SHARE))

    def ruling(self, *, accepted: bool) -> Ruling:
        return Ruling(self.kind, self.subject, accepted, self.task, self.amount)
