"""Numbers, durations, ticks and times as Dutch, German and English spreadsheets write them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import Enum

from tusp_core.formats.times import parse_clock
from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.words import DAY

_NUMBER = re.compile(r"(\d{1,9})(?:[.,](\d{1,9}))?\s*([a-z.]*)", re.IGNORECASE | re.ASCII)
SECONDS_PER = {
    "": 60,
    "minute": 60,
    "hours": 3600,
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
_BLANKS = ("", "-", "--", "–", "—", "/", ".", "n/a", "nvt", "n.v.t.", "none", "nil", "geen", "keine")
_NO = ("no", "n", "nee", "nein", "0", "false", "onwaar", "falsch", "☐")
# The last two are what the ticks of the Wingdings font are in any other.
_TICKS = ("x", "×", "v", "y", "yes", "j", "ja", "true", "waar", "wahr", *"✓✔✅☑☒✗✘√•●*üþ")
_RAILWAY_TIME = re.compile(
    r"(\d\d?)[+ ]?(\d\d)(?:\s*(?:uhr|uur|hrs|u|h))?(\s*\(?\+\s*\d\)?)?", re.IGNORECASE | re.ASCII
)
_WHOLE_HOUR = re.compile(r"(\d\d?)\s*(uhr|uur|u|h|[ap]\.?m\.?)", re.IGNORECASE | re.ASCII)
_DECIMAL = re.compile(r"(\d\d?)(?:[.,](\d{1,17}))?", re.ASCII)
_THIRD_DECIMAL = re.compile(r"^[0-9]+[.,][0-9]{3}(?= ?m?$)")
_FEWEST_TO_SETTLE_A_STYLE = 3
_LATEST_RAILWAY_HOUR = 47


def is_blank(text: str) -> bool:
    return text.casefold() in _BLANKS


def is_no(text: str) -> bool:
    return is_blank(text) or text.casefold() in _NO


def is_tick(text: str) -> bool:
    return text.casefold().rstrip("\ufe0f") in _TICKS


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


def parse_length(text: str) -> float:
    # No unit is a thousand metres long, so the mark in 108.560 is a decimal one. A further zero settles that.
    return parse_number(_THIRD_DECIMAL.sub(r"\g<0>0", text), ("", "m"))[0]


def parse_carriages(text: str) -> int:
    return round(parse_number(text, ("", "car", "cars"))[0])


def parse_minutes(text: str, usual_unit: str = "") -> int:
    """Seconds, from 37, 37,5, 37 min or 0:37. Nothing gives 0."""
    if is_no(text):
        return 0
    if ":" in text:
        seconds = parse_clock(text)
        is_ambiguous = seconds >= 10 * 3600 and text.count(":") != 2
        require(not is_ambiguous, f'"{text}" may be hours or minutes; write the minutes alone')
        return seconds
    try:
        number, unit = parse_number(text.removesuffix("'"), SECONDS_PER)
    except InputError as error:
        raise InputError(str(error).replace("a number", "a tick or a number of minutes")) from None
    return round(number * SECONDS_PER.get(unit or usual_unit, 60))


class TimeStyle(Enum):
    """What a bare number in a column of times is. One cell cannot tell, but the whole column may."""

    UNSETTLED = "unsettled"
    DIGITS = "hours and minutes without a mark"  # so 18 is 00:18
    DECIMAL_MARK = "hours and minutes with a decimal mark"  # so 21,5 is 21:50
    DAY_FRACTION = "fractions of a day"


def time_style(texts: Sequence[str]) -> TimeStyle:
    if sum(text.isdigit() and len(text) in (3, 4) for text in texts) > sum(not text.isdigit() for text in texts):
        return TimeStyle.DIGITS
    numbers = [match for text in texts if (match := _DECIMAL.fullmatch(text))]
    decimals = [match[2] for match in numbers if match[2]]
    if len(numbers) < len(texts) or len(decimals) < _FEWEST_TO_SETTLE_A_STYLE:
        return TimeStyle.UNSETTLED
    if max(map(len, decimals)) > 2:
        return TimeStyle.DAY_FRACTION if all(int(match[1]) < 2 for match in numbers) else TimeStyle.UNSETTLED
    minutes = [int(digits.ljust(2, "0")) for digits in decimals]
    may_be_decimal_hours = all(minute in (8, 10, 17, 20, 25, 30, 33, 40, 42, 50, 58) for minute in minutes)
    return TimeStyle.DECIMAL_MARK if max(minutes) < 60 and not may_be_decimal_hours else TimeStyle.UNSETTLED


def parse_time(text: str, style: TimeStyle = TimeStyle.UNSETTLED) -> int:
    """All that `parse_clock` reads, and 2042, 503, 20+42, 5 Uhr and the half minute of 20:42½."""
    if text.endswith("½") and not text.endswith("½½"):
        return parse_time(text.removesuffix("½").strip(), style) + 30
    spelled = text
    number = _DECIMAL.fullmatch(text)
    if number and style is TimeStyle.DAY_FRACTION:
        return round(float(text.replace(",", ".")) * DAY)
    if number and style is TimeStyle.DECIMAL_MARK:
        spelled = f"{number[1]}:{(number[2] or '').ljust(2, '0')}"
    elif number and style is TimeStyle.DIGITS and not number[2]:
        spelled = f"0:{text.zfill(2)}"
    elif (railway := _RAILWAY_TIME.fullmatch(text.removesuffix(".0"))) and int(railway[1]) <= _LATEST_RAILWAY_HOUR:
        spelled = f"{railway[1]}:{railway[2]}{railway[3] or ''}"
    elif hour := _WHOLE_HOUR.fullmatch(text):
        spelled = f"{hour[1]}:00 {hour[2]}"
    try:
        return parse_clock(spelled)
    except InputError as error:
        raise InputError(str(error).replace(f'"{spelled}"', f'"{text}"')) from None


def is_time(text: str) -> bool:
    with suppress(InputError):
        parse_time(text)
        return True
    return False
