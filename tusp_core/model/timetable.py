"""The fleet, and the trains that come, go and stay (thesis 3.1 and 3.2.1)."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import count, islice

from tusp_core.model.concessions import Ruling, TrainTerms, require_price
from tusp_core.model.errors import require, require_unique
from tusp_core.model.parts import MAX_LENGTH, Gateway
from tusp_core.model.words import DAY

MAX_UNITS = 1000
MAX_TRAIN_UNITS = 16
MAX_TIME = 366 * DAY
ANYWHERE = ""  # as the track of a unit that remains


def require_time(time: int, what: str) -> None:
    require(0 <= time <= MAX_TIME, f"{what} is {time} s; times count from 00:00 of the first day, for up to a year")


def _require_train(label: str, size: int) -> None:
    require(size, f"{label} has no units")
    require(size <= MAX_TRAIN_UNITS, f"{label} has {size} units; the limit is {MAX_TRAIN_UNITS}")


@dataclass(frozen=True)
class Subtype:
    """A train type with a number of carriages. Only units of one coupling group can be coupled."""

    type: str
    carriages: int
    length: float
    reversal_base: int
    reversal_per_carriage: int
    split_time: int = 120
    combine_time: int = 180
    electric: bool = True
    label: str = ""  # a name of its own, such as 377/4
    group: str = ""

    def __post_init__(self) -> None:
        require(0 < self.length <= MAX_LENGTH, f"subtype {self.name} has an impossible length: {self.length:g} m")
        require(0 <= self.carriages <= 100, f"subtype {self.name} has an impossible number of carriages")
        times = (self.reversal_base, self.reversal_per_carriage * self.carriages, self.split_time, self.combine_time)
        require(
            all(0 <= time <= DAY for time in times),
            f"subtype {self.name}: the times to reverse, split and combine must lie between 0 s and a day",
        )

    @property
    def name(self) -> str:
        return self.label or f"{self.type}-{self.carriages}"

    @property
    def coupling_group(self) -> str:
        return self.group or self.type


@dataclass(frozen=True)
class Task:
    name: str
    duration: int
    essential: bool = False  # it is never skipped
    price: float | None = None  # of skipping it; by default the site's

    def __post_init__(self) -> None:
        require_price(self.price, f"skipping {self.name}")
        require(0 < self.duration <= 7 * DAY, f"task {self.name} lasts {self.duration} s; it must be 1 s to a week")


@dataclass(frozen=True)
class Unit:
    id: str
    subtype: str
    tasks: tuple[Task, ...] = ()
    note: str = ""

    def __post_init__(self) -> None:
        require(self.id, "a unit has no id")
        require_unique((task.name for task in self.tasks), f"unit {self.id}: task")

    @property
    def work(self) -> int:
        return sum(task.duration for task in self.tasks)


@dataclass(frozen=True)
class Position:
    """A place in a departing train. Naming a unit makes it a fixed match."""

    subtype: str
    unit: str | None = None


@dataclass(frozen=True)
class Arrival:
    id: str
    time: int
    gateway: Gateway
    units: tuple[Unit, ...]
    terms: TrainTerms = field(default_factory=TrainTerms)
    note: str = ""

    def __post_init__(self) -> None:
        _require_train(self.label, len(self.units))
        require_time(self.time, f"the time of {self.label}")

    @property
    def label(self) -> str:
        return f"arrival {self.id}"


@dataclass(frozen=True)
class Departure:
    id: str
    time: int
    gateway: Gateway
    positions: tuple[Position, ...]
    terms: TrainTerms = field(default_factory=TrainTerms)
    note: str = ""

    def __post_init__(self) -> None:
        _require_train(self.label, len(self.positions))
        require_time(self.time, f"the time of {self.label}")

    @property
    def label(self) -> str:
        return f"departure {self.id}"


@dataclass(frozen=True)
class StandingTrain:
    """Present at the start. Those that share a track are listed from A to B."""

    id: str
    track: str
    units: tuple[Unit, ...]
    note: str = ""

    def __post_init__(self) -> None:
        _require_train(self.label, len(self.units))

    @property
    def label(self) -> str:
        return f"standing train {self.id}"


@dataclass(frozen=True)
class RemainingTrain:
    """Wanted on a track at the end. Of those with a rank, the lowest stands nearest A."""

    id: str
    track: str
    positions: tuple[Position, ...]
    rank: int | None = None
    note: str = ""

    def __post_init__(self) -> None:
        require(self.track != ANYWHERE or len(self.positions) == 1, f"{self.label} needs a track, or a single unit")
        _require_train(self.label, len(self.positions))

    @property
    def label(self) -> str:
        return self.id if self.is_spare else f"remaining train {self.id}"

    @property
    def is_spare(self) -> bool:
        return self.track == ANYWHERE


@dataclass(frozen=True)
class Closure:
    """No train may drive over this part, or stand on it: it is out of use, or taken by other traffic."""

    part: str
    start: int
    end: int
    for_traffic: bool = False

    def __post_init__(self) -> None:
        require_time(self.start, "the start of a closure")
        require_time(self.end, "the end of a closure")
        require(self.start <= self.end, "a closure ends before it starts")


Incoming = Arrival | StandingTrain
Outgoing = Departure | RemainingTrain


@dataclass(frozen=True)
class Timetable:
    start: int
    end: int
    arrivals: tuple[Arrival, ...] = ()
    departures: tuple[Departure, ...] = ()
    standing: tuple[StandingTrain, ...] = ()
    remaining: tuple[RemainingTrain, ...] = ()
    closures: tuple[Closure, ...] = ()
    rulings: tuple[Ruling, ...] = ()  # one about a train or unit that is not there has no effect
    keeps_spares: bool = False  # units that no train asks for stay on the site
    first_day: date | None = None  # on which time 0 falls

    def __post_init__(self) -> None:
        require_time(self.start, "the start of the horizon")
        require_time(self.end, "the end of the horizon")
        require(self.start <= self.end, "the horizon ends before it starts")
        require_unique((train.id for train in self.arrivals), "arrival")
        require_unique((train.id for train in self.outgoing), "departure")
        require_unique((unit.id for train in self.incoming for unit in train.units), "unit")
        require(len(self.units) <= MAX_UNITS, f"the timetable has {len(self.units)} units; the limit is {MAX_UNITS}")
        fixed = [(train, place.unit) for train in self.outgoing for place in train.positions if place.unit is not None]
        require_unique((unit for _, unit in fixed), "the fixed match of unit")
        for train, unit in fixed:
            require(unit in self.units, f"{train.label} asks for unit {unit}, which never arrives")

    @property
    def incoming(self) -> tuple[Incoming, ...]:
        return (*self.standing, *self.arrivals)

    @property
    def outgoing(self) -> tuple[Outgoing, ...]:
        return (*self.departures, *self.remaining, *self.spares)

    @cached_property
    def spares(self) -> tuple[RemainingTrain, ...]:
        """One for each unit more than is asked for. Which of the units these are is up to the plan."""
        if not self.keeps_spares:
            return ()
        surplus = Counter(unit.subtype for unit in self.units.values())
        listed: list[Outgoing] = [*self.departures, *self.remaining]
        surplus.subtract(place.subtype for train in listed for place in train.positions)
        taken = {train.id for train in listed}
        spares: list[RemainingTrain] = []
        for subtype, number in (+surplus).items():
            names = (f"spare {subtype}" if place == 1 else f"spare {subtype} ({place})" for place in count(1))
            free_names = islice((name for name in names if name not in taken), number)
            spares += [RemainingTrain(name, ANYWHERE, (Position(subtype),)) for name in free_names]
        return tuple(spares)

    def with_spares_listed(self) -> "Timetable":
        """So that leaving some trains out does not change which spares there are."""
        return replace(self, remaining=self.remaining + self.spares, keeps_spares=False)

    @cached_property
    def units(self) -> dict[str, Unit]:
        return {unit.id: unit for train in self.incoming for unit in train.units}

    @cached_property
    def source_of(self) -> dict[str, Incoming]:
        """The train that each unit comes in."""
        return {unit.id: train for train in self.incoming for unit in train.units}

    @cached_property
    def arrival_by_id(self) -> dict[str, Arrival]:
        return {train.id: train for train in self.arrivals}

    @cached_property
    def outgoing_by_id(self) -> dict[str, Outgoing]:
        return {train.id: train for train in self.outgoing}

    @cached_property
    def queues(self) -> dict[Gateway, list[Arrival]]:
        """The arrivals at each gateway, in the order that they keep when they are held."""
        queues: dict[Gateway, list[Arrival]] = {}
        for train in sorted(self.arrivals, key=lambda train: train.time):
            queues.setdefault(train.gateway, []).append(train)
        return queues

    def time_of(self, train: Incoming | Outgoing) -> int:
        if isinstance(train, StandingTrain):
            return self.start
        return self.end if isinstance(train, RemainingTrain) else train.time
