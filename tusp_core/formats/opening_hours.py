"""A facility's opening hours as a planner types them."""

import re

from tusp_core.formats.spreadsheet.dates import WEEKDAY_WORDS
from tusp_core.formats.times import parse_clock
from tusp_core.model import DailyHours, Facility, InputError, Period
from tusp_core.model.calendar import WEEKDAYS
from tusp_core.model.errors import require
from tusp_core.model.words import DAY, clock

_DASH = "[-–]"
_EVERY_DAY = ("daily", "every day", "dagelijks", "täglich")


def _times(piece: str) -> tuple[int, int]:
    times = re.split(_DASH, piece)
    require(len(times) == 2, f'write the opening hours "{piece}" like 22:00-07:00')
    return parse_clock(times[0]), parse_clock(times[1])


def parse_periods(text: str) -> tuple[Period, ...]:
    """22:00-07:00, 09:00+1-12:00+1. An end before its start is on the next day."""
    periods = []
    for piece in filter(None, map(str.strip, re.split("[,;]", text))):
        start, end = _times(piece)
        while end <= start:
            end += DAY
        periods.append(Period(start, end))
    return tuple(periods)


def _weekdays(text: str) -> tuple[int, ...]:
    """Mon-Fri, or Sat, Sun."""
    if text.casefold() in _EVERY_DAY:
        return ()
    weekdays: set[int] = set()
    for piece in re.sub(rf"\s*{_DASH}\s*", "-", text.casefold()).replace(",", " ").split():
        ends = [WEEKDAY_WORDS.get(word.rstrip(".")) for word in piece.split("-")]
        first = ends[0]
        last = ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise InputError(f'"{piece}" is not a weekday; write it like Mon-Fri 22:00-07:00')
        weekdays.update((first + days) % 7 for days in range((last - first) % 7 + 1))
    return tuple(sorted(weekdays))


def parse_repeats(text: str) -> tuple[DailyHours, ...]:
    """Mon-Fri 22:00-07:00; Sat, Sun 08:00-12:00, 14:00-18:00. Weekdays hold up to the next semicolon."""
    repeats = []
    for clause in filter(None, map(str.strip, text.split(";"))):
        weekdays: tuple[int, ...] = ()
        pieces = re.findall(r"(\D*)(\d[^,]*),?", clause)
        require(
            pieces and not re.search(r",\D+$", clause), f'write the opening hours "{clause}" like Mon-Fri 22:00-07:00'
        )
        for days, times in pieces:
            if days.strip():
                weekdays = _weekdays(days.strip(" :"))
            start, end = _times(times)
            require(start < DAY, f'hours that repeat begin at a time of day, and not like "{times}"')
            repeats.append(DailyHours(start, end % DAY, weekdays))
    return tuple(repeats)


def _weekday_words(weekdays: tuple[int, ...]) -> str:
    is_a_run = len(weekdays) > 2 and weekdays == tuple(range(weekdays[0], weekdays[-1] + 1))
    names = [WEEKDAYS[weekday] for weekday in weekdays]
    return f"{names[0]}-{names[-1]}" if is_a_run else ", ".join(names)


def hours_text(facility: Facility) -> str:
    if not facility.repeats:
        return ", ".join(f"{clock(period.start)}-{clock(period.end)}" for period in facility.hours)
    return "; ".join(
        f"{_weekday_words(hours.weekdays)} {clock(hours.start)}-{clock(hours.end)}".strip()
        for hours in facility.repeats
    )
