"""Sorts the rows of a table of text the way a planner expects."""

import re
from collections.abc import Callable
from datetime import date

from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.formats.spreadsheet.dates import parse_weekday_clock
from tusp_core.formats.spreadsheet.grid import Grid
from tusp_core.formats.spreadsheet.headings import Role, meaning_of
from tusp_core.model import InputError

_Key = list[tuple[float, str]]
_NUMBER = re.compile(r"(\d{1,15}(?:[.,]\d{1,15})?)", re.ASCII)


def _key(text: str, first_day: date | None) -> _Key:
    """Times go by the clock and their day, and numbers in a name by their value."""
    try:
        if ":" in text:
            return [(0, ""), (parse_weekday_clock(text, first_day), "")]
    except InputError:
        pass
    pieces = _NUMBER.split(text.casefold())
    return [(float(piece.replace(",", ".")), "") if index % 2 else (0, piece) for index, piece in enumerate(pieces)]


def _trains(table: Table) -> list[Grid]:
    """The rows of each train, in their order."""
    columns = {meaning.role: index for index, header in enumerate(table.headers) if (meaning := meaning_of(header))}
    naming = [columns[role] for role in (Role.DIRECTION, Role.TRAIN) if role in columns]
    if Role.TIME not in columns or Role.TRAIN not in columns:
        return [[row] for row in table.rows]
    trains: dict[tuple[str, ...], Grid] = {}
    name: tuple[str, ...] = ()
    for number, row in enumerate(table.rows):
        if row[columns[Role.TRAIN]]:
            name = tuple(row[index] for index in naming)
        elif row[columns[Role.TIME]] and (not name or row[columns[Role.TIME]] != trains[name][0][columns[Role.TIME]]):
            name = (str(number),)
        trains.setdefault(name, []).append(row)
    return list(trains.values())


def sorted_rows(table: Table, column: int, *, descending: bool, first_day: date | None = None) -> Grid:
    """A train's rows stay together and in order. Empty cells come last."""
    pick: Callable[..., _Key] = max if descending else min
    filled = []
    empty = []
    for rows in _trains(Table(table.headers, [row for row in table.rows if any(row)])):
        keys = [_key(row[column], first_day) for row in rows if row[column]]
        if keys:
            filled.append((pick(keys), rows))
        else:
            empty += rows
    filled.sort(key=lambda pair: pair[0], reverse=descending)
    return [row for _, rows in filled for row in rows] + empty
