"""A shunt plan: what happens to which units, where and when. Units are listed from A to B."""

from dataclasses import dataclass
from functools import cached_property

from tusp_core.model.parts import End


@dataclass(frozen=True)
class Step:
    """A track on a path. The first step has no `enter`, the last no `leave`."""

    track: str
    enter: End | None = None
    leave: End | None = None

    @property
    def reverses(self) -> bool:
        return self.enter is not None and self.enter is self.leave


@dataclass(frozen=True)
class Move:
    """A movement. A path of one step is an arrival that stays on its gateway, or a departure from there."""

    start: int
    end: int
    units: tuple[str, ...]
    path: tuple[Step, ...]
    arrival: str | None = None
    departure: str | None = None
    driver: int | None = None  # from 1

    @property
    def origin(self) -> str:
        return self.path[0].track

    @property
    def destination(self) -> str:
        return self.path[-1].track

    @property
    def reversals(self) -> int:
        return sum(step.reverses for step in self.path[1:-1])


@dataclass(frozen=True)
class Regrouping:
    start: int
    end: int
    units: tuple[str, ...]
    track: str
    parts: tuple[tuple[str, ...], ...]
    driver: int | None = None  # from 1


class Split(Regrouping):
    pass


class Combine(Regrouping):
    pass


@dataclass(frozen=True)
class Service:
    start: int
    end: int
    units: tuple[str, ...]
    track: str
    task: str
    facility: str


Activity = Move | Split | Combine | Service


@dataclass(frozen=True)
class Plan:
    """Activities in order of their start; those that start together keep the order they were given in."""

    activities: tuple[Activity, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "activities", tuple(sorted(self.activities, key=lambda activity: activity.start)))

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        return tuple(activity for activity in self.activities if isinstance(activity, Move))

    @property
    def reversals(self) -> int:
        return sum(move.reversals for move in self.moves)

    @property
    def splits(self) -> int:
        return sum(len(activity.parts) - 1 for activity in self.activities if isinstance(activity, Split))

    @property
    def combines(self) -> int:
        return sum(len(activity.parts) - 1 for activity in self.activities if isinstance(activity, Combine))

    @property
    def driver_time(self) -> int:
        return sum(activity.end - activity.start for activity in self.activities if not isinstance(activity, Service))
