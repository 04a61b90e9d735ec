"""Moves the playhead: in time, or from one movement or conflict to the next."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal, Slot

from tusp_core.check import Conflict
from tusp_core.model import Activity, Service
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.selection import Selector

SPEEDS = (1, 10, 30, 60, 120, 300, 600, 1800)
_FRAME_MILLISECONDS = 16
_LONGEST_FRAME = 0.1  # seconds; after a hiccup the replay goes on rather than jumps
_IDLE_SECONDS = 0.6  # about how long a skipped pause takes on screen


class Playback(QObject):
    changed = Signal()

    def __init__(self, document: Document, selector: Selector, playhead: Playhead) -> None:
        super().__init__(document)
        self._document = document
        self._selector = selector
        self._playhead = playhead
        self.speed = 60
        self.skips_idle_time = True
        self.stops_at_conflicts = True
        self.with_services = False  # whether a service is a step like a movement
        self.followed: tuple[str, ...] = ()
        self._stopwatch = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MILLISECONDS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        document.opened.connect(self._start_over)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    @Slot()
    def _start_over(self) -> None:
        self.followed = ()
        self.pause()

    def play(self) -> None:
        if self._playhead.time >= self._document.snapshot.report.end:
            self.to_start()
        if self._selector.selection.conflict:
            self._selector.pick_units(self.followed, self._playhead.time)
        self._stopwatch.start()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def toggle(self) -> None:
        if self.is_playing:
            self.pause()
        else:
            self.play()

    def toggle_skipping(self) -> None:
        self.skips_idle_time = not self.skips_idle_time
        self.changed.emit()

    def toggle_stopping(self) -> None:
        self.stops_at_conflicts = not self.stops_at_conflicts
        self.changed.emit()

    def set_with_services(self, wanted: bool) -> None:
        self.with_services = wanted
        self.changed.emit()

    def set_speed(self, speed: int) -> None:
        self.speed = speed
        self.changed.emit()

    def change_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.speed) + steps
        if 0 <= index < len(SPEEDS):
            self.set_speed(SPEEDS[index])

    def toggle_following(self) -> None:
        self.followed = () if self.followed else self._selector.selection.units
        self.changed.emit()

    def _movements(self) -> list[Activity]:
        movements: list[Activity] = [
            each for each in self._document.snapshot.activities if not isinstance(each, Service)
        ]
        if self.followed:
            return [each for each in movements if set(self.followed) & set(each.units)]
        return movements

    @Slot()
    def _tick(self) -> None:
        self.advance(min(_LONGEST_FRAME, self._stopwatch.restart() / 1000))

    def advance(self, seconds: float) -> None:
        """Play this many seconds of real time."""
        snapshot = self._document.snapshot
        now = self._playhead.time
        later = now + seconds * self.speed
        if self.skips_idle_time:
            starts = [activity.start for activity in self._movements() if activity.end > now]
            resumes = min(starts, default=snapshot.report.end)
            later = max(later, now + (resumes - now) * min(1.0, 5 * seconds / _IDLE_SECONDS))
        conflict = next((conflict for conflict in snapshot.conflicts if now < conflict.time <= later), None)
        note = next((note for note in snapshot.notes if now < note.time <= later), None)
        if note and not (conflict and conflict.time <= note.time):
            self.pause()
            self._playhead.seek(note.time)
            return
        if conflict and self.stops_at_conflicts:
            self._show_conflict(conflict)
            return
        self._playhead.seek(later)
        if later >= snapshot.report.end:
            self.pause()

    def _show_conflict(self, conflict: Conflict) -> None:
        self.pause()
        self._selector.pick_conflict(conflict)

    def step(self, direction: int) -> None:
        """To the start of the next (1) or previous (-1) movement."""
        movements = self._movements()
        now = self._playhead.time
        picked = self._selector.selection.activity
        if picked is not None and picked in movements and picked.start == now:
            index = movements.index(picked) + direction
        elif direction > 0:
            index = sum(activity.start < now for activity in movements)
        else:
            index = sum(activity.start < now for activity in movements) - 1
        if 0 <= index < len(movements):
            self._selector.pick_activity(movements[index])

    def next_conflict(self) -> None:
        conflicts = self._document.snapshot.conflicts
        picked = self._selector.selection.conflict
        if picked is not None and picked in conflicts:
            index = len(conflicts) - conflicts[::-1].index(picked)
        else:
            index = sum(conflict.time < self._playhead.time for conflict in conflicts)
        if conflicts:
            self._show_conflict(conflicts[index % len(conflicts)])

    def nudge(self, seconds: int) -> None:
        self._playhead.seek(self._playhead.time + seconds)

    def to_start(self) -> None:
        self._playhead.seek(self._document.snapshot.report.start)

    def to_end(self) -> None:
        self._playhead.seek(self._document.snapshot.report.end)
