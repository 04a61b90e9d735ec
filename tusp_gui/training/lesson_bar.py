"""Above the yard during a lesson: the note of the moment, the task, or that it has been done."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from tusp_core.model.words import counted
from tusp_gui.widgets.basics import Actions, action_button, label
from tusp_gui.widgets.theme import current_theme, font, tint
from tusp_gui.workspace import Workspace


class LessonBar(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions, type_size: int | None = None) -> None:
        super().__init__()
        self._workspace = workspace
        self.is_mended = False
        if type_size:
            self.setFont(font(type_size))
        self.title = label()
        self.text = label(wrap=True)
        self.title.setFont(font(type_size or 13, bold=True))
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.text.setMinimumHeight(self.fontMetrics().lineSpacing() * 3)  # so that the yard does not jump about
        heading = QHBoxLayout()
        heading.addWidget(self.title, stretch=1)
        self.buttons = {}
        for name, text in (
            ("start_over", "Start over"),
            ("solution", "Show a solution"),
            ("next_lesson", "Next lesson"),
        ):
            button = self.buttons[name] = action_button(actions[name], text)
            button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            button.setFont(font(max(12, (type_size or 0) * 0.7)))
            heading.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 4, 6, 4)
        column.setSpacing(2)
        column.addLayout(heading)
        column.addWidget(self.text)
        workspace.document.changed.connect(self._refresh)
        workspace.playhead.moved.connect(self._refresh)
        self._refresh()

    def _words(self, task: str) -> str:
        snapshot = self._workspace.snapshot
        time = self._workspace.playhead.time
        if self.is_mended:
            lesson = snapshot.project.lesson
            praise = "This is one solution" if lesson and snapshot.project.plan is lesson.solution else "✓ Well done"
            return f"{praise}: the plan has no conflicts. Press Space to see it run."
        passed = [note.text for note in snapshot.notes if note.time <= time]
        if not passed:
            return f"{task} ({counted(len(snapshot.conflicts), 'conflict')} left.)"
        return f"{passed[-1]} {task}" if len(passed) == len(snapshot.notes) else passed[-1]

    @Slot()
    def _refresh(self) -> None:
        snapshot = self._workspace.snapshot
        lesson = snapshot.project.lesson
        self.setHidden(lesson is None)
        if lesson:
            self.is_mended = snapshot.has_plan and snapshot.report.valid
            self.title.setText(snapshot.project.name)
            self.text.setText(self._words(lesson.task))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = current_theme().valid if self.is_mended else current_theme().accent
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(colour, 0.12))
            painter.fillRect(0, 0, 5, self.height(), QColor(colour))
