"""When a driver is on a break or off shift, and what that does to a walk: nobody walks in their break."""

import math

from tusp_core.model import Driver, Period
from tusp_core.model.words import DAY


def breaks(driver: Driver, start: float, end: float) -> list[Period]:
    """Those that touch this stretch of time."""
    return list(driver.rest.periods(int(start), math.ceil(end))) if driver.rest else []


def off_shift(driver: Driver, start: float, end: float) -> list[Period]:
    """The gaps between shifts that touch this stretch of time."""
    if driver.shift is None or driver.shift.length == DAY:
        return []
    shifts = driver.shift.periods(int(start) - DAY, math.ceil(end))
    gaps = (Period(shift.end, shift.start + DAY) for shift in shifts)
    return [gap for gap in gaps if start <= gap.end and gap.start <= end]


def end_of_walk(driver: Driver, start: int, seconds: int) -> int:
    end = start + seconds
    for rest in breaks(driver, start, end + DAY):
        if seconds and rest.start < end:
            end += rest.end - max(start, rest.start)
    return end


def start_of_walk(driver: Driver, end: int, seconds: int) -> int:
    """The last moment to set off."""
    start = end - seconds
    for rest in reversed(breaks(driver, start - DAY, end)):
        if seconds and start < rest.end:
            start -= min(end, rest.end) - rest.start
    return start
