"""Decides what each column of a table means: by the planner's word, by its heading, or by what it holds."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from tusp_core.formats.spreadsheet.arrangement import arrange
from tusp_core.formats.spreadsheet.blocks import Block, is_prose
from tusp_core.formats.spreadsheet.columns import Direction, column_letter, plain, words_of
from tusp_core.formats.spreadsheet.dates import is_date, split_date
from tusp_core.formats.spreadsheet.formations import FormationReader
from tusp_core.formats.spreadsheet.headings import (
    AS_WORDS,
    DIRECTION_WORDS,
    FORMATION_ROLES,
    NOTE_ROLES,
    SIDES,
    Meaning,
    Role,
    by_word,
    is_in_minutes,
    meaning_named,
    meaning_of,
    own_role,
    side_named,
    split_brackets,
)
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.mapped import UNUSED, MappedColumn, MappedTable
from tusp_core.formats.spreadsheet.problems import Log
from tusp_core.formats.spreadsheet.task_words import kind_of_work
from tusp_core.formats.spreadsheet.values import SECONDS_PER, is_no, is_tick, is_time
from tusp_core.formats.spreadsheet.work import split_work
from tusp_core.model import InputError
from tusp_core.model.memory import WordKind
from tusp_core.model.timetable import MAX_TRAIN_UNITS
from tusp_core.model.words import listing

DIRECTION_MARKS = DIRECTION_WORDS | by_word({Direction.ARRIVAL: "a i e", Direction.DEPARTURE: "d v o u"})
OWN_LAYOUT = " in the template"  # after a heading: what Track means in a depot's sheet says nothing about ours
_MAY_REPEAT = (*FORMATION_ROLES, *NOTE_ROLES, Role.WORK, Role.UNUSED)
_HINDSIGHT = ("actual", "real", "werkelijk", "werkelijke", "ist")


def _is_any_time(text: str) -> bool:
    return is_time(split_date(text)[1])


def _is_plainly_a_time(text: str) -> bool:
    """2042 might be a unit or a train."""
    return _is_any_time(text) and not text.isdigit()


def _may_name_a_train(text: str) -> bool:
    return len(text) > 2 and not is_prose(text) and not _is_plainly_a_time(text)


def _is_mark(text: str) -> bool:
    return plain(text) in DIRECTION_MARKS


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 3 and int(text) <= MAX_TRAIN_UNITS


def _columns_of(block: Block, *, is_own: bool) -> list[MappedColumn]:
    cells = block.page.cells
    rows = [row for row in block.rows if sum(bool(cells[row][each.cell.column]) for each in block.headings) > 1]
    seen: Counter[str] = Counter()
    columns = []
    for heading in block.headings:
        name = " ".join(heading.cell.text.split()) or f"column {column_letter(heading.cell.column)}"
        seen[name] += 1
        if seen[name] > 1:
            name += f", no. {seen[name]}"
        key = name + OWN_LAYOUT if is_own else name
        texts = [text for row in rows if not is_no(text := cells[row][heading.cell.column])]
        if heading.cell.text or any(cells[row][heading.cell.column] for row in block.rows):
            columns.append(MappedColumn(heading, name, key, texts))
    return columns


class _Mapper:
    def __init__(self, block: Block, lexicon: Lexicon, log: Log) -> None:
        self._lexicon = lexicon
        self._log = log
        own = {own_role(heading.cell.text) for heading in block.headings}
        has_own_headings = Role.DIRECTION in own and Role.TIME in own and (Role.UNIT in own or Role.SUBTYPE in own)
        self.table = MappedTable(block, _columns_of(block, is_own=has_own_headings), has_own_headings)
        self._own_roles = own if has_own_headings else set()

    def map(self) -> None:
        """The guesses are made before the corrections, so that correcting one column leaves the others as they are."""
        for column in self.table.columns:
            column.meaning = self._by_heading(column)
        if not self.table.is_own:
            for column in self.table.columns:
                column.meaning = self._reconsidered(column)
            self._fill_in_by_content()
        self._correct()
        if not self.table.is_own:
            self._give_way_to_corrections()
            arrange(self.table)
        self._find_unnamed_work()
        self._refuse_doubles()

    def _correction(self, column: MappedColumn) -> Meaning | None:
        return meaning_named(self._lexicon.correction(WordKind.COLUMN, column.key) or "")

    def _correct(self) -> None:
        for column in self.table.columns:
            if corrected := self._correction(column):
                column.is_corrected = True
                column.meaning = corrected
                if corrected.role in FORMATION_ROLES and (by_heading := meaning_of(column.cell.text)):
                    column.meaning = replace(corrected, position=by_heading.position)

    def _give_way_to_corrections(self) -> None:
        """A guess goes where the planner has given its meaning to another column."""
        corrected = [column for column in self.table.columns if column.is_corrected]
        taken = [column.meaning for column in corrected if column.role not in _MAY_REPEAT]
        times = [column for column in corrected if column.role is Role.TIME]
        for column in self._guessed():
            if times and column.role is Role.TIME and not meaning_of(column.cell.text):
                column.meaning = self._as_times(column, times) or UNUSED
            elif column.meaning in taken and not self._may_be_for_the_other_side(column):
                other_sense = self._reconsidered(column)
                column.meaning = UNUSED if other_sense in taken else other_sense

    def _may_be_for_the_other_side(self, column: MappedColumn) -> bool:
        """As with two columns headed Train, on a row that has both an arrival and a departure."""
        is_repeated = sum(other.cell.text == column.cell.text for other in self.table.columns) > 1
        return is_repeated and column.meaning.side is None and len(self.table.having(Role.TIME)) == 2

    def _guessed(self, *roles: Role) -> list[MappedColumn]:
        columns = self.table.having(*roles) if roles else self.table.columns
        return [column for column in columns if not column.is_corrected]

    def _by_heading(self, column: MappedColumn) -> Meaning:
        heading = column.cell.text
        if meaning := meaning_of(heading):
            taken = self._own_roles | ({Role.FORMATION} if Role.SUBTYPE in self._own_roles else set())
            is_spare = self.table.is_own and not own_role(heading) and meaning.role in taken and not meaning.position
            return UNUSED if is_spare else meaning
        name, _ = split_brackets(heading)
        has_minutes = is_in_minutes(heading)
        if name.casefold().endswith((" min", " mins", " minutes", " minuten")):
            name = name.rpartition(" ")[0]
            has_minutes = True
        tasks = (self._lexicon.tasks_like(heading) or self._lexicon.tasks_like(name)) if name else []
        if len(tasks) > 1 and column.texts and not self._correction(column):
            self._log.problem(column.cell, f'"{name}" may mean {" or ".join(tasks)}; say which')
        if len(tasks) == 1 and tasks[0]:
            return Meaning(Role.TASK, task=tasks[0])
        is_work = kind_of_work(name) and not (self.table.is_own and self._lexicon.offers_tasks)
        if name and not tasks and (has_minutes or is_work):
            return Meaning(Role.TASK, task=name if self._correction(column) else self._lexicon.new_task(name))
        return UNUSED

    def _is_formation(self, column: MappedColumn, text: str) -> bool:
        """Of units or subtypes that the site knows."""
        with suppress(InputError):
            members = FormationReader(
                self._lexicon, replace(column.cell, text=text), Role.FORMATION, is_own=False
            ).read()
            return any(
                (member.unit in self._lexicon.subtype_of and len(member.unit or "") > 2)
                or any(self._lexicon.subtypes_like(word.text) for word in member.classes)
                for member in members
            )
        return False

    def _is_work(self, text: str) -> bool:
        return any(kind_of_work(word) or self._lexicon.tasks_like(word) for word in split_work(text))

    def _reconsidered(self, column: MappedColumn) -> Meaning:
        """Many headings have two senses: a Type may be a subtype or a direction, and Units may be how many."""
        meaning = column.meaning
        role = meaning.role
        if role in (Role.SUBTYPE, Role.WORK) and column.mostly(_is_mark) and not self.table.having(Role.DIRECTION):
            return meaning if column.mostly(self._lexicon.subtypes_like) else Meaning(Role.DIRECTION)
        if role is Role.DIRECTION and column.mostly(self._lexicon.subtypes_like):
            return Meaning(Role.SUBTYPE)
        if role is Role.DIRECTION and not column.mostly(_is_mark) and any(map(side_named, self._time_headings())):
            return UNUSED
        if role is Role.TRAIN and column.mostly(lambda text: is_prose(text) and self._is_work(text)):
            return Meaning(Role.WORK)
        says_as = role is Role.TRAIN and plain(column.cell.text).endswith(AS_WORDS)
        if says_as and column.mostly(lambda text: self._is_formation(column, text)):
            return Meaning(Role.FORMATION, meaning.side)
        if role is Role.TASK and column.mostly(self._is_work):
            return Meaning(Role.WORK)
        if role is Role.NOTE and not self.table.having(Role.WORK, Role.TASK) and column.mostly(self._is_work):
            return Meaning(Role.WORK)
        if role is Role.TRAIN and not own_role(column.cell.text) and self._has_better_train_column(column):
            return UNUSED
        is_plural = meaning.position is None and not own_role(column.cell.text)
        if role is Role.UNIT and is_plural and column.mostly(_is_count):
            are_known = all(text in self._lexicon.subtype_of for text in column.texts)
            has_repeats = len(set(column.texts)) < len(column.texts)
            if (has_repeats or not are_known) and max(map(len, column.texts)) < 3 and self._has_classes():
                return Meaning(Role.COUNT, meaning.side)
        if role is Role.DATE and column.texts and not column.mostly(is_date) and not own_role(column.cell.text):
            return UNUSED
        if role is Role.LENGTH and column.mostly(_is_count):
            return Meaning(Role.CARRIAGES, meaning.side)
        if role is Role.RANK and not self.table.having(Role.POSITION) and column.mostly(_is_count):
            return Meaning(Role.POSITION)
        if role is Role.TIME and meaning.side and (column.texts or column is self.table.columns[0]):
            return self._under_a_bare_side(column)
        return meaning

    def _time_headings(self) -> list[str]:
        return [column.cell.text for column in self.table.having(Role.TIME)]

    def _has_classes(self) -> bool:
        return bool(self.table.having(Role.SUBTYPE, Role.FORMATION))

    def _has_better_train_column(self, column: MappedColumn) -> bool:
        is_vague = plain(column.cell.text) in ("service", "working")
        others = [other for other in self.table.having(Role.TRAIN) if other.cell.text != column.cell.text]
        return is_vague and any(other.meaning.side == column.meaning.side for other in others)

    def _under_a_bare_side(self, column: MappedColumn) -> Meaning:
        """Arrival heads the times, unless they have a column of their own."""
        side = column.meaning.side
        has_other_times = any(
            other.meaning.side in (None, side) for other in self.table.having(Role.TIME) if other is not column
        )
        if not has_other_times or column.mostly(_is_plainly_a_time):
            return column.meaning
        if not column.texts:
            return UNUSED
        if column.mostly(lambda text: is_tick(text) or text == "1"):
            return Meaning(Role.MARK, side)
        if column.mostly(lambda text: self._is_formation(column, text)):
            return Meaning(Role.FORMATION, side)
        return Meaning(Role.TRAIN, side)

    def _is_gateway(self, text: str) -> bool:
        track = self._lexicon.track_like(text)
        return any(gateway.track == track for gateway in self._lexicon.site.gateways) and not text.isdigit()

    def _fills_the_gaps_of(self, column: MappedColumn, other: MappedColumn) -> bool:
        block = self.table.block
        rows = (block.page.cells[row] for row in block.rows)
        return not any(
            _is_any_time(cells[column.cell.column]) and _is_any_time(cells[other.cell.column]) for cells in rows
        )

    def _as_times(self, column: MappedColumn, headed_times: list[MappedColumn]) -> Meaning | None:
        """Times under an unknown heading count only where the table lacks them."""
        heading = column.cell.text
        side = side_named(heading) or (DIRECTION_MARKS.get(plain(heading)) if len(heading) == 1 else None)
        sides = [other.meaning.side for other in headed_times]
        if not side and len(sides) == 1 and sides[0] and self._fills_the_gaps_of(column, headed_times[0]):
            side = next(other for other in SIDES if other is not sides[0])
        are_lacking = not sides or (side is not None and side not in sides and None not in sides)
        are_digit_times = column.mostly(_is_any_time) and (side or any(text[0] == "0" for text in column.texts))
        if (
            are_lacking
            and set(words_of(heading)).isdisjoint(_HINDSIGHT)
            and (column.mostly(_is_plainly_a_time) or are_digit_times)
        ):
            return Meaning(Role.TIME, side)
        return None

    def _by_content(self, column: MappedColumn) -> Meaning:
        table = self.table
        side = side_named(column.cell.text)
        timed = [other.meaning.side for other in table.having(Role.TIME)]
        if not table.having(Role.DIRECTION) and not any(timed) and column.mostly(_is_mark):
            directions = {DIRECTION_MARKS.get(plain(text)) for text in column.texts}
            if len(directions - {None}) > 1:
                return Meaning(Role.DIRECTION)
        if column.mostly(lambda text: self._is_formation(column, text)):
            has_units = table.having(Role.UNIT) and table.having(Role.SUBTYPE)
            if column.cell.text.isdigit():
                return Meaning(Role.FORMATION, position=column.cell.column + 1)
            if not has_units or not column.cell.text:
                return Meaning(Role.FORMATION, side)
        if column.mostly(self._is_work):
            return Meaning(Role.WORK)
        if not table.having(Role.TRACK) and column.mostly(self._is_gateway):
            return Meaning(Role.TRACK, side)
        if not table.having(Role.DATE) and column.mostly(lambda text: is_prose(text) and is_date(text)):
            return Meaning(Role.DATE)
        return UNUSED

    def _fill_in_by_content(self) -> None:
        headed_times = self.table.having(Role.TIME)
        for column in self._guessed(Role.UNUSED):
            column.meaning = self._as_times(column, headed_times) or self._by_content(column)
        if not self.table.having(Role.TRAIN):
            for column in self._guessed(Role.UNUSED):
                is_varied = 2 * len(set(column.texts)) > len(column.texts)
                if is_varied and column.mostly(_may_name_a_train):
                    column.meaning = Meaning(Role.TRAIN)
                    break

    def _find_unnamed_work(self) -> None:
        """Ticks under a heading that is no task of the site. A site without facilities cannot tell, and keeps them."""
        for column in self._guessed(Role.UNUSED):
            name, unit = split_brackets(column.cell.text)
            has_ticks = column.mostly(is_tick)
            has_minutes = unit in SECONDS_PER and unit not in ("", "m") and column.mostly(str.isdigit)
            if name and not self._lexicon.offers_tasks and (has_ticks or has_minutes):
                column.meaning = Meaning(Role.TASK, task=self._lexicon.new_task(name))
            elif has_ticks and not self.table.is_own and not any(word in ("ok", "done") for word in words_of(name)):
                tasks = listing(self._lexicon.tasks)
                self._log.problem(column.cell, f"say what the ticks in this column mean; the site's tasks are {tasks}")

    def _refuse_doubles(self) -> None:
        seen: list[Meaning] = []
        for column in self.table.columns:
            may_repeat = column.role in _MAY_REPEAT and not (self.table.is_own and own_role(column.cell.text))
            if column.meaning in seen and not may_repeat:
                self._log.problem(column.cell, f"a second column for {column.meaning.task or column.meaning}")
                column.meaning = UNUSED
            seen.append(column.meaning)


def map_columns(block: Block, lexicon: Lexicon, log: Log) -> MappedTable:
    mapper = _Mapper(block, lexicon, log)
    mapper.map()
    return mapper.table
