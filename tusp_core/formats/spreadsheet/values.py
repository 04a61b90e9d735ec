"""Numbers, durations and dates as Dutch, German and English spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date

from tusp_core.formats.times import parse_clock
from tusp_core.model import InputError
from tusp_core.model.errors import require

_NUMBER = re.compile(r"(\d{1,9})(?:[.,](\d{1,9}))?\s*([a-z.]*)", re.IGNORECASE | re.ASCII)
_DATE = re.compile(
    r"(?:[a-z]{2,9}[.,]?\s+)?(\d{1,4})([-./])(\d{1,2})\2(\d{4}|\d\d?(?![\d:.]))(?:[ T,]+|$)", re.IGNORECASE | re.ASCII
)
_NAMED_MONTH = re.compile(r"(\d\d?)[-. ]+([a-zä]{3})[a-z]*[-. ]+(\d{4}|\d\d(?![\d:.]))", re.IGNORECASE)
_MONTH_WORDS = (
    "jan",
    "feb",
    "mar maa mrt mär mrz",
    "apr",
    "may mei mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct okt",
    "nov",
    "dec dez",
)
_MONTHS = {word: number for number, words in enumerate(_MONTH_WORDS, 1) for word in words.split()}
_SECONDS_PER = {
    "": 60,
    "m": 60,
    "min": 60,
    "mins": 60,
    "minutes": 60,
    "minuten": 60,
    "s": 1,
    "sec": 1,
    "h": 3600,
    "u": 3600,
    "uur": 3600,
    "std": 3600,
}
_DATE_ADVICE = "write dates like 2026-03-01"
_NOTHING = ("", "-", "–", "—", "no", "nee", "nein", "n/a")


def parse_number(text: str, units: Iterable[str] = ("",)) -> tuple[float, str]:
    match = _NUMBER.fullmatch(text)
    unit = match[3].lower().rstrip(".") if match else ""
    if not match or unit not in units:
        raise InputError(f'"{text}" is not a number')
    whole = match[1]
    fraction = match[2] or ""
    is_ambiguous = len(fraction) == 3 and whole != "0"
    require(not is_ambiguous, f'"{text}" may have a decimal or a thousands mark; write it without either')
    return float(f"{whole}.{fraction or 0}"), unit


def parse_minutes(text: str) -> int:
    """Seconds, from 37, 37,5, 37 min or 0:37. Nothing gives 0."""
    if text.casefold() in _NOTHING:
        return 0
    if ":" in text:
        seconds = parse_clock(text)
        is_ambiguous = seconds >= 10 * 3600 and text.count(":") != 2
        require(not is_ambiguous, f'"{text}" may be hours or minutes; write the minutes alone')
        return seconds
    try:
        number, unit = parse_number(text, _SECONDS_PER)
    except InputError as error:
        raise InputError(str(error).replace("a number", "a number of minutes")) from None
    return round(number * _SECONDS_PER[unit])


def split_date(text: str) -> tuple[str, str]:
    """The date that a cell starts with, if any, and the rest."""
    if (named := _NAMED_MONTH.match(text)) and (month := _MONTHS.get(named[2].lower())):
        text = f"{named[1]}-{month}-{named[3]}{text[named.end() :]}"
    match = _DATE.match(text)
    if not match:
        return "", text
    rest = text[match.end() :]
    has_full_year = len(match[1]) == 4 or len(match[4]) == 4
    if match[2] == "." and not rest and not has_full_year:  # 5.42.30 is a time
        return "", text
    return match[0].strip(" T,"), rest


def _read_date(text: str, *, month_first: bool) -> date | None:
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
        return date(year, month, day)
    except ValueError:
        return None


def _days_after_the_first(texts: list[str], *, month_first: bool) -> dict[str, int] | None:
    """None if one of them is no date when it is read in this way."""
    dates = {text: day for text in texts if (day := _read_date(text, month_first=month_first))}
    if len(dates) < len(texts):
        return None
    first = min(dates.values(), default=date.min)
    return {text: (day - first).days for text, day in dates.items()}


def day_numbers(dates: Iterable[str]) -> dict[str, int | InputError]:
    """Days after the first date. With slashes the month may come first; all dates together have to settle that."""
    texts = list(dict.fromkeys(dates))
    readable = [text for text in texts if _read_date(text, month_first=False) or _read_date(text, month_first=True)]
    both_ways = [_days_after_the_first(readable, month_first=month_first) for month_first in (False, True)]
    readings = [reading for reading in both_ways if reading is not None]
    if not readings or readings[0] != readings[-1]:
        return {text: InputError(f'in "{text}" it is unclear which is the month; {_DATE_ADVICE}') for text in texts}
    unreadable = {
        text: InputError(f'"{text}" is not a date; {_DATE_ADVICE}') for text in texts if text not in readings[0]
    }
    return {**readings[0], **unreadable}
