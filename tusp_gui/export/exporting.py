"""Exports from the window, in the background."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QComboBox

from tusp_core.formats.files import write_bytes
from tusp_core.formats.handover import Framing, PackPart, View
from tusp_core.formats.handover.options import parse_size
from tusp_core.formats.times import parse_clock
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.dialogs.files import ask_to_write
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.export.background import InBackground
from tusp_gui.export.choices import stored_choices
from tusp_gui.export.rendering import render
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.snapshot import Snapshot

_AS_NEEDED = "As it needs"
_KINDS = {
    ".pdf": "PDF document",
    ".xlsx": "Excel workbook",
    ".csv": "CSV table",
    ".png": "PNG picture",
    ".svg": "SVG picture",
    ".gif": "Animated GIF",
}


def _open(path: Path, messages: Messages) -> None:
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
        messages.warn(f"No program on this computer opens {path}.")


def _save(workspace: Workspace, path: Path, content: bytes) -> None:
    if workspace.files.write(path, lambda path: write_bytes(path, content)):
        workspace.messages.inform(f"Saved {path.name}.", Offer("Open it", partial(_open, path, workspace.messages)))


def save_as(workspace: Workspace, snapshot: Snapshot, suffixes: Sequence[str], framing: Framing) -> None:
    """Asks for a file with one of these extensions; the first is the usual one."""
    kinds = ";;".join(f"{_KINDS[suffix]} (*{suffix})" for suffix in suffixes)
    path = ask_to_write(workspace, "Export", kinds, suffixes[0])
    if not path:
        return
    if path.suffix.lower() not in _KINDS:
        path = path.with_name(path.name + suffixes[0])
    work = partial(render, snapshot, path.suffix.lower(), framing)
    InBackground(workspace, "Exporting", f"Could not export {path.name}", work, partial(_save, workspace, path))


def _size_field(form: Form) -> Callable[[], tuple[int, int] | None]:
    """Adds the field, and gives the function that reads it."""
    box = form.field("&Size in pixels", QComboBox(editable=True))
    box.addItems([_AS_NEEDED, "1280x720", "1920x1080", "1600x1200", "3840x2160"])
    return lambda: None if box.currentText() == _AS_NEEDED else parse_size(box.currentText())


def _ask_size(workspace: Workspace, view: View) -> Framing | None:
    form = Form(window_of(workspace), "Picture", "Pick a size, or type one. The yard comes with its caption.")
    size = _size_field(form)
    return form.ask(
        lambda: Framing(view, at=int(workspace.playhead.time), size=size(), shows=workspace.display.showing)
    )


def _ask_span(workspace: Workspace) -> Framing | None:
    now = int(workspace.playhead.time) // 60 * 60
    form = Form(window_of(workspace), "Animation", "Which span? The time in which no train moves is left out.")
    start_field = form.text("&From", clock(now))
    end_field = form.text("&Until", clock(now + 3600))
    size = _size_field(form)

    def read() -> Framing:
        start = parse_clock(start_field.text())
        end = parse_clock(end_field.text())
        require(start < end, "the end must come after the start; +1 is the next day")
        return Framing(View.YARD, start=start, end=end, size=size(), shows=workspace.display.showing)

    return form.ask(read)


def start_export(workspace: Workspace, suffixes: Sequence[str], view: View) -> None:
    """The pack is saved whole, on the paper that was last chosen. A picture shows the playhead's moment."""
    framing: Framing | None
    if ".gif" in suffixes:
        framing = _ask_span(workspace)
    elif ".png" in suffixes:
        framing = _ask_size(workspace, view)
    else:
        framing = replace(stored_choices(), parts=frozenset(PackPart))
    if framing:
        save_as(workspace, replace(workspace.snapshot, before=None), suffixes, framing)
