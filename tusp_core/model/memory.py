"""What a site remembers from one timetable to the next, so that tomorrow's sheet needs no questions."""

from collections import defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum
from statistics import mode

from tusp_core.model.errors import require_unique
from tusp_core.model.scenario import Scenario
from tusp_core.model.timetable import Task

UNNUMBERED = "#"  # between train and position, in the id of a unit whose number is not known


@dataclass(frozen=True)
class KnownUnit:
    id: str
    subtype: str


@dataclass(frozen=True)
class UsualDuration:
    task: str
    subtype: str
    duration: int

    def __post_init__(self) -> None:
        Task(self.task, self.duration)  # it has the limits of the tasks that it will become


class WordKind(StrEnum):
    COLUMN = "column"
    TASK = "task"
    SUBTYPE = "subtype"
    UNIT = "unit"  # it means the unit's subtype
    TRACK = "track"
    DIRECTION = "direction"


@dataclass(frozen=True)
class Correction:
    """What the planner says that a heading or a word in the site's sheets means."""

    kind: WordKind
    word: str
    meaning: str


@dataclass(frozen=True)
class SiteMemory:
    units: tuple[KnownUnit, ...] = ()
    durations: tuple[UsualDuration, ...] = ()
    corrections: tuple[Correction, ...] = ()
    skipped_sheets: tuple[str, ...] = ()
    rows_lead_first: bool = True  # in a depot's sheet with a row per unit; otherwise they run from A to B

    def __post_init__(self) -> None:
        require_unique((unit.id for unit in self.units), "among the known units,")
        require_unique((f"{usual.task} of {usual.subtype}" for usual in self.durations), "among the usual minutes,")

    def corrected(self, kind: WordKind, word: str, meaning: str | None) -> "SiteMemory":
        """None takes a correction back."""
        others = tuple(each for each in self.corrections if (each.kind, each.word) != (kind, word))
        if meaning is None:
            return replace(self, corrections=others)
        return replace(self, corrections=(*others, Correction(kind, word, meaning)))

    def learning(self, scenario: Scenario) -> "SiteMemory":
        """A unit's subtype follows the latest timetable. Usual minutes, once known, change only by hand."""
        units = {unit.id: unit.subtype for unit in self.units}
        seen: dict[tuple[str, str], list[int]] = defaultdict(list)
        for train in scenario.timetable.incoming:
            for unit in train.units:
                if not unit.id.startswith(train.id + UNNUMBERED):
                    units[unit.id] = unit.subtype
                for task in unit.tasks:
                    seen[task.name, unit.subtype].append(task.duration)
        durations = {topic: mode(seconds) for topic, seconds in seen.items()}
        durations |= {(usual.task, usual.subtype): usual.duration for usual in self.durations}
        fleet = scenario.subtypes
        return replace(
            self,
            units=tuple(KnownUnit(unit, subtype) for unit, subtype in sorted(units.items()) if subtype in fleet),
            durations=tuple(
                UsualDuration(task, subtype, seconds)
                for (task, subtype), seconds in sorted(durations.items())
                if subtype in fleet
            ),
        )
