"""The one selection and the one playhead that all views share."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal, Slot

from tusp_core.check import Conflict, Stop
from tusp_core.model import Activity, MatchPin, Move, Pin, Service
from tusp_gui.workspace.document import Document


@dataclass(frozen=True)
class Selection:
    """Units are marked at a time rather than by their stop, so that a selection outlives changes to the plan."""

    marks: tuple[tuple[str, float], ...] = ()
    activity: Activity | None = None
    conflict: Conflict | None = None
    pin: Pin | None = None

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(unit for unit, _ in self.marks))


def _same_job(activity: Activity, other: Activity) -> bool:
    if type(activity) is not type(other) or set(activity.units) != set(other.units):
        return False
    if isinstance(activity, Move) and isinstance(other, Move):
        return (activity.arrival, activity.departure) == (other.arrival, other.departure)
    return not (isinstance(activity, Service) and isinstance(other, Service)) or activity.task == other.task


class Attention(QObject):
    selection_changed = Signal()
    time_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.selection = Selection()
        self.time = 0.0
        document.changed.connect(self._keep_up)
        document.opened.connect(self.start_over)
        self.start_over()

    @Slot()
    def start_over(self) -> None:
        """Begin where the yard is at its fullest, since an empty yard says nothing; a lesson begins at its start."""
        snapshot = self._document.snapshot
        self.select(Selection())
        self.seek(snapshot.report.start if snapshot.project.lesson else snapshot.fullest_moment)

    @Slot()
    def _keep_up(self) -> None:
        snapshot, old = self._document.snapshot, self.selection
        activities = [other for other in snapshot.activities if old.activity and _same_job(old.activity, other)]
        conflicts = [
            other
            for other in snapshot.conflicts
            if old.conflict and (other.kind, other.units) == (old.conflict.kind, old.conflict.units)
        ]
        started = old.activity.start if old.activity else old.conflict.time if old.conflict else 0
        activity = min(activities, key=lambda other: abs(other.start - started), default=None)
        marks = [(unit, activity.end if activity else time) for unit, time in old.marks]
        self.selection = Selection(
            marks=tuple(mark for mark in marks if mark[0] in snapshot.scenario.timetable.units),
            activity=activity,
            conflict=min(conflicts, key=lambda other: abs(other.time - started), default=None),
            pin=old.pin if old.pin in snapshot.pins else None,
        )
        self.seek(self.time)

    def seek(self, time: float) -> None:
        report = self._document.snapshot.report
        time = min(max(time, report.start), report.end)
        if time != self.time:
            self.time = time
            self.time_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _marks(self, units: Iterable[str], time: float) -> tuple[tuple[str, float], ...]:
        return tuple((unit, time) for unit in units if unit in self._document.snapshot.scenario.timetable.units)

    def pick_units(self, units: Iterable[str], time: float, *, extend: bool = False) -> None:
        """With `extend` their stops are added to the selection, or taken out if they are in it."""
        snapshot, marks = self._document.snapshot, self._marks(units, time)
        if extend:
            picked = {snapshot.stop_near(*mark) for mark in marks}
            others = tuple(mark for mark in self.selection.marks if snapshot.stop_near(*mark) not in picked)
            marks = others if len(others) < len(self.selection.marks) else others + marks
        self.select(Selection(marks))

    def pick_activity(self, activity: Activity) -> None:
        self.select(Selection(self._marks(activity.units, activity.end), activity=activity))
        self.seek(activity.start)

    def pick_conflict(self, conflict: Conflict) -> None:
        self.select(Selection(self._marks(conflict.units + conflict.others, conflict.time), conflict=conflict))
        self.seek(conflict.time)

    def pick_pin(self, pin: Pin) -> None:
        timetable = self._document.snapshot.scenario.timetable
        time = (
            timetable.time_of(timetable.outgoing_by_id[pin.departure]) - 1 if isinstance(pin, MatchPin) else pin.start
        )
        self.select(Selection(self._marks([pin.unit], time), pin=pin))
        self.seek(time)

    @property
    def stops(self) -> list[Stop]:
        stops = (self._document.snapshot.stop_near(*mark) for mark in self.selection.marks)
        return list(dict.fromkeys(stop for stop in stops if stop))
