"""Times of day as people write them."""

import re

from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.words import DAY

_CLOCK = re.compile(
    r"(?P<hours>\d{1,4})\s*[:.hu]\s*(?P<minutes>\d\d)(?:[:.](?P<seconds>\d\d))?"
    r"\s*(?P<half>[ap])?(?(half)\.?m\.?|(?:uhr|uur|u|h)?)\s*(?:\(?\+\s*(?P<days>\d{1,3})\s*d?\)?)?",
    re.IGNORECASE | re.ASCII,
)
_FOUR_DIGITS = re.compile(r"^([0-2]\d)(\d\d)(?=$|\s*\+)", re.ASCII)


def parse_clock(text: str) -> int:
    """5:42, 05.42, 0542, 5:42:30, 5:42 pm, and for the next day 29:42 or 05:42+1."""
    match = _CLOCK.fullmatch(_FOUR_DIGITS.sub(r"\1:\2", text.strip()))
    if not match:
        raise InputError(f'"{text}" is not a time; write it like 05:42, or 05:42+1 for the next day')
    hours, minutes, seconds, days = (int(match[name] or 0) for name in ("hours", "minutes", "seconds", "days"))
    half = (match["half"] or "").lower()  # a or p
    hours_exist = not half or 1 <= hours <= 12
    require(hours_exist and minutes < 60 and seconds < 60, f'"{text}" is not a time of day')
    require(not (days and hours >= 24), f'"{text}" counts the next day twice; write either 29:42 or 05:42+1')
    if half:
        hours %= 12
    if half == "p":
        hours += 12
    return days * DAY + hours * 3600 + minutes * 60 + seconds
