"""Dates and weekdays as Dutch, German and English spreadsheets write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from tusp_core.formats.spreadsheet.columns import plain, words_of
from tusp_core.formats.spreadsheet.headings import by_word
from tusp_core.formats.times import parse_clock
from tusp_core.model import InputError
from tusp_core.model.words import DAY

_DATE = re.compile(
    r"(?:[a-z]{2,10}[.,]?\s+)?(\d{1,4})([-./])(\d{1,2})\2(\d{4}|\d\d?(?![\d:.]))(?:[ T,]+|$)", re.IGNORECASE | re.ASCII
)
_NAMED_MONTH = re.compile(
    r"(?:[a-z]{2,10}[.,]?\s+)?(\d\d?)(?:st|nd|rd|th)?[-. ]+([a-zä]{3})[a-z]*(?:[-., ]+(\d{4}|\d\d(?![\d:.])))?",
    re.IGNORECASE,
)
_WITHOUT_YEAR = re.compile(r"(?:[a-z]{2,10}[.,]?\s+)?(\d\d?)([-./])(\d\d?)\.?", re.IGNORECASE | re.ASCII)
_WEEKDAY_FIRST = re.compile(r"([a-z]{2,10})[.,]?\s+(\d.*)", re.IGNORECASE)
_WEEKDAY_LAST = re.compile(r"(\d.*?)\s+\(?([a-z]{2,10})\)?", re.IGNORECASE)
_DAY_NUMBER = re.compile(r"\+?\d{1,2}", re.ASCII)
MONTHS = by_word(
    dict(
        enumerate(
            ("jan", "feb", "mar maa mrt mär mrz", "apr", "may mei mai", "jun", "jul", "aug", "sep", "oct okt", "nov"), 1
        )
    )
    | {12: "dec dez"}
)
WEEKDAY_WORDS = by_word(
    {
        0: "mon monday mo ma maandag montag",
        1: "tue tues tuesday tu di dinsdag dienstag",
        2: "wed wednesday we wo woensdag mi mittwoch",
        3: "thu thur thurs thursday th do donderdag donnerstag",
        4: "fri friday fr vr vrijdag freitag",
        5: "sat saturday sa za zaterdag samstag sonnabend",
        6: "sun sunday su zo zondag so sonntag",
    }
)
_NOT_THE_DAY_ITSELF = by_word(
    {None: "printed issued updated revised version valid afgedrukt versie geldig stand gedruckt erstellt gultig"}
)
_ADVICE = "write dates like 2026-03-01"
_YEARS = range(1970, 2200)
_A_LEAP_YEAR = 2024
_LONGEST_TEXT = 300


def _with_month_as_number(text: str) -> str:
    named = _NAMED_MONTH.match(text)
    month = MONTHS.get(named[2].lower()) if named else None
    if not named or not month:
        return text
    year = f"-{named[3]}" if named[3] else ""
    return f"{named[1]}-{month}{year}{text[named.end() :]}"


def split_date(text: str) -> tuple[str, str]:
    """The date or weekday in a cell, if any, and the rest."""
    if len(text) > _LONGEST_TEXT:
        return "", text
    numeric = _with_month_as_number(text)
    if match := _DATE.match(numeric):
        rest = numeric[match.end() :]
        has_full_year = len(match[1]) == 4 or len(match[4]) == 4
        if match[2] != "." or rest or has_full_year:  # 5.42.30 is a time
            return match[0].strip(" T,"), rest
    day, _, rest = numeric.rpartition(" ")
    if ":" in rest and _WITHOUT_YEAR.fullmatch(day):
        return day, rest
    if (match := _WEEKDAY_FIRST.fullmatch(text)) and match[1].lower() in WEEKDAY_WORDS:
        return match[1], match[2]
    if (match := _WEEKDAY_LAST.fullmatch(text)) and match[2].lower() in WEEKDAY_WORDS:
        return match[2], match[1]
    return "", text


def date_of_cell(text: str) -> str:
    """In a column of dates, where 21.12.26 is no time, and where Excel adds 00:00:00."""
    numeric = _with_month_as_number(text)
    match = _DATE.match(numeric)
    return match[0].strip(" T,") if match else numeric


def is_date(text: str) -> bool:
    day = date_of_cell(text)
    return plain(text) in WEEKDAY_WORDS or any(form.fullmatch(day) for form in (_DATE, _WITHOUT_YEAR, _DAY_NUMBER))


def may_name_the_day(title: str) -> bool:
    return len(title) <= _LONGEST_TEXT and _NOT_THE_DAY_ITSELF.keys().isdisjoint(words_of(title))


def date_in_title(title: str) -> str:
    """The day that a title names, unless that is the day of printing, or the end of a span such as 21/22-12-2026."""
    if not may_name_the_day(title):
        return ""
    first_number = re.search(r"(?<!\S)\(?(\d.*)", title)
    day = split_date(first_number[1].replace(")", " ").strip())[0] if first_number else ""
    return day if _DATE.fullmatch(day) else ""


def _read_date(text: str, year: int, *, month_first: bool) -> date | None:
    if short := _WITHOUT_YEAR.fullmatch(text):
        text = short[2].join((short[1], short[3], str(year)))
    match = _DATE.match(text)
    if not match:
        return None
    numbers = (int(match[1]), int(match[3]), int(match[4]))
    is_year_first = len(match[1]) == 4
    if is_year_first:
        year, month, day = numbers
    elif month_first and match[2] == "/":
        month, day, year = numbers
    else:
        day, month, year = numbers
    if year < 100 and not is_year_first:
        year += 2000
    try:
        return date(year, month, day) if year in _YEARS else None
    except ValueError:
        return None


@dataclass(frozen=True)
class Days:
    numbers: dict[str, int | InputError]  # by text: days after the first
    first: date | None = None


def _counted_dates(texts: list[str], origin: date | None, year: int, *, month_first: bool) -> Days | None:
    """None if one of them is no date when it is read in this way."""
    dates = {text: day for text in texts if (day := _read_date(text, year, month_first=month_first))}
    if len(dates) < len(texts):
        return None
    latest = max(dates.values(), default=date.min)
    for text, day in dates.items():
        if _WITHOUT_YEAR.fullmatch(text) and day.month == 1 and latest.month == 12:
            dates[text] = day.replace(year=day.year + 1)
    first = origin or min(dates.values(), default=None)
    return Days({text: (day - (first or day)).days for text, day in dates.items()}, first)


def _count_dates(texts: list[str], known: date | None, origin: date | None) -> Days:
    """With slashes the month may come first; all dates together have to settle that."""
    year = known.year if known else _A_LEAP_YEAR
    readable = [text for text in texts if any(_read_date(text, year, month_first=way) for way in (False, True))]
    both_ways = [_counted_dates(readable, origin, year, month_first=way) for way in (False, True)]
    readings = [reading for reading in both_ways if reading]
    if not readings or readings[0].numbers != readings[-1].numbers:
        return Days({text: InputError(f'in "{text}" it is unclear which is the month; {_ADVICE}') for text in texts})
    unreadable = {text: InputError(f'"{text}" is not a date; {_ADVICE}') for text in texts if text not in readable}
    has_year = known or not any(map(_WITHOUT_YEAR.fullmatch, readable))
    is_certain = has_year and readings[0].first == readings[-1].first
    return Days(readings[0].numbers | unreadable, readings[0].first if is_certain else None)


def _count_weekdays(weekdays: dict[str, int], first: int) -> dict[str, int | InputError]:
    return {text: (weekday - first) % 7 for text, weekday in weekdays.items()}


def count_days(dates: Iterable[str], known: date | None = None, *, from_known: bool = False) -> Days:
    """`known` is the project's date. Days count from it with `from_known`, and otherwise from the earliest."""
    texts = list(dict.fromkeys(dates))
    origin = known if from_known else None
    if texts and all(map(_DAY_NUMBER.fullmatch, texts)):
        lowest = 0 if any("+" in text for text in texts) else min(map(int, texts))
        return Days({text: int(text) - lowest for text in texts})
    weekdays = {text: WEEKDAY_WORDS[plain(text)] for text in texts if plain(text) in WEEKDAY_WORDS}
    dated = _count_dates([text for text in texts if text not in weekdays], known, origin)
    if not weekdays:
        return dated
    if dated.first:
        return Days(dated.numbers | _count_weekdays(weekdays, dated.first.weekday()), dated.first)
    first = min(weekdays.values(), key=lambda start: max((weekday - start) % 7 for weekday in weekdays.values()))
    next_such_day = known + timedelta(days=(first - known.weekday()) % 7) if known else None
    return Days(dated.numbers | _count_weekdays(weekdays, first), next_such_day)


def parse_date(text: str) -> date:
    days = count_days([date_of_cell(text)])
    if days.first is None:
        raise InputError(f'"{text}" is not a date that is beyond doubt; {_ADVICE}')
    return days.first


def parse_weekday_clock(text: str, first_day: date | None) -> int:
    """Reads what `weekday_clock` writes, and all that `parse_clock` reads."""
    day, rest = split_date(text.strip())
    if not day:
        return parse_clock(text)
    if first_day is None:
        raise InputError(f'"{text}" names a day, but the project has no date; write it like 05:42+1')
    number = count_days([day], first_day, from_known=True).numbers[day]
    if isinstance(number, InputError):
        raise number
    return number * DAY + parse_clock(rest)
