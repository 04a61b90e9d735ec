"""Windows beside the main one: the yard or the chart for a second screen, and the legend."""

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QCloseEvent, QColor, QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QVBoxLayout, QWidget

from tusp_gui.training.lesson_bar import LessonBar
from tusp_gui.training.presentation import projector_type_size
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.views.transport import Transport
from tusp_gui.views.yard.legend import Legend
from tusp_gui.views.yard.view import YardView
from tusp_gui.widgets.basics import Actions
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode, Pane

_LEGEND_TYPE = 14


class PaneWindow(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions, pane: Pane, main: QMainWindow) -> None:
        super().__init__(main, Qt.WindowType.Window)
        self._display = workspace.display
        self._pane = pane
        self.setWindowTitle(pane.value.capitalize())
        self.addActions(list(actions.values()))  # so that the keys work here too
        other_screen = next((screen for screen in QGuiApplication.screens() if screen is not main.screen()), None)
        type_size = projector_type_size(other_screen.size().height()) if other_screen else None
        self.view = YardView(workspace) if pane is Pane.YARD else GanttView(workspace, type_size)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        if isinstance(self.view, YardView):
            self.view.legend_size = 0.9 * type_size if type_size else self.view.legend_size
            column.addWidget(LessonBar(workspace, actions, type_size))
        column.addWidget(self.view, stretch=1)
        column.addWidget(Transport(workspace, actions, type_size=type_size))
        if other_screen:
            self.setGeometry(other_screen.availableGeometry())
            self.showMaximized()
        else:
            self.resize(main.size() * 0.75)
            self.show()
        self.view.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._pane in self._display.detached:
            self._display.toggle_detached(self._pane)


class LegendWindow(QDialog):
    def __init__(self, workspace: Workspace, type_size: float, main: QMainWindow) -> None:
        super().__init__(main)
        self._colours = workspace.snapshot.type_colours
        self._type_size = type_size
        self.setWindowTitle("Legend")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFixedSize(Legend(self._colours, type_size, current_theme()).sheet_size().toSize())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(current_theme().paper))
            Legend(self._colours, self._type_size, current_theme()).paint_sheet(painter)


class SideWindows(QObject):
    def __init__(self, workspace: Workspace, actions: Actions, main: QMainWindow) -> None:
        super().__init__(main)
        self._workspace = workspace
        self._actions = actions
        self._main = main
        self.panes: dict[Pane, PaneWindow] = {}
        workspace.display.panes_changed.connect(self._follow)
        workspace.display.legend_requested.connect(self._show_legend)

    @Slot()
    def _follow(self) -> None:
        detached = self._workspace.display.detached
        for pane in detached - self.panes.keys():
            self.panes[pane] = PaneWindow(self._workspace, self._actions, pane, self._main)
        for pane in self.panes.keys() - detached:
            window = self.panes.pop(pane)
            window.hide()
            window.deleteLater()

    @Slot()
    def _show_legend(self) -> None:
        for old in self._main.findChildren(LegendWindow):
            old.close()
        is_presenting = self._workspace.display.mode is Mode.PRESENTATION
        type_size = projector_type_size(self._main.screen().size().height()) if is_presenting else _LEGEND_TYPE
        LegendWindow(self._workspace, type_size, self._main).show()
