"""Sets up the Qt application and its window. What is slow to load is imported once the window shows."""

import gc
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QDeadlineTimer, QEvent, QEventLoop, QObject, QThread, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from tusp_core.formats.resources import resource_path
from tusp_gui.app.main_window import APPLICATION_NAME, MainWindow
from tusp_gui.widgets.theme import apply_theme
from tusp_gui.workspace.storage import stored_theme

if TYPE_CHECKING:
    from tusp_core.model import Project

_LONGEST_WAIT_TO_SHOW = 500  # milliseconds; a window that opens minimised or on another desktop never shows
# Python's default of 5 ms would be paid for every call from Qt into Python while another thread is busy.
_SWITCH_INTERVAL = 0.0005
# With Python's defaults a full garbage collection, which stalls the window, comes every few edits of a long plan.
# These keep the younger generations small enough to pass unnoticed, and make a full collection rare.
_COLLECTION_THRESHOLDS = (5000, 2, 100)


def style_application(application: QApplication) -> None:
    application.setApplicationName(APPLICATION_NAME)
    application.setDesktopFileName("tusp")
    application.setWindowIcon(QIcon(str(resource_path("icons", "tusp.svg"))))
    application.setStyle("Fusion")
    apply_theme(stored_theme())
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(stored_theme()))
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.set_threshold(*_COLLECTION_THRESHOLDS)


class FileOpener(QObject):
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self.early_paths: list[Path] = []  # that came before the window was furnished

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        if not self._window.is_furnished:
            self.early_paths = [Path(event.file())]
            return True
        from tusp_gui.dialogs.files import open_paths

        return open_paths(self._window.workspace, [Path(event.file())])


def _new_frame(paths: Sequence[Path]) -> MainWindow:
    return MainWindow(paths[-1].name if paths else "the sample day")


def _paint(window: MainWindow) -> None:
    deadline = QDeadlineTimer(_LONGEST_WAIT_TO_SHOW)
    handle = window.windowHandle()
    while not handle.isExposed() and not deadline.hasExpired():
        QThread.msleep(1)
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    window.repaint()


def show_frame(paths: Sequence[Path]) -> MainWindow:
    """Start Qt, and put the window on the screen with nothing in it yet."""
    application = QApplication(sys.argv[:1])
    style_application(application)
    window = _new_frame(paths)
    if sys.platform == "darwin":
        application.installEventFilter(FileOpener(window))
    window.show()
    _paint(window)
    return window


def _furnish(window: MainWindow, paths: Sequence[Path], otherwise: "Project | None") -> None:
    from tusp_core.formats.samples import KLEINE_BINCKHORST, read_sample
    from tusp_gui.actions.new_site import open_map_or_paths

    window.furnish(otherwise or read_sample(KLEINE_BINCKHORST))
    if paths:
        open_map_or_paths(window.workspace, paths)
    QTimer.singleShot(100, window.workspace.kernel.start)  # after the first picture


def fill_frame(window: MainWindow, paths: Sequence[Path]) -> None:
    from tusp_gui.app.recovery import report_errors_in

    opener = window.findChild(FileOpener)
    _furnish(window, paths or (opener.early_paths if opener else []), None)
    report_errors_in(window.workspace)


def open_window(paths: Sequence[Path], otherwise: "Project | None" = None) -> MainWindow:
    """In an application that runs already. Without files that can be opened it shows `otherwise`, or the sample."""
    window = _new_frame(paths)
    window.show()
    _furnish(window, paths, otherwise)
    return window


def run_until_closed(window: MainWindow) -> int:
    from tusp_gui.app.recovery import offer_recovery

    if not window.isVisible():  # it was closed while it was still bare
        window.workspace.shut_down()
        return 0
    QTimer.singleShot(150, lambda: offer_recovery(window.workspace))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is recovered at the next start
    return QApplication.exec()
