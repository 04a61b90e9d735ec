"""Takes a trainee through a lesson: it opens on the exercise, gives hints, and plays a mend back."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from tusp_core.check import check
from tusp_core.editing import rulings
from tusp_core.editing.exercise import Outcome, at_exercise, outcome_of
from tusp_core.model import Activity, Lesson, Move, Service
from tusp_gui.workspace.display import Display
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.playback import Playback
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.selection import Selector
from tusp_gui.workspace.storage import preferences

_LEAD = 30  # seconds before the trouble, or before the first change
_OWN_LESSONS = "training/lessons"


def own_lessons() -> list[Path]:
    """Those that were opened or saved on this computer, and are still there."""
    stored = preferences().value(_OWN_LESSONS, [], list)
    return [Path(path) for path in stored if Path(path).is_file()] if isinstance(stored, list) else []


def _whoever_drives(activity: Activity) -> Activity:
    return activity if isinstance(activity, Service) else replace(activity, driver=None)


class Coach(QObject):
    changed = Signal()

    def __init__(
        self,
        document: Document,
        selector: Selector,
        playhead: Playhead,
        playback: Playback,
        display: Display,
        messages: Messages,
    ) -> None:
        super().__init__(document)
        self._document = document
        self._selector = selector
        self._playhead = playhead
        self._playback = playback
        self._display = display
        self._messages = messages
        self._hints_given = 0
        self._had_conflicts = False
        self._last_outcome: Outcome | None = None
        self._showing_outside_lessons: frozenset[str] | None = None
        document.opened.connect(self.begin)
        document.saved.connect(self._remember_lesson)
        document.changed.connect(self._show_new_concession)
        document.committed.connect(self._follow_attempt)

    @property
    def lesson(self) -> Lesson | None:
        return self._document.project.lesson

    @property
    def outcome(self) -> Outcome | None:
        snapshot = self._document.committed_snapshot
        return outcome_of(snapshot.project, snapshot.report) if self.lesson else None

    @property
    def _all_hints(self) -> tuple[str, ...]:
        """A lesson without hints of its own has its first conflict pointed out."""
        if self.lesson is None or self.lesson.hints:
            return self.lesson.hints if self.lesson else ()
        return tuple(conflict.message for conflict in self._document.snapshot.conflicts[:1])

    @property
    def hints(self) -> tuple[str, ...]:
        return self._all_hints[: self._hints_given]

    @property
    def has_another_hint(self) -> bool:
        return self._hints_given < len(self._all_hints) and self.outcome is not Outcome.MENDED

    def give_hint(self) -> None:
        self._hints_given += 1
        self.changed.emit()

    @Slot()
    def _remember_lesson(self) -> None:
        if self.lesson and (path := self._document.path):
            preferences().setValue(_OWN_LESSONS, sorted({str(each) for each in (*own_lessons(), path.resolve())}))

    def show_what_it_needs(self) -> None:
        """The planner's own choice of details comes back with the next project that is no lesson."""
        display = self._display
        if self.lesson:
            if self._showing_outside_lessons is None:
                self._showing_outside_lessons = display.showing
            display.set_showing(self.lesson.shows)
        elif self._showing_outside_lessons is not None:
            display.set_showing(self._showing_outside_lessons)
            self._showing_outside_lessons = None

    def _go_to_trouble(self) -> None:
        snapshot = self._document.snapshot
        moments = [concession.time for concession in snapshot.concessions]
        for conflict in snapshot.conflicts[:1]:
            activity = None if conflict.activity is None else snapshot.activities[conflict.activity]
            moments.append(min(conflict.time, activity.start) if isinstance(activity, Move) else conflict.time)
        self._playback.pause()
        self._selector.clear()
        self._playhead.seek(min(moments) - _LEAD if moments else self._playhead.hours[0])
        self._hints_given = 0
        self.changed.emit()

    @Slot()
    def begin(self) -> None:
        """What was saved stays one Undo away. Recovered work, and a lesson that has no fault yet, stay as they are."""
        self.show_what_it_needs()
        document = self._document
        if self.lesson is None:
            return
        self._remember_lesson()
        exercise = at_exercise(document.project)
        is_attempt = exercise != document.project and not document.is_modified
        if is_attempt and not check(exercise.scenario, self.lesson.exercise).valid:
            document.edit("Go to the exercise", exercise)
            document.undo_stack.setClean()
            self._messages.inform("The lesson opens on its exercise. Undo brings back the plan as it was saved.")
        self._go_to_trouble()

    def start_over(self) -> None:
        self._document.is_being_written = False
        self._document.edit("Start the lesson over", at_exercise(self._document.project))
        self.show_what_it_needs()
        self._go_to_trouble()

    def show_solution(self) -> None:
        if self.lesson is None or self.lesson.solution is None:
            return
        project = replace(at_exercise(self._document.project), plan=self.lesson.solution)
        if self.lesson.price_limit is not None:
            concessions = check(project.scenario, self.lesson.solution).open_concessions
            project = replace(project, scenario=rulings.accept(project.scenario, concessions))
        self._document.edit("Show a solution", project, compare=True)
        self._selector.clear()
        self._play_mend()

    def _play_mend(self) -> None:
        """From just before the plan first differs from the exercise."""
        assert self.lesson
        snapshot = self._document.snapshot
        exercise = self.lesson.exercise.activities
        differing = set(map(_whoever_drives, exercise)) ^ set(map(_whoever_drives, snapshot.activities))
        self._playhead.seek(min((each.start for each in differing), default=self._playhead.hours[0]) - _LEAD)
        self._playback.play()

    @Slot()
    def _show_new_concession(self) -> None:
        """After a refusal the train may be gone from the yard at the moment of the old concession."""
        snapshot = self._document.snapshot
        is_repaired = self._had_conflicts and not snapshot.conflicts
        self._had_conflicts = bool(self._document.committed_snapshot.conflicts)  # so each plan of a search is followed
        if self._document.is_exercise and is_repaired and snapshot.open_concessions:
            self._selector.pick_concession(snapshot.open_concessions[0])

    @Slot()
    def hush_search(self) -> None:
        """The lesson's bar tells a trainee what was found, without the solver's figures."""
        if self._document.is_exercise and not self._document.snapshot.conflicts:
            self._messages.clear()

    @Slot()
    def _follow_attempt(self) -> None:
        before = self._last_outcome
        self._last_outcome = self.outcome
        if self._last_outcome is Outcome.MENDED and before is not Outcome.MENDED and self._document.is_exercise:
            self._play_mend()
        self.changed.emit()
