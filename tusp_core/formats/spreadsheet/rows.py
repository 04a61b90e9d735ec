"""Goes down a table, tells its trains from its titles, totals and footnotes, and gives the cells of each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from tusp_core.formats.spreadsheet.blocks import is_prose, is_sentence
from tusp_core.formats.spreadsheet.columns import Direction, plain, words_of
from tusp_core.formats.spreadsheet.dates import date_in_title, is_date, split_date
from tusp_core.formats.spreadsheet.headings import (
    FORMATION_ROLES,
    NOTE_ROLES,
    Meaning,
    Role,
    by_word,
    directions_in_title,
)
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.mapped import MappedColumn, MappedTable
from tusp_core.formats.spreadsheet.mapping import DIRECTION_MARKS
from tusp_core.formats.spreadsheet.problems import Cell, Log
from tusp_core.formats.spreadsheet.values import is_blank, is_no, is_time
from tusp_core.model.memory import WordKind

_TOTALS = by_word({None: "total totals subtotal sum count totaal subtotaal aantal som summe gesamt insgesamt anzahl"})
_CANCELLED = by_word(
    {None: "cancelled canceled canx cape caped vervalt vervallen opgeheven rijdtniet ausfall falltaus entfallt"}
)
_DITTO = ('"', "''", "〃", "„", "”", "idem", "ditto", "dito")
_FAILED_FORMULA = re.compile(r"#(N/[AB]|NV|[A-ZÜ/0_]+[!?]|#+)|Err:\d+")
_COUNT_OF_THINGS = re.compile(r"\d{1,3} [^\W\d]{4,}[^\d]*")
_SMALL_NUMBER = re.compile(r"\d\d?")
_STAYS = by_word({None: "spare stabled stable stays reserve blijft overstand bleibt abgestellt"})
_LONGEST_TITLE = 6  # words
_IDENTIFYING = (Role.DIRECTION, Role.MARK, Role.TRAIN, Role.TIME)
_ASIDES = (*NOTE_ROLES, Role.WORK, Role.TASK, Role.UNUSED)


@dataclass
class Section:
    """What the titles above a row say about it."""

    direction: Direction | None = None
    day: str = ""
    overrules_headings: bool = False

    def heed(self, title: str, *, is_inside: bool = False) -> bool:
        """Returns whether the title said anything. A long remark that names a direction leaves it in doubt."""
        directions = directions_in_title(title)
        is_title = not is_inside or sum(word.isalpha() for word in words_of(title)) <= _LONGEST_TITLE
        if len(directions) == 1 and is_title:
            self.direction = directions.pop()
            self.overrules_headings = is_inside
        elif directions - {self.direction}:
            self.direction = None
        weekday = title if title.isalpha() and is_date(title) and is_inside else ""
        day = date_in_title(title) or weekday
        self.day = day or self.day
        return is_title and bool(day or directions_in_title(title))


@dataclass
class Row:
    table: MappedTable
    cells: list[tuple[MappedColumn, Cell]]
    section: Section = field(default_factory=Section)
    follows_a_gap: bool = False
    directions: list[Direction] = field(default_factory=list)

    def having(self, *roles: Role) -> list[tuple[MappedColumn, Cell]]:
        return [(column, cell) for column, cell in self.cells if column.role in roles]

    def cell(self, role: Role) -> Cell:
        """Without such a column it is an empty cell, at the start of the row."""
        return next((cell for _, cell in self.having(role)), replace(self.cells[0][1], text=""))

    def filled(self, *roles: Role) -> list[tuple[MappedColumn, Cell]]:
        return [(column, cell) for column, cell in self.having(*roles) if not is_blank(cell.text)]

    def seen_as(self, direction: Direction) -> "Row":
        """Only the cells that are about this direction. A column for it alone goes before a shared one."""
        side = Direction.ARRIVAL if direction.is_incoming else Direction.DEPARTURE
        has_one_time = len(self.having(Role.TIME)) == 1
        own = {column.role for column, cell in self.cells if column.meaning.side is side and cell.text}
        if side is Direction.DEPARTURE and not own.isdisjoint(FORMATION_ROLES) and len(self.directions) > 1:
            own.update(FORMATION_ROLES)
        cells = [
            (column, cell)
            for column, cell in self.cells
            if column.meaning.side is side
            or (column.meaning.side is None and column.role not in own - set(_ASIDES))
            or (column.role is Role.TIME and has_one_time)
        ]
        cells.sort(key=lambda pair: pair[0].role in (Role.TRAIN, Role.TIME, Role.DATE) and not pair[1].text)
        return replace(self, cells=cells or self.cells[:1])


class RowFinder:
    def __init__(self, table: MappedTable, section: Section, lexicon: Lexicon, log: Log) -> None:
        self._table = table
        self._page = table.block.page
        self._section = section
        self._lexicon = lexicon
        self._log = log
        self._above: Row | None = None
        marks = [plain(text) for column in table.having(Role.DIRECTION) for text in column.texts]
        # Beside an E for Einfahrt, A is Ausfahrt.
        self._marks = DIRECTION_MARKS | ({"a": Direction.DEPARTURE} if "e" in marks else {})
        self._marks_every_train = len(marks) > 2 * len(set(marks)) and not table.is_own

    def _is_a_name(self, text: str) -> bool:
        before = self._lexicon.before
        names = (name for train in (*before.incoming, *before.outgoing) for name in (train.id, train.note))
        return text in before.units or text in names

    def _row(self, number: int) -> Row:
        cells = []
        for index, column in enumerate(self._table.columns):
            text = self._page.cells[number][column.cell.column]
            if text.casefold() in _DITTO and self._above and not self._is_a_name(text):
                text = self._above.cells[index][1].text
            if column.meaning == Meaning(Role.TIME, Direction.DEPARTURE) and plain(text) in _STAYS:
                text = ""
            cells.append((column, replace(column.cell, row=number, text=text)))
        return Row(self._table, cells, replace(self._section))

    def _is_summary(self, row: Row) -> bool:
        """Counts under the table, such as "6 trains", or sums without a label."""
        filled = [(column, cell.text) for column, cell in row.cells if cell.text]
        if not row.follows_a_gap and row.cells[0][1].row != self._table.block.rows[-1]:
            return False
        if all(column.role in (Role.TASK, Role.COUNT) and re.match(r"[\d=]", text) for column, text in filled):
            return True
        if all(_COUNT_OF_THINGS.fullmatch(text) for _, text in filled):
            return True
        has_stock = any(
            self._lexicon.known_unit(cell.text) or self._lexicon.subtypes_like(cell.text) or not cell.text.isdigit()
            for _, cell in row.filled(*FORMATION_ROLES)
        )
        are_counts = all(_SMALL_NUMBER.fullmatch(text) or is_prose(text) for _, text in filled)
        has_a_number = any(text.isdigit() for _, text in filled)
        return row.follows_a_gap and are_counts and has_a_number and not has_stock and not row.filled(Role.TRACK)

    @staticmethod
    def _has_time(row: Row) -> bool:
        return any(is_time(split_date(cell.text)[1]) and not cell.text.isdigit() for _, cell in row.having(Role.TIME))

    def _is_total(self, row: Row) -> bool:
        label = next((cell.text for _, cell in row.cells if cell.text and not cell.text.isdigit()), "")
        is_in_a_note = any(cell.text == label for _, cell in row.having(*NOTE_ROLES, Role.WORK))
        is_labelled = bool(_TOTALS.keys() & words_of(label)[:2]) and not is_in_a_note
        return not self._has_time(row) and (is_labelled or self._is_summary(row))

    def _is_caption(self, row: Row) -> bool:
        filled = [(column, cell) for column, cell in row.cells if cell.text]
        if not all(is_prose(cell.text) for _, cell in filled):
            return False
        if len(filled) > 1 and any(plain(cell.text) in self._marks for _, cell in row.filled(Role.DIRECTION)):
            return False
        if any(column.role in NOTE_ROLES for column, _ in filled) and not row.follows_a_gap:
            return False
        if any(directions_in_title(cell.text) for _, cell in filled):
            return True
        if any(not is_sentence(cell.text) and self._may_be_stock(cell) for _, cell in row.filled(*FORMATION_ROLES)):
            return False
        return row.follows_a_gap or any(column.role not in _ASIDES for column, _ in filled)

    def _may_be_stock(self, cell: Cell) -> bool:
        return not cell.text.endswith(":") and not is_date(cell.text)

    def _is_cancelled(self, row: Row) -> bool:
        if any((cell.row, cell.column) in self._page.struck for _, cell in row.having(Role.TRAIN)):
            return True
        times = [cell for _, cell in row.filled(Role.TIME)]
        if times and all((cell.row, cell.column) in self._page.struck for cell in times):
            return True
        if any(not is_no(cell.text) for _, cell in row.having(Role.CANCELLED)):
            return True
        return not self._table.is_own and any(plain(cell.text) in _CANCELLED for _, cell in row.cells)

    def _cleaned(self, row: Row) -> Row | None:
        """Without what is struck out. None if a cell that matters holds a formula in place of a value."""
        is_sound = True
        cells = []
        for column, cell in row.cells:
            spot = (cell.row, cell.column)
            if column.role is not Role.UNUSED and spot in self._page.struck:
                self._log.note(f"These cells{cell.on_sheet} are struck out, and are not read", cell.address)
                cell = replace(cell, text="")
            elif column.role is not Role.UNUSED and spot in self._page.uncomputed and cell.text.startswith("="):
                advice = "open the file in Excel and save it again, or type the value"
                self._log.problem(cell, f"the formula has no stored value; {advice}")
                is_sound = False
            elif column.role not in (Role.UNUSED, *NOTE_ROLES) and _FAILED_FORMULA.fullmatch(cell.text):
                self._log.problem(cell, f'"{cell.text}" is a formula that failed; mend it, or type the value')
                is_sound = False
            cells.append((column, cell))
        return replace(row, cells=cells) if is_sound else None

    def _marked_direction(self, cell: Cell) -> list[Direction]:
        corrected = self._lexicon.correction(WordKind.DIRECTION, cell.text)
        direction = self._marks.get(plain(corrected or cell.text))
        self._lexicon.record(WordKind.DIRECTION, cell.text, direction, cell)
        if direction is None:
            self._log.problem(cell, f'"{cell.text}" is not one of {", ".join(Direction)}')
        return [direction] if direction else []

    def _directions(self, row: Row) -> list[Direction]:
        """By a mark, by which times are filled in, by the title, or as the row above."""
        if marks := row.filled(Role.DIRECTION):
            return self._marked_direction(marks[0][1])
        ticked = [
            side for column, cell in row.having(Role.MARK) if not is_no(cell.text) and (side := column.meaning.side)
        ]
        if len(ticked) == 1:
            return ticked
        sides = {column.meaning.side for column in self._table.having(Role.TIME)}
        named = {column.meaning.side for column, _ in row.filled(Role.TIME, Role.TRAIN)}
        timed = [side for side in Direction if side in named & sides]
        titled = row.section.direction
        if titled and (not titled.is_passing or (len(timed) > 1 and titled in timed)):
            return [titled]
        if titled and len(sides) == 1 and row.section.overrules_headings:
            return [titled]
        if timed:
            return timed
        above = self._above.directions if self._above else []
        is_new_train = bool(row.filled(Role.TIME)) or (bool(row.filled(Role.TRAIN)) and not self._has_same_train(row))
        inherits = (
            self._table.having(Role.DIRECTION) and not self._marks_every_train and not row.section.overrules_headings
        )
        if above and ((not is_new_train and not row.follows_a_gap) or inherits or self._has_same_train(row)):
            return above
        only_side = next(iter(sides)) if len(sides) == 1 else None
        if direction := only_side or titled:
            return [direction]
        cell = row.cell(Role.DIRECTION if self._table.having(Role.DIRECTION) else Role.TIME)
        if len(sides) > 1 and not row.filled(Role.TIME):
            self._log.problem(cell, "the time is missing")
        else:
            self._log.problem(cell, "nothing says whether this train arrives or departs")
        return []

    def _has_same_train(self, row: Row) -> bool:
        names = [cell.text for _, cell in row.filled(Role.TRAIN)]
        return bool(names and self._above and names == [cell.text for _, cell in self._above.filled(Role.TRAIN)])

    def _is_train(self, row: Row) -> bool:
        first = next(cell for _, cell in row.cells if cell.text)
        if self._is_total(row):
            self._log.note(f"Totals{first.on_sheet} are not read", first.line)
            return False
        if not self._is_caption(row):
            return True
        text = "  ".join(cell.text for _, cell in row.cells if cell.text)
        if not self._section.heed(text, is_inside=True):
            self._log.note(f"Text{first.on_sheet} that is no train is not read", f'{first.line} ("{text[:40]}")')
        return False

    def rows(self) -> Iterator[Row]:
        follows_a_gap = False
        is_cancelled = False
        for number in self._table.block.rows:
            row = self._row(number)
            row.follows_a_gap = follows_a_gap
            is_empty = all(is_blank(cell.text) or not cell.text.strip("-=_") for _, cell in row.cells)
            follows_a_gap = is_empty or not self._is_train(row)
            if follows_a_gap or not row.filled(*(role for role in Role if role is not Role.UNUSED)):
                continue
            first = row.cells[0][1]
            is_cancelled = self._is_cancelled(row) or (is_cancelled and not row.filled(*_IDENTIFYING))
            if is_cancelled:
                self._log.note(
                    f"Struck out or cancelled{first.on_sheet.replace(' of ', ' on ', 1)}, and not read", first.line
                )
                continue
            if number in self._page.hidden_rows:
                self._log.note(f"These hidden rows{first.on_sheet} are read like the others", first.line)
            sound = self._cleaned(row)
            if sound:
                row = sound
                row.directions = self._directions(row)
            if row.directions:
                self._above = row
                yield row
