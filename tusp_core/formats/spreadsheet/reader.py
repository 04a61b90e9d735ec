"""Reads sheets into a timetable for a site, and finds all that is wrong with them and not only the first thing.

The steps have a module each: `blocks` finds the tables, `mapping` their columns and `rows` their trains' rows;
`drafts` gathers those into trains; `stock`, `nights` and `places` settle subtypes, times and tracks; `building`
makes the scenario.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from tusp_core.editing.new_timetable import with_rulings_that_hold
from tusp_core.formats.spreadsheet.blocks import Block, block_by_its_times, find_blocks
from tusp_core.formats.spreadsheet.building import Builder
from tusp_core.formats.spreadsheet.columns import Direction, plain
from tusp_core.formats.spreadsheet.drafts import Draft, Drafter
from tusp_core.formats.spreadsheet.grid import MAX_ROWS, Page
from tusp_core.formats.spreadsheet.headings import FORMATION_ROLES, SIDES, Role, directions_in_title, split_brackets
from tusp_core.formats.spreadsheet.lexicon import Lexicon, Word
from tusp_core.formats.spreadsheet.mapped import MappedTable
from tusp_core.formats.spreadsheet.mapping import map_columns
from tusp_core.formats.spreadsheet.nights import settle_times
from tusp_core.formats.spreadsheet.places import Places
from tusp_core.formats.spreadsheet.problems import Cell, Log, Problem
from tusp_core.formats.spreadsheet.rows import Row, RowFinder, Section
from tusp_core.formats.spreadsheet.sizes import Sizes
from tusp_core.formats.spreadsheet.stock import settle_stock
from tusp_core.formats.spreadsheet.titled_day import days_in_titles
from tusp_core.model import Scenario, Timetable
from tusp_core.model.calendar import clock_changes, date_words
from tusp_core.model.memory import SiteMemory, WordKind
from tusp_core.model.timetable import MAX_UNITS
from tusp_core.model.words import counted


@dataclass(frozen=True)
class Options:
    name: str = ""  # of the file, which may say that it holds arrivals
    sheets: tuple[str, ...] | None = None  # the titles of those to read; by default they are chosen
    as_written: bool = False  # no time moves to the next day
    edited: Timetable | None = None  # the timetable of which this is the editor's table
    first_day: date | None = None  # the planner's word, which goes before the sheet's
    today: date | None = None  # helps to find the year of a title such as Mon 21/12

    @property
    def is_edit(self) -> bool:
        """Then days count from the project's date, and there need not be any trains."""
        return self.edited is not None


@dataclass(frozen=True)
class Reading:
    scenario: Scenario | None  # None if there are problems
    problems: list[Problem]
    notes: list[str]
    tables: list[MappedTable]
    words: list[Word]
    sheets: dict[str, bool]  # those that hold a timetable, and whether each is read
    has_rows_per_unit: bool  # in a layout other than our own
    skipped_sheets: tuple[str, ...]
    named_day: date | None  # the first day, if the sheet names it beyond doubt
    sizes: Sizes

    def remembered(self, memory: SiteMemory) -> SiteMemory:
        """What the site knows once this timetable is used."""
        memory = replace(memory, skipped_sheets=self.skipped_sheets)
        return memory.learning(self.scenario) if self.scenario else memory


class _Reader:
    def __init__(self, pages: Sequence[Page], site: Scenario, memory: SiteMemory, options: Options) -> None:
        self._site = site
        self._memory = memory.learning(site)
        self._options = options
        self._before = options.edited or site.timetable
        self._log = Log()
        self._lexicon = Lexicon(site, self._before, self._memory, self._log)
        self._drafts: dict[tuple[Direction, str], Draft] = {}
        self._tables: list[MappedTable] = []
        self._sizes = Sizes([])
        self._named_day: date | None = None
        self._names_a_day = False
        self._passed_over: list[Block] = []
        self._in_doubt: list[Page] = []  # these show as chosen, so that one click leaves them out
        self._blocks = {page: blocks for page in pages if (blocks := find_blocks(page))}
        has_visible_table = any(not page.is_hidden for page in self._blocks)
        for page in pages:
            if page not in self._blocks and not page.is_hidden and (block := block_by_its_times(page)):
                is_wanted = page.title in (options.sheets or ()) or any(
                    map(directions_in_title, (page.title, *block.titles))
                )
                if has_visible_table and not is_wanted:
                    self._passed_over.append(block)
                    self._log.note("These sheets have no headings that are known, and are not read", page.title)
                else:
                    self._blocks[page] = [block]

    def _rows(self, blocks: Sequence[Block], lexicon: Lexicon, log: Log) -> list[tuple[MappedTable, list[Row]]]:
        """A table without a title of its own goes on from one above it with the same headings."""
        sections: dict[tuple[tuple[int, str], ...], Section] = {}
        found = []
        for block in blocks:
            table = map_columns(block, lexicon, log)
            fresh = Section()
            for title in (self._options.name, block.page.title):
                fresh.heed(title)
            fresh.day = next((section.day for section in reversed(sections.values())), fresh.day)
            section = sections.setdefault(tuple((each.cell.column, each.cell.text) for each in block.headings), fresh)
            for title in block.titles:
                section.heed(title)
            if self._is_complete(table, section, log):
                found.append((table, list(RowFinder(table, section, lexicon, log).rows())))
            else:
                found.append((table, []))
        return found

    @staticmethod
    def _is_complete(table: MappedTable, section: Section, log: Log) -> bool:
        stands = section.direction is not None and not section.direction.is_passing
        missing = []
        if not table.having(Role.TIME) and not stands:
            missing.append("the time")
        if not table.having(*FORMATION_ROLES):
            missing.append("the units or their subtypes")
        if missing:
            log.problem(table.block.corner, f"there is no column for {', or for '.join(missing)}")
        return not missing

    def _directions_on(self, page: Page) -> set[Direction] | None:
        """None for a table that is about something else, such as a list of the fleet."""
        log = Log()
        found = self._rows(self._blocks[page], Lexicon(self._site, self._before, self._memory, log), log)
        directions = {direction for _, rows in found for row in rows for direction in row.directions}
        has_times = any(column.texts for table, _ in found for column in table.having(Role.TIME))
        return directions if directions or has_times or directions_in_title(page.title) else None

    def _choose_pages(self) -> list[Page]:
        """Sheets are read together if they add other directions. Of two whole timetables, the first is read."""
        if self._options.sheets is not None:
            for title in self._options.sheets:
                if title not in (page.title for page in self._blocks):
                    self._log.problem(None, f'there is no sheet "{title}" with a timetable')
            return [page for page in self._blocks if page.title in self._options.sheets]
        candidates = []
        for page in self._blocks:
            if page.is_hidden:
                self._log.note("Hidden sheets are not read", page.title)
            elif page.title in self._memory.skipped_sheets and len(self._blocks) > 1:
                self._log.note("As before, these sheets are not read", page.title)
            else:
                candidates.append(page)
        if len(candidates) < 2:
            return candidates
        chosen: dict[Page, set[Direction]] = {}
        for page in candidates:
            directions = self._directions_on(page)
            if directions is None:
                self._log.note("These sheets list no trains, and are not read", page.title)
                continue
            rival = next((other for other, has in chosen.items() if has & directions), None)
            if rival is None:
                chosen[page] = directions
            elif set(SIDES) <= chosen[rival]:
                self._log.note(f"Only the first timetable is read, and not the one in sheet {page.title}.")
            else:
                doubt = f"sheet {rival.title} lists such trains too; choose which sheets to read"
                self._log.problem(self._blocks[page][0].corner, doubt)
                self._in_doubt.append(page)
        return list(chosen) or candidates[:1]

    def _read_page(self, page: Page) -> None:
        if len(page.cells) > MAX_ROWS:
            self._log.problem(self._blocks[page][0].corner, f"has more rows than the limit of {MAX_ROWS}")
            return
        for table, rows in self._rows(self._blocks[page], self._lexicon, self._log):
            self._tables.append(table)
            drafter = Drafter(table, self._drafts, self._lexicon, self._log)
            for row in rows:
                drafter.read(row)
            if rows:
                self._note_columns(table, drafter.used_columns)

    def _note_columns(self, table: MappedTable, used: set[int]) -> None:
        for column in table.columns:
            cell = column.cell
            is_used = column.role is not Role.UNUSED and cell.column in used
            if column.texts and not is_used and not column.is_corrected:
                self._log.note(f"These columns{cell.on_sheet} are not used", f'"{column.name}" ({cell.address})')
            elif column.texts and is_used and cell.column in cell.page.hidden_columns:
                self._log.note(f"These hidden columns{cell.on_sheet} are read like the others", f'"{column.name}"')
            if column.role is Role.TASK and plain(split_brackets(cell.text)[0]) != plain(column.meaning.task):
                self._log.note("Words are read as follows", f'"{column.name}" is {column.meaning.task}')

    def _find_the_day(self, named: date | None) -> None:
        titles = [title for table in self._tables for title in (*table.block.titles, table.block.page.title)]
        days = {named} if named else days_in_titles(titles, self._site.timetable.first_day, self._options.today)
        self._names_a_day = days is not None
        self._named_day = days.pop() if days and len(days) == 1 else None

    def _first_day(self) -> date | None:
        old = self._site.timetable.first_day
        named = self._options.first_day or self._named_day
        if named and named != old:
            self._log.note(f"The first day is {date_words(named)}.")
        elif self._names_a_day and not named:
            self._log.note("The title leaves the date in doubt, so the night has none until you give it.")
            return None
        elif old and not named and not self._options.is_edit:
            self._log.note(f"The sheet names no date, so the first day is still {date_words(old)}.")
        return named or old

    def _doubt_a_missing_direction(self, drafts: Sequence[Draft]) -> None:
        """A night without departures is rare, and departures that were overlooked or taken for arrivals are not."""
        if set(SIDES) <= {draft.direction for draft in drafts} or self._options.sheets is not None:
            return
        for block in self._passed_over:
            if block.page.title not in self._memory.skipped_sheets:
                self._blocks[block.page] = [block]
                self._in_doubt.append(block.page)
                self._log.problem(block.corner, "the other trains may be on this sheet; choose which sheets to read")
        arrivals = [draft for draft in drafts if draft.direction is Direction.ARRIVAL and not draft.table.is_own]
        unnumbered = [draft for draft in arrivals if draft.members and not any(member.unit for member in draft.members)]
        if len(unnumbered) < len(arrivals):
            for draft in unnumbered:
                self._log.problem(
                    draft.cell, "this may be a departure; put a title Departures over it, or number its units"
                )

    def _build(self) -> Scenario | None:
        drafts = list(self._drafts.values())
        options = self._options
        old = self._site.timetable
        arriving = sum(len(draft.members) for draft in drafts if draft.direction.is_incoming)
        if arriving > MAX_UNITS or len(drafts) > 3 * MAX_UNITS:
            self._log.problem(
                drafts[-1].cell, f"the timetable has {max(arriving, len(drafts) // 2)} units; the limit is {MAX_UNITS}"
            )
            return None
        self._doubt_a_missing_direction(drafts)
        self._sizes = Sizes(drafts)
        settle_stock(drafts, self._sizes, self._lexicon, self._log)
        named = settle_times(
            drafts, old.first_day, self._log, as_written=options.as_written, from_known=options.is_edit
        )
        self._find_the_day(named)
        finder = Places(self._lexicon, self._log)
        places = {draft: place for draft in drafts if (place := finder.of(draft)) is not None}
        finder.note_unnamed_gateways()
        if self._log.problems:
            return None
        builder = Builder(places, self._lexicon, self._log, rows_lead_first=self._memory.rows_lead_first)
        with self._log.blaming(self._tables[0].block.corner):
            return builder.scenario(self._first_day(), is_edit=options.is_edit)
        return None

    def _note_the_outcome(self, scenario: Scenario) -> None:
        for word in self._lexicon.words.values():
            is_worth_saying = word.kind in (WordKind.TASK, WordKind.SUBTYPE, WordKind.TRACK)
            if is_worth_saying and word.meaning and plain(word.meaning) != plain(word.text):
                self._log.note("Words are read as follows", f'"{word.text}" is {word.meaning}')
        timetable = scenario.timetable
        times = [draft.time for draft in self._drafts.values() if draft.time is not None]
        if timetable.first_day and times:
            for day in clock_changes(timetable.first_day, min(times), max(times)):
                self._log.note(
                    f"The clocks change on {date_words(day)}. Times are planned as they are written, so whatever runs "
                    "through that night has an hour more or less than the plan shows."
                )
        if timetable.spares:
            units = counted(len(timetable.spares), "unit")
            self._log.note(f"A surplus of {units} stays on the site as spares, wherever suits.")

    def _skipped_sheets(self) -> tuple[str, ...]:
        chosen = self._options.sheets
        if chosen is None:
            return self._memory.skipped_sheets
        titles = [*self._memory.skipped_sheets, *(page.title for page in self._blocks if not page.is_hidden)]
        return tuple(title for title in dict.fromkeys(titles) if title not in chosen)

    def read(self) -> Reading:
        pages = self._choose_pages()
        for page in pages:
            self._read_page(page)
        if not self._tables and not self._log.problems:
            where = "no sheet that is read has" if self._blocks else "no row has"
            self._log.problem(None, f"{where} the headings of a timetable, such as Train, Arrival, Departure and Units")
        elif not self._drafts and not self._log.problems and not self._options.is_edit:
            corner = self._tables[0].block.corner
            self._log.problem(
                Cell(corner.page, corner.row + 1, corner.column), "there are no trains under the headings"
            )
        scenario = self._build() if self._tables else None
        if scenario and not self._options.is_edit:
            scenario, dropped = with_rulings_that_hold(scenario, self._before)
            for note in dropped:
                self._log.note(note)
        if scenario:
            self._note_the_outcome(scenario)
        return Reading(
            scenario,
            self._log.problems,
            self._log.notes,
            self._tables,
            list(self._lexicon.words.values()),
            {page.title: page in pages or page in self._in_doubt for page in self._blocks},
            any(
                len(each.portions) > 1 and each.has_row_per_unit and not each.table.is_own
                for each in self._drafts.values()
            ),
            self._skipped_sheets(),
            self._named_day,
            self._sizes,
        )


def read_timetable(pages: Sequence[Page], site: Scenario, memory: SiteMemory, options: Options) -> Reading:
    return _Reader(pages, site, memory, options).read()
