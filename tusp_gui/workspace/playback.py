"""Moves the playhead: in time, or from one movement or conflict to the next."""

from dataclasses import dataclass

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal, Slot

from tusp_core.check import Conflict
from tusp_core.model import Activity, Service
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.selection import Selector

SPEEDS = (1, 10, 30, 60, 120, 300, 600, 1800)
_FRAME_MILLISECONDS = 16
_LONGEST_FRAME = 0.1  # seconds; after a hiccup the replay goes on rather than jumps
_LONGEST_STEP = 8.0  # seconds on screen for one movement or service
_IDLE_SECONDS = 0.6  # about how long a skipped pause takes on screen


@dataclass(frozen=True)
class _Stretch:
    """What is played on its own: where that stops, and how long it is. It runs backwards if its end is behind."""

    end: float
    seconds: float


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
        self._stretch: _Stretch | None = None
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
        if self._playhead.time >= self._playhead.hours[1]:
            self.to_start()
        if self._selector.selection.conflict:
            self._selector.pick_units(self.followed, self._playhead.time)
        self._run(None)

    def _run(self, stretch: _Stretch | None) -> None:
        self._stretch = stretch
        self._stopwatch.start()
        self._timer.start()
        self.changed.emit()

    def play_one(self, direction: int) -> None:
        """Play the present or next (1) movement and stop; or play the present or last (-1) one backwards."""
        now = self._playhead.time
        steps = [each for each in self._steps() if each.start < each.end]
        picked = self._selector.selection.activity
        if direction > 0:
            order = [each for each in steps if each.end > now]
        else:
            order = [each for each in reversed(steps) if each.start < now]
        if picked is not None and picked in steps:
            is_finished = now == (picked.end if direction > 0 else picked.start)
            if is_finished:  # the next in the list, even if it runs at the same time
                index = steps.index(picked) + direction
                order = steps[index : index + 1] if index >= 0 else []
            elif picked.start <= now <= picked.end:
                order = [picked]
        if not order:
            return
        activity = order[0]
        first, last = (activity.start, activity.end)[::direction]
        if activity is not picked or not activity.start <= now <= activity.end:
            is_under_way = activity.start < now < activity.end and picked not in steps
            self._playhead.seek(now if is_under_way else first)
        self._selector.pick_activity(activity, seek=False)
        self._run(_Stretch(last, activity.end - activity.start))

    def pause(self) -> None:
        self._stretch = None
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

    def _steps(self) -> list[Activity]:
        activities = self._document.snapshot.activities
        steps = [each for each in activities if self.with_services or not isinstance(each, Service)]
        return [each for each in steps if not self.followed or set(self.followed) & set(each.units)]

    @Slot()
    def _tick(self) -> None:
        self.advance(min(_LONGEST_FRAME, self._stopwatch.restart() / 1000))

    def _next_motion(self, now: float) -> float:
        """When a train or a driver next moves; no later than now if one is moving."""
        snapshot = self._document.snapshot
        starts = [each.start for each in self._steps() if each.end > now and not isinstance(each, Service)]
        if not self.followed:
            starts += [each.start for each in snapshot.animation.footpaths.errands if each.start + each.seconds > now]
            starts += [each.start for each in snapshot.animation.move_ups if each.end > now]
        return min(starts, default=self._playhead.hours[1])

    def _time_after(self, seconds: float) -> float:
        now = self._playhead.time
        if stretch := self._stretch:
            step = seconds * max(self.speed, stretch.seconds / _LONGEST_STEP)
            return min(max(stretch.end, now - step), now + step)
        later = now + seconds * self.speed
        if self.skips_idle_time:
            later = max(later, now + (self._next_motion(now) - now) * min(1.0, 5 * seconds / _IDLE_SECONDS))
        return later

    def _halt_before(self, later: float) -> bool:
        """At a conflict or a note. A note on a conflict waits until that conflict is in the picture."""
        snapshot = self._document.snapshot
        now = self._playhead.time
        moments = {each: snapshot.animation.moment_of(each) for each in snapshot.conflicts if self.stops_at_conflicts}
        conflict = min(
            (each for each in moments if now < moments[each] <= later), key=moments.__getitem__, default=None
        )
        for note in snapshot.notes:
            is_on_conflict = any(each.time <= note.time <= moment for each, moment in moments.items())
            if now < note.time <= (moments[conflict] if conflict else later) and not is_on_conflict:
                self.pause()
                self._playhead.seek(note.time)
                return True
        if conflict:
            self._show_conflict(conflict)
        return conflict is not None

    def advance(self, seconds: float) -> None:
        """Play this many seconds of real time."""
        later = self._time_after(seconds)
        if self._halt_before(later):
            return
        self._playhead.seek(later)
        is_over = later == self._stretch.end if self._stretch else later >= self._playhead.hours[1]
        if is_over:
            self.pause()

    def _show_conflict(self, conflict: Conflict) -> None:
        self.pause()
        self._selector.pick_conflict(conflict)

    def step(self, direction: int) -> None:
        """To the start of the next (1) or previous (-1) movement."""
        movements = self._steps()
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
            moments = map(self._document.snapshot.animation.moment_of, conflicts)
            index = next((index for index, moment in enumerate(moments) if moment >= self._playhead.time), 0)
        if conflicts:
            self._show_conflict(conflicts[index % len(conflicts)])

    def nudge(self, seconds: int) -> None:
        self._playhead.seek(self._playhead.time + seconds)

    def to_start(self) -> None:
        self._playhead.seek(self._playhead.hours[0])

    def to_end(self) -> None:
        self._playhead.seek(self._playhead.hours[1])
