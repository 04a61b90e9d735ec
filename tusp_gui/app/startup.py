"""Sets up the Qt application and its window."""

import logging
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from tusp_core.formats.samples import KLEINE_BINCKHORST, read_sample, resource_path
from tusp_gui.actions.view_menu import theme_choice
from tusp_gui.app.main_window import APPLICATION_NAME, MainWindow
from tusp_gui.widgets.theme import apply_theme
from tusp_gui.workspace.storage import log_path

# Python's default of 5 ms would be paid for every call from Qt into Python while another thread is busy.
_SWITCH_INTERVAL = 0.0005


def style_application(application: QApplication) -> None:
    application.setApplicationName(APPLICATION_NAME)
    application.setDesktopFileName("tusp")
    application.setWindowIcon(QIcon(str(resource_path("icons", "tusp.svg"))))
    application.setStyle("Fusion")
    apply_theme(theme_choice())
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(theme_choice()))
    sys.setswitchinterval(_SWITCH_INTERVAL)


def report_errors_in(window: MainWindow) -> None:
    """An unexpected error goes to the log, and the planner is offered to save."""
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=2**20, backupCount=1, encoding="utf-8", delay=True)
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s", force=True)

    def report(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        logging.error("unexpected error", exc_info=(kind, error, traceback))
        window.files.autosave.write()
        words = (
            f"Something went wrong ({error!r}). Your work is intact; save it and restart. Details are in {log_path()}."
        )
        window.files.offer_to_save(words)

    sys.excepthook = report


class FileOpener(QObject):
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._files = window.files

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QFileOpenEvent) and self._files.open_paths([Path(event.file())])


def open_window(paths: Sequence[Path]) -> MainWindow:
    window = MainWindow(read_sample(KLEINE_BINCKHORST))
    if paths:
        window.files.open_paths(paths)
    window.show()
    QTimer.singleShot(100, window.workspace.kernel.start)  # after the first paint
    return window


def run(paths: Sequence[Path]) -> int:
    application = QApplication(sys.argv[:1])
    style_application(application)
    window = open_window(paths)
    report_errors_in(window)
    if sys.platform == "darwin":
        application.installEventFilter(FileOpener(window))
    QTimer.singleShot(150, window.files.offer_recovery)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is recovered at the next start
    return application.exec()
