"""What the order of a depot's columns says: which is for which unit, and which for the arrival or the departure."""

from collections import defaultdict
from dataclasses import replace

from tusp_core.formats.spreadsheet.columns import Direction
from tusp_core.formats.spreadsheet.headings import FORMATION_ROLES, Role, meaning_of
from tusp_core.formats.spreadsheet.mapped import MappedColumn, MappedTable


def _number_positions(table: MappedTable) -> None:
    """Under one wide heading, or with the same heading again, each column is the next position."""
    times = [column.cell.column for column in table.having(Role.TIME)]
    runs: dict[tuple[str, int], list[MappedColumn]] = defaultdict(list)
    heading = ""
    taken = {column.cell.column for column in table.having(*FORMATION_ROLES)}
    for column in table.columns:
        if column.role in FORMATION_ROLES and column.meaning.position is None:
            goes_on = column.cell.column - 1 in taken
            heading = column.cell.text or (heading if goes_on else column.name)
            times_before = sum(time < column.cell.column for time in times)
            runs[heading, times_before].append(column)
    for run in runs.values():
        if len(run) > 1 and len({column.heading.side for column in run}) == 1:
            for position, column in enumerate(run, 1):
                column.meaning = replace(run[0].meaning, position=position)


def _give_work_its_unit(table: MappedTable) -> None:
    """Where work stands between the columns of the units, each unit has its own."""
    placed = [column for column in table.having(*FORMATION_ROLES) if column.meaning.position]
    work = table.having(Role.WORK, Role.TASK)
    if not placed or not any(placed[0].cell.column < column.cell.column < placed[-1].cell.column for column in work):
        return
    for column in work:
        if before := [other for other in placed if other.cell.column < column.cell.column]:
            column.meaning = replace(column.meaning, position=column.meaning.position or before[-1].meaning.position)


def _take_side_from_a_heading(table: MappedTable, time: MappedColumn) -> None:
    """A table may have Arrivals as the heading of its trains, in place of a title."""
    for column in table.having(Role.TRAIN, Role.UNUSED):
        headed = meaning_of(column.cell.text)
        is_title = column.role is Role.TRAIN or not column.texts
        if headed and headed.role is Role.TIME and is_title and not time.meaning.side:
            time.meaning = replace(time.meaning, side=headed.side)


def _sides_by_place(columns: list[MappedColumn], first: MappedColumn, second: MappedColumn) -> list[Direction | None]:
    """For columns of one kind. They keep no side if they are about both trains."""
    if len({column.heading.side for column in columns} - {None}) == 2:
        return [column.heading.side for column in columns]
    if len(columns) == 2 and columns[0].meaning == columns[1].meaning:
        return [first.meaning.side, second.meaning.side]
    between = [column for column in columns if first.cell.column < column.cell.column < second.cell.column]
    after = [column for column in columns if column.cell.column > second.cell.column]
    if between and after:
        return [second.meaning.side if column in after else first.meaning.side for column in columns]
    return [None] * len(columns)


def _give_sides(table: MappedTable, first: MappedColumn, second: MappedColumn) -> None:
    """With both an arrival and a departure on a row, says which of them each column is about."""
    last_named = None
    for column in table.columns:
        last_named = column.meaning.side or last_named
        if column.role in (Role.TIME, Role.TRAIN, Role.DATE, Role.TRACK) and not column.meaning.side:
            side = column.heading.side
            if column.role is Role.TIME and not side and last_named not in (first.meaning.side, second.meaning.side):
                side = last_named
            column.meaning = replace(column.meaning, side=side)
    for roles in ((Role.TRAIN,), (Role.DATE,), (Role.TRACK,), FORMATION_ROLES):
        columns = [column for column in table.having(*roles) if not column.meaning.side]
        for column, side in zip(columns, _sides_by_place(columns, first, second), strict=True):
            column.meaning = replace(column.meaning, side=side)


def arrange(table: MappedTable) -> None:
    _number_positions(table)
    _give_work_its_unit(table)
    times = table.having(Role.TIME)
    if len(times) == 1:
        _take_side_from_a_heading(table, *times)
    elif len(times) == 2:
        _give_sides(table, *times)
