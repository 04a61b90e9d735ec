"""The main window. It shows as a bare frame first, and `furnish` then loads and fills in the rest."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Qt, Slot
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QMainWindow

from tusp_gui.app.painting import Painting
from tusp_gui.widgets.basics import label
from tusp_gui.widgets.theme import apply_theme, font
from tusp_gui.workspace.display import Mode
from tusp_gui.workspace.storage import stored_layout

if TYPE_CHECKING:
    from tusp_core.model import Project

APPLICATION_NAME = "Shunting Planner"
MENU_TITLES = ("&File", "&Edit", "&Site", "&Plan", "&Replay", "&Training", "&View", "&Help")
_SMALL_SCREEN = 1600  # pixels across; on less the window opens maximised


class MainWindow(QMainWindow):
    is_furnished = False
    _has_tabbed_to_button = False

    def __init__(self, opening: str) -> None:
        """Until it is furnished, the window says what it is opening."""
        super().__init__()
        self._painting = Painting(self)
        self.setWindowTitle(APPLICATION_NAME)
        for title in MENU_TITLES:
            self.menuBar().addAction(title).setEnabled(False)
        notice = label(f"Opening {opening}…", faint=True)
        notice.setFont(font(15))
        notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCentralWidget(notice)
        self._restore_size()

    def _restore_size(self) -> None:
        if self.restoreGeometry(stored_layout("geometry")):
            return
        screen = self.screen().availableGeometry()
        if screen.width() < _SMALL_SCREEN:
            self.resize(screen.size())
            self.setWindowState(Qt.WindowState.WindowMaximized)
        else:
            self.resize(screen.size() * 0.9)

    def furnish(self, project: "Project") -> None:
        from tusp_gui.app.command_actions import CommandActions
        from tusp_gui.app.desk import Desk
        from tusp_gui.app.modes import ModePages
        from tusp_gui.app.status import Verdict
        from tusp_gui.workspace import Workspace

        self.menuBar().clear()
        self.workspace = Workspace(project, self)
        self.commands = CommandActions(self.workspace, self)
        self.desk = Desk(self.workspace, self.commands, self)
        self.pages = ModePages(self.workspace, self.commands, self.desk, self)
        self.setCentralWidget(self.pages)
        self.verdict = Verdict(self.workspace)
        self._build_toolbar()
        self._connect()
        self._refresh()
        self.pages.show()
        self.desk.restore_layout()
        self.desk.gantt.setFocus()
        self.is_furnished = True

    def _build_toolbar(self) -> None:
        from tusp_gui.actions.placement import TOOLBAR
        from tusp_gui.views.solver_status import SolverStatus

        toolbar = self.addToolBar("Toolbar")
        toolbar.setObjectName("Toolbar")
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in TOOLBAR:
            toolbar.addActions([self.commands[command_id] for command_id in group])
            toolbar.addSeparator()
        toolbar.addWidget(self.verdict)
        toolbar.addWidget(SolverStatus(self.workspace))
        toolbar.show()

    def _connect(self) -> None:
        from tusp_gui.dialogs.files import offer_to_save

        workspace = self.workspace
        workspace.state_changed.connect(self._request_refresh)
        workspace.solving.failed.connect(partial(offer_to_save, workspace))
        workspace.display.menu_requested.connect(self.commands.pop_up)
        workspace.display.theme_changed.connect(apply_theme)
        workspace.display.close_requested.connect(self.close)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._forget_tabbing)

    @Slot()
    def _request_refresh(self) -> None:
        self.workspace.document.refreshes.request(self._refresh)

    def _refresh(self) -> None:
        document = self.workspace.document
        name = document.path.name if document.path else document.project.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {APPLICATION_NAME}")
        self.setWindowModified(document.is_modified)
        self.commands.refresh()
        self._painting.await_settling()

    @Slot()
    def _forget_tabbing(self) -> None:
        self._has_tabbed_to_button = False

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Qt also calls this when a button that was clicked is disabled or hidden, which is no tabbing."""
        left = self.focusWidget()
        is_tabbing = left is None or (left.isEnabled() and left.isVisible())
        moved = super().focusNextPrevChild(forwards)
        self._has_tabbed_to_button = is_tabbing and isinstance(self.focusWidget(), QAbstractButton)
        return moved

    def event(self, event: QEvent) -> bool:
        """Space presses a button that was reached with Tab. After a click on a button it still plays the plan."""
        if event.type() == QEvent.Type.UpdateRequest and self._painting.put_off():
            return True
        if (
            self._has_tabbed_to_button
            and isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.key() == Qt.Key.Key_Space
        ):
            event.accept()
            return True
        return super().event(event)

    def changeEvent(self, event: QEvent) -> None:
        if self.is_furnished and event.type() == QEvent.Type.PaletteChange:
            self.commands.refresh()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.is_furnished:
            event.accept()
            return
        from tusp_gui.dialogs.files import may_discard

        if not may_discard(self.workspace):
            event.ignore()
            return
        self.workspace.display.set_mode(Mode.PLAN)
        self.workspace.shut_down()
        self.desk.save_layout()
        event.accept()
