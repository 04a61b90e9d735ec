"""What a capacity study asks, and what comes of each of its days."""

import math
from dataclasses import dataclass, field, replace

from tusp_core.capacity.generator import generate_day
from tusp_core.capacity.traffic import THESIS_TRAFFIC, Traffic
from tusp_core.model import ConcessionKind, Drawing, Gateway, Project, Scenario, SiteRules, Timetable, Yard
from tusp_core.model.errors import require, require_unique
from tusp_core.model.timetable import MAX_UNITS
from tusp_core.solver.settings import PRESETS, Annealing

MAX_DAYS = 1000


@dataclass(frozen=True)
class Case:
    """One curve of the study: a site, and how its days are planned."""

    name: str
    yard: Yard
    gateways: tuple[Gateway, ...]
    rules: SiteRules = field(default_factory=SiteRules)
    drawing: Drawing | None = None
    tasks: bool = True
    preset: str = "default"
    parking_reposition: bool = True

    def __post_init__(self) -> None:
        require(self.gateways, f"{self.name} has no gateway; mark one in the yard editor, or open it with a timetable")
        for gateway in self.gateways:
            require(gateway.track in self.yard.tracks, f"the gateway is on track {gateway.track}, which does not exist")
        require(self.preset in PRESETS, f'the preset must be {" or ".join(PRESETS)}, not "{self.preset}"')

    @staticmethod
    def of(project: Project) -> "Case":
        site = project.scenario
        return Case(project.name, site.yard, tuple(site.gateways), site.rules, project.drawing)

    @property
    def site(self) -> Scenario:
        return Scenario(self.yard, (), Timetable(0, 0), self.rules)

    @property
    def annealing(self) -> Annealing:
        preset = PRESETS[self.preset]
        if self.parking_reposition:
            return preset
        return replace(preset, shares=replace(preset.shares, parking_reposition=0))


@dataclass(frozen=True)
class Trial:
    """One search. With a relief, a day that failed is tried again on a site that has been eased in that way."""

    case: int
    units: int
    day: int
    relief: str | None = None


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    solved: bool
    seconds: float
    moves: int = 0
    impossible: bool = False
    obstacle: str = ""  # the proof, or the first conflict that was left
    price: float | None = None  # of the concessions, if the day was planned with them and came out drivable
    given_up: tuple[tuple[ConcessionKind, int], ...] = ()  # seconds of a delay, and otherwise a count


@dataclass(frozen=True)
class Study:
    cases: tuple[Case, ...]
    traffic: Traffic = THESIS_TRAFFIC
    sizes: tuple[int, ...] = (20, 24, 28, 32, 36)
    days: int = 10  # of each size
    time_limit: float = 10.0  # for each day, on one core
    seed: int = 0
    reliability: float = 0.9
    find_bottleneck: bool = True
    in_depth: bool = False  # also eases places and opening hours, and prices the days beyond the capacity

    def __post_init__(self) -> None:
        require(self.cases, "a study needs a site")
        require_unique((case.name for case in self.cases), "case")
        rising = list(self.sizes) == sorted(set(self.sizes))
        usable = self.sizes and rising and self.sizes[0] >= 1 and self.sizes[-1] <= MAX_UNITS
        require(usable, f"the numbers of units must rise, from 1 to at most {MAX_UNITS}")
        require(1 <= self.days <= MAX_DAYS, f"there must be 1 to {MAX_DAYS} days of each size")
        require(0 < self.time_limit < math.inf, "the time limit must be more than 0 seconds")
        require(0 < self.reliability <= 1, "the reliability must lie above 0 and up to 100%")

    def continues(self, earlier: "Study") -> bool:
        """Whether the earlier study's outcomes hold for this one, which may have other sizes and more days."""
        return all(getattr(self, key) == getattr(earlier, key) for key in ("cases", "traffic", "time_limit", "seed"))

    @property
    def sweep(self) -> list[Trial]:
        """Day by day, so that the whole curve takes shape early."""
        cases = range(len(self.cases))
        return [Trial(case, units, day) for day in range(self.days) for units in self.sizes for case in cases]

    def project(self, trial: Trial) -> Project:
        case = self.cases[trial.case]
        seed = (self.seed * (MAX_UNITS + 1) + trial.units) * MAX_DAYS + trial.day
        traffic = self.traffic if case.tasks else self.traffic.without_tasks()
        scenario = generate_day(case.site, case.gateways, trial.units, seed, traffic=traffic)
        return Project(f"{case.name}, {trial.units} units, {self.traffic.noun} {trial.day + 1}", scenario, case.drawing)
