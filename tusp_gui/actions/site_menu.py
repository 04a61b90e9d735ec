"""Editing and studying the site: its yard, timetable and rules."""

from dataclasses import replace

from tusp_gui.actions import drivers_menu
from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.actions.new_site import YARD_TABLES
from tusp_gui.actions.project_commands import NAME_AND_DATE
from tusp_gui.dialogs.questions import window_of
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode


def _toggle_yard_editor(workspace: Workspace) -> None:
    workspace.playback.pause()
    workspace.selector.clear()  # a train selected out of sight would be what Del deletes
    workspace.display.toggle_mode(Mode.YARD_EDITOR)


def _edit_timetable(workspace: Workspace) -> None:
    from tusp_gui.editors.timetable_dialog import edit_timetable

    edit_timetable(workspace)


def _edit_rules(workspace: Workspace) -> None:
    from tusp_gui.editors.rules_form import ask_rules

    scenario = workspace.document.project.scenario
    if rules := ask_rules(window_of(workspace), scenario):
        workspace.day_editing.change_scenario("Change the site rules", replace(scenario, rules=rules), refit=True)


def _edit_prices(workspace: Workspace) -> None:
    from tusp_gui.editors.prices_dialog import edit_prices

    edit_prices(workspace)


def _diagnose(workspace: Workspace) -> None:
    workspace.diagnosis.announce()
    if findings := workspace.snapshot.findings:
        workspace.selector.pick_finding(findings[0])


def _study_capacity(workspace: Workspace) -> None:
    from tusp_gui.capacity.window import show_capacity_window

    show_capacity_window(workspace)


MENU = Menu(
    "&Site",
    [
        Command(
            "edit_yard",
            "Edit the &yard",
            "F2",
            "Draw tracks and switches, and place facilities",
            _toggle_yard_editor,
            checked=lambda workspace: workspace.display.mode is Mode.YARD_EDITOR,
        ),
        YARD_TABLES,
        Command(
            "edit_timetable",
            "Edit the &timetable and fleet…",
            "F3",
            "Trains, tasks, fixed matches, types and closures",
            _edit_timetable,
        ),
        NAME_AND_DATE,
        Command("edit_rules", "Site &rules…", "F4", "Drivers, routing, overtime and quiet hours", _edit_rules),
        Command(
            "edit_prices",
            "&Prices of concessions…",
            "Shift+F3",
            "What may be given up, and at which price",
            _edit_prices,
        ),
        SEPARATOR,
        *drivers_menu.COMMANDS,
        SEPARATOR,
        Command(
            "diagnose", "&Diagnose the day", "Ctrl+D", "Look for proof that every plan needs concessions", _diagnose
        ),
        Command("capacity", "&Capacity study…", "Shift+F4", "How many trains can this site handle?", _study_capacity),
    ],
)
