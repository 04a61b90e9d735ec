"""Gets the compiled solver ready while the window is already in use."""

import sys

from PySide6.QtCore import QObject, QProcess, QProcessEnvironment, Signal, Slot

from tusp_core.solver.search import load_kernel
from tusp_gui.system import COMPILE_FLAG
from tusp_gui.workspace.jobs import Job, loading_for_good


def _load(_: Job) -> None:
    with loading_for_good():
        load_kernel()
        # Imported here, and not during the first search, edit or click.
        import networkx  # noqa: F401
        import numpy.ma  # noqa: F401
        import shapely.ops  # noqa: F401

        import tusp_core.editing.editor
        import tusp_core.solver.running.period_searches  # noqa: F401


def _is_compiled(_: Job) -> bool:
    """Finding out loads a part of the compiler, and reads the whole cache."""
    from tusp_core.solver.kernel_cache import is_compiled

    return is_compiled()


class KernelLoader(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.ready = False
        self.failure: str | None = None
        self._cache_check = Job(_is_compiled, self)
        self._compiler = QProcess(self)
        self._loader = Job(_load, self)
        self._cache_check.finished.connect(self._compile_if_needed)
        self._compiler.finished.connect(self._start_loading)
        self._compiler.errorOccurred.connect(self._start_loading)
        self._loader.finished.connect(self._loaded)
        self._closing = False

    @property
    def why_not_ready(self) -> str | None:
        """Why a plan cannot be edited yet."""
        return None if self.ready else "Editing needs the solver, which is being prepared. Try again in a minute."

    @property
    def is_compiling(self) -> bool:
        return self._compiler.state() != QProcess.ProcessState.NotRunning

    @Slot()
    def start(self) -> None:
        if not self._closing:
            self._cache_check.start()

    @Slot()
    def _compile_if_needed(self) -> None:
        from tusp_core.solver.kernel_cache import CACHE_VARIABLE, cache_folder

        if self._closing or self._cache_check.result:
            self._start_loading()
            return
        # Compiling holds the GIL, so a child process fills the cache.
        environment = QProcessEnvironment.systemEnvironment()
        environment.insert(CACHE_VARIABLE, str(cache_folder().parent))
        self._compiler.setProcessEnvironment(environment)
        module = [] if getattr(sys, "frozen", False) else ["-m", "tusp_gui"]
        self._compiler.start(sys.executable, [*module, COMPILE_FLAG])
        self.changed.emit()

    @Slot()
    def _start_loading(self) -> None:
        if not self._closing:
            self._loader.start()
            self.changed.emit()

    @Slot()
    def _loaded(self) -> None:
        self.ready = self._loader.error is None
        self.failure = None if self.ready else str(self._loader.error)
        self.changed.emit()

    def shut_down(self) -> None:
        self._closing = True
        self._cache_check.wait()
        self._compiler.kill()
        self._compiler.waitForFinished()
        self._loader.wait()
