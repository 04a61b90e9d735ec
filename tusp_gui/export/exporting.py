"""Exports from the window, in the background."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressDialog

from tusp_core.formats.files import write_bytes
from tusp_core.formats.handover import Framing, View
from tusp_core.formats.times import parse_clock
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.dialogs.files import ask_to_write
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.export.rendering import render
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.messages import Messages, Offer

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
    def __init__(self, workspace: Workspace, path: Path, framing: Framing) -> None:
        super().__init__(workspace)
        self._messages = workspace.messages
        self._files = workspace.files
        self._path = path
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

        self._job = Job(work, self)
        self._progress = QProgressDialog("Exporting…", "Stop", 0, 100, window_of(workspace))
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

    def _save(self, content: bytes) -> None:
        if self._files.write(self._path, lambda path: write_bytes(path, content)):
            text = "Open it to print" if self._path.suffix.lower() == ".pdf" else "Open it"
            self._messages.inform(f"Saved {self._path.name}.", Offer(text, partial(_open, self._path, self._messages)))

    @Slot()
    def _finish(self) -> None:
        self._job.wait()
        if isinstance(self._job.result, bytes):
            self._save(self._job.result)
        elif self._job.error:
            self._messages.warn(f"Could not export {self._path.name}: {self._job.error}.")
        self._progress.reset()
        self._progress.deleteLater()
        self.deleteLater()


def _ask_span(workspace: Workspace) -> Framing | None:
    now = int(workspace.playhead.time) // 60 * 60
    form = Form(window_of(workspace), "Animation", "Which span? The time in which no train moves is left out.")
    start_field = form.text("&From", clock(now))
    end_field = form.text("&Until", clock(now + 3600))

    def read() -> Framing:
        start = parse_clock(start_field.text())
        end = parse_clock(end_field.text())
        require(start < end, "the end must come after the start; +1 is the next day")
        return Framing(View.YARD, start=start, end=end)

    return form.ask(read)


def start_export(workspace: Workspace, suffixes: Sequence[str], view: View) -> None:
    """Asks for a file with one of these extensions; the first is the usual one."""
    framing = _ask_span(workspace) if ".gif" in suffixes else Framing(view, at=int(workspace.playhead.time))
    if not framing:
        return
    kinds = ";;".join(f"{_KINDS[suffix]} (*{suffix})" for suffix in suffixes)
    path = ask_to_write(workspace, "Export", kinds, suffixes[0])
    if not path:
        return
    if path.suffix.lower() not in _KINDS:
        path = path.with_name(path.name + suffixes[0])
    _Export(workspace, path, framing)
