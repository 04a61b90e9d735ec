"""Puts the views, panels and menus together."""

from collections.abc import Sequence

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, Slot
from PySide6.QtGui import QCloseEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDockWidget,
    QMainWindow,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from tusp_core.model import Project
from tusp_gui.actions import (
    edit_menu,
    file_menu,
    help_menu,
    plan_menu,
    replay_menu,
    site_menu,
    training_menu,
    view_menu,
)
from tusp_gui.actions.command import Commands
from tusp_gui.app.status import SolverStatus, Verdict
from tusp_gui.dialogs.files import Files
from tusp_gui.editors.yard_editor import YardEditor
from tusp_gui.panels.activity_graph import ActivityGraphView
from tusp_gui.panels.conflicts import ChangesPanel, ConflictsPanel
from tusp_gui.panels.curves import CurvesPanel
from tusp_gui.panels.inspector import Inspector
from tusp_gui.panels.matching import MatchingView
from tusp_gui.panels.movements import MovementsPanel
from tusp_gui.panels.pins import PinsPanel
from tusp_gui.panels.risk import RiskPanel
from tusp_gui.panels.timetable import TimetablePanel
from tusp_gui.panels.variants import VariantsPanel
from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.training.lesson_editor import LessonEditor
from tusp_gui.training.presentation import Presentation
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.basics import configured
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.storage import preferences

APPLICATION_NAME = "Shunting Planner"
_LAYOUT_VERSION = 1
_DESK_COMMANDS = ("chart ", "panel ", "reset_layout", "write_lesson", "keep_variant")
_TOOLBAR = (("open", "save"), ("undo", "redo"), ("solve", "repair", "improve", "stop"), ("settings",))


class MainWindow(QMainWindow):
    _has_tabbed_to_button = False

    def __init__(self, project: Project) -> None:
        super().__init__()
        workspace = self.workspace = Workspace(project, self)
        self.commands, self.files = Commands(self), Files(workspace, self)
        self.yard, self.gantt = YardView(workspace), GanttView(workspace)
        self.matching, self.activity_graph = MatchingView(workspace), ActivityGraphView(workspace)
        self.variants, self.charts, self._splitter = VariantsPanel(workspace), QTabWidget(), QSplitter()
        self.lesson_editor, self.presentation = LessonEditor(workspace), Presentation(self)
        self.stage, self._desk_state = QStackedWidget(), QByteArray()
        self.docks: dict[str, QDockWidget] = {}

        menus = {
            title: self.menuBar().addMenu(f"&{title}")
            for title in ("File", "Edit", "Site", "Plan", "Replay", "Training", "View", "Help")
        }
        for title, module in (
            ("File", file_menu),
            ("Edit", edit_menu),
            ("Site", site_menu),
            ("Plan", plan_menu),
            ("Replay", replay_menu),
        ):
            module.build(self, menus[title])
        self._replay_menu = menus["Replay"]
        self._build_centre()
        self._build_docks()
        self._build_toolbar()
        training_menu.build(self, menus["Training"])
        self._build_lesson_bars()
        view_menu.build(self, menus["View"])
        help_menu.build(self, menus["Help"])

        document = workspace.document
        for signal in (
            document.changed,
            document.saved,
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
        ):
            signal.connect(self._refresh)
        for signal in (
            workspace.attention.selection_changed,
            workspace.solving.state_changed,
            workspace.playback.changed,
        ):
            signal.connect(self._refresh)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._forget_tabbing)
        self._refresh()
        self._restore_layout()
        self.gantt.setFocus()

    def _build_centre(self) -> None:
        self.transport = Transport(self.workspace, self.commands)
        upper = QWidget()
        column = QVBoxLayout(upper)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.yard, stretch=1)
        column.addWidget(self.transport)
        self.risk = RiskPanel(self.workspace, self.commands)
        matching = configured(QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame)
        matching.setWidget(self.matching)
        matching.setFocusProxy(self.matching)
        self.charts.setDocumentMode(True)
        self.charts.setTabPosition(QTabWidget.TabPosition.South)
        pages = {
            "Tracks": self.gantt,
            "Matching": matching,
            "Activity graph": self.activity_graph,
            "Variants": self.variants,
            "Risk": self.risk,
            "Lesson": self.lesson_editor,
        }
        for title, page in pages.items():
            self.charts.addTab(page, title)
        self._splitter.setOrientation(Qt.Orientation.Vertical)
        self._splitter.setChildrenCollapsible(False)
        self._splitter.addWidget(upper)
        self._splitter.addWidget(self.charts)
        self.toast = Toast(self.workspace.messages, upper)

    def _build_lesson_bars(self) -> None:
        self.lesson_bar = LessonBar(self.workspace, self.commands)
        desk = QWidget()
        column = QVBoxLayout(desk)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.lesson_bar)
        column.addWidget(self._splitter, stretch=1)
        self.stage.addWidget(desk)
        self.setCentralWidget(self.stage)

    def _build_docks(self) -> None:
        workspace = self.workspace
        self.movements, self.timetable, self.pins = (
            MovementsPanel(workspace),
            TimetablePanel(workspace),
            PinsPanel(workspace),
        )
        self.inspector, self.curves = Inspector(workspace, self.commands), CurvesPanel(workspace)
        self.conflicts, self.changes = ConflictsPanel(workspace), ChangesPanel(workspace)
        for title, panel in {
            "Movements": self.movements,
            "Timetable": self.timetable,
            "Pins": self.pins,
            "Inspector": self.inspector,
            "Conflicts": self.conflicts,
            "Changes": self.changes,
            "Cost curves": self.curves,
        }.items():
            dock = self.docks[title] = configured(QDockWidget(title, self), objectName=title)
            dock.setWidget(panel)
            if isinstance(panel, Panel):
                dock.visibilityChanged.connect(panel.catch_up)

    def _build_toolbar(self) -> None:
        toolbar = self.addToolBar("Toolbar")
        toolbar.setObjectName("Toolbar")
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in _TOOLBAR:
            toolbar.addActions([self.commands[name] for name in group])
            toolbar.addSeparator()
        self.verdict, self.solver_status = Verdict(self.workspace), SolverStatus(self.workspace)
        toolbar.addWidget(self.verdict)
        toolbar.addWidget(self.solver_status)

    def reset_layout(self) -> None:
        left, right = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
        stacks = (
            (left, "Movements", "Timetable", "Pins"),
            (right, "Inspector"),
            (right, "Conflicts", "Changes"),
            (right, "Cost curves"),
        )
        for dock in self.docks.values():
            self.removeDockWidget(dock)
            dock.setFloating(False)
        for area, first, *_ in stacks:
            self.addDockWidget(area, self.docks[first])
        for _, first, *behind in stacks:
            for title in behind:
                self.tabifyDockWidget(self.docks[first], self.docks[title])
            for title in (first, *behind):
                self.docks[title].show()
            self.docks[first].raise_()
        fronts = [self.docks[first] for _, first, *_ in stacks]
        self.resizeDocks(
            fronts[:2], [max(256, self.width() // 7), max(264, self.width() // 6)], Qt.Orientation.Horizontal
        )
        self.resizeDocks(fronts[1:], [self.height() * share // 100 for share in (36, 27, 27)], Qt.Orientation.Vertical)
        self._splitter.setSizes([self.height() * 42 // 100, self.height() * 56 // 100])

    def _stored(self, key: str) -> QByteArray:
        value = preferences().value(f"window/{key}")
        return value if isinstance(value, QByteArray) else QByteArray()

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(self._stored("geometry")):
            screen = self.screen().availableGeometry()
            self.resize(screen.size() if screen.width() < 1600 else screen.size() * 0.9)
            if screen.width() < 1600:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.reset_layout()
        self._has_own_layout = self.restoreState(self._stored("docks"), _LAYOUT_VERSION)
        self._splitter.restoreState(self._stored("splitter"))

    def showEvent(self, event: QShowEvent) -> None:
        if not self._has_own_layout:  # docks only take a size once the window has one
            self._has_own_layout = True
            self.reset_layout()

    def take_stage(self, page: QWidget, hidden: Sequence[QWidget] = ()) -> None:
        """Give the whole window to this page, until `leave_stage`."""
        self.leave_stage()
        self._desk_state = self.saveState()
        for widget in (*self.docks.values(), *hidden):
            widget.hide()
        self.stage.setCurrentIndex(self.stage.addWidget(page))
        if self.yard_editor:  # a train selected out of sight would be what Del deletes
            views = [action for name, action in self.commands.items() if name.startswith(_DESK_COMMANDS)]
            self.commands.suspend([*self._replay_menu.actions(), *views])

    def leave_stage(self) -> None:
        if self.yard_editor:  # its messages are about tools that are now gone
            self.workspace.messages.cleared.emit()
        if page := self.stage.widget(1):
            self.stage.removeWidget(page)
            page.deleteLater()
            self.commands.suspend(())
            self.menuBar().show()
            self.restoreState(self._desk_state)
            self.gantt.setFocus()

    @property
    def yard_editor(self) -> YardEditor | None:
        page = self.stage.widget(1)
        return page if isinstance(page, YardEditor) else None

    def show_dock(self, dock: QDockWidget) -> None:
        dock.show()
        dock.raise_()
        target = getattr(dock.widget(), "table", dock.widget())
        target.setFocus()

    def show_chart(self, index: int) -> None:
        self.charts.setCurrentIndex(index)
        page = self.charts.currentWidget()
        getattr(page, "table", page).setFocus()

    @Slot()
    def _refresh(self) -> None:
        document = self.workspace.document
        name = document.path.name if document.path else document.project.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {APPLICATION_NAME}")
        self.setWindowModified(document.is_modified)
        self.commands.refresh()

    @Slot()
    def _forget_tabbing(self) -> None:
        self._has_tabbed_to_button = False

    def focusNextPrevChild(self, forwards: bool) -> bool:
        moved = super().focusNextPrevChild(forwards)
        self._has_tabbed_to_button = isinstance(self.focusWidget(), QAbstractButton)
        return moved

    def event(self, event: QEvent) -> bool:
        """Space presses a button that was reached with Tab. After a click on a button it still plays the plan."""
        if (
            self._has_tabbed_to_button
            and isinstance(event, QKeyEvent)
            and (event.type(), event.key()) == (QEvent.Type.ShortcutOverride, Qt.Key.Key_Space)
        ):
            event.accept()
            return True
        return super().event(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.commands.refresh()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.presentation.leave()
        self.leave_stage()
        self.workspace.shut_down()
        self.files.autosave.discard()
        stored = preferences()
        stored.setValue("window/geometry", self.saveGeometry())
        stored.setValue("window/docks", self.saveState(_LAYOUT_VERSION))
        stored.setValue("window/splitter", self._splitter.saveState())
        event.accept()
