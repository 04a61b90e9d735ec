"""The date of a night whose title gives only a part of it, such as Mon 21/12."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from tusp_core.formats.spreadsheet.columns import words_of
from tusp_core.formats.spreadsheet.dates import MONTHS, WEEKDAY_WORDS, may_name_the_day

_DAY_AND_MONTH = re.compile(
    r"(?<![\w/.:-])(?P<day>\d\d?)"
    r"(?:(?P<mark>[-./])(?P<month>\d\d?)|(?:st|nd|rd|th)?[-. ]+(?P<name>[a-zä]{3})[a-z]*)"
    r"(?:[-./ ](?P<year>20\d\d))?(?![-./:]?\d)",
    re.IGNORECASE,
)
_NEAR = 120  # days
_SHORTEST_FULL_WEEKDAY = 6


def _readings(match: re.Match[str], near: date | None) -> set[date]:
    """With a slash the month may come first."""
    day = int(match["day"])
    month = MONTHS[match["name"].lower()] if match["name"] else int(match["month"])
    orders = [(month, day), (day, month)] if match["mark"] == "/" else [(month, day)]
    years = []
    if match["year"]:
        years = [int(match["year"])]
    elif near:
        years = [near.year - 1, near.year, near.year + 1]
    days = set()
    for year in years:
        for order in orders:
            with suppress(ValueError):
                days.add(date(year, *order))
    return {each for each in days if match["year"] or (near and abs((each - near).days) <= _NEAR)}


def _days_meant(title: str, near: date | None) -> set[date] | None:
    """None if it names no day. Without a weekday, 1/2 may be a page and 21.12 a time."""
    for match in _DAY_AND_MONTH.finditer(title):
        if match["name"] and match["name"].lower() not in MONTHS:
            continue
        word_before = "".join(words_of(title[: match.start()])[-1:])
        if word_before in WEEKDAY_WORDS:
            return {day for day in _readings(match, near) if day.weekday() == WEEKDAY_WORDS[word_before]}
        if match["name"] or match["year"] or re.fullmatch(r"\d\d/\d\d", match[0]):
            return _readings(match, near)
    return None


def _names_another_weekday(title: str, day: date) -> bool:
    words = [word for word in words_of(title) if word in WEEKDAY_WORDS and len(word) >= _SHORTEST_FULL_WEEKDAY]
    return len(words) == 1 and WEEKDAY_WORDS[words[0]] != day.weekday()


def days_in_titles(titles: Iterable[str], known: date | None, today: date | None) -> set[date] | None:
    """The days that may be meant, near the project's date or else near today. None if the titles name no day."""
    telling = list(filter(may_name_the_day, titles))
    for title in telling:
        if (days := _days_meant(title, known or today)) is not None:
            return days or _days_meant(title, today)
    if known and telling and _names_another_weekday(" ".join(dict.fromkeys(telling)), known):
        return set()
    return None
