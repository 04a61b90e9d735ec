"""The one selection that all views share."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal, Slot

from tusp_core.analysis.concessions import concessions_of_train, moment_of, topic_of
from tusp_core.analysis.day_differences import Train
from tusp_core.check import Concession, Conflict, Stop
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.editing.holding_pins import activity_of
from tusp_core.editing.mends import units_of_finding
from tusp_core.editing.rulings import units_of_ruling
from tusp_core.model import (
    Activity,
    Departure,
    DriverPin,
    MatchPin,
    Move,
    Pin,
    RemainingTrain,
    Ruling,
    Service,
    TimePin,
)
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.playhead import Playhead


@dataclass(frozen=True)
class Selection:
    """Units are marked at a time rather than by their stop, so that a selection outlives changes to the plan."""

    marks: tuple[tuple[str, float], ...] = ()
    activity: Activity | None = None
    conflict: Conflict | None = None
    pin: Pin | None = None
    concession: Concession | None = None
    ruling: Ruling | None = None  # on something that this plan does not give up
    finding: Finding | None = None
    track: str | None = None
    train: Train | None = None  # picked as a row of the timetable

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(unit for unit, _ in self.marks))

    def finished_at(self, time: float) -> Activity | None:
        """The picked activity, if it ends at this very moment. The views stay with it, though the next begins."""
        activity = self.activity
        return activity if activity and activity.start < activity.end == time else None


def _same_job(activity: Activity, other: Activity) -> bool:
    if type(activity) is not type(other) or set(activity.units) != set(other.units):
        return False
    if isinstance(activity, Move) and isinstance(other, Move):
        return (activity.arrival, activity.departure) == (other.arrival, other.departure)
    if isinstance(activity, Service) and isinstance(other, Service):
        return activity.task == other.task
    return True


class Selector(QObject):
    """Picking something that happens at a moment also takes the playhead there."""

    changed = Signal()

    def __init__(self, document: Document, playhead: Playhead) -> None:
        super().__init__(document)
        self._document = document
        self._playhead = playhead
        self.selection = Selection()

    def _successor_of_activity(self, old: Activity) -> Activity | None:
        alike = [other for other in self._document.snapshot.activities if _same_job(old, other)]
        return min(alike, key=lambda other: abs(other.start - old.start), default=None)

    def _successor_of_conflict(self, old: Conflict) -> Conflict | None:
        conflicts = self._document.snapshot.conflicts
        alike = [other for other in conflicts if other.kind == old.kind and other.units == old.units]
        return min(alike, key=lambda other: abs(other.time - old.time), default=None)

    def _successor_of_concession(self, old: Concession) -> Concession | None:
        return next((other for other in self._document.snapshot.concessions if topic_of(other) == topic_of(old)), None)

    def _successor_of_train(self, old: Train) -> Train | None:
        timetable = self._document.snapshot.scenario.timetable
        trains: list[Train] = [*timetable.incoming, *timetable.outgoing]
        return next((train for train in trains if train.label == old.label), None)

    @Slot()
    def follow_plan(self) -> None:
        """Select in the new plan what was selected in the old. Views redraw anyway, so this is not announced."""
        snapshot = self._document.snapshot
        old = self.selection
        activity = self._successor_of_activity(old.activity) if old.activity else None
        marks = [(unit, activity.end if activity else time) for unit, time in old.marks]
        self.selection = Selection(
            marks=tuple((unit, time) for unit, time in marks if unit in snapshot.scenario.timetable.units),
            activity=activity,
            conflict=self._successor_of_conflict(old.conflict) if old.conflict else None,
            pin=old.pin if old.pin in snapshot.pins else None,
            concession=self._successor_of_concession(old.concession) if old.concession else None,
            ruling=old.ruling if old.ruling in snapshot.scenario.timetable.rulings else None,
            finding=old.finding if old.finding and old.finding in snapshot.findings else None,
            train=self._successor_of_train(old.train) if old.train else None,
            track=old.track if old.track in snapshot.scenario.yard.tracks else None,
        )

    def clear(self) -> None:
        self.select(Selection())

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.changed.emit()

    def _marks(self, units: Iterable[str], time: float) -> tuple[tuple[str, float], ...]:
        return tuple((unit, time) for unit in units if unit in self._document.snapshot.scenario.timetable.units)

    def pick_units(self, units: Iterable[str], time: float, *, extend: bool = False) -> None:
        """With `extend` their stops are added to the selection, or taken out if they are in it."""
        snapshot = self._document.snapshot
        marks = self._marks(units, time)
        if extend:
            picked = {snapshot.stop_near(*mark) for mark in marks}
            others = tuple(mark for mark in self.selection.marks if snapshot.stop_near(*mark) not in picked)
            marks = others if len(others) < len(self.selection.marks) else others + marks
        self.select(Selection(marks))

    def pick_track(self, name: str) -> None:
        self.select(Selection(track=name))

    def pick_train(self, train: Train) -> None:
        snapshot = self._document.snapshot
        if move := snapshot.move_of(train):
            self.pick_activity(move)
        elif given_up := concessions_of_train(snapshot.concessions, train):
            self.pick_concession(given_up[0])
        else:
            self._playhead.seek(snapshot.scenario.timetable.time_of(train))
            self.pick_units(snapshot.units_of(train), self._playhead.time)
        self.select(replace(self.selection, train=train))

    def pick_stop(self, stop: Stop, units: Iterable[str]) -> None:
        """The playhead only moves if they do not stand there at its time."""
        if not stop.start <= self._playhead.time < stop.end:
            self._playhead.seek(stop.start)
        self.pick_units(units, self._playhead.time)

    def find_unit(self, unit: str) -> None:
        """Where it is now. While that is not set: where it is at the playhead, or nearest to that time."""
        snapshot = self._document.snapshot
        if snapshot.now is not None:
            self._playhead.seek(snapshot.now)
            self.pick_units([unit], snapshot.now)
        elif stop := snapshot.stop_near(unit, self._playhead.time):
            self.pick_stop(stop, [unit])
        else:
            self.pick_units([unit], self._playhead.time)

    def pick_activity(self, activity: Activity, *, seek: bool = True) -> None:
        self.select(Selection(self._marks(activity.units, activity.end), activity=activity))
        if seek:
            self._playhead.seek(activity.start)

    def pick_conflict(self, conflict: Conflict) -> None:
        self.select(Selection(self._marks(conflict.units + conflict.others, conflict.time), conflict=conflict))
        self._playhead.seek(self._document.snapshot.animation.moment_of(conflict))

    def pick_concession(self, concession: Concession) -> None:
        time = moment_of(self._document.snapshot.report, concession)
        self.select(Selection(self._marks(concession.units, time), concession=concession))
        self._playhead.seek(time)

    def pick_ruling(self, ruling: Ruling) -> None:
        units = units_of_ruling(self._document.snapshot.scenario, ruling)
        self.select(Selection(self._marks(units, self._playhead.time), ruling=ruling))

    def pick_finding(self, finding: Finding) -> None:
        snapshot = self._document.snapshot
        leaving = {train.id for train in finding.trains if isinstance(train, Departure | RemainingTrain)}
        units = units_of_finding(finding)
        units += [unit for unit, (train, _) in snapshot.report.matching.items() if train in leaving]
        time = finding.time
        if time is None:
            time = min(map(snapshot.scenario.timetable.time_of, finding.trains), default=int(self._playhead.time))
        self.select(Selection(self._marks(units, time), finding=finding))
        self._playhead.seek(time)

    def pick_pin(self, pin: Pin) -> None:
        timetable = self._document.snapshot.scenario.timetable
        if isinstance(pin, MatchPin):
            departure = timetable.outgoing_by_id[pin.departure]
            time = timetable.time_of(departure) - 1
        else:
            time = pin.start
        activity = activity_of(self._document.snapshot.report, pin) if isinstance(pin, TimePin | DriverPin) else None
        self.select(Selection(self._marks([pin.unit], activity.end if activity else time), activity, pin=pin))
        self._playhead.seek(time)

    @property
    def stops(self) -> list[Stop]:
        stops = (self._document.snapshot.stop_near(*mark) for mark in self.selection.marks)
        return list(dict.fromkeys(stop for stop in stops if stop))
