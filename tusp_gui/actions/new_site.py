"""The commands that start a site of one's own."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer

from tusp_core.formats.project_file import SUFFIX
from tusp_gui.actions.command import Command
from tusp_gui.dialogs import files
from tusp_gui.workspace import Workspace

MAPS = "Map extracts (*.osm *.geojson *.json *.xml)"


def _start_blank(workspace: Workspace) -> None:
    from tusp_gui.editors.yard.starting import start_blank

    start_blank(workspace)


def _start_with_fan(workspace: Workspace) -> None:
    from tusp_gui.editors.yard.starting import start_with_fan

    start_with_fan(workspace)


def _start_from_map(workspace: Workspace, path: Path | None = None) -> None:
    from tusp_gui.editors.yard.starting import start_from_map

    if path := path or files.ask_to_open(workspace, "Open a map extract", MAPS):
        start_from_map(workspace, path)


def _is_map(path: Path) -> bool:
    from tusp_core.formats.osm.extract import is_extract

    return is_extract(path)


def open_map_or_paths(workspace: Workspace, paths: Sequence[Path]) -> None:
    if len(paths) == 1 and paths[0].suffix != SUFFIX and _is_map(paths[0]):
        QTimer.singleShot(0, workspace, lambda: _start_from_map(workspace, paths[0]))  # not while the window starts
    else:
        files.open_paths(workspace, paths)


def _edit_tables(workspace: Workspace) -> None:
    from tusp_gui.editors.yard.tables_form import edit_tables

    edit_tables(workspace)


NEW_SITES = [
    Command("new_blank", "&Blank yard", "Ctrl+N,B", "Draw a yard from its gateway on", _start_blank),
    Command(
        "new_fan", "&Fan of roads…", "Ctrl+N,F", "A yard from a number of roads, or a pasted table", _start_with_fan
    ),
    Command("new_from_map", "From a &map…", "Ctrl+N,M", "A yard from an OpenStreetMap extract", _start_from_map),
]
IMPORT_MAP = Command(
    "import_map", "&Yard from a map…", "Ctrl+Alt+M", "Start a new site from an OpenStreetMap extract", _start_from_map
)
YARD_TABLES = Command(
    "yard_tables", "Trac&ks and facilities…", "Shift+F2", "All of them as tables, to type or paste into", _edit_tables
)
