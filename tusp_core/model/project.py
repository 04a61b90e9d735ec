"""Everything a planner saves."""

from dataclasses import dataclass, field
from enum import StrEnum

from tusp_core.model.drawing import Drawing
from tusp_core.model.errors import require, require_unique
from tusp_core.model.memory import SiteMemory
from tusp_core.model.pins import Pin, require_known_names
from tusp_core.model.plan import Plan
from tusp_core.model.rules import Disturbances
from tusp_core.model.scenario import Scenario
from tusp_core.model.timetable import Timetable, require_time


@dataclass(frozen=True)
class Variant:
    """A plan kept under a name, with the pins and the day that it was made for."""

    name: str
    plan: Plan
    pins: tuple[Pin, ...] = ()
    timetable: Timetable | None = None  # None for as long as it is the project's
    case: str = ""  # the name of the what-if that it was made in
    now: int | None = None

    def __post_init__(self) -> None:
        require_time(self.now or 0, "now")


@dataclass(frozen=True)
class Case:
    """A what-if. The project has the disturbed day, and this keeps the base day as it was."""

    name: str
    base_timetable: Timetable
    base_plan: Plan | None = None
    base_pins: tuple[Pin, ...] = ()
    base_now: int | None = None

    def __post_init__(self) -> None:
        require_time(self.base_now or 0, "now")


@dataclass(frozen=True, order=True)
class Note:
    time: int
    text: str


class Showing(StrEnum):
    """What a lesson can put on show besides the yard. All but the chart are written on the trains."""

    TYPE = "type"
    LENGTH = "length"
    DEPARTURE = "departure"
    WORK = "work"
    CHART = "chart"


@dataclass(frozen=True)
class Setting:
    """The site and the timetable of an exercise."""

    scenario: Scenario
    drawing: Drawing | None = None

    def __post_init__(self) -> None:
        if self.drawing:
            self.drawing.require_covers(self.scenario.yard)


@dataclass(frozen=True)
class Lesson:
    """A faulty plan to mend. The notes are about moments of that plan."""

    task: str
    exercise: Plan
    solution: Plan | None = None
    notes: tuple[Note, ...] = ()
    hints: tuple[str, ...] = ()  # given one at a time
    shows: tuple[Showing, ...] = ()
    price_limit: float | None = None  # what accepted concessions may cost; None allows none
    setting: Setting | None = None  # only once a trainee has changed the project's own

    def __post_init__(self) -> None:
        require(self.price_limit is None or self.price_limit >= 0, "a lesson's price limit must be a number from 0 up")


@dataclass(frozen=True)
class Project:
    name: str
    scenario: Scenario
    drawing: Drawing | None = None
    pins: tuple[Pin, ...] = ()
    plan: Plan | None = None
    variants: tuple[Variant, ...] = ()
    lesson: Lesson | None = None
    disturbances: Disturbances = field(default_factory=Disturbances)
    memory: SiteMemory = field(default_factory=SiteMemory)
    now: int | None = None  # what the plan begins before this has happened, and stays as it is
    case: Case | None = None

    def __post_init__(self) -> None:
        if self.drawing:
            self.drawing.require_covers(self.scenario.yard)
        require_unique((variant.name for variant in self.variants), "variant")
        require_time(self.now or 0, "now")
        of_this_day = (variant for variant in self.variants if variant.timetable is None)
        for pin in (*self.pins, *(pin for variant in of_this_day for pin in variant.pins)):
            require_known_names(self.scenario, pin)
