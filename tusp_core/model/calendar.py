"""Times with their weekday, for a timetable that has a date."""

from datetime import date, timedelta

from tusp_core.model.timetable import Timetable
from tusp_core.model.words import DAY, clock

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_CLOCK_CHANGE_MONTHS = (3, 10)
_CLOCK_CHANGE_HOURS = (1 * 3600, 3 * 3600)  # local time, from Britain to the continent


def date_words(day: date) -> str:
    """Mon 21 Dec 2026."""
    return f"{WEEKDAYS[day.weekday()]} {day.day} {_MONTHS[day.month - 1]} {day.year}"


def weekday_clock(time: int, timetable: Timetable) -> str:
    """Tue 05:42, and with the whole date after the first week. Without a date, or within one day, it is `clock`."""
    if timetable.first_day is None or max(timetable.end, time) < DAY:
        return clock(time)
    day = timetable.first_day + timedelta(days=time // DAY)
    name = WEEKDAYS[day.weekday()] if 0 <= time < 7 * DAY else date_words(day)
    return f"{name} {clock(time, day=False)}"


def clock_changes(first_day: date, start: int, end: int) -> list[date]:
    """The days in this period on which summer time begins or ends in Europe: the last Sundays of two months."""
    earliest, latest = _CLOCK_CHANGE_HOURS
    changes = []
    for number in range(start // DAY, end // DAY + 1):
        day = first_day + timedelta(days=number)
        is_last_sunday = day.weekday() == 6 and day.day >= 25
        is_covered = start < number * DAY + latest and end > number * DAY + earliest
        if day.month in _CLOCK_CHANGE_MONTHS and is_last_sunday and is_covered:
            changes.append(day)
    return changes
