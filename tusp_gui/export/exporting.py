"""Exports from the window, in the background."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressDialog, QWidget

from tusp_core.formats.files import write_bytes
from tusp_core.formats.handover import Framing, View
from tusp_core.formats.times import parse_clock
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.dialogs.files import Files
from tusp_gui.dialogs.questions import Form
from tusp_gui.export.rendering import render
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.messages import Messages

_KINDS = {
    ".pdf": "PDF document",
    ".xlsx": "Excel workbook",
    ".csv": "CSV table",
    ".png": "PNG picture",
    ".svg": "SVG picture",
    ".gif": "Animated GIF",
}


class _StoppedError(Exception):
    pass


def _open(path: Path, messages: Messages) -> None:
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
        messages.warn(f"No program on this computer opens {path}.")


class _Export(QObject):
    def __init__(self, workspace: Workspace, files: Files, window: QWidget, path: Path, framing: Framing) -> None:
        super().__init__(workspace)
        self._messages, self._files, self._path = workspace.messages, files, path
        snapshot = replace(workspace.snapshot, before=None)

        def work(job: Job) -> bytes | None:
            def pace(share: float) -> None:
                if job.isInterruptionRequested():
                    raise _StoppedError
                job.progressed.emit(round(99 * share))

            try:
                return render(snapshot, path.suffix.lower(), framing, pace)
            except _StoppedError:
                return None

        self._job, self._progress = Job(work, self), QProgressDialog("Exporting…", "Stop", 0, 100, window)
        self._progress.setWindowTitle("Export")
        self._progress.setMinimumDuration(700)
        self._progress.canceled.connect(self._stop)
        self._job.progressed.connect(self._advance)
        self._job.finished.connect(self._finish)
        self._job.start()

    @Slot()
    def _stop(self) -> None:
        self._job.requestInterruption()

    @Slot(object)
    def _advance(self, percent: int) -> None:
        self._progress.setValue(percent)

    @Slot()
    def _finish(self) -> None:
        self._job.wait()
        if isinstance(content := self._job.result, bytes):
            if self._files.write(self._path, lambda path: write_bytes(path, content)):
                offer = "Open it to print" if self._path.suffix.lower() == ".pdf" else "Open it"
                self._messages.inform(f"Saved {self._path.name}.", (offer, partial(_open, self._path, self._messages)))
        elif self._job.error:
            self._messages.warn(f"Could not export {self._path.name}: {self._job.error}.")
        self._progress.reset()
        self._progress.deleteLater()
        self.deleteLater()


class Exporting:
    def __init__(self, workspace: Workspace, files: Files, window: QWidget) -> None:
        self._workspace, self._files, self._window = workspace, files, window

    def _ask_span(self) -> Framing | None:
        now = int(self._workspace.attention.time) // 60 * 60
        form = Form(self._window, "Animation", "Which span? The time in which no train moves is left out.")
        start, end = form.text("&From", clock(now)), form.text("&Until", clock(now + 3600))

        def read() -> Framing:
            framing = Framing(View.YARD, start=parse_clock(start.text()), end=parse_clock(end.text()))
            require(
                parse_clock(start.text()) < parse_clock(end.text()),
                "the end must come after the start; +1 is the next day",
            )
            return framing

        return form.ask(read)

    def start(self, suffixes: Sequence[str], view: View) -> None:
        framing = self._ask_span() if ".gif" in suffixes else Framing(view, at=int(self._workspace.attention.time))
        kinds = ";;".join(f"{_KINDS[suffix]} (*{suffix})" for suffix in suffixes)
        if framing and (path := self._files.ask_to_write("Export", kinds, suffixes[0])):
            path = path if path.suffix.lower() in _KINDS else path.with_name(path.name + suffixes[0])
            _Export(self._workspace, self._files, self._window, path, framing)
