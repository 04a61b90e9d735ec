"""Long work for an export, with a progress bar that can stop it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QProgressDialog

from tusp_gui.dialogs.questions import window_of
from tusp_gui.export.pictures import Pace
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Job

_Result = TypeVar("_Result")


class _StoppedError(Exception):
    pass


class InBackground(QObject, Generic[_Result]):
    """Starts at once. `deliver` gets the result in the window's thread, unless the work fails or is stopped."""

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        failure: str,
        work: Callable[[Pace], _Result],
        deliver: Callable[[_Result], object],
    ) -> None:
        super().__init__(workspace)
        self._messages = workspace.messages
        self._failure = failure
        self._deliver = deliver
        self._results: list[_Result] = []
        self._work = work
        self._job = Job(self._run, self)
        self._progress = QProgressDialog(f"{title}…", "Stop", 0, 100, window_of(workspace))
        self._progress.setWindowTitle(title)
        self._progress.setMinimumDuration(700)
        self._progress.canceled.connect(self._stop)
        self._job.progressed.connect(self._advance)
        self._job.finished.connect(self._finish)
        self._job.start()

    def _run(self, job: Job) -> None:
        def pace(share: float) -> None:
            if job.isInterruptionRequested():
                raise _StoppedError
            job.progressed.emit(round(99 * share))

        with suppress(_StoppedError):
            self._results.append(self._work(pace))

    @Slot()
    def _stop(self) -> None:
        self._job.requestInterruption()

    @Slot(object)
    def _advance(self, percent: int) -> None:
        self._progress.setValue(percent)

    @Slot()
    def _finish(self) -> None:
        self._job.wait()
        if self._results:
            self._deliver(self._results[0])
        elif self._job.error:
            self._messages.warn(f"{self._failure}: {self._job.error}.")
        self._progress.reset()
        self._progress.deleteLater()
        self.deleteLater()
