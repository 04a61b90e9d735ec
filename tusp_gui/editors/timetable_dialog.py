"""Edits the timetable, the fleet, the closures and what the site remembers."""

from dataclasses import replace

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from tusp_core.editing.subtype_names import corrections_with_renamed, yard_with_renamed
from tusp_core.formats.spreadsheet import side_tables, timetable_table
from tusp_core.formats.spreadsheet.blocks import find_blocks
from tusp_core.formats.spreadsheet.columns import CellFault, Column, Direction, plain
from tusp_core.formats.spreadsheet.dates import parse_weekday_clock
from tusp_core.formats.spreadsheet.grid import Grid, Page, rectangular
from tusp_core.formats.spreadsheet.headings import DIRECTION_WORDS, Role, own_role
from tusp_core.formats.spreadsheet.reader import Options, read_timetable
from tusp_core.model import Closure, InputError, Scenario, Subtype, Timetable
from tusp_core.model.calendar import weekday_clock
from tusp_core.model.memory import SiteMemory
from tusp_gui.dialogs.questions import ask_text, window_of
from tusp_gui.editors.grid import GridEditor
from tusp_gui.editors.import_dialog import ImportDialog
from tusp_gui.editors.timetable_findings import MOST_LISTED, TimetableSource, outcome_rows, problem_row
from tusp_gui.widgets.basics import configured, label
from tusp_gui.widgets.table import Row
from tusp_gui.widgets.table import Table as ListTable
from tusp_gui.workspace import Workspace

_HINTS = (
    "One row per unit, from the A end to the B end. Naming a unit in a departure fixes that match. 05:42+1 is the next "
    "day. An x under a task takes the usual minutes, and a known unit needs no subtype. "
    "Ctrl+V pastes from a spreadsheet.",
    "One row per kind of unit. It is called by its own name, or else like SLT-4. Units couple within their coupling "
    "group, or else within their type. Times that are left empty get usual values.",
    "One row per closure, such as 57, 22:00, 05:00+1. Write yes under Other traffic if it is for passing trains.",
    "The units that the site has seen. A sheet that gives their numbers needs no subtypes.",
    "How long a task takes where a sheet only ticks it or names it. The trains that are there keep their minutes.",
)


class TimetableDialog(TimetableSource):
    def __init__(self, site: Scenario, memory: SiteMemory, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Edit the timetable")
        self._site = site
        self._memory = memory.learning(site)
        self.has_import = False  # a whole table was pasted, which may be another night's
        self._as_written = bool(site.timetable.units)  # the days of trains that are there already are not guessed
        self._name_now = {name: name for name in site.subtypes}  # by a subtype's name at the start
        self.memory = self._memory
        self.trains = GridEditor("Trains", timetable_table(site, with_notes=True))
        self.fleet = GridEditor("Fleet", side_tables.fleet_table(site))
        self.closures = GridEditor("Closures", side_tables.closure_table(site))
        self.units = GridEditor("Known units", side_tables.known_units_table(self._memory))
        self.minutes = GridEditor("Minutes per task", side_tables.usual_minutes_table(self._memory))
        self._grids = (self.trains, self.fleet, self.closures, self.units, self.minutes)
        self._fleet_names = side_tables.names_in_fleet(self.fleet.table)
        self.findings = configured(ListTable("Findings", ["Finding"]), maximumHeight=120)
        self._tabs = QTabWidget()
        self._filter = configured(QComboBox(), accessibleName="Show")
        self._filter.addItems(["All trains", *(direction.capitalize() for direction in Direction)])
        self._hint = label(_HINTS[0], wrap=True, faint=True)
        self._task_button = configured(QPushButton("&Add a task…"), autoDefault=False)
        self._horizon = [
            configured(QLineEdit(weekday_clock(time, site.timetable)), maximumWidth=110)
            for time in (site.timetable.start, site.timetable.end)
        ]
        self._timer = QTimer(self, singleShot=True, interval=150)
        for grid in self._grids:
            self._tabs.addTab(grid, f"&{grid.accessibleName()}")
            grid.allow_sorting(site.timetable.first_day)
            grid.cells.edited.connect(self._note_edit)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("&Use this timetable", QDialogButtonBox.ButtonRole.AcceptRole)

        column = QVBoxLayout(self)
        column.addWidget(self._hint)
        column.addLayout(self._tools())
        column.addWidget(self._tabs, stretch=1)
        column.addWidget(self.findings)
        column.addWidget(buttons)
        self.resize(min(1240, parent.width()), min(760, parent.height() - 50))

        self.trains.take_whole = self._take_pasted_table
        self.fleet.cells.edited.connect(self._follow_renaming)
        self._timer.timeout.connect(self.read)
        self._task_button.clicked.connect(self._add_task)
        self._tabs.currentChanged.connect(self._follow_tab)
        self._filter.currentIndexChanged.connect(self._apply_filter)
        self.findings.picked.connect(self._go_to)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.read()
        self.trains.setFocus()

    def _tools(self) -> QHBoxLayout:
        tools = QHBoxLayout()
        tools.addWidget(self._filter)
        for text, tip, run in (
            ("&Insert a row", "Under the current one", lambda: self._grid.insert_row()),
            ("&Delete rows", "Those with a selected cell", lambda: self._grid.delete_rows()),
            ("&Sort", "By the current column; or click a heading", lambda: self._grid.sort_by_current_column()),
        ):
            tool = configured(QPushButton(text), autoDefault=False, toolTip=tip)
            tools.addWidget(tool)
            tool.clicked.connect(run)
        tools.addWidget(self._task_button)
        tools.addStretch()
        for text, field in zip(("The day runs from", "until"), self._horizon, strict=True):
            tools.addWidget(label(text))
            tools.addWidget(configured(field, accessibleName=text))
            field.textEdited.connect(self._note_edit)
        return tools

    @property
    def _grid(self) -> GridEditor:
        return self._grids[self._tabs.currentIndex()]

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
    def _follow_renaming(self) -> None:
        """While a row has no name, or that of another row, it is still known by its last one."""
        before = self._fleet_names
        names = side_tables.names_in_fleet(self.fleet.table)
        changed = [row for row, pair in enumerate(zip(before, names, strict=False)) if pair[0] != pair[1]]
        if len(names) == len(before) and sorted(names) != sorted(before):
            for row in changed:
                if not names[row] or names[row] in before:
                    names[row] = before[row]
                elif before[row]:
                    self._rename(before[row], names[row])
        self._fleet_names = names

    def _rename(self, old: str, new: str) -> None:
        self._name_now = {first: new if name == old else name for first, name in self._name_now.items()}
        for grid in (self.trains, self.units, self.minutes):
            table = grid.table
            columns = [index for index, header in enumerate(table.headers) if own_role(header) is Role.SUBTYPE]
            rows = [
                [new if text == old and index in columns else text for index, text in enumerate(row)]
                for row in table.rows
            ]
            if rows != table.rows:
                grid.store(rows)

    def _take_pasted_table(self, pasted: Grid) -> bool:
        """One in our own layout replaces the trains as it is. Any other goes through the import."""
        page = Page("", rectangular(pasted))
        blocks = find_blocks(page)
        if not blocks:
            return False
        headers = [heading.cell.text for heading in blocks[0].headings]
        if len(blocks) == 1 and {Role.DIRECTION, Role.TIME, Role.SUBTYPE} <= set(map(own_role, headers)):
            self._as_written = False
            self.has_import = True
            self.trains.store(blocks[0].page.cells[blocks[0].rows.start :], headers)
            return True
        self.read()
        dialog = ImportDialog(self.scenario or self._site, self.memory, [page], "what is pasted", self)
        if dialog.exec() and dialog.scenario:
            self._take_import(dialog.scenario, dialog.memory)
        dialog.deleteLater()
        return True

    def _take_import(self, scenario: Scenario, memory: SiteMemory) -> None:
        first_day = scenario.timetable.first_day
        self._site = replace(
            self._site, timetable=replace(self._site.timetable, first_day=first_day, keeps_spares=True)
        )
        self._memory = memory
        self.has_import = True
        self._as_written = True
        for field, time in zip(self._horizon, (scenario.timetable.start, scenario.timetable.end), strict=True):
            field.setText(weekday_clock(time, scenario.timetable))
        self._fleet_names = list(scenario.subtypes)
        for grid, table in (
            (self.fleet, side_tables.fleet_table(scenario)),
            (self.closures, side_tables.closure_table(scenario)),
            (self.trains, timetable_table(scenario, with_notes=True)),
        ):
            grid.store(table.rows, table.headers)

    @Slot()
    def _apply_filter(self) -> None:
        table = self.trains.table
        wanted = [None, *Direction][self._filter.currentIndex()]
        column = next((index for index, header in enumerate(table.headers) if own_role(header) is Role.DIRECTION), 0)
        for row in range(self.trains.model().rowCount()):
            direction = DIRECTION_WORDS.get(plain(table.rows[row][column])) if row < len(table.rows) else None
            self.trains.setRowHidden(row, bool(wanted and direction and direction is not wanted))

    def _add_task(self) -> None:
        if name := ask_text(self, "Add a task", "&Task", introduction="Use the name by which a facility offers it."):
            table = self.trains.table
            place = table.headers.index(Column.TRAIN_NOTE) if Column.TRAIN_NOTE in table.headers else len(table.headers)
            rows = [[*row[:place], "", *row[place:]] for row in table.rows]
            self.trains.store(rows, [*table.headers[:place], f"{name} (min)", *table.headers[place:]])

    def _go_to(self, place: tuple[GridEditor, CellFault] | None) -> None:
        if place:
            grid, fault = place
            self._filter.setCurrentIndex(0)
            self._tabs.setCurrentWidget(grid)
            grid.go_to(max(0, fault.row), fault.column)

    def _mark(self, grid: GridEditor, faults: list[CellFault]) -> list[Row]:
        grid.cells.mark(faults)
        return [
            problem_row(
                (grid, fault), f"{grid.accessibleName()}, {grid.table.where(fault.row, fault.column)}: {fault.message}"
            )
            for fault in faults[:MOST_LISTED]
        ]

    def _timetable_without_trains(self, closures: tuple[Closure, ...]) -> Timetable:
        old = self._site.timetable
        start, end = (parse_weekday_clock(field.text(), old.first_day) for field in self._horizon)
        return replace(
            old, start=start, end=end, closures=closures, arrivals=(), departures=(), standing=(), remaining=()
        )

    def _read_memory(self, fleet: dict[str, Subtype], renamed: dict[Subtype, Subtype]) -> list[Row]:
        """What is known about a subtype that has been deleted goes with it."""
        names = [*fleet, *self._name_now.values()]
        units, unit_faults = side_tables.parse_known_units(self.units.table, names)
        durations, minute_faults = side_tables.parse_usual_minutes(self.minutes.table, names)
        self.memory = replace(corrections_with_renamed(self._memory, renamed), units=units, durations=durations)
        return self._mark(self.units, unit_faults) + self._mark(self.minutes, minute_faults)

    @Slot()
    def read(self) -> None:
        site = self._site
        fleet, fleet_faults = side_tables.parse_fleet(self.fleet.table)
        closures, closure_faults = side_tables.parse_closures(self.closures.table, site)
        subtypes = {subtype.name: subtype for subtype in fleet}
        renamed = {site.subtypes[old]: subtypes[new] for old, new in self._name_now.items() if new in subtypes}
        rows = self._mark(self.fleet, fleet_faults) + self._mark(self.closures, closure_faults)
        rows += self._read_memory(subtypes, renamed)
        try:
            empty = self._timetable_without_trains(closures)
        except InputError as error:
            empty = Timetable(site.timetable.start, site.timetable.end, first_day=site.timetable.first_day)
            rows.append(problem_row(None, f"The day: {error}"))
        reading = read_timetable(
            [self.trains.table.as_page()],
            replace(site, yard=yard_with_renamed(site.yard, renamed), fleet=fleet, timetable=empty),
            replace(self.memory, corrections=()),
            Options(as_written=self._as_written, edited=site.timetable),
        )
        faults = {
            problem: [CellFault(cell.row - 1, cell.column, problem.message) for cell in problem.cells]
            for problem in reading.problems
        }
        self.trains.cells.mark([fault for own in faults.values() for fault in own])
        for problem, own in list(faults.items())[:MOST_LISTED]:
            rows.append(problem_row((self.trains, own[0]) if own else None, f"Trains, {problem}"))
        self.scenario = None if rows else reading.scenario
        if self.scenario:
            self.memory = self.memory.learning(self.scenario)
        self.findings.fill(rows + outcome_rows(self.scenario, reading.notes))
        self.use_button.setEnabled(self.scenario is not None)
        self._apply_filter()


def edit_timetable(workspace: Workspace) -> None:
    project = workspace.document.project
    dialog = TimetableDialog(project.scenario, project.memory, window_of(workspace))
    if dialog.exec() and dialog.scenario:
        editing = workspace.day_editing
        use = editing.import_timetable if dialog.has_import else editing.edit_timetable
        use(dialog.windowTitle(), dialog.scenario, dialog.memory)
    dialog.deleteLater()
