"""The window in its ordinary mode: the yard, the tabs under it and the docks beside it, and where they all lie."""

from PySide6.QtCore import QByteArray, QObject, Qt, Slot
from PySide6.QtWidgets import QDockWidget, QMainWindow, QScrollArea, QSplitter, QTabWidget, QWidget

from tusp_gui.panels.registry import PANELS, PanelEntry, Place
from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.basics import Actions, configured, stacked
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.storage import preferences

_LAYOUT_VERSION = 1
_SMALL_SCREEN = 1600  # pixels across; on less the window opens maximised
_HEIGHT_PERCENTAGES = {Place.UPPER_RIGHT: 36, Place.MIDDLE_RIGHT: 27, Place.LOWER_RIGHT: 27}


def _scrolling(widget: QWidget) -> QScrollArea:
    area = configured(QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame)
    area.setWidget(widget)
    area.setFocusProxy(widget)
    return area


def _stored(key: str) -> QByteArray:
    value = preferences().value(f"window/{key}")
    return value if isinstance(value, QByteArray) else QByteArray()


class Desk(QObject):
    def __init__(self, workspace: Workspace, actions: Actions, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._has_own_layout = False
        self.lesson_bar = LessonBar(workspace, actions)
        self.yard = YardView(workspace)
        self.transport = Transport(workspace, actions)
        upper = stacked(self.yard, self.transport, growing=self.yard)
        self.toast = Toast(workspace.messages, upper)
        self._tabs = configured(QTabWidget(), documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        self._splitter = configured(QSplitter(Qt.Orientation.Vertical), childrenCollapsible=False)
        self._splitter.addWidget(upper)
        self._splitter.addWidget(self._tabs)
        self.centre = stacked(self.lesson_bar, self._splitter, growing=self._splitter)

        self.panels = {entry.id: entry.create(workspace, actions) for entry in PANELS}
        self.docks: dict[str, QDockWidget] = {}
        self._pages: dict[str, QWidget] = {}
        for entry in PANELS:
            self._house(entry)
        gantt = self.panels["tracks"]
        assert isinstance(gantt, GanttView)
        self.gantt = gantt

        workspace.display.panel_requested.connect(self._show_panel)
        workspace.display.zoom_requested.connect(self._zoom)
        workspace.display.layout_reset_requested.connect(self._reset_layout)

    def _house(self, entry: PanelEntry) -> None:
        panel = self.panels[entry.id]
        page = _scrolling(panel) if entry.scrolls else panel
        if entry.place is Place.UNDER_YARD:
            self._pages[entry.id] = page
            self._tabs.addTab(page, entry.title)
            return
        dock = configured(QDockWidget(entry.title, self._window), objectName=entry.title)
        dock.setWidget(page)
        if isinstance(panel, Panel):
            dock.visibilityChanged.connect(panel.catch_up)
        self.docks[entry.id] = dock

    @Slot(str, bool)
    def _show_panel(self, panel_id: str, focus: bool) -> None:
        if panel_id in self.docks:
            self.docks[panel_id].show()
            self.docks[panel_id].raise_()
        else:
            self._tabs.setCurrentWidget(self._pages[panel_id])
        if focus:
            panel = self.panels[panel_id]
            target = panel.keyboard_target() if isinstance(panel, Panel) else panel
            target.setFocus()

    @Slot(float)
    def _zoom(self, factor: float) -> None:
        focus = self._window.focusWidget()
        view = focus if isinstance(focus, YardView) else self.gantt
        view.zoom(factor)

    @Slot()
    def _reset_layout(self) -> None:
        window = self._window
        stacks: dict[Place, list[QDockWidget]] = {place: [] for place in (Place.LEFT, *_HEIGHT_PERCENTAGES)}
        for entry in PANELS:
            if dock := self.docks.get(entry.id):
                window.removeDockWidget(dock)
                dock.setFloating(False)
                stacks[entry.place].append(dock)
        fronts = {place: docks[0] for place, docks in stacks.items()}
        for place, front in fronts.items():
            area = (
                Qt.DockWidgetArea.LeftDockWidgetArea if place is Place.LEFT else Qt.DockWidgetArea.RightDockWidgetArea
            )
            window.addDockWidget(area, front)
        for front, *behind in stacks.values():
            for dock in behind:
                window.tabifyDockWidget(front, dock)
            for dock in (front, *behind):
                dock.show()
            front.raise_()

        widths = [max(256, window.width() // 7), max(264, window.width() // 6)]
        window.resizeDocks([fronts[Place.LEFT], fronts[Place.UPPER_RIGHT]], widths, Qt.Orientation.Horizontal)
        heights = [window.height() * percentage // 100 for percentage in _HEIGHT_PERCENTAGES.values()]
        window.resizeDocks([fronts[place] for place in _HEIGHT_PERCENTAGES], heights, Qt.Orientation.Vertical)
        self._splitter.setSizes([window.height() * 42 // 100, window.height() * 56 // 100])

    def restore_layout(self) -> None:
        window = self._window
        if not window.restoreGeometry(_stored("geometry")):
            screen = window.screen().availableGeometry()
            if screen.width() < _SMALL_SCREEN:
                window.resize(screen.size())
                window.setWindowState(Qt.WindowState.WindowMaximized)
            else:
                window.resize(screen.size() * 0.9)
        self._reset_layout()
        self._has_own_layout = window.restoreState(_stored("docks"), _LAYOUT_VERSION)
        self._splitter.restoreState(_stored("splitter"))

    def settle_layout(self) -> None:
        """For when the window shows, since docks only take a size once the window has one."""
        if not self._has_own_layout:
            self._has_own_layout = True
            self._reset_layout()

    def save_layout(self) -> None:
        stored = preferences()
        stored.setValue("window/geometry", self._window.saveGeometry())
        stored.setValue("window/docks", self._window.saveState(_LAYOUT_VERSION))
        stored.setValue("window/splitter", self._splitter.saveState())
