"""The lessons that come with the program, and what a trainee or a trainer does with a lesson."""

from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from tusp_core.formats.project_file import read_project_name
from tusp_core.formats.samples import lesson_paths
from tusp_core.model import InputError, Lesson
from tusp_gui.dialogs import files
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.coach import own_lessons


@cache
def bundled() -> dict[str, Path]:
    """By name, in their order."""
    return {read_project_name(path): path for path in lesson_paths()}


def _title_of(path: Path) -> str:
    try:
        name = read_project_name(path)
    except InputError:
        return path.name  # opening it will say what is wrong
    return name if name == path.stem else f"{name} ({path.name})"


def own() -> list[tuple[str, Path]]:
    """The trainer's lessons, in the order of their titles."""
    return sorted((_title_of(path), path) for path in own_lessons())


def _forget_attempt(workspace: Workspace) -> None:
    """A trainee's attempt at a lesson that comes with the program is not work to be asked about."""
    document = workspace.document
    if document.path is None and document.is_exercise and document.project.name in bundled():
        workspace.solving.cancel()
        document.undo_stack.setClean()


def open_bundled(workspace: Workspace, name: str) -> None:
    _forget_attempt(workspace)
    if files.open_bundled(workspace, bundled()[name]):
        workspace.display.show_panel("tracks", focus=False)


def open_own(workspace: Workspace, path: Path) -> None:
    _forget_attempt(workspace)
    if files.open_paths(workspace, [path]):
        workspace.display.show_panel("tracks", focus=False)


def next_lesson(workspace: Workspace) -> str | None:
    following = dict(pairwise(bundled()))
    return following.get(workspace.document.project.name)


def has_solution(workspace: Workspace) -> bool:
    lesson = workspace.document.project.lesson
    return lesson is not None and lesson.solution is not None


def start_over(workspace: Workspace) -> None:
    workspace.solving.cancel()
    workspace.coach.start_over()


def show_solution(workspace: Workspace) -> None:
    workspace.solving.cancel()
    workspace.coach.show_solution()


def store(workspace: Workspace, verb: str, lesson: Lesson | None, **project_changes: Any) -> None:
    workspace.document.is_being_written = True
    with workspace.solving.paused():
        workspace.document.edit(verb, replace(workspace.document.project, lesson=lesson, **project_changes))


def begin_writing(workspace: Workspace) -> None:
    """Make a lesson of the plan, unless it is one already."""
    snapshot = workspace.snapshot
    workspace.document.is_being_written = True
    if snapshot.has_plan and not snapshot.project.lesson:
        plan = snapshot.report.plan
        solution = plan if snapshot.report.valid else None
        store(workspace, "Begin a lesson", Lesson("Mend the plan.", plan, solution))
    workspace.display.lesson_title_requested.emit()
