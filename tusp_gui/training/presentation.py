"""For a projector: large type, and just the yard, the caption and the controls, with the chart on request."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QMenu, QSplitter, QToolButton, QVBoxLayout, QWidget

from tusp_core.model import Showing
from tusp_gui.training import lessons
from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.views.solver_status import SolverStatus
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.basics import Actions, configured, menu_text
from tusp_gui.widgets.theme import font
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace

_TRAIN_DETAILS = [f"showing {each}" for each in Showing]


def projector_type_size(screen_height: int) -> int:
    return max(20, screen_height // 36)


class Presentation(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions, type_size: int) -> None:
        super().__init__()
        self._workspace = workspace
        self._actions = actions
        self.yard = YardView(workspace)
        self.yard.largest_scale = 5.0 * type_size
        self.yard.spread = 1.5
        self.yard.legend_size = 0.9 * type_size
        self.gantt = GanttView(workspace, type_size)
        self.transport = Transport(workspace, actions, type_size=type_size)
        self.lesson_bar = LessonBar(workspace, actions, type_size)
        self.toast = Toast(workspace.messages)
        self.toast.setFont(font(0.9 * type_size))
        self._add_menu("Show").addActions([actions[name] for name in (*_TRAIN_DETAILS, "legend")])
        self.lessons_menu = self._add_menu("Lessons")
        self.lessons_menu.aboutToShow.connect(self._list_lessons)
        self.solver_status = SolverStatus(workspace)
        self.solver_status.setFont(font(0.9 * type_size))
        leave = configured(QToolButton(autoRaise=True), text="Leave (Esc)")
        leave.clicked.connect(actions["present"].trigger)
        self.transport.controls.addWidget(leave)
        panes = configured(QSplitter(Qt.Orientation.Vertical), childrenCollapsible=False)
        panes.addWidget(self.yard)
        panes.addWidget(self.gantt)
        panes.setSizes([5600, 4400])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, type_size // 3)
        column.setSpacing(0)
        column.addWidget(self.lesson_bar)
        column.addWidget(panes, stretch=1)
        column.addWidget(self.toast)
        column.addWidget(self.solver_status)
        column.addWidget(self.transport)
        workspace.display.showing_changed.connect(self._follow)
        workspace.solving.state_changed.connect(self._follow)
        self._follow()

    def _add_menu(self, title: str) -> QMenu:
        button = configured(QToolButton(), text=title, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(button)
        button.setMenu(menu)
        button.setAutoRaise(True)
        self.transport.controls.addWidget(button)
        return menu

    @Slot()
    def _list_lessons(self) -> None:
        menu = self.lessons_menu
        menu.clear()
        menu.addActions([action for name, action in self._actions.items() if name.startswith("lesson ")])
        menu.addSeparator()
        for title, path in lessons.own():
            menu.addAction(menu_text(title), partial(lessons.open_own, self._workspace, path))

    @Slot()
    def _follow(self) -> None:
        self.gantt.setVisible(Showing.CHART in self._workspace.display.showing)
        self.solver_status.setVisible(self._workspace.solving.goal is not None)
