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


@dataclass(frozen=True)
class Variant:
    """A plan kept under a name, with the pins it was made under."""

    name: str
    plan: Plan
    pins: tuple[Pin, ...] = ()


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

    def __post_init__(self) -> None:
        if self.drawing:
            self.drawing.require_covers(self.scenario.yard)
        require_unique((variant.name for variant in self.variants), "variant")
        for pin in (*self.pins, *(pin for variant in self.variants for pin in variant.pins)):
            require_known_names(self.scenario, pin)
