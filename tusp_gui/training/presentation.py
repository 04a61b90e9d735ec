"""Full screen and large type, with just the yard, the caption and the controls."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolBar, QToolButton, QVBoxLayout, QWidget

from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.toast import Toast

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


class Stage(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        workspace, type_size = window.workspace, max(20, window.screen().size().height() // 34)
        self.yard, self.transport = YardView(workspace), Transport(workspace, window.commands, type_size=type_size)
        self.yard.largest_scale = 5.0 * type_size
        self.lesson_bar = LessonBar(workspace, window.commands, type_size)
        leave = QToolButton(autoRaise=True)
        leave.setText("Leave (Esc)")
        leave.clicked.connect(window.commands["present"].trigger)
        self.transport.controls.addWidget(leave)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, type_size // 3)
        column.addWidget(self.lesson_bar)
        column.addWidget(self.yard, stretch=1)
        column.addWidget(self.transport)
        Toast(workspace.messages, self.yard).setFont(self.transport.font())


class Presentation:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self.stage: Stage | None = None
        self._state_before = Qt.WindowState.WindowNoState

    def toggle(self) -> None:
        self.leave() if self.stage else self.enter()

    def enter(self) -> None:
        window = self._window
        self._state_before, self.stage = window.windowState(), Stage(window)
        window.take_stage(self.stage, [window.menuBar(), *window.findChildren(QToolBar)])
        window.showFullScreen()
        self.stage.yard.setFocus()

    def leave(self) -> None:
        if self.stage:
            self.stage = None
            self._window.setWindowState(self._state_before)
            self._window.leave_stage()
