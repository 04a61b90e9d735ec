"""Opening, saving, importing and exporting."""

from collections.abc import Sequence
from functools import partial

from tusp_core.formats.samples import (
    KLEINE_BINCKHORST,
    OVERLOADED_NIGHT,
    TEMPLATES,
    THESIS_EXAMPLE,
    new_project,
    sample_path,
)
from tusp_gui.actions import conditions
from tusp_gui.actions.command import SEPARATOR, Command, ListMenu, Menu
from tusp_gui.actions.new_site import IMPORT_MAP, MAPS, NEW_SITES, open_map_or_paths
from tusp_gui.actions.print_commands import PRINT
from tusp_gui.dialogs import exchange, files
from tusp_gui.widgets.basics import menu_text
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Offer
from tusp_gui.workspace.storage import recent_files

_SAMPLES = {
    KLEINE_BINCKHORST: "Kleine Binckhorst",
    THESIS_EXAMPLE: "Thesis example",
    OVERLOADED_NIGHT: "Overloaded night",
}


def _import_timetable(workspace: Workspace) -> None:
    from tusp_gui.editors.import_dialog import import_timetable

    import_timetable(workspace)


def _start_project(workspace: Workspace, template: str) -> None:
    if files.open_unsaved(workspace, lambda: new_project(template)):
        words = "Make the yard yours with Site › Edit the yard, then add its trains."
        workspace.messages.warn(words, Offer("Import a timetable…", partial(_import_timetable, workspace)))


def _open(workspace: Workspace) -> None:
    path = files.ask_to_open(workspace, "Open a project", f"{files.PROJECTS};;Robust-Rail files (*.json);;{MAPS}")
    if path and not exchange.open_with_other_half(workspace, path):
        open_map_or_paths(workspace, [path])


def _recent_projects() -> list[Command]:
    return [
        Command(
            f"recent {number}",
            f"&{number} {menu_text(path.name)}",
            "",
            str(path),
            partial(files.open_paths, paths=[path]),
        )
        for number, path in enumerate(recent_files(), start=1)
    ]


def _hand_over(workspace: Workspace, suffixes: Sequence[str], view: str = "both") -> None:
    from tusp_core.formats.handover import View
    from tusp_gui.export.exporting import start_export

    start_export(workspace, suffixes, View(view))


_NEW = Menu(
    "&New",
    NEW_SITES
    + [
        Command(
            f"new {name}",
            f"&{title}",
            f"Ctrl+N,{number}",
            "Start a project from this yard",
            partial(_start_project, template=name),
        )
        for number, (name, title) in enumerate(TEMPLATES.items(), start=1)
    ],
)
_OPEN_SAMPLE = Menu(
    "Open a sa&mple",
    [
        Command(
            name,
            f"&{title}",
            f"Ctrl+Alt+{number}",
            "Open this sample",
            partial(files.open_bundled, path=sample_path(name)),
        )
        for number, (name, title) in enumerate(_SAMPLES.items(), start=1)
    ],
)
_IMPORT = Menu(
    "&Import",
    [
        Command(
            "import_timetable",
            "&Timetable (xlsx, CSV)…",
            "Ctrl+T",
            "Read a spreadsheet, and see it before it is used",
            _import_timetable,
        ),
        IMPORT_MAP,
        Command("import_plan", "&Plan…", "Ctrl+I", "Replace the plan by one from a file", exchange.import_plan),
        Command("import_pins", "P&ins…", "Ctrl+Shift+I", "Add the pins in a file", exchange.import_pins),
    ],
)
_EXPORT = Menu(
    "E&xport",
    [
        Command(
            "export_pdf",
            "W&hole pack (PDF)…",
            "Ctrl+Shift+E",
            "Berthing list, yard, chart, and the sheets for drivers and facilities",
            partial(_hand_over, suffixes=[".pdf"]),
            enabled=conditions.has_plan,
        ),
        Command(
            "export_table",
            "&Spreadsheet…",
            "Ctrl+E",
            "Berthing list, movements and services",
            partial(_hand_over, suffixes=[".xlsx", ".csv"]),
            enabled=conditions.has_plan,
        ),
        Command(
            "export_yard",
            "&Yard picture…",
            "Ctrl+Alt+P",
            "The yard at the playhead",
            partial(_hand_over, suffixes=[".png", ".svg"], view="yard"),
            enabled=conditions.has_plan,
        ),
        Command(
            "export_chart",
            "&Chart picture…",
            "Ctrl+Alt+C",
            "The track occupation of the whole day",
            partial(_hand_over, suffixes=[".png", ".svg"], view="gantt"),
            enabled=conditions.has_plan,
        ),
        Command(
            "export_film",
            "&Animation (GIF)…",
            "Ctrl+Alt+A",
            "A span of the replay, for slides",
            partial(_hand_over, suffixes=[".gif"], view="yard"),
            enabled=conditions.has_plan,
        ),
        SEPARATOR,
        Command(
            "export_timetable",
            "&Timetable…",
            "Ctrl+Shift+T",
            "Write the timetable as a spreadsheet",
            exchange.export_timetable,
        ),
        Command(
            "export_template",
            "Timetable t&emplate…",
            "Ctrl+Alt+E",
            "Write a spreadsheet to fill in",
            exchange.export_template,
        ),
        Command(
            "export_robust_rail",
            "&Robust-Rail files…",
            "Ctrl+Alt+R",
            "Write location, scenario and plan",
            exchange.export_robust_rail,
        ),
        Command(
            "export_plan",
            "P&lan file…",
            "Ctrl+Alt+L",
            "Write the plan as JSON",
            exchange.export_plan,
            enabled=conditions.has_plan,
        ),
        Command(
            "export_pins",
            "Pi&ns file…",
            "Ctrl+Alt+N",
            "Write the pins as JSON",
            exchange.export_pins,
            enabled=conditions.has_pins,
        ),
    ],
)
MENU = Menu(
    "&File",
    [
        _NEW,
        Command("open", "&Open…", "Ctrl+O", "Open a project", _open, icon="open"),
        Command(
            "open_robust_rail",
            "Open Robust-&Rail files…",
            "Ctrl+Shift+O",
            "Open a location and its scenario",
            exchange.open_robust_rail,
        ),
        ListMenu("Open r&ecent", _recent_projects, "No recent projects"),
        _OPEN_SAMPLE,
        SEPARATOR,
        Command("save", "&Save", "Ctrl+S", "Save the project", files.save, icon="save"),
        Command("save_as", "Save &as…", "Ctrl+Shift+S", "Save the project under another name", files.save_as),
        SEPARATOR,
        _IMPORT,
        _EXPORT,
        PRINT,
        SEPARATOR,
        Command(
            "quit", "&Quit", "Ctrl+Q", "Close the program", lambda workspace: workspace.display.close_requested.emit()
        ),
    ],
)
