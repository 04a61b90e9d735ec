"""Choosing files, and opening and saving the project without losing work."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from tusp_core.formats.project_file import SUFFIX, read_project
from tusp_core.model import InputError, Project
from tusp_gui.dialogs.questions import ask, window_of
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Offer
from tusp_gui.workspace.naming import name_after_file

if TYPE_CHECKING:
    from tusp_core.formats.inputs import Inputs

PROJECTS = f"Shunting projects (*{SUFFIX})"


def ask_to_open(workspace: Workspace, title: str, kinds: str) -> Path | None:
    folder = str(workspace.files.folder)
    name, _ = QFileDialog.getOpenFileName(window_of(workspace), title, folder, f"{kinds};;All files (*)")
    if not name:
        return None
    workspace.files.folder = Path(name).parent
    return Path(name)


def _suffix_of(kind: str) -> str:
    """Of a kind of file such as "CSV table (*.csv)"."""
    return kind.rpartition("*")[2].rstrip(")")


def ask_to_write(workspace: Workspace, title: str, kinds: str, suffix: str, ending: str = "") -> Path | None:
    """The name that is suggested is the project's, with this ending."""
    document = workspace.document
    stem = document.path.stem if document.path else document.project.name.replace("/", "-")
    has_choice = ";;" in kinds
    dialog = QFileDialog(window_of(workspace), title, str(workspace.files.folder), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(_suffix_of(kind)))
    dialog.selectFile(stem + ending if has_choice else stem + ending + suffix)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        workspace.files.folder = path.parent
    return path


def _save_elsewhere(workspace: Workspace) -> Offer:
    return Offer("Save as…", partial(save_as, workspace))


def save(workspace: Workspace) -> bool:
    if path := workspace.document.path:
        return workspace.files.save_project(path, _save_elsewhere(workspace))
    return save_as(workspace)


def save_as(workspace: Workspace) -> bool:
    if path := ask_to_write(workspace, "Save the project", PROJECTS, SUFFIX):
        name_after_file(workspace.document, path)
        return workspace.files.save_project(path, _save_elsewhere(workspace))
    return False


def offer_to_save(workspace: Workspace, warning: str) -> None:
    """Under another name, since after an unexpected error the last saved file is worth keeping."""
    workspace.messages.warn(warning, _save_elsewhere(workspace))


def may_discard(workspace: Workspace) -> bool:
    """Ask about unsaved work, of which a running search's best plan is a part."""
    workspace.solving.finish()
    if not workspace.document.is_modified:
        return True
    question = f"Save the changes to {workspace.document.project.name}?"
    answer = ask(window_of(workspace), "Unsaved changes", question, ["&Save", "&Don't save", "Cancel"])
    if answer == "&Save":
        return save(workspace)
    return answer != "Cancel"


def _open(workspace: Workspace, read: Callable[[], "Inputs"]) -> bool:
    try:
        inputs = read()
        if not may_discard(workspace):
            return False
        opened = inputs.project_path
        saved = workspace.document.path
        if opened and saved and opened.resolve() == saved.resolve():
            inputs = read()  # the question may have led to saving this very file
    except InputError as error:
        workspace.messages.warn(f"Could not open {error}")
        return False
    workspace.files.show(inputs.project, inputs.project_path, inputs.notes)
    return True


def open_paths(workspace: Workspace, paths: Sequence[Path]) -> bool:
    from tusp_core.formats.inputs import open_inputs

    return _open(workspace, lambda: open_inputs(paths))


def open_unsaved(workspace: Workspace, make: Callable[[], Project]) -> bool:
    """A project that has no file of its own yet."""
    from tusp_core.formats.inputs import Inputs

    return _open(workspace, lambda: Inputs(make(), None))


def open_bundled(workspace: Workspace, path: Path) -> bool:
    """It does not keep its path, so that saving never writes into the installation."""
    return open_unsaved(workspace, lambda: read_project(path))
