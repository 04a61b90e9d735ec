"""The shunting drivers."""

from dataclasses import dataclass

from tusp_core.model.errors import require
from tusp_core.model.hours import DailyHours
from tusp_core.model.words import DAY


def _seconds_within(hours: DailyHours, start: int, end: int) -> int:
    return sum(min(end, period.end) - max(start, period.start) for period in hours.periods(start, end))


@dataclass(frozen=True)
class Driver:
    """The shift and the break are the same every day."""

    name: str = ""
    shift: DailyHours | None = None  # None means at all hours
    rest: DailyHours | None = None

    def __post_init__(self) -> None:
        who = self.name or "a driver"
        require(not any(hours and hours.weekdays for hours in (self.shift, self.rest)), f"the hours of {who} are daily")
        require(not self.rest or self.rest.length < DAY, f"the break of {who} begins when it ends")

    def is_on_shift(self, start: int, end: int) -> bool:
        if self.shift is None or self.shift.length == DAY:
            return True
        return any(period.start <= start and end <= period.end for period in self.shift.periods(start, end))

    def rest_between(self, start: int, end: int) -> int:
        return _seconds_within(self.rest, start, end) if self.rest and start < end else 0
