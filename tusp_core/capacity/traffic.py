"""What the days of a site look like: its fleet mix, tasks, train sizes and times of day."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from statistics import mean

from tusp_core.model import Scenario, Subtype, Unit
from tusp_core.model.errors import require, require_unique
from tusp_core.model.timetable import MAX_TRAIN_UNITS
from tusp_core.model.words import DAY

HOUR = 3600
_SMALL_HOURS = 3 * HOUR
_LARGEST_SHARE = 1e100


def _require_shares(shares: list[float], what: str) -> None:
    usable = all(0 <= share < math.inf for share in shares) and any(shares)
    require(usable, f"the shares of the {what} must be 0 or more, and not all 0")
    require(max(shares) <= _LARGEST_SHARE, f"the shares of the {what} are too large to add up; write them in percent")


@dataclass(frozen=True)
class TaskChance:
    name: str
    duration: int
    chance: float

    def __post_init__(self) -> None:
        require(0 < self.duration <= DAY, f"task {self.name} must last from a second to a day")
        require(0 <= self.chance <= 1, f"the chance of task {self.name} must lie between 0 and 100%")


@dataclass(frozen=True)
class FleetShare:
    subtype: Subtype
    share: float
    first_number: int
    tasks: tuple[TaskChance, ...] = ()

    def __post_init__(self) -> None:
        require_unique((task.name for task in self.tasks), f"{self.subtype.name}: task")


@dataclass(frozen=True)
class Shift:
    """A share of the day's units, which arrive in one period and depart in a later one."""

    share: float
    first_arrival: int
    last_arrival: int
    first_departure: int
    last_departure: int

    def __post_init__(self) -> None:
        in_order = 0 <= self.first_arrival <= self.last_arrival <= self.last_departure <= 7 * DAY
        require(
            in_order and self.first_arrival <= self.first_departure <= self.last_departure,
            "a shift's trains must arrive before they depart; write the next morning as 05:00+1",
        )

    @property
    def is_overnight(self) -> bool:
        return (self.first_arrival - _SMALL_HOURS) // DAY < (self.last_departure - _SMALL_HOURS) // DAY


@dataclass(frozen=True)
class Traffic:
    """Shares are weights: they need not add up to 1."""

    fleet: tuple[FleetShare, ...]
    train_sizes: tuple[float, ...]  # the shares of trains of one unit, of two, and so on
    shifts: tuple[Shift, ...]
    longest_train: float = 330.0
    headway: int = 420  # between any two trains
    main_gateway_share: float = 0.74
    origin: str = field(default="", compare=False)  # where these figures come from, in a sentence

    def __post_init__(self) -> None:
        _require_shares([kind.share for kind in self.fleet], "fleet")
        _require_shares(list(self.train_sizes), "train sizes")
        _require_shares([shift.share for shift in self.shifts], "shifts")
        require_unique((kind.subtype.name for kind in self.fleet), "subtype")
        require(len(self.train_sizes) <= MAX_TRAIN_UNITS, f"a train has at most {MAX_TRAIN_UNITS} units")
        require(0 < self.longest_train < math.inf, "the longest train must have a length")
        require(0 <= self.headway <= HOUR, "the time between trains must lie between 0 and 60 minutes")
        require(0 <= self.main_gateway_share <= 1, "the share of the main gateway must lie between 0 and 100%")

    @property
    def noun(self) -> str:
        """Night, if all the trains stay overnight; otherwise day."""
        return "night" if all(shift.is_overnight for shift in self.shifts) else "day"

    def without_tasks(self) -> "Traffic":
        return replace(self, fleet=tuple(replace(kind, tasks=()) for kind in self.fleet))

    def with_fleet_of(self, scenario: Scenario) -> "Traffic":
        """The fleet mix and the tasks of a real timetable."""
        units = list(scenario.timetable.units.values())
        require(units, "this project's timetable has no trains")
        fleet = []
        for index, subtype in enumerate(scenario.fleet):
            own = [unit for unit in units if unit.subtype == subtype.name]
            first_number = 1001 + 1000 * index
            fleet.append(FleetShare(subtype, len(own) / len(units), first_number, _task_chances(own)))
        return replace(self, fleet=tuple(fleet))


def _task_chances(units: list[Unit]) -> tuple[TaskChance, ...]:
    durations: dict[str, list[int]] = defaultdict(list)
    for unit in units:
        for task in unit.tasks:
            durations[task.name].append(task.duration)
    return tuple(
        TaskChance(name, round(mean(seconds)), len(seconds) / len(units)) for name, seconds in durations.items()
    )


def _tasks(cleaning: int, washing: int, check: int, check_chance: float) -> tuple[TaskChance, ...]:
    return (
        TaskChance("cleaning", 60 * cleaning, 1.0),
        TaskChance("washing", 60 * washing, 0.16),
        TaskChance("check", 60 * check, check_chance),
    )


# Fleet and tasks follow the thesis's Tables 5.1, 5.2 and 5.4. Train sizes and times of day are an estimate.
THESIS_FLEET = (
    FleetShare(Subtype("SLT", 4, 70.0, 120, 20), 0.28, 2401, _tasks(15, 23, 23, 1.0)),
    FleetShare(Subtype("SLT", 6, 101.0, 120, 20), 0.17, 2601, _tasks(20, 24, 27, 1.0)),
    FleetShare(Subtype("VIRM", 4, 109.0, 240, 30), 0.41, 9401, _tasks(37, 24, 11, 0.58)),
    FleetShare(Subtype("VIRM", 6, 162.0, 240, 30), 0.10, 8601, _tasks(56, 26, 14, 0.58)),
    FleetShare(Subtype("DDZ", 6, 154.0, 240, 30), 0.04, 7601, _tasks(56, 26, 18, 0.58)),
)
_BETWEEN_THE_PEAKS = Shift(0.22, 8 * HOUR + 1800, 10 * HOUR + 1800, 15 * HOUR, 17 * HOUR)
_OVERNIGHT = Shift(0.78, 18 * HOUR, 25 * HOUR + 1800, 29 * HOUR, 32 * HOUR)
THESIS_TRAFFIC = Traffic(THESIS_FLEET, (0.5, 0.42, 0.08), (_BETWEEN_THE_PEAKS, _OVERNIGHT))
