from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from tusp_core.formats.handover import View
from tusp_core.formats.samples import KLEINE_BINCKHORST, TEMPLATES, THESIS_EXAMPLE, sample_path
from tusp_gui.dialogs.files import Files, recent_files
from tusp_gui.editors.timetable_dialog import import_timetable
from tusp_gui.export.exporting import Exporting
from tusp_gui.widgets.basics import menu_text

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


_HAND_OVER = {
    "export_pdf": ("&Hand-over document (PDF)…", "Ctrl+P", "Summary, charts and sheets to print", (".pdf",), View.BOTH),
    "export_table": ("&Spreadsheet…", "Ctrl+E", "Movements and services", (".xlsx", ".csv"), View.BOTH),
    "export_yard": ("&Yard picture…", "Ctrl+Alt+P", "The yard at the playhead", (".png", ".svg"), View.YARD),
    "export_chart": (
        "&Chart picture…",
        "Ctrl+Alt+C",
        "The track occupation of the whole day",
        (".png", ".svg"),
        View.GANTT,
    ),
    "export_film": ("&Animation (GIF)…", "Ctrl+Alt+A", "A span of the replay, for slides", (".gif",), View.YARD),
}


def _list_recent(menu: QMenu, files: Files) -> None:
    menu.clear()
    for number, path in enumerate(recent_files(), start=1):
        menu.addAction(f"&{number} {menu_text(path.name)}", partial(files.open_paths, [path])).setStatusTip(str(path))
    if menu.isEmpty():
        menu.addAction("No recent projects").setEnabled(False)


def _start_project(window: "MainWindow", template: str) -> None:
    if window.files.new_from(template):
        words = "Make the yard yours with Site › Edit the yard, then add its trains."
        window.workspace.messages.warn(words, ("Import a timetable…", window.commands["import_timetable"].trigger))


def build(window: "MainWindow", menu: QMenu) -> None:
    files, workspace, add = window.files, window.workspace, partial(window.commands.add, menu)
    templates = menu.addMenu("&New")
    for number, (name, text) in enumerate(TEMPLATES.items(), start=1):
        window.commands.add(
            templates,
            f"new {name}",
            f"&{text}",
            f"Ctrl+N,{number}",
            "Start a project from this yard",
            partial(_start_project, window, name),
        )
    add("open", "&Open…", "Ctrl+O", "Open a project", files.open, symbol="open")
    add(
        "open_robust_rail",
        "Open Robust-&Rail files…",
        "Ctrl+Shift+O",
        "Open a location and its scenario",
        files.open_robust_rail,
    )
    recent = menu.addMenu("Open r&ecent")
    recent.aboutToShow.connect(partial(_list_recent, recent, files))
    samples = menu.addMenu("Open a sa&mple")
    for number, (name, text) in enumerate(
        {KLEINE_BINCKHORST: "Kleine Binckhorst", THESIS_EXAMPLE: "Thesis example"}.items(), 1
    ):
        window.commands.add(
            samples,
            name,
            f"&{text}",
            f"Ctrl+Alt+{number}",
            "Open this sample",
            partial(files.open_bundled, sample_path(name)),
        )
    menu.addSeparator()
    add("save", "&Save", "Ctrl+S", "Save the project", files.save, symbol="save")
    add("save_as", "Save &as…", "Ctrl+Shift+S", "Save the project under another name", files.save_as)
    menu.addSeparator()

    add_import = partial(window.commands.add, menu.addMenu("&Import"))
    add_import(
        "import_timetable",
        "&Timetable (xlsx, CSV)…",
        "Ctrl+T",
        "Read a spreadsheet, and see it before it is used",
        partial(import_timetable, workspace, files, window),
    )
    add_import("import_plan", "&Plan…", "Ctrl+I", "Replace the plan by one from a file", files.import_plan)
    add_import("import_pins", "P&ins…", "Ctrl+Shift+I", "Add the pins in a file", files.import_pins)
    exports = menu.addMenu("E&xport")
    add_export, exporting = partial(window.commands.add, exports), Exporting(workspace, files, window)
    for name, (text, keys, tip, suffixes, view) in _HAND_OVER.items():
        add_export(
            name, text, keys, tip, partial(exporting.start, suffixes, view), when=lambda: workspace.snapshot.has_plan
        )
    exports.addSeparator()
    add_export(
        "export_timetable",
        "&Timetable…",
        "Ctrl+Shift+T",
        "Write the timetable as a spreadsheet",
        files.export_timetable,
    )
    add_export(
        "export_template",
        "Timetable t&emplate…",
        "Ctrl+Alt+E",
        "Write a spreadsheet to fill in",
        partial(files.export_timetable, template=True),
    )
    add_export(
        "export_robust_rail",
        "&Robust-Rail files…",
        "Ctrl+Alt+R",
        "Write location, scenario and plan",
        files.export_robust_rail,
    )
    add_export(
        "export_plan",
        "P&lan file…",
        "Ctrl+Alt+L",
        "Write the plan as JSON",
        files.export_plan,
        when=lambda: workspace.snapshot.has_plan,
    )
    add_export(
        "export_pins",
        "Pi&ns file…",
        "Ctrl+Alt+N",
        "Write the pins as JSON",
        files.export_pins,
        when=lambda: workspace.snapshot.pins,
    )
    menu.addSeparator()
    add("quit", "&Quit", "Ctrl+Q", "Close the program", window.close)
