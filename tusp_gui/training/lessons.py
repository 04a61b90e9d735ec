"""What a trainee does in a lesson."""

from dataclasses import replace

from tusp_core.model import Plan
from tusp_gui.workspace import Workspace


def _go_to(workspace: Workspace, verb: str, plan: Plan, *, compare: bool) -> None:
    workspace.solving.cancel()
    workspace.document.edit(verb, replace(workspace.document.project, plan=plan, pins=()), compare=compare)
    workspace.messages.cleared.emit()
    workspace.playback.pause()
    workspace.attention.start_over()


def start_over(workspace: Workspace) -> None:
    if lesson := workspace.document.project.lesson:
        _go_to(workspace, "Start the lesson over", lesson.exercise, compare=False)


def show_solution(workspace: Workspace) -> None:
    if (lesson := workspace.document.project.lesson) and lesson.solution:
        _go_to(workspace, "Show a solution", lesson.solution, compare=True)
        workspace.playback.play()
