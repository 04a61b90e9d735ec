"""Lessons and the presentation mode."""

from functools import partial

from tusp_gui.actions import conditions
from tusp_gui.actions.command import SEPARATOR, Command, ListMenu, Menu
from tusp_gui.training import lessons
from tusp_gui.widgets.basics import menu_text
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode


def _open_next_lesson(workspace: Workspace) -> None:
    if name := lessons.next_lesson(workspace):
        lessons.open_bundled(workspace, name)


def _write_lesson(workspace: Workspace) -> None:
    workspace.display.leave(Mode.PRESENTATION)
    workspace.display.show_panel("lesson", focus=False)
    lessons.begin_writing(workspace)


def _own_lessons() -> list[Command]:
    return [
        Command(str(path), menu_text(title), "", str(path), partial(lessons.open_own, path=path))
        for title, path in lessons.own()
    ]


_LESSONS = [
    Command(
        f"lesson {number}",
        f"&{menu_text(name)}" if number < 10 else f"{name[0]}&{menu_text(name[1:])}",
        f"Ctrl+L,{number % 10}",
        "Open this lesson",
        partial(lessons.open_bundled, name=name),
    )
    for number, name in enumerate(lessons.bundled(), start=1)
]
MENU = Menu(
    "&Training",
    [
        Command(
            "present",
            "&Presentation mode",
            "F11",
            "Full screen and large type, for a projector",
            lambda workspace: workspace.display.toggle_mode(Mode.PRESENTATION),
            checked=lambda workspace: workspace.display.mode is Mode.PRESENTATION,
        ),
        SEPARATOR,
        *_LESSONS,
        ListMenu("&Your lessons", _own_lessons, "None yet: those that you save or open are listed here"),
        SEPARATOR,
        Command(
            "hint",
            "&Hint",
            "Ctrl+L,H",
            "Give the next hint",
            lambda workspace: workspace.coach.give_hint(),
            enabled=lambda workspace: workspace.coach.has_another_hint,
        ),
        Command(
            "start_over",
            "Start &over",
            "Ctrl+R",
            "Bring back the lesson's faulty plan, with its timetable and site",
            lessons.start_over,
            enabled=lambda workspace: workspace.document.project.lesson,
        ),
        Command(
            "solution",
            "Show a &solution",
            "Ctrl+Shift+R",
            "Play a plan that mends the fault",
            lessons.show_solution,
            enabled=lessons.has_solution,
        ),
        Command(
            "next_lesson",
            "&Next lesson",
            "Ctrl+L,N",
            "Open the lesson after this one",
            _open_next_lesson,
            enabled=lessons.next_lesson,
        ),
        SEPARATOR,
        Command(
            "write_lesson",
            "&Write a lesson",
            "Ctrl+L,W",
            "Make a lesson of this plan, or edit this lesson",
            _write_lesson,
            enabled=conditions.has_plan,
            in_yard_editor=False,
        ),
    ],
)
