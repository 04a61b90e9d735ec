"""What all sheets of one pack share: the plan, what is worked out from it, and how the pack is marked."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property

from tusp_core.analysis.berthing import hours_in_use
from tusp_core.analysis.day_differences import day_differences
from tusp_core.analysis.instructions import Instructions
from tusp_core.analysis.move_ups import MoveUp, book_move_ups
from tusp_core.analysis.positions import Positions
from tusp_core.check import Concession, Report
from tusp_core.editing.happened import made_concessions
from tusp_core.formats.tables import Cell, Sheet, Time, cell_text
from tusp_core.model import Arrival, Closure, Departure, Incoming, Outgoing, Plan, Project, Service
from tusp_core.model.calendar import date_words, weekday_clock
from tusp_core.model.words import DAY, capitalised, clock, counted

_VERSION_DIGITS = 6


class Minute(Time):
    """A time that is shown without its seconds."""


@dataclass(frozen=True)
class PackSheet(Sheet):
    remarks: Sequence[str] = ()  # to be read before the rows
    headings: Mapping[int, str] = field(default_factory=dict)  # by the number of the row that each stands above
    lesser_rows: frozenset[int] = frozenset()  # walks and breaks
    is_grouped: bool = False  # rows with the same first cell belong together


def crowded_minutes(times: Iterable[int]) -> set[int]:
    """Those in which seconds matter, since more than one of these times falls in them."""
    return {minute for minute, count in Counter(time // 60 for time in set(times)).items() if count > 1}


def time_cell(time: int, crowded: set[int]) -> Time:
    return Time(time) if time // 60 in crowded else Minute(time)


class PlannedTimes:
    """When trains really come and go, which for a held or late one is not its time in the timetable."""

    def __init__(self, plan: Plan) -> None:
        self._came_at = {move.arrival: move.start for move in plan.moves}
        self._leaves_at = {move.departure: move.end for move in plan.moves}

    def of(self, train: Arrival | Departure) -> Minute:
        times = self._came_at if isinstance(train, Arrival) else self._leaves_at
        return Minute(times.get(train.id, train.time))


@dataclass(frozen=True)
class Pack:
    project: Project
    report: Report
    printed: datetime = field(default_factory=datetime.now)

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.report)

    @cached_property
    def move_ups(self) -> list[MoveUp]:
        return book_move_ups(self.report, self.positions, self.project.now)

    @cached_property
    def instructions(self) -> Instructions:
        return Instructions(self.report, self.positions)

    @cached_property
    def services(self) -> list[Service]:
        return [activity for activity in self.report.plan.activities if isinstance(activity, Service)]

    @cached_property
    def _tasks_done(self) -> set[tuple[str, str]]:
        return {(unit, service.task) for service in self.services for unit in service.units}

    def is_done(self, unit: str, task: str) -> bool:
        return (unit, task) in self._tasks_done

    @cached_property
    def made(self) -> list[Concession]:
        """The concessions that lie before now."""
        return made_concessions(self.report, self.project.now)

    def is_open(self, concession: Concession) -> bool:
        return not concession.accepted and concession not in self.made

    def state_of(self, concession: Concession) -> str:
        if self.is_open(concession):
            return "not yet accepted"
        return "accepted" if concession.accepted else "has happened"

    @cached_property
    def hours(self) -> tuple[int, int]:
        return hours_in_use(self.report)

    def _day(self, time: int) -> date | None:
        first_day = self.report.scenario.timetable.first_day
        return first_day + timedelta(days=time // DAY) if first_day else None

    @property
    def dates(self) -> str:
        days = dict.fromkeys(filter(None, map(self._day, self.hours)))
        return " to ".join(map(date_words, days)) or "Undated timetable"

    @cached_property
    def version(self) -> str:
        """A code that changes with the plan and the timetable, so that two crews can tell if their sheets agree."""
        content = repr((self.report.plan, self.report.scenario.timetable, self.report.scenario.rules))
        code = hashlib.sha256(content.encode(errors="replace")).hexdigest()[:_VERSION_DIGITS].upper()
        names = [variant.name for variant in self.project.variants if variant.plan == self.report.plan]
        return f"{code} ({names[0]})" if names else code

    @property
    def site(self) -> str:
        """A what-if must never be taken for the night's own plan."""
        case = self.project.case
        return f"WHAT-IF “{case.name}” · {self.project.name}" if case else self.project.name

    @property
    def case_lines(self) -> list[str]:
        """How a what-if differs from the base day, with the original times; and how much has already happened."""
        scenario = self.report.scenario
        lines = []
        if case := self.project.case:
            differences = day_differences(case.base_timetable, scenario.timetable, scenario.yard)
            opening = f"This is the what-if “{case.name}”, and not the base day."
            lines.append(" ".join([opening, *(difference.message for difference in differences)]))
        return [*lines, *self.now_lines]

    @property
    def now_lines(self) -> list[str]:
        now = self.project.now
        return [] if now is None else [f"What starts before {self.clock(now, seconds=True)} has already happened."]

    def original_time(self, train: Incoming | Outgoing | None) -> list[str]:
        """A sentence, if a what-if has given the train another time."""
        if not self.project.case or not isinstance(train, Arrival | Departure):
            return []
        base = self.project.case.base_timetable
        original = (base.arrival_by_id if isinstance(train, Arrival) else base.outgoing_by_id).get(train.id)
        if original is None or base.time_of(original) == train.time:
            return []
        return [f"{capitalised(train.label)} was originally due at {self.clock(base.time_of(original))}."]

    @property
    def imprint(self) -> str:
        return f"Version {self.version} · printed {date_words(self.printed)}, {self.printed:%H:%M}"

    @property
    def alarm(self) -> str:
        """What every page has to say about a plan that is not ready to be worked."""
        if self.report.faults:
            return f"NOT VALID: this plan has {counted(len(self.report.faults), 'conflict')}"
        undecided = list(filter(self.is_open, self.report.concessions))
        return f"◆ {counted(len(undecided), 'concession')} not yet accepted" if undecided else ""

    def clock(self, time: int, *, seconds: bool = False) -> str:
        """A dated plan that runs over more than a day names the day; any other counts days as +1."""
        first, last = self.hours
        shown = time if seconds else time // 60 * 60
        return weekday_clock(shown, self.report.scenario.timetable) if last - first > DAY else clock(shown)

    @property
    def day_key(self) -> str:
        if self.hours[1] < DAY:
            return ""
        next_day = self._day(DAY)
        return f"+1 is {date_words(next_day) if next_day else 'the next day'}."

    def text(self, cell: Cell) -> str:
        if isinstance(cell, Time):
            return self.clock(cell, seconds=not isinstance(cell, Minute))
        return cell_text(cell)

    def closure_words(self, closure: Closure) -> str:
        part = self.report.scenario.yard.part_by_id[closure.part]
        state = "taken by other traffic" if closure.for_traffic else "closed"
        until = self.clock(closure.end, seconds=True)
        return f"{capitalised(part.label)} is {state} from {self.clock(closure.start)} until {until}."

    def closure_lines(self, tracks: Iterable[str] | None = None) -> list[str]:
        """Of these tracks, or of the whole site."""
        scenario = self.report.scenario
        closures = sorted(scenario.timetable.closures, key=lambda closure: closure.start)
        if tracks is not None:
            parts = {scenario.yard.tracks[track].id for track in tracks}
            closures = [closure for closure in closures if closure.part in parts]
        return [self.closure_words(closure) for closure in closures]
