"""For a projector: large type, and just the yard, the caption and the controls."""

from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.basics import Actions
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace


class Presentation(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions, screen_height: int) -> None:
        super().__init__()
        type_size = max(20, screen_height // 34)
        self.yard = YardView(workspace)
        self.yard.largest_scale = 5.0 * type_size
        self.transport = Transport(workspace, actions, type_size=type_size)
        self.lesson_bar = LessonBar(workspace, actions, type_size)
        leave = QToolButton(autoRaise=True)
        leave.setText("Leave (Esc)")
        leave.clicked.connect(actions["present"].trigger)
        self.transport.controls.addWidget(leave)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, type_size // 3)
        column.addWidget(self.lesson_bar)
        column.addWidget(self.yard, stretch=1)
        column.addWidget(self.transport)
        column.addWidget(Toast(workspace.messages))
