"""Periods, and hours that come back every day or on some weekdays."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from tusp_core.model.errors import require
from tusp_core.model.words import DAY


@dataclass(frozen=True)
class Period:
    start: int
    end: int

    def __post_init__(self) -> None:
        require(self.start <= self.end, f"a period ends ({self.end} s) before it starts ({self.start} s)")


@dataclass(frozen=True)
class DailyHours:
    """From one time of day until the next time that the clock shows the other; a whole day if they are the same."""

    start: int
    end: int
    weekdays: tuple[int, ...] = ()  # on which the hours begin, from 0 for Monday; none means every day

    def __post_init__(self) -> None:
        require(0 <= self.start < DAY and 0 <= self.end < DAY, "daily hours must begin and end at times of day")
        require(all(0 <= weekday < 7 for weekday in self.weekdays), "weekdays run from 0 for Monday to 6 for Sunday")

    @property
    def length(self) -> int:
        return (self.end - self.start) % DAY or DAY

    def periods(self, start: int, end: int, first_day: date | None = None) -> Iterator[Period]:
        """Those that touch this stretch of time. Without a date, the first day is a Monday."""
        first_weekday = first_day.weekday() if first_day else 0
        for day in range(start // DAY - 1, end // DAY + 1):
            begins = day * DAY + self.start
            is_due = not self.weekdays or (first_weekday + day) % 7 in self.weekdays
            if is_due and begins <= end and start <= begins + self.length:
                yield Period(begins, begins + self.length)


def joined(periods: Iterable[Period]) -> tuple[Period, ...]:
    """In order, with those that touch made one."""
    result: list[Period] = []
    for period in sorted(periods, key=lambda period: period.start):
        if result and period.start <= result[-1].end:
            result[-1] = Period(result[-1].start, max(result[-1].end, period.end))
        else:
            result.append(period)
    return tuple(result)
