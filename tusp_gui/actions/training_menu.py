from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from tusp_core.formats.project_file import read_project_name
from tusp_core.formats.samples import lesson_paths
from tusp_gui.training import lessons
from tusp_gui.widgets.basics import menu_text

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


def build(window: "MainWindow", menu: QMenu) -> None:
    workspace, add = window.workspace, partial(window.commands.add, menu)
    bundled = {read_project_name(path): path for path in lesson_paths()}
    following = dict(zip(bundled, list(bundled)[1:], strict=False))

    def open_lesson(name: str) -> None:
        document = workspace.document
        if document.path is None and document.project.name in bundled:
            document.undo_stack.setClean()  # a trainee's attempt is not work to be asked about
        window.files.open_bundled(bundled[name])
        window.charts.setCurrentWidget(window.gantt)

    def write_lesson() -> None:
        window.presentation.leave()
        window.charts.setCurrentWidget(window.lesson_editor)
        window.lesson_editor.begin()

    def has_solution() -> bool:
        lesson = workspace.document.project.lesson
        return lesson is not None and lesson.solution is not None

    add(
        "present",
        "&Presentation mode",
        "F11",
        "Full screen and large type, for a projector",
        window.presentation.toggle,
        checked=lambda: window.presentation.stage,
    )
    menu.addSeparator()
    for number, name in enumerate(bundled, start=1):
        add(
            f"lesson {number}",
            f"&{menu_text(name)}",
            f"Ctrl+L,{number}",
            "Open this lesson",
            partial(open_lesson, name),
        )
    menu.addSeparator()
    add(
        "start_over",
        "Start &over",
        "Ctrl+R",
        "Bring back the lesson's faulty plan",
        partial(lessons.start_over, workspace),
        when=lambda: workspace.document.project.lesson,
    )
    add(
        "solution",
        "Show a &solution",
        "Ctrl+Shift+R",
        "Play a plan that mends the fault",
        partial(lessons.show_solution, workspace),
        when=has_solution,
    )
    add(
        "next_lesson",
        "&Next lesson",
        "Ctrl+L,N",
        "Open the lesson after this one",
        lambda: open_lesson(following[workspace.document.project.name]),
        when=lambda: workspace.document.project.name in following,
    )
    menu.addSeparator()
    add(
        "write_lesson",
        "&Write a lesson",
        "Ctrl+L,W",
        "Make a lesson of this plan, or edit this lesson",
        write_lesson,
        when=lambda: workspace.snapshot.has_plan,
    )
