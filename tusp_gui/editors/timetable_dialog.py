"""Edits the timetable, the fleet and the closures. It is also the preview of an imported spreadsheet."""

from dataclasses import replace

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from tusp_core.analysis.summary import scenario_figures
from tusp_core.check import diagnose
from tusp_core.formats.spreadsheet import read_table, timetable_table
from tusp_core.formats.spreadsheet.columns import DIRECTIONS, Column, Direction, Table, column_of, plain
from tusp_core.formats.spreadsheet.parser import CellFault, TimetableParser
from tusp_core.formats.spreadsheet.side_tables import closure_table, fleet_table, parse_closures, parse_fleet
from tusp_core.formats.times import parse_clock
from tusp_core.model import InputError, Scenario, Timetable
from tusp_core.model.words import clock
from tusp_gui.dialogs.exchange import export_template
from tusp_gui.dialogs.files import ask_to_open
from tusp_gui.dialogs.questions import ask, ask_text, window_of
from tusp_gui.editors.grid import GridEditor
from tusp_gui.widgets.basics import configured, label
from tusp_gui.widgets.table import Row
from tusp_gui.widgets.table import Table as ListTable
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Offer

_MOST_LISTED = 50
_HINTS = (
    "One row per unit, from the A end to the B end. Naming a unit in a departure fixes that match. "
    "05:42+1 is the next day. Ctrl+V pastes from a spreadsheet.",
    "One row per kind of unit. The trains name it by type and carriages, such as SLT-4.",
    "One row per closure, such as 57, 22:00, 05:00+1. Write yes under Other traffic if it is for passing trains.",
)


class TimetableDialog(QDialog):
    def __init__(self, site: Scenario, parent: QWidget, title: str, table: Table | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._site = site
        self._is_edited = False
        self.scenario: Scenario | None = None
        self.trains = GridEditor("Trains", table or timetable_table(site), takes_headers=True)
        self.fleet = GridEditor("Fleet", fleet_table(site))
        self.closures = GridEditor("Closures", closure_table(site))
        self.findings = configured(ListTable("Findings", ["Finding"]), maximumHeight=120)
        self._tabs = QTabWidget()
        self._filter = configured(QComboBox(), accessibleName="Show")
        self._filter.addItems(["All trains", *(direction.capitalize() for direction in Direction)])
        self._horizon = [
            configured(QLineEdit(clock(time)), maximumWidth=90) for time in (site.timetable.start, site.timetable.end)
        ]
        self._timer = QTimer(self, singleShot=True, interval=150)
        for grid in (self.trains, self.fleet, self.closures):
            self._tabs.addTab(grid, f"&{grid.accessibleName()}")
            grid.cells.edited.connect(self._note_edit)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("&Use this timetable", QDialogButtonBox.ButtonRole.AcceptRole)

        tools = QHBoxLayout()
        tools.addWidget(self._filter)
        self._hint = label(_HINTS[0], wrap=True, faint=True)
        self._task_button = configured(QPushButton("&Add a task…"), autoDefault=False)
        for text, run in (
            ("&Insert a row", lambda: self._grid.insert_row()),
            ("&Delete rows", lambda: self._grid.delete_rows()),
        ):
            tool = configured(QPushButton(text), autoDefault=False)
            tools.addWidget(tool)
            tool.clicked.connect(run)
        tools.addWidget(self._task_button)
        tools.addStretch()
        for text, field in zip(("The day runs from", "until"), self._horizon, strict=True):
            tools.addWidget(label(text))
            tools.addWidget(configured(field, accessibleName=text))
            field.textEdited.connect(self._note_edit)
        column = QVBoxLayout(self)
        column.addWidget(self._hint)
        column.addLayout(tools)
        column.addWidget(self._tabs, stretch=1)
        column.addWidget(self.findings)
        column.addWidget(buttons)
        self.resize(min(980, parent.width()), min(760, parent.height() - 50))

        self._timer.timeout.connect(self.read)
        self._task_button.clicked.connect(self._add_task)
        self._tabs.currentChanged.connect(self._follow_tab)
        self._filter.currentIndexChanged.connect(self._apply_filter)
        self.findings.picked.connect(self._go_to)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.read()
        self.trains.setFocus()

    @property
    def _grid(self) -> GridEditor:
        return (self.trains, self.fleet, self.closures)[self._tabs.currentIndex()]

    @Slot(int)
    def _follow_tab(self, index: int) -> None:
        self._hint.setText(_HINTS[index])
        for widget in (self._filter, self._task_button):
            widget.setEnabled(self._grid is self.trains)

    @Slot()
    def _note_edit(self) -> None:
        self._is_edited = True
        self._timer.start()

    @Slot()
    def _apply_filter(self) -> None:
        table = self.trains.table
        wanted = [None, *Direction][self._filter.currentIndex()]
        column = next((index for index, header in enumerate(table.headers) if column_of(header) is Column.DIRECTION), 0)
        for row in range(self.trains.model().rowCount()):
            direction = DIRECTIONS.get(plain(table.rows[row][column])) if row < len(table.rows) else None
            self.trains.setRowHidden(row, bool(wanted and direction and direction is not wanted))

    def _add_task(self) -> None:
        if name := ask_text(self, "Add a task", "&Task", introduction="Use the name by which a facility offers it."):
            self.trains.store(self.trains.table.rows, [*self.trains.table.headers, f"{name} (min)"])

    def _go_to(self, place: tuple[GridEditor, CellFault] | None) -> None:
        if place:
            grid, fault = place
            self._filter.setCurrentIndex(0)
            self._tabs.setCurrentWidget(grid)
            grid.go_to(max(0, fault.row), fault.column)

    @Slot()
    def read(self) -> None:
        site = self._site
        red = icon("conflict", current_theme().conflict)
        fleet, fleet_faults = parse_fleet(self.fleet.table)
        closures, closure_faults = parse_closures(self.closures.table, site.yard)
        rows: list[Row] = []
        try:
            start, end = (parse_clock(field.text()) for field in self._horizon)
            empty = Timetable(start, end, closures=closures)
        except InputError as error:
            empty = Timetable(site.timetable.start, site.timetable.end)
            rows.append(Row(None, [f"The day: {error}."], icon=red))
        parser = TimetableParser(self.trains.table, replace(site, fleet=fleet, timetable=empty))
        for grid, faults in ((self.trains, parser.faults), (self.fleet, fleet_faults), (self.closures, closure_faults)):
            grid.cells.mark(faults)
            for fault in faults[:_MOST_LISTED]:
                words = f"{grid.accessibleName()}, {grid.table.where(fault.row, fault.column)}: {fault.message}."
                rows.append(Row((grid, fault), [words], icon=red))
        self.scenario = None if rows else parser.scenario
        if self.scenario:
            reasons = diagnose(self.scenario)
            rows += [Row(None, [f"Impossible: {reason}"], icon=icon("conflict")) for reason in reasons]
            figures = f"{scenario_figures(self.scenario)}."
            if reasons:
                rows.append(Row(None, [figures], icon=icon("info")))
            else:
                rows.append(
                    Row(None, [f"{figures} Nothing is provably wrong."], icon=icon("valid", current_theme().valid))
                )
        self.findings.fill(rows + [Row(None, [note], icon=icon("info")) for note in parser.notes])
        self.use_button.setEnabled(self.scenario is not None)
        self._apply_filter()

    def accept(self) -> None:
        self.use_button.setFocus()  # ends the typing in a cell
        self.read()
        if self.scenario:
            super().accept()

    def reject(self) -> None:
        if self._is_edited:
            answer = ask(self, "Unused edits", "Throw away your edits?", ["&Keep editing", "&Throw away"], escape=0)
            if answer != "&Throw away":
                return
        super().reject()


def edit_timetable(workspace: Workspace, verb: str = "Edit the timetable", table: Table | None = None) -> None:
    dialog = TimetableDialog(workspace.document.project.scenario, window_of(workspace), verb, table)
    if dialog.exec() and dialog.scenario:
        workspace.plan_editing.change_scenario(verb, dialog.scenario, refit=True)
    dialog.deleteLater()


def import_timetable(workspace: Workspace) -> None:
    path = ask_to_open(workspace, "Import a timetable", "Spreadsheets (*.xlsx *.csv *.tsv *.txt)")
    if not path:
        return
    try:
        table = read_table(path)
    except InputError as error:
        workspace.messages.warn(
            f"Could not open {error}", Offer("Save a template…", lambda: export_template(workspace))
        )
        return
    edit_timetable(workspace, f"Import {path.name}", table)
