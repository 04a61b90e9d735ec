"""Makes edits of the yard. Each is one undo step, and one that is refused says why."""

from collections.abc import Callable

from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.sketch import Sketch
from tusp_core.geometry.buildings import buildings
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import Drawing, InputError, Project
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Offer

Edited = tuple[Project, list[str]]  # with notes on what had to go


def sketched(project: Project, drawing: Drawing, edit: Callable[[Sketch], object]) -> Edited:
    sketch = Sketch(project.scenario, drawing)
    edit(sketch)
    return with_scenario(project, *sketch.build())


def change_yard(
    workspace: Workspace, verb: str, edit: Callable[[Project, Drawing], Edited], *, refit: bool = False
) -> bool:
    """With `refit`, a plan that the edit has upset gets new routes and times."""
    workspace.solving.finish()
    document = workspace.document
    conflicts_before = len(document.snapshot.conflicts)
    try:
        project, notes = edit(document.project, document.snapshot.lines.drawing)
    except InputError as refusal:
        reason = str(refusal)
        workspace.messages.warn(reason if reason.endswith(".") else f"That cannot be done, because then {reason}.")
        return False
    workspace.messages.clear()
    if project == document.project:
        return True
    document.undo_stack.beginMacro(verb)
    try:
        document.edit(verb, project, compare=True)
        if refit and project.plan and len(document.snapshot.conflicts) > conflicts_before:
            workspace.day_editing.change_scenario(verb, project.scenario, refit=True)
    finally:
        document.undo_stack.endMacro()
    if notes:
        workspace.messages.warn(" ".join(notes))
    return True


def redraw(workspace: Workspace, *, keep_order: bool) -> None:
    def edit(project: Project, drawing: Drawing) -> Edited:
        return with_scenario(
            project, project.scenario, draw_schematic(project.scenario.yard, drawing if keep_order else None)
        )

    change_yard(workspace, "Draw the yard automatically", edit)
    workspace.display.fit_requested.emit()


def offer_room_for_buildings(workspace: Workspace) -> None:
    """Between two tracks that lie close together, a facility is too narrow for its name."""
    if cramped := next((each for each in buildings(workspace.snapshot.lines) if each.is_cramped), None):
        offer = Offer("Make room", lambda: redraw(workspace, keep_order=True))
        workspace.messages.warn(f"The drawing has no room for {cramped.name} beside track {cramped.track}.", offer)
