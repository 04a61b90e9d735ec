"""Starts a project for a new site, and goes to the yard editor with it."""

from pathlib import Path

from tusp_core.formats.new_site import blank_site
from tusp_core.formats.osm.extract import read_extract
from tusp_core.formats.osm.rails import Rails
from tusp_core.model import InputError, Project
from tusp_gui.dialogs.files import may_discard
from tusp_gui.dialogs.questions import window_of
from tusp_gui.editors.yard.fan_form import FanForm
from tusp_gui.editors.yard.map_dialog import MapDialog
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode


def _edit(
    workspace: Workspace, project: Project, advice: str, notes: tuple[str, ...] = (), *, is_work: bool = True
) -> None:
    """`is_work` says that closing it unsaved would lose something."""
    workspace.display.leave(workspace.display.mode)
    workspace.files.show(project, None, notes)
    if is_work:
        workspace.document.undo_stack.resetClean()
    workspace.display.toggle_mode(Mode.YARD_EDITOR)
    workspace.messages.inform(advice)


def start_blank(workspace: Workspace) -> None:
    if may_discard(workspace):
        advice = (
            "This is the track on which trains come in. Use Add roads for a whole fan, or draw with the Track tool."
        )
        _edit(workspace, blank_site(), advice, is_work=False)


def start_with_fan(workspace: Workspace) -> None:
    if not may_discard(workspace):
        return
    blank = blank_site()
    assert blank.drawing
    form = FanForm(window_of(workspace), blank, blank.drawing, None, is_new=True)
    if edited := form.ask(form.read):
        _edit(workspace, edited[0], "Add the other tracks and the facilities, press Done, and import a timetable.")


def start_from_map(workspace: Workspace, path: Path) -> None:
    try:
        rails = Rails(read_extract(path))
    except InputError as error:
        workspace.messages.warn(f"Could not open {error}.")
        return
    if may_discard(workspace) and (answer := MapDialog(workspace, rails, path).ask()):
        project, guesses = answer
        _edit(workspace, project, "Add the facilities. The guesses stay listed in the Conflicts panel.", guesses)
