"""Where the trains of the plan on show stand otherwise than in another."""

from tusp_core.analysis.positions import Stand
from tusp_core.check import Report
from tusp_gui.views.gantt.content import Timeline
from tusp_gui.workspace.snapshot import Snapshot

_SAME_TIME = 60  # seconds; a smaller shift is not worth a mark


def _has_same_stop(report: Report, other: Report, unit: str, stand: Stand) -> bool:
    """The stand is one of `report`."""
    stop = next((each for each in report.stops_of[unit] if each.start <= stand.start < each.end), None)
    return stop is not None and any(
        twin.track == stop.track and abs(twin.start - stop.start) < _SAME_TIME and abs(twin.end - stop.end) < _SAME_TIME
        for twin in other.stops_of.get(unit, ())
    )


class Comparison:
    """The other plan may be for another timetable."""

    def __init__(self, shown: Snapshot, other: Snapshot, name: str) -> None:
        self.shown = shown
        self.other = other
        self.name = name
        stands = (stand for row in other.positions.stands.values() for stand in row)
        self.only_there = Timeline(
            stand
            for stand in stands
            if not all(_has_same_stop(other.report, shown.report, unit, stand) for unit in stand.units)
        )

    def is_of(self, shown: Snapshot, other: Snapshot, name: str) -> bool:
        return self.shown is shown and self.other is other and self.name == name

    def is_same(self, unit: str, stand: Stand) -> bool:
        """For a stand of the plan on show."""
        return _has_same_stop(self.shown.report, self.other.report, unit, stand)
