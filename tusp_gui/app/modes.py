"""Gives the whole window to the yard editor or a presentation, and back to the desk."""

from PySide6.QtCore import QByteArray, Qt, Slot
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QToolBar, QWidget

from tusp_gui.app.desk import Desk
from tusp_gui.widgets.basics import Actions
from tusp_gui.widgets.theme import font
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode
from tusp_gui.workspace.solving import Goal


def _enlarge_pop_ups(wanted: QFont) -> None:
    """Menus and questions are windows of their own, and take no font from the presentation."""
    for kind in ("QMenu", "QInputDialog", "QMessageBox", "QTipLabel"):
        QApplication.setFont(wanted, kind)  # type: ignore[arg-type]  # the stub wants bytes, Qt a str


class ModePages(QStackedWidget):
    def __init__(self, workspace: Workspace, actions: Actions, desk: Desk, window: QMainWindow) -> None:
        super().__init__()
        self._workspace = workspace
        self._actions = actions
        self._desk = desk
        self._window = window
        self._shown = Mode.PLAN
        self._desk_layout = QByteArray()
        self._window_state = Qt.WindowState.WindowNoState
        self.addWidget(desk.centre)
        workspace.display.mode_changed.connect(self._follow)
        workspace.solving.state_changed.connect(self._show_search)

    @Slot()
    def _show_search(self) -> None:
        """The yard editor shows no plan, so Solve would seem to do nothing. Other searches may follow an edit."""
        if self._workspace.solving.goal is Goal.SOLVE:
            self._workspace.display.leave(Mode.YARD_EDITOR)

    @Slot()
    def _follow(self) -> None:
        if self._shown is not Mode.PLAN:
            self._return_to_desk()
        self._shown = self._workspace.display.mode
        if self._shown is Mode.YARD_EDITOR:
            self._show_yard_editor()
        elif self._shown is Mode.PRESENTATION:
            self._show_presentation()

    def _cover_desk(self, page: QWidget) -> None:
        self._workspace.display.enlarge(None)
        self._desk_layout = self._window.saveState()
        for dock in self._desk.docks.values():
            dock.hide()
        self.setCurrentIndex(self.addWidget(page))

    def _show_yard_editor(self) -> None:
        from tusp_gui.editors.yard_editor import YardEditor

        editor = YardEditor(self._workspace)
        self._cover_desk(editor)
        editor.canvas.setFocus()

    def _show_presentation(self) -> None:
        from tusp_gui.training.presentation import Presentation, projector_type_size

        window = self._window
        type_size = projector_type_size(window.screen().size().height())
        presentation = Presentation(self._workspace, self._actions, type_size)
        _enlarge_pop_ups(font(0.9 * type_size))
        self._window_state = window.windowState()
        self._cover_desk(presentation)
        for bar in (window.menuBar(), *window.findChildren(QToolBar)):
            bar.hide()
        window.showFullScreen()
        presentation.yard.setFocus()

    def _return_to_desk(self) -> None:
        if self._shown is Mode.PRESENTATION:
            self._window.setWindowState(self._window_state)
            self._window.menuBar().show()
            _enlarge_pop_ups(QApplication.font())
        else:
            self._workspace.messages.clear()  # they are about tools that are now gone
        if page := self.currentWidget():
            self.removeWidget(page)
            page.deleteLater()
        self._window.restoreState(self._desk_layout)
        self._desk.show_what_is_needed()
        self._desk.gantt.setFocus()
