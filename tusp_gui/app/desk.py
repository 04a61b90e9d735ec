"""The window in its ordinary mode: the yard, the tabs under it and the docks beside it, and where they all lie."""

from functools import partial

from PySide6.QtCore import QByteArray, QObject, Qt, QTimer, Slot
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QLayout,
    QMainWindow,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QWidget,
)

from tusp_gui.app.side_windows import SideWindows
from tusp_gui.panels.registry import PANELS, PanelEntry, Place
from tusp_gui.panels.shift_bar import ShiftBar
from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.basics import Actions, configured, laid_out_once, stacked
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode, Pane
from tusp_gui.workspace.storage import preferences, stored_layout

_LAYOUT_VERSION = 1
_HEIGHT_PERCENTAGES = {Place.UPPER_RIGHT: 36, Place.MIDDLE_RIGHT: 27, Place.LOWER_RIGHT: 27}
_LEFT_PLACES = (Place.LEFT, Place.LOWER_LEFT)
_LOWER_LEFT_PERCENTAGE = 52
_MOST_YARD_PERCENTAGE = 64  # that a tall yard takes of its own accord


def _scrolling(widget: QWidget) -> QScrollArea:
    area = configured(QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame)
    area.setWidget(widget)
    area.setFocusProxy(widget)
    return area


class Desk(QObject):
    def __init__(self, workspace: Workspace, actions: Actions, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._workspace = workspace
        self._was_needed: dict[str, bool] = {}
        self._enlarged: Pane | None = None
        self._layout_before = QByteArray()
        self._sizes_before: list[int] = []
        self.side_windows = SideWindows(workspace, actions, window)
        self.lesson_bar = LessonBar(workspace, actions)
        self.shift_bar = ShiftBar(workspace, actions)
        self.yard = YardView(workspace)
        self.transport = Transport(workspace, actions)
        self._upper = stacked(self.yard, self.transport, growing=self.yard)
        self.toast = Toast(workspace.messages)
        self._tabs = configured(QTabWidget(), documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        self._splitter = configured(QSplitter(Qt.Orientation.Vertical), childrenCollapsible=False)
        self._splitter.addWidget(self._upper)
        self._lower = stacked(self._tabs, self.toast, growing=self._tabs)
        self._splitter.addWidget(self._lower)
        self.centre = stacked(self.lesson_bar, self.shift_bar, self._splitter, growing=self._splitter)

        self.panels = {entry.id: entry.create(workspace, actions) for entry in PANELS}
        self.docks: dict[str, QDockWidget] = {}
        self._pages: dict[str, QWidget] = {}
        for entry in PANELS:
            self._house(entry)
        gantt = self.panels["tracks"]
        assert isinstance(gantt, GanttView)
        self.gantt = gantt

        workspace.document.committed.connect(self.show_what_is_needed)
        workspace.display.panel_requested.connect(self._show_panel)
        workspace.display.panel_dismissed.connect(self._hide_panel)
        workspace.document.opened.connect(self._make_yard_readable)
        workspace.document.opened.connect(self._leave_lesson_editor)
        workspace.display.panes_changed.connect(self._follow_enlargement)
        workspace.display.zoom_requested.connect(self._zoom)
        workspace.display.layout_reset_requested.connect(self._reset_layout)

    @property
    def _window_layout(self) -> QLayout:
        layout = self._window.layout()
        assert layout
        return layout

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

    @Slot()
    def _make_yard_readable(self) -> None:
        upper, lower = self._splitter.sizes()
        most = (upper + lower) * _MOST_YARD_PERCENTAGE // 100
        wanted = min(self.yard.readable_height + self.transport.sizeHint().height(), most)
        if wanted > upper and not self._enlarged:
            self._splitter.setSizes([wanted, upper + lower - wanted])

    @Slot()
    def _leave_lesson_editor(self) -> None:
        """It would give a lesson's hints away, and has nothing to show of another project."""
        if self._tabs.currentWidget() is self._pages["lesson"]:
            self._tabs.setCurrentWidget(self._pages["tracks"])

    def _put_toast_under(self, pane: QWidget) -> None:
        was_shown = not self.toast.isHidden()
        layout = pane.layout()
        assert layout
        layout.addWidget(self.toast)
        self.toast.setVisible(was_shown)

    @Slot()
    def _follow_enlargement(self) -> None:
        """The chart keeps the replay controls above it."""
        pane = self._workspace.display.enlarged
        if pane is self._enlarged:
            return
        if self._enlarged is None:
            self._layout_before = self._window.saveState()
            self._sizes_before = self._splitter.sizes()
        self._enlarged = pane
        self._put_toast_under(self._upper if pane is Pane.YARD else self._lower)
        self.yard.setVisible(pane is not Pane.CHART)
        self._lower.setVisible(pane is not Pane.YARD)
        if pane is None:
            self._window.restoreState(self._layout_before)
            self._splitter.setSizes(self._sizes_before)
            self.show_what_is_needed()
            return
        for dock in self.docks.values():
            dock.hide()
        if pane is Pane.CHART:
            self._tabs.setCurrentWidget(self._pages["tracks"])
            self._splitter.setSizes([1, self._window.height()])
        (self.yard if pane is Pane.YARD else self.gantt).setFocus()

    @Slot()
    def show_what_is_needed(self) -> None:
        """Only when the need changes, so that a dock which the planner opened or closed stays that way."""
        if self._workspace.display.mode is not Mode.PLAN or self._enlarged:
            return
        snapshot = self._workspace.document.committed_snapshot
        needs = {entry.id: entry.needed(snapshot) for entry in PANELS if entry.needed}
        changed = [panel_id for panel_id in needs if needs[panel_id] != self._was_needed.get(panel_id)]
        if not changed:
            return
        self._was_needed = needs
        with laid_out_once(self._window_layout):
            for panel_id in changed:
                self.docks[panel_id].setVisible(needs[panel_id])
            if appeared := [self.docks[panel_id] for panel_id in changed if needs[panel_id]]:
                appeared[0].raise_()
                self._make_room_for(appeared[0])

    def _make_room_for(self, dock: QDockWidget) -> None:
        height = self._window.height() * _LOWER_LEFT_PERCENTAGE // 100
        docks = [self.docks[entry.id] for entry in PANELS if entry.place is Place.LEFT]
        heights = [self.centre.height() - height] * len(docks)
        self._window.resizeDocks([*docks, dock], [*heights, height], Qt.Orientation.Vertical)

    @Slot(str, bool)
    def _show_panel(self, panel_id: str, focus: bool) -> None:
        if focus:
            self._workspace.display.enlarge(None)
        if panel_id in self.docks:
            dock = self.docks[panel_id]
            was_away = dock.isHidden() and panel_id in self._was_needed
            dock.show()
            dock.raise_()
            if was_away:
                self._make_room_for(dock)
        else:
            self._tabs.setCurrentWidget(self._pages[panel_id])
        if focus:
            panel = self.panels[panel_id]
            target = panel.keyboard_target() if isinstance(panel, Panel) else panel
            target.setFocus()

    @Slot(str)
    def _hide_panel(self, panel_id: str) -> None:
        self.docks[panel_id].hide()

    @Slot(float)
    def _zoom(self, factor: float) -> None:
        focus = QApplication.focusWidget()
        view = focus if isinstance(focus, YardView | GanttView) else self.gantt
        view.zoom(factor)

    def _hold_window_size(self) -> None:
        """While docks are being stacked, Qt asks for room for all their tabs, and would widen the window for good."""
        layout = self._window_layout
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        QTimer.singleShot(0, self, partial(layout.setSizeConstraint, QLayout.SizeConstraint.SetDefaultConstraint))

    @Slot()
    def _reset_layout(self) -> None:
        self._workspace.display.enlarge(None)
        window = self._window
        stacks: dict[Place, list[QDockWidget]] = {place: [] for place in (*_LEFT_PLACES, *_HEIGHT_PERCENTAGES)}
        for entry in PANELS:
            if dock := self.docks.get(entry.id):
                window.removeDockWidget(dock)
                dock.setFloating(False)
                stacks[entry.place].append(dock)
        fronts = {place: docks[0] for place, docks in stacks.items()}
        for place, front in fronts.items():
            area = (
                Qt.DockWidgetArea.LeftDockWidgetArea if place in _LEFT_PLACES else Qt.DockWidgetArea.RightDockWidgetArea
            )
            window.addDockWidget(area, front)
        self._hold_window_size()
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
        self._was_needed.clear()
        self.show_what_is_needed()

    def restore_layout(self) -> None:
        """Docks only take a size in a window that is on show."""
        self._reset_layout()
        self._window.restoreState(stored_layout("docks"), _LAYOUT_VERSION)
        self._splitter.restoreState(stored_layout("splitter"))
        QTimer.singleShot(0, self, self._make_yard_readable)
        self._was_needed.clear()
        self.show_what_is_needed()

    def save_layout(self) -> None:
        self._workspace.display.enlarge(None)
        stored = preferences()
        stored.setValue("window/geometry", self._window.saveGeometry())
        stored.setValue("window/docks", self._window.saveState(_LAYOUT_VERSION))
        stored.setValue("window/splitter", self._splitter.saveState())
