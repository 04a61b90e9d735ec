from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from tusp_core.analysis.summary import scenario_figures
from tusp_core.check import diagnose
from tusp_core.model import InputError
from tusp_gui.capacity.window import CapacityWindow
from tusp_gui.editors.rules_form import ask_rules
from tusp_gui.editors.timetable_dialog import edit_timetable
from tusp_gui.editors.yard_editor import YardEditor
from tusp_gui.workspace.selection import Selection

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


def _switch_yard_editor(window: "MainWindow") -> None:
    if window.yard_editor:
        window.leave_stage()
        return
    window.presentation.leave()
    window.workspace.playback.pause()
    window.workspace.attention.select(Selection())
    editor = YardEditor(window.workspace, window.commands["edit_yard"].trigger)
    window.take_stage(editor)
    editor.canvas.setFocus()


def _edit_rules(window: "MainWindow") -> None:
    scenario = window.workspace.document.project.scenario
    if rules := ask_rules(window, scenario):
        window.workspace.plan_editing.change_scenario(
            "Change the site rules", replace(scenario, rules=rules), refit=True
        )


def _diagnose(window: "MainWindow") -> None:
    project, messages = window.workspace.document.project, window.workspace.messages
    if reasons := diagnose(project.scenario, project.pins):
        messages.warn(" ".join(["This day cannot be planned.", *reasons]))
    else:
        messages.inform(f"Nothing is provably wrong with this day: {scenario_figures(project.scenario)}.")


def _study_capacity(window: "MainWindow") -> None:
    try:
        study = window.findChild(CapacityWindow) or CapacityWindow(window.workspace, window.files, window)
    except InputError as error:
        window.workspace.messages.warn(f"{error}.")
        return
    study.show()
    study.activateWindow()


def build(window: "MainWindow", menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add(
        "edit_yard",
        "Edit the &yard",
        "F2",
        "Draw tracks and switches, and place facilities",
        partial(_switch_yard_editor, window),
        checked=lambda: window.yard_editor,
    )
    add(
        "edit_timetable",
        "Edit the &timetable and fleet…",
        "F3",
        "Trains, tasks, fixed matches, types and closures",
        partial(edit_timetable, window.workspace, window),
    )
    add("edit_rules", "Site &rules…", "F4", "Drivers, routing, overtime and quiet hours", partial(_edit_rules, window))
    menu.addSeparator()
    add("diagnose", "&Diagnose the day", "Ctrl+D", "Look for proof that no plan can exist", partial(_diagnose, window))
    tip = "How many trains can this site handle?"
    add("capacity", "&Capacity study…", "Shift+F4", tip, partial(_study_capacity, window))
