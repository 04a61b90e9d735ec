"""Above the yard during a lesson: the task, the note of the moment or how the trainee is doing, and the hints."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from tusp_core.analysis.summary import price_words
from tusp_core.editing.exercise import Outcome
from tusp_core.model import Lesson
from tusp_core.model.words import counted
from tusp_gui.widgets.basics import Actions, ElidedLabel, action_button, button, label
from tusp_gui.widgets.theme import current_theme, font, tint
from tusp_gui.workspace import Workspace

_DECISIONS = {"accept": "Accept", "forbid": "Not this one"}
_BUTTONS = {"hint": "Hint", "start_over": "Start over", "solution": "Show a solution", "next_lesson": "Next lesson"}


class LessonBar(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions, type_size: int | None = None) -> None:
        super().__init__()
        self._workspace = workspace
        self.is_mended = False
        self._outcome: Outcome | None = None
        if type_size:
            self.setFont(font(type_size))
        self.title = ElidedLabel()
        self.task = label(wrap=True)
        self.text = label(wrap=True)
        self.hints = label(wrap=True)
        self.title.setFont(font(type_size or 13, bold=True))
        self.heading = QHBoxLayout()
        self.heading.addWidget(self.title, stretch=1)
        self.buttons = {name: button(text, actions[name].toolTip()) for name, text in _DECISIONS.items()}
        for name, decision in self.buttons.items():
            decision.clicked.connect(partial(self._decide, actions[name]))
        self.buttons |= {name: action_button(actions[name], text) for name, text in _BUTTONS.items()}
        for widget in self.buttons.values():
            widget.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            widget.setFont(font(max(12, (type_size or 0) * 0.85)))
            self.heading.addWidget(widget)
        texts = QHBoxLayout()
        texts.setSpacing(24)
        for words, share in ((self.task, 2), (self.text, 3)):
            words.setAlignment(Qt.AlignmentFlag.AlignTop)
            words.setMinimumHeight(self.fontMetrics().lineSpacing() * 2)  # so that the yard does not jump about
            texts.addWidget(words, stretch=share)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 4, 6, 4)
        column.setSpacing(3)
        column.addLayout(self.heading)
        column.addLayout(texts)
        column.addWidget(self.hints)
        workspace.coach.changed.connect(self._refresh)
        workspace.solving.state_changed.connect(self._refresh)
        workspace.playhead.moved.connect(self._show_words)
        self._refresh()

    def _decide(self, action: QAction) -> None:
        """On the selected concession, or else on the first that is still open."""
        workspace = self._workspace
        if not action.isEnabled():
            workspace.conceding.pick_next(among=workspace.snapshot.open_concessions or workspace.snapshot.concessions)
        action.trigger()

    def _offer_decisions(self, lesson: Lesson) -> None:
        snapshot = self._workspace.snapshot
        is_idle = self._workspace.solving.goal is None
        for name, subjects in (("accept", snapshot.open_concessions), ("forbid", snapshot.concessions)):
            self.buttons[name].setVisible(lesson.price_limit is not None)
            self.buttons[name].setEnabled(is_idle and bool(subjects) and not self.is_mended)

    def _on_concessions(self) -> str:
        snapshot = self._workspace.snapshot
        price = price_words(snapshot.report.price or 0)
        if self._outcome is Outcome.TOO_DEAR:
            return f"This can be driven, at a price of {price}. There is a cheaper way: press Not this one."
        concession = next(iter(snapshot.open_concessions), None)
        return f"{concession.message} The price is {price}." if concession else ""

    def _words(self, lesson: Lesson) -> str:
        snapshot = self._workspace.snapshot
        if self._workspace.solving.goal and self._workspace.document.is_exercise:
            return "The solver is looking for a plan that gives up something else…"
        if self._outcome is Outcome.TASK_CHANGED:
            return "The timetable or the site is no longer that of the task, so this does not count. Press Start over."
        if self.is_mended:
            praise = "This is one solution" if snapshot.project.plan is lesson.solution else "✓ Well done"
            result = "the plan gives up no more than it must" if snapshot.concessions else "the plan has no conflicts"
            return f"{praise}: {result}."
        passed = [note.text for note in snapshot.notes if note.time <= self._workspace.playhead.time]
        if passed and self._outcome is not Outcome.TOO_DEAR:
            return passed[-1]
        if self._outcome is Outcome.CONFLICTS:
            return f"{counted(len(snapshot.conflicts), 'conflict')} left. Press N to see where."
        return self._on_concessions()

    @Slot()
    def _show_words(self) -> None:
        if lesson := self._workspace.coach.lesson:
            self.text.setText(self._words(lesson))

    @Slot()
    def _refresh(self) -> None:
        coach = self._workspace.coach
        self.setHidden(coach.lesson is None)
        if coach.lesson:
            self._outcome = coach.outcome
            self.is_mended = self._outcome is Outcome.MENDED
            self.title.setText(self._workspace.document.project.name)
            self.task.setText(f"Task: {coach.lesson.task}")
            self.hints.setText("\n".join(f"Hint {number}: {hint}" for number, hint in enumerate(coach.hints, start=1)))
            self.hints.setVisible(bool(coach.hints) and not self.is_mended)
            self._offer_decisions(coach.lesson)
            self._show_words()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        colour = theme.valid if self.is_mended else theme.accent
        divide = (self.task.geometry().right() + self.text.x()) // 2
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(colour, 0.12))
            painter.fillRect(0, 0, 5, self.height(), QColor(colour))
            painter.fillRect(divide, self.text.y(), 1, self.text.height(), tint(colour, 0.4))
