"""Work that runs beside the window. Every thread that the window starts is a `Job`."""

import gc
import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QThread, Signal, Slot

from tusp_core.check import ImpossibleError
from tusp_core.model import InputError

_NICENESS = 10  # the window comes first when a search fills every core
# macOS would give 512 KB, which deep Python and the compiler outgrow. This is what Python gives its own threads there.
STACK_BYTES = 16 * 2**20


@contextmanager
def loading_for_good() -> Iterator[None]:
    """Collecting garbage among a library's objects stalls the window from any thread. This keeps them out of sight."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


class Job(QThread):
    """Runs `work(job)`. Afterwards it holds a `result` or an `error`. Stop it before it is destroyed."""

    progressed = Signal(object)

    def __init__(self, work: Callable[["Job"], object], parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(STACK_BYTES)
        self._work = work
        self.result: object = None
        self.error: Exception | None = None

    def run(self) -> None:
        if sys.platform == "linux":  # where Qt's priorities do nothing, and this holds for one thread and its own
            os.nice(_NICENESS)
        try:
            self.result = self._work(self)
        except (InputError, ImpossibleError) as error:
            self.error = error
        except Exception as error:
            logging.exception("background work failed")
            self.error = error

    def stop(self) -> None:
        self.requestInterruption()
        self.wait()


class Inquiry(QObject):
    """Looks for an answer in the background. A new question, or `cancel`, drops the one before."""

    progressed = Signal(object)  # a part of the answer
    answered = Signal(object)  # None if the work failed

    def __init__(self, workspace: QObject) -> None:
        """As a child of the workspace, its jobs are stopped when the window closes."""
        super().__init__(workspace)
        self._job: Job | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def ask(self, work: Callable[[Job], object]) -> None:
        self.cancel()
        self._job = Job(work, self)
        self._job.progressed.connect(self._pass_on)
        self._job.finished.connect(self._deliver)
        self._job.finished.connect(self._job.deleteLater)
        self._job.start()

    def cancel(self) -> None:
        if self._job:
            self._job.requestInterruption()
        self._job = None

    @Slot(object)
    def _pass_on(self, news: object) -> None:
        if self._job and self.sender() is self._job:
            self.progressed.emit(news)

    @Slot()
    def _deliver(self) -> None:
        job = self._job
        if job and self.sender() is job:
            self._job = None
            self.answered.emit(job.result)
