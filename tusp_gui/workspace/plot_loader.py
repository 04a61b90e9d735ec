"""Gets pyqtgraph ready without stalling the window. Imported in one go, it takes a third of a second."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from tusp_gui.workspace.jobs import Job, loading_for_good

_QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtSvg", "QtTest", "QtOpenGL", "QtOpenGLWidgets")
_CLASSES_AT_A_TIME = 10


def _wake_qt_classes() -> Iterator[bool]:
    """PySide makes a class when it is first named, and pyqtgraph names them all. Only the window's thread may."""
    for module_name in _QT_MODULES:
        with suppress(ImportError):  # pyqtgraph does without the last few
            module = import_module(f"PySide6.{module_name}")
            for number, name in enumerate(dir(module)):
                getattr(module, name, None)
                if number % _CLASSES_AT_A_TIME == 0:
                    yield True


def _import_pyqtgraph(_: Job) -> None:
    with loading_for_good():
        import_module("pyqtgraph")


class PlotLoader(QObject):
    loaded = Signal()

    def __init__(self, workspace: QObject) -> None:
        super().__init__(workspace)
        self.is_ready = "pyqtgraph" in sys.modules
        self._has_started = self.is_ready
        self._steps = _wake_qt_classes()
        self._timer = QTimer(self, interval=1)
        self._timer.timeout.connect(self._take_step)
        self._import = Job(_import_pyqtgraph, self)
        self._import.finished.connect(self._announce)

    @Slot()
    def start(self) -> None:
        if not self._has_started:
            self._has_started = True
            self._timer.start()

    def shut_down(self) -> None:
        self._has_started = True
        self._timer.stop()

    @Slot()
    def _take_step(self) -> None:
        if not next(self._steps, False):
            self._timer.stop()
            self._import.start()

    @Slot()
    def _announce(self) -> None:
        self.is_ready = True
        self.loaded.emit()
