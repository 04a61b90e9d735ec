"""Numbers, durations and dates as Dutch, German and English spreadsheets write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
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
_NOTHING = ("", "-", "–", "—", "no", "nee", "nein", "n/a")


def parse_number(text: str, units: Iterable[str] = ("",)) -> tuple[float, str]:
    match = _NUMBER.fullmatch(text)
    unit = match[3].lower().rstrip(".") if match else ""
    if not match or unit not in units:
        raise InputError(f'"{text}" is not a number')
    whole, fraction = match[1], match[2] or ""
    require(
        len(fraction) != 3 or whole == "0", f'"{text}" may have a decimal or a thousands mark; write it without either'
    )
    return float(f"{whole}.{fraction or 0}"), unit


def parse_minutes(text: str) -> int:
    """Seconds, from 37, 37,5, 37 min or 0:37. Nothing gives 0."""
    if text.casefold() in _NOTHING:
        return 0
    if ":" in text:
        seconds = parse_clock(text)
        require(
            seconds < 10 * 3600 or text.count(":") == 2, f'"{text}" may be hours or minutes; write the minutes alone'
        )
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
    is_date = match and (match.end() < len(text) or len(match[1]) == 4 or len(match[4]) == 4 or match[2] != ".")
    return (text[: match.end()].strip(" T,"), text[match.end() :]) if match and is_date else ("", text)


def _read_date(text: str, month_first: bool) -> date:
    match = _DATE.match(text)
    if not match:
        raise ValueError(text)
    first, second, third = (int(match[group]) for group in (1, 3, 4))
    if len(match[1]) == 4:
        return date(first, second, third)
    day, month = (second, first) if month_first and match[2] == "/" else (first, second)
    return date(third + 2000 * (third < 100), month, day)


def day_numbers(dates: Iterable[str]) -> dict[str, int | InputError]:
    """Days after the first date. With slashes the month may come first; all dates together have to settle that."""
    texts, readings = list(dict.fromkeys(dates)), []
    unreadable = {}
    for text in texts:
        for month_first in (False, True):
            with suppress(ValueError):
                _read_date(text, month_first)
                break
        else:
            unreadable[text] = InputError(f'"{text}" is not a date; write dates like 2026-03-01')
    for month_first in (False, True):
        with suppress(ValueError):
            days = {text: _read_date(text, month_first) for text in texts if text not in unreadable}
            readings.append({text: (day - min(days.values())).days for text, day in days.items()})
    if readings and readings[0] == readings[-1]:
        return {**readings[0], **unreadable}
    return {
        text: InputError(f'in "{text}" it is unclear which is the month; write dates like 2026-03-01') for text in texts
    }
