"""Importing and exporting parts of a project. Each format's code is loaded when it is first asked for."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from tusp_core.analysis.notes import grouped
from tusp_core.editing.happened import why_past_differs
from tusp_core.formats.files import write_bytes
from tusp_core.formats.plan_file import write_plan
from tusp_core.formats.project_file import SUFFIX
from tusp_core.model import InputError, Scenario
from tusp_gui.dialogs.files import ask_to_open, ask_to_write, open_paths
from tusp_gui.workspace import Workspace

_JSON = "JSON files (*.json)"
_SPREADSHEETS = "Excel workbook (*.xlsx);;CSV table (*.csv)"


def open_with_other_half(workspace: Workspace, path: Path) -> bool:
    """Of a Robust-Rail location and scenario, whichever came first. False if the file is neither."""
    from tusp_core.formats.inputs import kind_of_file

    try:
        kind = kind_of_file(path) if path.suffix.lower() == ".json" else None
    except InputError:
        return False  # opening it in the ordinary way says what is wrong
    if kind == "location":
        _open_location(workspace, path)
    elif kind == "scenario" and (
        location := ask_to_open(workspace, f"Open the location of {path.name} (2 of 2)", _JSON)
    ):
        open_paths(workspace, [location, path])
    return kind in ("location", "scenario")


def _open_location(workspace: Workspace, location: Path) -> None:
    scenario = ask_to_open(workspace, "Open its scenario (2 of 2); cancel to open the yard alone", _JSON)
    open_paths(workspace, [location, scenario] if scenario else [location])


def open_robust_rail(workspace: Workspace) -> None:
    path = ask_to_open(workspace, "Open a Robust-Rail location (1 of 2)", _JSON)
    if path and not open_with_other_half(workspace, path):
        _open_location(workspace, path)


def import_plan(workspace: Workspace) -> None:
    from tusp_core.formats.inputs import read_any_plan

    if path := ask_to_open(workspace, "Import a plan", f"Plans (*.json *{SUFFIX})"):
        document = workspace.document
        workspace.solving.finish()
        with workspace.plan_editing.attempt():
            plan, notes = read_any_plan(path, document.project.scenario)
            if reason := why_past_differs(document.project.plan, plan, document.project.now):
                raise InputError(reason)
            document.edit("Import a plan", replace(document.project, plan=plan), compare=True)
            workspace.messages.inform(" ".join([f"{document.snapshot.headline}.", *grouped(notes)]))


def import_pins(workspace: Workspace) -> None:
    from tusp_core.formats.pins_file import read_pins

    if path := ask_to_open(workspace, "Import pins", _JSON):
        try:
            workspace.pin_editing.add(read_pins(path, workspace.document.project.scenario))
        except InputError as error:
            workspace.messages.warn(f"Could not open {error}")


def export_plan(workspace: Workspace) -> None:
    plan = workspace.snapshot.report.plan
    if path := ask_to_write(workspace, "Export the plan", _JSON, ".json", " plan"):
        workspace.files.write(path, partial(write_plan, plan))


def export_pins(workspace: Workspace) -> None:
    from tusp_core.formats.pins_file import write_pins

    pins = workspace.document.project.pins
    if path := ask_to_write(workspace, "Export the pins", _JSON, ".json", " pins"):
        workspace.files.write(path, partial(write_pins, pins))


def _export_spreadsheet(workspace: Workspace, title: str, ending: str, make: Callable[[Scenario, str], bytes]) -> None:
    def write(path: Path) -> None:
        write_bytes(path, make(workspace.document.project.scenario, path.suffix.lower()))

    if path := ask_to_write(workspace, title, _SPREADSHEETS, ".xlsx", ending):
        workspace.files.write(path, write)


def export_timetable(workspace: Workspace) -> None:
    from tusp_core.formats import spreadsheet

    _export_spreadsheet(workspace, "Export the timetable", " timetable", spreadsheet.export_timetable)


def export_template(workspace: Workspace) -> None:
    from tusp_core.formats import spreadsheet

    template = partial(spreadsheet.template, memory=workspace.document.project.memory)
    _export_spreadsheet(workspace, "Save a timetable template", " template", template)


def export_robust_rail(workspace: Workspace) -> None:
    """Into a new folder, since the three files have fixed names."""
    from tusp_core.formats import robust_rail

    project = workspace.document.project
    notes: list[str] = []

    def write(folder: Path) -> None:
        notes.extend(robust_rail.export_robust_rail(project.scenario, project.plan, folder))

    folder = ask_to_write(workspace, "Name a folder for the Robust-Rail files", "Folder name (*)", "", " Robust-Rail")
    if not folder:
        return
    is_written = workspace.files.write(folder, write)
    if is_written and notes:
        workspace.messages.warn(" ".join(["Exported.", *grouped(notes)]))
