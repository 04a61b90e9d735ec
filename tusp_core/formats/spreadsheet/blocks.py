"""Finds the tables on a sheet: under each other, side by side, and with headings of one or two rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tusp_core.formats.spreadsheet.columns import Direction, words_of
from tusp_core.formats.spreadsheet.dates import is_date, split_date
from tusp_core.formats.spreadsheet.grid import Page
from tusp_core.formats.spreadsheet.headings import (
    FORMATION_ROLES,
    SIDES,
    Role,
    directions_in_title,
    is_in_minutes,
    meaning_of,
)
from tusp_core.formats.spreadsheet.problems import Cell
from tusp_core.formats.spreadsheet.task_words import kind_of_work
from tusp_core.formats.spreadsheet.values import is_time

_ROWS_TO_JUDGE_BY = 300
_TELLING_ROLES = {Role.DIRECTION, Role.TRAIN, Role.TIME, Role.TRACK, *FORMATION_ROLES}
_FIGURE = re.compile(r"\d.?\d")
_FEWEST_WORDS_OF_A_SENTENCE = 3


@dataclass(frozen=True)
class Heading:
    cell: Cell  # its text is the heading
    side: Direction | None = None  # by a title over this column and its neighbours

    @property
    def role(self) -> Role | None:
        meaning = meaning_of(self.cell.text)
        return meaning.role if meaning else None


@dataclass(frozen=True)
class Block:
    page: Page
    headings: tuple[Heading, ...]
    rows: range
    titles: tuple[str, ...]  # from the top down

    @property
    def corner(self) -> Cell:
        return next((heading.cell for heading in self.headings if heading.cell.text), self.headings[0].cell)


def is_sentence(text: str) -> bool:
    return sum(word.isalpha() and len(word) > 1 for word in words_of(text)) >= _FEWEST_WORDS_OF_A_SENTENCE


def is_prose(text: str) -> bool:
    """As in a title or a footnote, and unlike a train's number or time."""
    day, rest = split_date(text)
    is_only_a_date = bool(day) and rest in ("", "00:00:00")
    is_title = len(text.split()) > 1 and bool(directions_in_title(text)) and not meaning_of(text)
    starts_with_a_day = len(text.split()) > 1 and is_date(text.split()[0]) and text[0].isalpha() and not is_time(rest)
    return not re.search(r"\d", text) or is_sentence(text) or is_only_a_date or is_title or starts_with_a_day


def _roles(texts: Sequence[str]) -> set[Role]:
    """The telling roles that a row names, if it can be a row of headings at all."""
    meanings = [meaning_of(text) for text in texts]
    roles = {meaning.role for meaning in meanings if meaning} & _TELLING_ROLES
    if len(roles) < 2:
        return set()
    unknown = [text for text, meaning in zip(texts, meanings, strict=True) if not meaning]
    digits = [text for text in unknown if text.isdigit()]
    are_positions = digits == [str(number + 1) for number in range(len(digits))]
    has_figures = any(_FIGURE.match(text) and not is_prose(text) for text in unknown)
    if any(":" in text and is_time(split_date(text)[1]) and not is_prose(text) for text in unknown):
        return set()
    return roles if len(roles) > 3 or (are_positions and not has_figures) else set()


def _is_whole_table(roles: set[Role]) -> bool:
    return not roles.isdisjoint(FORMATION_ROLES) and not roles.isdisjoint((Role.TIME, Role.TRACK))


def _strips(page: Page, columns: range) -> list[range]:
    """Empty columns part a sheet where there is a whole table on either side."""
    rows = page.cells[:_ROWS_TO_JUDGE_BY]
    busy_rows = [row for row in rows if sum(map(bool, row)) > 2]
    used = [column for column in columns if any(row[column] for row in busy_rows)]
    for before, after in reversed(list(pairwise(used))):
        sides = (range(columns.start, before + 1), range(before + 1, columns.stop))
        if after > before + 1 and all(
            any(_is_whole_table(_roles(row[side.start : side.stop])) for row in rows) for side in sides
        ):
            return [*_strips(page, sides[0]), sides[1]]
    return [columns]


def _spread(page: Page, row: int, columns: range) -> dict[int, str]:
    """A row's texts by column, with a merged one in all the columns that it covers."""
    texts: dict[int, str] = {}
    for column in columns:
        if row >= 0 and (text := page.cells[row][column]):
            texts |= dict.fromkeys(range(column, column + page.widths.get((row, column), 1)), text)
    return texts


def _is_lower_heading(page: Page, row: int, columns: range) -> bool:
    """As with Clean and Wash under Work, or 1 and 2 under Formation."""
    if row >= len(page.cells):
        return False
    texts = [text for column in columns if (row, column) not in page.merged_down and (text := page.cells[row][column])]
    known = [
        text
        for text in texts
        if meaning_of(text) or kind_of_work(text) or is_in_minutes(text) or text in ("1", "2", "3", "4", "min")
    ]
    return len(texts) > 1 and 2 * len(known) > len(texts) and not any(map(_FIGURE.search, texts))


def _joined(upper: str, lower: str) -> str:
    """The heading of a column that has two rows of them."""
    if not lower or lower == upper:
        return upper
    if lower.strip("()") == "min":
        return f"{upper} (min)"
    both = f"{upper} {lower}"
    if meaning_of(both) and not directions_in_title(upper):
        return both
    return both if lower.isdigit() else lower


def _sides_over(page: Page, row: int, columns: range) -> dict[int, Direction]:
    """Where the row over the headings says Arrival over some columns, and Departure over others."""
    texts = _spread(page, row, columns)
    sides = {}
    side = None
    is_merged = False
    for column in columns:
        if column in texts:
            named = directions_in_title(texts[column]) & set(SIDES)
            side = named.pop() if len(named) == 1 else None
            is_merged = texts.get(column - 1) == texts[column]
        elif is_merged:
            side = None
        if side:
            sides[column] = side
    return sides if len(set(sides.values())) > 1 else {}


def _headings(page: Page, upper_row: int, row: int, columns: range) -> list[Heading]:
    """`upper_row` is `row` itself where the headings take one row."""
    upper = _spread(page, upper_row, columns)
    lower = _spread(page, row, columns) if row > upper_row else {}
    sides = _sides_over(page, row - 1, columns)
    headings = []
    group = ""
    for column in columns:
        group = upper.get(column) or (group if lower.get(column, "").isdigit() else "")
        text = _joined(group, lower.get(column, ""))
        if not text and sides and column not in sides:
            text = page.cells[row - 1][column]
        is_covered = not page.cells[row][column] and not page.cells[upper_row][column]
        meaning = meaning_of(text)
        if is_covered and not (meaning and meaning.role in (*FORMATION_ROLES, Role.WORK, Role.NOTE)):
            text = ""
        headings.append(Heading(Cell(page, row, column, text, text), sides.get(column)))
    return headings


def _second_table(headings: Sequence[Heading]) -> int | None:
    """Where the headings begin anew, with a time and a formation of their own."""
    roles = [heading.role for heading in headings]
    times = [index for index, role in enumerate(roles) if role is Role.TIME]
    if len(times) < 2 or roles.count(Role.TRAIN) == 1:
        return None
    openers = (next(filter(None, roles)), Role.TRAIN, Role.TIME)
    for index in range(times[0] + 1, times[-1] + 1):
        is_repeat = roles[index] in openers and roles[index] in roles[:index]
        is_other_side = headings[index].side not in (None, headings[times[0]].side)
        halves = (roles[:index], roles[index:])
        is_whole = all(not set(half).isdisjoint(FORMATION_ROLES) for half in halves)
        has_trains = Role.TRAIN not in roles or all(Role.TRAIN in half for half in halves)
        if (is_repeat or is_other_side) and is_whole and has_trains:
            return index
    return None


def _side_by_side(headings: list[Heading]) -> list[list[Heading]]:
    cut = _second_table(headings)
    return [headings] if cut is None else [headings[:cut], *_side_by_side(headings[cut:])]


def _titles(page: Page, rows: range, headings: Sequence[Heading], *, is_first: bool) -> tuple[str, ...]:
    titles: list[str] = []
    for row in reversed(rows):
        texts = [text for heading in headings if (text := page.cells[row][heading.cell.column])]
        if not is_first and not all(map(is_prose, texts)):
            break
        if texts:
            titles.insert(0, "  ".join(texts))
    return tuple(titles)


def _heading_rows(page: Page, columns: range) -> Iterator[tuple[int, int]]:
    """The first and last row of each set of headings."""
    last = -1
    for row, cells in enumerate(page.cells):
        if row > last and _roles(cells[columns.start : columns.stop]):
            last = row + 1 if _is_lower_heading(page, row + 1, columns) else row
            yield row, last


def _blocks_in(page: Page, columns: range) -> Iterator[Block]:
    found = list(_heading_rows(page, columns))
    free_from = 0
    for (upper_row, row), (end, _) in pairwise([*found, (len(page.cells), 0)]):
        tables = _side_by_side(_headings(page, upper_row, row, columns))
        for headings in tables:
            titles = _titles(page, range(free_from, row), headings, is_first=not free_from)
            if upper_row < row and len(tables) == 1:
                titles = _titles(page, range(free_from, upper_row), headings, is_first=not free_from)
            if len(tables) > 1:
                headings = [replace(heading, side=None) for heading in headings]
            yield Block(page, tuple(headings), range(row + 1, end), titles)
        free_from = row + 1


def find_blocks(page: Page) -> list[Block]:
    """The tables that have known headings, in rows or else in columns."""
    blocks = [block for strip in _strips(page, range(page.width)) for block in _blocks_in(page, strip)]
    if blocks or len(page.cells) > _ROWS_TO_JUDGE_BY:
        return blocks
    turned = page.turned()
    return list(_blocks_in(turned, range(turned.width)))


def block_by_its_times(page: Page) -> Block | None:
    """For a sheet whose headings are unknown or missing: the table begins at the first full row with a time."""
    for row, cells in enumerate(page.cells):
        if sum(map(bool, cells)) > 2 and any(is_time(split_date(text)[1]) for text in cells):
            has_headings = row > 0 and sum(map(bool, page.cells[row - 1])) > 2
            top = row - 1 if has_headings else row
            texts = page.cells[top] if has_headings else [""] * page.width
            headings = tuple(Heading(Cell(page, top, column, text, text)) for column, text in enumerate(texts))
            return Block(
                page, headings, range(row, len(page.cells)), _titles(page, range(top), headings, is_first=True)
            )
    return None
