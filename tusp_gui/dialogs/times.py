"""Which day a typed time means. One that names its day, like 01:30+1 or 25:30, is taken as it is."""

from tusp_core.formats.times import parse_clock
from tusp_core.model.words import DAY

# A time this little on the wrong side is a slip to be refused, and does not mean another day.
_SLIP = 3 * 3600


def time_near(text: str, moment: int) -> int:
    time = parse_clock(text)
    if "+" in text or time >= DAY:
        return time
    return time + DAY * max(0, round((moment - time) / DAY))


def time_after(text: str, moment: int) -> int:
    return time_near(text, moment + DAY // 2 - _SLIP)


def time_before(text: str, moment: int) -> int:
    return time_near(text, moment - DAY // 2 + _SLIP)
