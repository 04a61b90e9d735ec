"""Shows how a spreadsheet is read, and lets the planner correct any column, word or cell before it is used."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from tusp_core.formats.spreadsheet.choices import meanings_of_words
from tusp_core.formats.spreadsheet.columns import CellFault, Table, column_letter
from tusp_core.formats.spreadsheet.dates import parse_date
from tusp_core.formats.spreadsheet.grid import Page, rectangular
from tusp_core.formats.spreadsheet.headings import CHOICES, Meaning, Role, split_brackets
from tusp_core.formats.spreadsheet.lexicon import NO_TASK, Word
from tusp_core.formats.spreadsheet.mapped import MappedColumn
from tusp_core.formats.spreadsheet.pages import read_pages
from tusp_core.formats.spreadsheet.problems import Cell, Problem
from tusp_core.formats.spreadsheet.reader import Options, Reading, read_timetable
from tusp_core.formats.spreadsheet.sizes import Sizes
from tusp_core.model import InputError, Scenario
from tusp_core.model.calendar import date_words
from tusp_core.model.memory import SiteMemory, WordKind
from tusp_core.model.words import capitalised
from tusp_gui.dialogs.exchange import export_template
from tusp_gui.dialogs.files import ask_to_open
from tusp_gui.dialogs.questions import window_of
from tusp_gui.editors.formation_picture import FormationPicture
from tusp_gui.editors.grid import GridEditor
from tusp_gui.editors.meanings_table import Entry, MeaningsTable
from tusp_gui.editors.subtype_form import ask_subtype
from tusp_gui.editors.timetable_findings import (
    MOST_LISTED,
    TimetableSource,
    outcome_rows,
    problem_row,
)
from tusp_gui.widgets.basics import configured, label, menu_text
from tusp_gui.widgets.table import Table as ListTable
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Offer

_INTRODUCTION = (
    "Check the picture: a train's pointed end leads. Correct any column or word that is read wrongly; the site "
    "remembers it for the next sheet. A change to a cell holds for this import only."
)
_NEW_SUBTYPE = "\0"  # as a meaning; no name can be this
_MOST_WORDS = 200
_MOST_EXAMPLES = 4


class ImportDialog(TimetableSource):
    def __init__(self, site: Scenario, memory: SiteMemory, pages: Sequence[Page], name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self._site = site
        self._memory = memory.learning(site)
        self._pages = {page.title: page for page in pages}
        self._options = Options(name=Path(name).stem, today=date.today())
        self._headings: list[Cell] = []  # as listed under Columns
        self._words: list[Word] = []
        self._sizes = Sizes([])
        self.memory = self._memory
        self.columns = MeaningsTable("Columns", ["Column", "Holds", "Read as"])
        self.words = MeaningsTable("Words", ["Word", "Where", "Read as"])
        self.grids: dict[str, GridEditor] = {}
        self.sheet_boxes: dict[str, QCheckBox] = {}
        self.picture = FormationPicture()
        self.findings = configured(ListTable("Findings", ["Finding"]), maximumHeight=150)
        self.through_midnight = configured(QCheckBox("The night may run through &midnight"), checked=True)
        self.rows_lead_first = configured(
            QCheckBox("A train's first row is its &leading unit"), checked=memory.rows_lead_first
        )
        self.first_day = configured(
            QLineEdit(), accessibleName="Date of the first day", minimumWidth=170, maximumWidth=200
        )
        self._tabs = QTabWidget()
        self._tabs.addTab(self.columns, "&Columns")
        self._tabs.addTab(self.words, "&Words")
        self._choices = QHBoxLayout()
        self._timer = QTimer(self, singleShot=True, interval=150)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("&Use this timetable", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.resize(min(1240, parent.width()), min(780, parent.height() - 30))

        self._timer.timeout.connect(self.read)
        self.columns.corrected.connect(self._correct)
        self.words.corrected.connect(self._correct)
        self.through_midnight.toggled.connect(self._note_edit)
        self.rows_lead_first.toggled.connect(self._note_edit)
        self.first_day.textEdited.connect(self._note_edit)
        self.findings.picked.connect(self._go_to)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        if problems := self.read().problems:
            self._go_to(problems[0])
        else:
            self.use_button.setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        scroller = configured(QScrollArea(), widgetResizable=True)
        scroller.setWidget(self.picture)
        halves = configured(QSplitter(), childrenCollapsible=False)
        halves.addWidget(self._tabs)
        halves.addWidget(scroller)
        halves.setSizes([560, 660])
        choices = QHBoxLayout()
        choices.addWidget(label("The night begins on"))
        choices.addWidget(self.first_day)
        choices.addLayout(self._choices)
        choices.addStretch()
        choices.addWidget(self.rows_lead_first)
        choices.addWidget(self.through_midnight)
        column = QVBoxLayout(self)
        column.addWidget(label(_INTRODUCTION, wrap=True, faint=True))
        column.addLayout(choices)
        column.addWidget(halves, stretch=1)
        column.addWidget(self.findings)
        column.addWidget(buttons)

    @Slot()
    def _note_edit(self) -> None:
        self._is_edited = True
        self._timer.start()

    @Slot()
    def _choose_sheets(self) -> None:
        titles = tuple(title for title, box in self.sheet_boxes.items() if box.isChecked())
        self._options = replace(self._options, sheets=titles)
        self._note_edit()

    def _correct(self, entry: Entry, meaning: str) -> None:
        if meaning == _NEW_SUBTYPE:
            subtype = ask_subtype(self, self._site, entry.kind, entry.word, self._sizes)
            if subtype is None:
                self.read()
                return
            self._site = replace(self._site, fleet=(*self._site.fleet, subtype))
            meaning = subtype.name
        self._memory = self._memory.corrected(entry.kind, entry.word, meaning)
        self._note_edit()

    def _show_sheets(self, reading: Reading) -> None:
        """Each sheet with a timetable gets a tab for its cells, and if there are several, a box to tick."""
        sheets = reading.sheets or {title: True for title, page in list(self._pages.items())[:1] if page.cells}
        for title, is_read in sheets.items():
            page = self._pages[title]
            if title not in self.grids:
                headers = [column_letter(index) for index in range(page.width)]
                self.grids[title] = GridEditor(f"Cells of {title}".removesuffix(" of "), Table(headers, page.cells))
                self.grids[title].cells.edited.connect(self._note_edit)
                self._tabs.addTab(self.grids[title], menu_text(self.grids[title].accessibleName()))
            if len(sheets) > 1 and title not in self.sheet_boxes:
                words = f"Read {title} (hidden)" if page.is_hidden else f"Read {title}"
                self.sheet_boxes[title] = configured(QCheckBox(menu_text(words)), checked=is_read)
                self.sheet_boxes[title].clicked.connect(self._choose_sheets)
                self._choices.addWidget(self.sheet_boxes[title])
        for title, grid in self.grids.items():
            cells = (
                (problem, cell) for problem in reading.problems for cell in problem.cells if cell.page.title == title
            )
            grid.cells.mark([CellFault(*cell.spot, problem.message) for problem, cell in cells])

    def _column_entry(self, column: MappedColumn, reading: Reading) -> Entry:
        heading = split_brackets(column.name)[0]
        tasks = dict.fromkeys([*meanings_of_words(WordKind.TASK, self._site), column.meaning.task or heading])
        meanings = [*CHOICES, *(Meaning(Role.TASK, task=task) for task in tasks), column.meaning]
        has_problem = any(problem.cells[:1] == (column.cell,) for problem in reading.problems)
        is_open = has_problem and column.role is Role.UNUSED
        sheet = f"{column.cell.page.title} " if len(self.sheet_boxes) > 1 else ""
        return Entry(
            WordKind.COLUMN,
            column.key,
            f"{sheet}{column.cell.address}: {column.name}",
            ", ".join(list(dict.fromkeys(column.texts))[:_MOST_EXAMPLES]),
            None if is_open else str(column.meaning),
            {str(meaning): capitalised(str(meaning)) for meaning in meanings},
            has_problem,
        )

    def _word_entry(self, word: Word) -> Entry:
        choices = {meaning: meaning for meaning in meanings_of_words(word.kind, self._site)}
        if word.meaning:
            choices[word.meaning] = word.meaning
        if word.kind is WordKind.TASK:
            choices.setdefault(word.text, f"A new task: {word.text}")
            choices[NO_TASK] = "No task; keep it as a note"
        if word.kind in (WordKind.SUBTYPE, WordKind.UNIT):
            choices[_NEW_SUBTYPE] = "A new subtype…"
        where = f"{capitalised(word.kind)} in {word.cell.address}{word.cell.on_sheet}"
        return Entry(word.kind, word.text, word.text, where, word.meaning, choices, word.meaning is None)

    def _go_to(self, problem: Problem | None) -> None:
        """To the menu that settles it, or else to its cell."""
        if not problem or not problem.cells:
            return
        cell = problem.cells[0]
        for row, word in enumerate(self._words):
            if word.meaning is None and word.cell.spot == cell.spot and word.cell.page.title == cell.page.title:
                self._tabs.setCurrentWidget(self.words)
                self.words.go_to(row)
                return
        if cell in self._headings:
            self._tabs.setCurrentWidget(self.columns)
            self.columns.go_to(self._headings.index(cell))
        elif grid := self.grids.get(cell.page.title):
            self._tabs.setCurrentWidget(grid)
            grid.go_to(*cell.spot)

    def _edited(self, page: Page) -> Page:
        grid = self.grids.get(page.title)
        if grid is None or grid.table.rows == page.cells:
            return page
        cells = rectangular(grid.table.rows)

        def is_retyped(row: int, column: int) -> bool:
            return grid.cells.text(row, column) != page.cells[row][column]

        return replace(
            page,
            cells=cells,
            struck=frozenset(spot for spot in page.struck if not is_retyped(*spot)),
            merged_down=frozenset(spot for spot in page.merged_down if not is_retyped(*spot)),
        )

    def _typed_day(self) -> tuple[date | None, list[Problem]]:
        text = self.first_day.text().strip()
        try:
            return parse_date(text) if text and self.first_day.isModified() else None, []
        except InputError as error:
            return None, [Problem(str(error), ())]

    def _show_day(self, reading: Reading) -> None:
        """An empty field shows the date that holds if it stays empty."""
        if not self.first_day.isModified():
            self.first_day.setText(date_words(reading.named_day) if reading.named_day else "")
        day = reading.scenario.timetable.first_day if reading.scenario else None
        self.first_day.setPlaceholderText(f"Still {date_words(day)}?" if day else "Type the date")

    @Slot()
    def read(self) -> Reading:
        self._memory = replace(self._memory, rows_lead_first=self.rows_lead_first.isChecked())
        day, date_problems = self._typed_day()
        options = replace(self._options, as_written=not self.through_midnight.isChecked(), first_day=day)
        reading = read_timetable(list(map(self._edited, self._pages.values())), self._site, self._memory, options)
        if date_problems:
            reading = replace(reading, scenario=None, problems=[*date_problems, *reading.problems])
        self._show_day(reading)
        self.scenario = reading.scenario
        self.memory = reading.remembered(self._memory)
        self._show_sheets(reading)
        columns = [column for table in reading.tables for column in table.columns][:_MOST_WORDS]
        self._headings = [column.cell for column in columns]
        self._sizes = reading.sizes
        self._words = reading.words
        if len(self._words) > _MOST_WORDS:
            self._words = sorted(self._words, key=lambda word: word.meaning is not None)[:_MOST_WORDS]
        self.columns.fill([self._column_entry(column, reading) for column in columns])
        self.words.fill(list(map(self._word_entry, self._words)))
        self.rows_lead_first.setVisible(reading.has_rows_per_unit)
        self.picture.show_trains(self.scenario)
        problems = [problem_row(problem, str(problem)) for problem in reading.problems[:MOST_LISTED]]
        self.findings.fill(problems + outcome_rows(self.scenario, reading.notes))
        self.use_button.setEnabled(self.scenario is not None)
        return reading


def import_timetable(workspace: Workspace) -> None:
    path = ask_to_open(workspace, "Import a timetable", "Spreadsheets (*.xlsx *.xlsm *.csv *.tsv *.txt)")
    if not path:
        return
    try:
        pages = read_pages(path)
    except InputError as error:
        workspace.messages.warn(f"Could not open {error}")
        return
    project = workspace.document.project
    dialog = ImportDialog(project.scenario, project.memory, pages, path.name, window_of(workspace))
    if not dialog.columns.entries and not dialog.sheet_boxes:
        offer = Offer("Save a template…", lambda: export_template(workspace))
        workspace.messages.warn(f"Could not open {path}: {dialog.read().problems[0]}.", offer)
    elif dialog.exec() and dialog.scenario:
        workspace.day_editing.import_timetable(dialog.windowTitle(), dialog.scenario, dialog.memory)
    dialog.deleteLater()
