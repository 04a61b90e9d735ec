"""Gathers the rows of tables into trains, still in the sheet's own words."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import count

from tusp_core.formats.spreadsheet.columns import Direction, plain
from tusp_core.formats.spreadsheet.dates import date_of_cell, split_date
from tusp_core.formats.spreadsheet.formations import FormationReader, Member, name_in, repeated, together
from tusp_core.formats.spreadsheet.headings import FORMATION_ROLES, Role, position_named, says_a_to_b, says_rear_first
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.mapped import MappedTable
from tusp_core.formats.spreadsheet.problems import Cell, Log
from tusp_core.formats.spreadsheet.rows import Row
from tusp_core.formats.spreadsheet.values import (
    TimeStyle,
    is_blank,
    is_no,
    is_time,
    parse_number,
    parse_time,
    time_style,
)
from tusp_core.formats.spreadsheet.work import WorkListReader, holds_counts, read_task_cell
from tusp_core.model.errors import require
from tusp_core.model.timetable import MAX_TRAIN_UNITS


@dataclass(frozen=True)
class Stamp:
    """A time as one row gives it."""

    cell: Cell
    seconds: int
    day: Cell  # its text is empty without a date
    title_day: str


@dataclass
class Portion:
    """What one row adds to a train."""

    members: list[Member]
    position: float
    notes: list[str]
    carriages: Cell
    length: Cell


@dataclass(eq=False)
class Draft:
    direction: Direction
    name: str
    cell: Cell
    table: MappedTable
    time_cell: Cell
    track_cells: list[Cell] = field(default_factory=list)
    stamps: list[Stamp] = field(default_factory=list)
    portions: list[Portion] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rank: int | None = None
    is_a_to_b: bool = False  # because a heading says so
    came_as: "Draft | None" = None  # the arrival with which it shares its formation's cell
    time: int | None = None

    @property
    def members(self) -> list[Member]:
        ordered = sorted(self.portions, key=lambda portion: portion.position)
        return [member for portion in ordered for member in portion.members]

    @property
    def has_row_per_unit(self) -> bool:
        return all(len(portion.members) <= 1 for portion in self.portions)


class Drafter:
    """Reads one table."""

    def __init__(
        self, table: MappedTable, drafts: dict[tuple[Direction, str], Draft], lexicon: Lexicon, log: Log
    ) -> None:
        self._table = table
        self._drafts = drafts
        self._lexicon = lexicon
        self._log = log
        self._work = WorkListReader(lexicon, log)
        self._above: dict[Direction, Draft] = {}
        self._day_above: dict[int, Cell] = {}  # by column
        self.used_columns: set[int] = set()
        times = [split_date(text)[1] for column in table.having(Role.TIME) for text in column.texts]
        self._style = time_style(times)
        if self._style in (TimeStyle.DECIMAL_MARK, TimeStyle.DAY_FRACTION) and not all(map(is_time, times)):
            log.note(f"The numbers for times are read as {self._style.value}.")
        self._counting = {
            column.cell.column: column.texts
            for column in table.having(Role.TASK)
            if not table.is_own and holds_counts(column.cell.text, column.texts)
        }

    def read(self, whole_row: Row) -> None:
        if whole_row.follows_a_gap and not self._table.is_own:
            self._above.clear()
        self._above = {
            direction: draft for direction, draft in self._above.items() if direction in whole_row.directions
        }
        for direction in whole_row.directions:
            row = whole_row.seen_as(direction)
            self.used_columns.update(cell.column for _, cell in row.cells)
            with self._log.blaming(row.cell(Role.TRAIN)):
                draft = self._draft_of(row, direction)
                self._read_train(row, draft)
                self._read_portion(row, draft)
                self._above[direction] = draft

    def _goes_on(self, row: Row, above: Draft) -> bool:
        """A row without a train's name belongs to the one above, unless it has a time or a place of its own."""
        time = row.cell(Role.TIME).text
        track = row.cell(Role.TRACK)
        is_same_track = not track.text or track.text in (cell.text for cell in above.track_cells)
        if not above.direction.is_passing and not self._table.is_own:
            return not track.text or (track.row, track.column) in track.page.merged_down
        day = row.cell(Role.DATE).text
        is_same_day = not day or not above.stamps or date_of_cell(day) == above.stamps[0].day.text
        if is_blank(time):
            return is_same_track or above.direction.is_passing
        return time == above.time_cell.text and is_same_day and is_same_track

    def _made_up_name(self, row: Row, direction: Direction) -> str:
        time = row.cell(Role.TIME).text if direction.is_passing or self._table.is_own else ""
        name = f"{direction[0].upper()} {time or row.cell(Role.TRACK).text}".strip()
        if self._table.is_own or len(row.directions) > 1:
            return name
        numbered = (f"{name} ({number})" for number in count(2))
        return (
            next(each for each in numbered if (direction, each) not in self._drafts)
            if (direction, name) in self._drafts
            else name
        )

    def _draft_of(self, row: Row, direction: Direction) -> Draft:
        cell = row.cell(Role.TRAIN)
        name = "" if is_blank(cell.text) and not self._table.is_own else name_in(cell.text)
        above = self._above.get(direction)
        if not name and above and self._goes_on(row, above):
            return above
        name = name or self._made_up_name(row, direction)
        new = Draft(direction, name, cell, self._table, row.cell(Role.TIME))
        return self._drafts.setdefault((direction, name), new)

    def _day(self, row: Row, own_date: str) -> Cell:
        """In a depot's sheet a date holds for the rows under it."""
        if own_date:
            return replace(row.cell(Role.TIME), text=own_date)
        cell = row.cell(Role.DATE)
        if cell.text:
            self._day_above[cell.column] = replace(cell, text=date_of_cell(cell.text))
        elif self._table.is_own or not row.having(Role.DATE):
            return replace(row.cell(Role.TIME), text="")
        return self._day_above.get(cell.column, cell)

    def _read_train(self, row: Row, draft: Draft) -> None:
        cell = row.cell(Role.TIME)
        own_date, time = split_date(cell.text)
        day = self._day(row, own_date)
        if not is_blank(time) and (draft.direction.is_passing or self._table.is_own):
            if is_blank(draft.time_cell.text):
                draft.time_cell = cell
            with self._log.blaming(cell):
                draft.stamps.append(Stamp(cell, parse_time(time, self._style), day, row.section.day))
        elif own_date:
            self._log.problem(cell, "the time is missing")
        track = row.cell(Role.TRACK)
        if not is_blank(track.text) or not draft.track_cells:
            draft.track_cells.append(track)
        with self._log.blaming(row.cell(Role.RANK)):
            if rank := row.cell(Role.RANK).text:
                draft.rank = max(0, round(parse_number(rank)[0]) - 1)
        draft.notes += [cell.text for _, cell in row.having(Role.TRAIN_NOTE) if cell.text]

    def _formation(self, row: Row) -> list[Member] | None:
        """None after a problem. Columns for positions follow one another; other columns describe the same units."""
        by_role: dict[Role, dict[int, list[Member]]] = defaultdict(dict)
        descriptions = []
        for column, cell in row.having(*FORMATION_ROLES):
            members = None
            with self._log.blaming(cell):
                members = FormationReader(self._lexicon, cell, column.role, is_own=self._table.is_own).read()
            if members is None:
                return None
            if column.meaning.position is None:
                descriptions.append(members[::-1] if says_rear_first(cell.heading) else members)
            elif members:
                by_role[column.role][column.meaning.position] = members
        with self._log.blaming(row.cell(row.having(*FORMATION_ROLES)[0][0].role) if descriptions or by_role else None):
            positions = sorted({position for placed in by_role.values() for position in placed})
            in_order = [
                member
                for position in positions
                for member in reduce(together, (placed.get(position, []) for placed in by_role.values()))
            ]
            return self._counted(row, reduce(together, descriptions, in_order))
        return None

    def _counted(self, row: Row, members: list[Member]) -> list[Member]:
        cell = row.cell(Role.COUNT)
        if is_blank(cell.text) or not members:
            return members
        with self._log.blaming(cell):
            number = parse_number(cell.text, ("", "x"))[0]
            require(number.is_integer() and 1 <= number <= MAX_TRAIN_UNITS, f'"{cell.text}" is not a number of units')
            if len(members) == 1 and not members[0].unit:
                return repeated(members[0], int(number))
            is_one_of_several_rows = len(members) == 1
            require(
                is_one_of_several_rows or number == len(members),
                f"the formation has {len(members)} units, not {cell.text}",
            )
        return members

    def _repeats_formation(self, row: Row, draft: Draft) -> bool:
        """The row only adds work or notes: its formation is empty, or merged with the one above."""
        filled = row.filled(*FORMATION_ROLES)
        if not draft.portions or not all((cell.row, cell.column) in cell.page.merged_down for _, cell in filled):
            return False
        is_own_row = self._table.is_own or row.filled(Role.POSITION)
        if not filled:
            return not self._table.is_own and not row.filled(Role.POSITION)
        above = draft.portions[-1].members
        return not is_own_row or len(above) > 1 or any(member.unit for member in above)

    def _read_portion(self, row: Row, draft: Draft) -> None:
        if self._repeats_formation(row, draft):
            portion = draft.portions[-1]
        else:
            members = self._formation(row)
            portion = Portion(members or [], len(draft.portions), [], row.cell(Role.CARRIAGES), row.cell(Role.LENGTH))
            if members is not None:
                self._check_portion(row, draft, members)
            with self._log.blaming(row.cell(Role.POSITION)):
                if text := row.cell(Role.POSITION).text:
                    portion.position = position_named(plain(text)) or parse_number(text)[0]
            draft.portions.append(portion)
        formation = row.having(*FORMATION_ROLES)
        draft.is_a_to_b = any(says_a_to_b(cell.heading) for _, cell in formation)
        is_second_of_the_row = draft.direction is not row.directions[0]
        if is_second_of_the_row and not any(column.meaning.side for column, _ in row.filled(*FORMATION_ROLES)):
            draft.came_as = self._above.get(row.directions[0])
        for member in portion.members:
            member.note = row.cell(Role.UNIT_NOTE).text or member.note
        notes = row.filled(Role.NOTE)
        portion.notes += [cell.text for column, cell in notes if column.meaning.side or not is_second_of_the_row]
        if not is_second_of_the_row and portion.members:
            self._read_work(row, draft, portion)

    def _check_portion(self, row: Row, draft: Draft, members: list[Member]) -> None:
        formation = row.having(Role.SUBTYPE) or row.having(*FORMATION_ROLES)
        cell = formation[0][1] if formation else row.cell(Role.TRAIN)
        with self._log.blaming(cell):
            require(
                members, "the subtype is missing" if self._table.is_own else "the units or their subtypes are missing"
            )
            total = len(draft.members) + len(members)
            require(total <= MAX_TRAIN_UNITS, f"train {draft.name} has more than {MAX_TRAIN_UNITS} units")
            is_next_row = self._above.get(draft.direction) is draft
            may_be_a_copy = len(members) > 1 or not (is_next_row or self._table.is_own or len(row.directions) > 1)
            is_copy = draft.portions and may_be_a_copy and not any(member.unit for member in members)
            require(not is_copy, f"train {draft.name} is in {draft.cell.line} already; give its whole formation there")

    def _read_work(self, row: Row, draft: Draft, portion: Portion) -> None:
        for column, cell in row.having(Role.TASK, Role.WORK):
            if is_no(cell.text):
                continue
            members = portion.members
            if position := column.meaning.position:
                members = members[position - 1 : position] or members[-1:]
            with self._log.blaming(cell):
                if column.role is Role.WORK:
                    portion.notes += self._work.read(cell, members)
                else:
                    read_task_cell(cell, column.meaning.task, members, counts=self._counting.get(cell.column, ()))
                if not draft.direction.is_incoming and any(member.tasks for member in members):
                    for member in members:
                        member.tasks.clear()
                    self._log.problem(cell, "tasks belong to the unit that arrives, not to a departure")
