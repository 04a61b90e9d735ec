"""Sets up the Qt application and its window."""

import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from tusp_core.formats.samples import KLEINE_BINCKHORST, read_sample, resource_path
from tusp_core.model import Project
from tusp_gui.app.main_window import APPLICATION_NAME, MainWindow
from tusp_gui.app.recovery import offer_recovery, report_errors_in
from tusp_gui.dialogs.files import open_paths
from tusp_gui.widgets.theme import apply_theme
from tusp_gui.workspace.storage import stored_theme

# Python's default of 5 ms would be paid for every call from Qt into Python while another thread is busy.
_SWITCH_INTERVAL = 0.0005


def style_application(application: QApplication) -> None:
    application.setApplicationName(APPLICATION_NAME)
    application.setDesktopFileName("tusp")
    application.setWindowIcon(QIcon(str(resource_path("icons", "tusp.svg"))))
    application.setStyle("Fusion")
    apply_theme(stored_theme())
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(stored_theme()))
    sys.setswitchinterval(_SWITCH_INTERVAL)


class FileOpener(QObject):
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._workspace = window.workspace

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QFileOpenEvent) and open_paths(self._workspace, [Path(event.file())])


def open_window(paths: Sequence[Path], otherwise: Project | None = None) -> MainWindow:
    """On these files. Without them, or if they cannot be opened, it shows `otherwise` or else the sample."""
    window = MainWindow(otherwise or read_sample(KLEINE_BINCKHORST))
    if paths:
        open_paths(window.workspace, paths)
    window.show()
    QTimer.singleShot(100, window.workspace.kernel.start)  # after the first paint
    return window


def start_application(paths: Sequence[Path]) -> MainWindow:
    application = QApplication(sys.argv[:1])
    style_application(application)
    window = open_window(paths)
    report_errors_in(window.workspace)
    if sys.platform == "darwin":
        application.installEventFilter(FileOpener(window))
    return window


def run_until_closed(window: MainWindow) -> int:
    QTimer.singleShot(150, lambda: offer_recovery(window.workspace))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is recovered at the next start
    return QApplication.exec()
