"""Writing files, and showing what was read. A failure changes nothing, and says what went wrong."""

import errno
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tusp_core.analysis.notes import grouped
from tusp_core.formats.project_file import write_project
from tusp_core.model import InputError, Project
from tusp_core.model.words import counted
from tusp_gui.workspace.autosave import Autosave
from tusp_gui.workspace.diagnosis import Diagnosis
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.solving import Solving
from tusp_gui.workspace.storage import recent_files, remember_file


def _why_not_written(path: Path, error: OSError) -> str:
    # Path.exists raises in a folder that may not be entered.
    kept = " The file that was there is unchanged." if os.path.exists(path) else ""  # noqa: PTH110
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    advice = "Free some space, or choose another folder." if is_full else "Choose another name or folder."
    return f"Could not save {path}: {error.strerror or error}.{kept} {advice}"


class Files:
    def __init__(
        self, document: Document, solving: Solving, diagnosis: Diagnosis, autosave: Autosave, messages: Messages
    ) -> None:
        self._document = document
        self._solving = solving
        self._diagnosis = diagnosis
        self._autosave = autosave
        self._messages = messages
        recent = recent_files()
        self.folder = recent[0].parent if recent else Path.home()  # where the next file dialog opens

    def show(self, project: Project, path: Path | None, notes: tuple[str, ...] = ()) -> None:
        """Replace the open project, whether or not it was saved."""
        self._messages.clear()
        self._document.open(project, path, notes=notes)
        if path:
            remember_file(path)
        snapshot = self._document.snapshot
        if snapshot.findings and (snapshot.conflicts or not snapshot.has_plan):
            self._diagnosis.announce()
        elif notes:
            self._messages.inform(f"Opened, with {counted(len(grouped(notes)), 'note')} in the Conflicts panel.")

    def write(self, path: Path, write: Callable[[Path], None], way_out: Offer | None = None) -> bool:
        try:
            write(path)
        except InputError as error:
            self._messages.warn(f"Could not save {path.name}: {error}.")
            return False
        except OSError as error:
            self._messages.warn(_why_not_written(path, error), way_out)
            return False
        self._messages.inform(f"Saved {path.name}.")
        return True

    def save_project(self, path: Path, way_out: Offer) -> bool:
        with self._solving.paused():
            self._autosave.catch_up()  # a save can hang on a network drive, and then be killed
            saved = self.write(path, partial(write_project, self._document.project), way_out)
            if saved:
                self._document.mark_saved(path)
                remember_file(path)
        return saved
