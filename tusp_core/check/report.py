"""What replaying a plan yields."""

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property

from tusp_core.check.concessions import Concession
from tusp_core.check.conflicts import Conflict
from tusp_core.model import End, Move, Plan, Scenario

Train = tuple[str, ...]


@dataclass(frozen=True)
class Stop:
    """One unit standing on one track, from the end of a move to the start of its next."""

    unit: str
    track: str
    start: int
    end: int
    entry: End | None  # None for a unit that stood there at the start
    came_by: int | None  # indexes in the plan's activities
    left_by: int | None


@dataclass(frozen=True)
class Occupation:
    """The trains on a track, from A to B, from this time until the track's next occupation."""

    time: int
    trains: tuple[Train, ...]


@dataclass(frozen=True)
class Turn:
    """A train changes ends between two moves."""

    came_by: int  # index in the plan's activities
    seconds: int


@dataclass(frozen=True)
class Report:
    """The verdict on a plan, and the state of the yard through the day."""

    scenario: Scenario
    plan: Plan
    conflicts: tuple[Conflict, ...]
    warnings: tuple[str, ...]
    stops: tuple[Stop, ...]
    occupations: dict[str, list[Occupation]]
    matching: dict[str, tuple[str, int]]  # unit -> its departure and its position there
    driven: dict[int, Move]  # the moves that could be replayed, by index, with their units in true order
    driver_of: dict[int, int]  # by index: which driver, from 0, makes the move, split or combine
    reservations: dict[int, tuple[str, ...]]  # by index: the ids of the parts that a move takes
    start: int
    end: int
    concessions: tuple[Concession, ...] = ()  # the conflicts that are `conceded`, with their prices
    turns: dict[int, Turn] = field(default_factory=dict)  # by index: the moves that leave the way their train came

    @property
    def valid(self) -> bool:
        return not self.conflicts

    @cached_property
    def faults(self) -> tuple[Conflict, ...]:
        """The conflicts that no concession covers."""
        return tuple(conflict for conflict in self.conflicts if not conflict.conceded)

    @property
    def drivable(self) -> bool:
        return not self.faults

    @property
    def price(self) -> float | None:
        return sum((concession.price for concession in self.concessions), 0.0) if self.drivable else None

    @property
    def open_concessions(self) -> tuple[Concession, ...]:
        return tuple(concession for concession in self.concessions if not concession.accepted)

    @property
    def settled(self) -> bool:
        """It can be driven, and all that it gives up is accepted."""
        return self.drivable and not self.open_concessions

    @cached_property
    def stops_of(self) -> dict[str, list[Stop]]:
        stops: dict[str, list[Stop]] = {unit: [] for unit in self.scenario.timetable.units}
        for stop in self.stops:
            stops[stop.unit].append(stop)
        return stops

    def trains_on(self, track: str, time: float) -> tuple[Train, ...]:
        history = self.occupations[track]
        index = bisect_right(history, time, key=lambda occupation: occupation.time)
        return history[index - 1].trains if index else ()

    def stop_at(self, unit: str, time: float) -> Stop | None:
        return next((stop for stop in self.stops_of[unit] if stop.start <= time <= stop.end), None)
