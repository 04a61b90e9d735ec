"""Puts each train on its day: by dates, by marks such as +1, or by finding where the night passes midnight."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from tusp_core.formats.spreadsheet.dates import Days, count_days
from tusp_core.formats.spreadsheet.drafts import Draft, Stamp
from tusp_core.formats.spreadsheet.problems import Log
from tusp_core.formats.spreadsheet.values import is_blank
from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.timetable import MAX_TIME, require_time
from tusp_core.model.words import DAY, clock, counted


@dataclass(frozen=True)
class _Event:
    draft: Draft
    stamp: Stamp
    written: int

    def time(self, day_begins: int) -> int:
        """A time of day before `day_begins` is on the next day."""
        return self.written + DAY if self.stamp.seconds < day_begins else self.written


class _Night:
    """Tries every time at which the day might begin."""

    def __init__(self, drafts: Sequence[Draft], events: Sequence[_Event]) -> None:
        self._events = list({event.draft: event for event in events}.values())
        self._stock = {
            draft: Counter(name for member in draft.members for name in self._names(member.subtype, member.unit))
            for draft in drafts
        }
        timed = {event.draft for event in events}
        untimed = [draft for draft in drafts if draft not in timed and draft.direction.is_incoming]
        self._at_the_start = sum((self._stock[draft] for draft in untimed), Counter[str]())

    @staticmethod
    def _names(subtype: str, unit: str | None) -> list[str]:
        return [f"subtype {subtype}", f"unit {unit}"] if unit else [f"subtype {subtype}"]

    def shortfall(self, day_begins: int) -> int:
        """How many units would have to leave before they are there."""
        present = self._at_the_start.copy()
        missing = 0
        for event in sorted(
            self._events, key=lambda each: (each.time(day_begins), not each.draft.direction.is_incoming)
        ):
            for name, number in self._stock[event.draft].items():
                if event.draft.direction.is_incoming:
                    present[name] += number
                else:
                    missing += max(0, number - present[name])
                    present[name] = max(0, present[name] - number)
        return missing

    def leaps_back(self, day_begins: int) -> int:
        """How often a list of trains would go back by more than half a day, as from 23:42 to 00:18."""
        lists: dict[str, list[int]] = {}
        for event in self._events:
            lists.setdefault(event.draft.direction, []).append(event.time(day_begins))
        return sum(before - after > DAY // 2 for times in lists.values() for before, after in pairwise(times))

    def span(self, day_begins: int) -> int:
        times = [event.time(day_begins) for event in self._events]
        return max(times) - min(times)

    def _candidates(self) -> list[int]:
        """A time that is marked as the next day's must still fall within 24 hours of the beginning."""
        seconds = sorted({event.stamp.seconds for event in self._events})
        return [0, *(begin for begin in seconds[1:] if begin < DAY and seconds[-1] < begin + DAY)]

    def day_begins(self) -> int:
        candidates = self._candidates()
        days = {event.written - event.stamp.seconds for event in self._events}
        is_own = all(event.draft.table.is_own for event in self._events)
        marked = {event.draft.direction for event in self._events if event.stamp.seconds >= DAY}
        if len(days) > 1:  # only rows that run on past midnight under one date put the dates in doubt
            as_written = self.leaps_back(0)
            candidates = [begin for begin in candidates if as_written and self.leaps_back(begin) < as_written]
            return (
                min(candidates, key=lambda begin: (self.shortfall(begin), self.span(begin)), default=0)
                if not is_own
                else 0
            )
        if is_own and marked:  # who marks one departure has marked them all
            earliest = min(event.stamp.seconds for event in self._events if event.draft.direction in marked)
            candidates = [begin for begin in candidates if begin <= earliest]
        keeps_to_the_letter = is_own or any(event.stamp.day.text for event in self._events)

        def unlikeliness(begin: int) -> tuple[int, int, bool, int]:
            return self.shortfall(begin), self.leaps_back(begin), keeps_to_the_letter and begin > 0, self.span(begin)

        return min(candidates, key=unlikeliness)


def _days_of(stamps: Sequence[Stamp], known: date | None, *, from_known: bool) -> tuple[Days, bool]:
    """Also says whether the dates are those in the titles, which count only where rows have none."""
    if any(stamp.day.text for stamp in stamps):
        return count_days((stamp.day.text for stamp in stamps if stamp.day.text), known, from_known=from_known), False
    titled = count_days((stamp.title_day for stamp in stamps if stamp.title_day), known)
    return titled, all(stamp.title_day for stamp in stamps) and len(titled.numbers) > 1


def _written_time(stamp: Stamp, days: Days, *, by_title: bool, needs_date: bool) -> int:
    text = stamp.title_day if by_title else stamp.day.text
    require(text or not needs_date, "other rows have a date and this one has none")
    day = days.numbers[text] if text else 0
    if isinstance(day, InputError):
        raise day
    require_time(day * DAY + stamp.seconds, "the time")
    return day * DAY + stamp.seconds


def settle_times(
    drafts: Sequence[Draft], known: date | None, log: Log, *, as_written: bool, from_known: bool
) -> date | None:
    """Gives each draft its time, and returns the first day if the sheet names it."""
    stamps = [stamp for draft in drafts for stamp in draft.stamps]
    days, by_title = _days_of(stamps, known, from_known=from_known)
    dates = [stamp.day.text for stamp in stamps if stamp.day.text]
    needs_date = not (from_known and known) and not all(text.startswith("+") for text in dates)
    events = []
    for draft in drafts:
        if draft.direction.is_passing and is_blank(draft.time_cell.text):
            log.problem(draft.time_cell, "the time is missing")
        for stamp in draft.stamps:
            with log.blaming(stamp.day):
                events.append(
                    _Event(draft, stamp, _written_time(stamp, days, by_title=by_title, needs_date=needs_date))
                )
    day_begins = _Night(drafts, events).day_begins() if events and not as_written else 0
    for event in events:
        draft = event.draft
        time = min(event.time(day_begins), MAX_TIME)
        if draft.time not in (None, time):
            log.problem(
                event.stamp.cell, f"train {draft.name} has another time in an earlier row: {clock(draft.time or 0)}"
            )
        draft.time = time if draft.time is None else draft.time
    moved = {event.draft: event.stamp.seconds for event in events if event.stamp.seconds < day_begins}
    if moved:
        log.note(
            f"The night is read as running through midnight: it begins at {clock(day_begins)}, and the times up to "
            f"{clock(max(moved.values()))} are on the next day ({counted(len(moved), 'train')})."
        )
    elif events and not as_written and not dates and _leaves_before_any_arrival(drafts):
        log.note("The first departure is read as leaving before any train arrives. For the next day, write 05:42+1.")
    return days.first


def _leaves_before_any_arrival(drafts: Sequence[Draft]) -> bool:
    passing = [draft for draft in drafts if draft.direction.is_passing and draft.time is not None]
    first = min(passing, key=lambda draft: draft.time or 0, default=None)
    has_arrivals = any(draft.direction.is_incoming for draft in passing)
    return bool(first and has_arrivals and not first.direction.is_incoming)
