"""The fleet and the closures as tables of text, for the editor."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from tusp_core.formats.spreadsheet.columns import Table, plain
from tusp_core.formats.spreadsheet.parser import CellFault
from tusp_core.formats.spreadsheet.values import parse_number
from tusp_core.formats.times import parse_clock
from tusp_core.model import Closure, InputError, PartKind, Scenario, Subtype, Yard
from tusp_core.model.errors import require
from tusp_core.model.words import clock

_Record = TypeVar("_Record")
_Readers = dict[str, Callable[[str], Any]]  # by heading, what reads a cell; in the order of the record's fields
_YES = ("yes", "y", "ja", "j", "x", "1", "true", "waar", "wahr")
_NO = ("no", "n", "nee", "nein", "0", "false", "onwaar", "falsch", "")
_THREE_DECIMALS = re.compile(r"[.,]...$")


def _read_whole_number(text: str) -> int:
    number, _ = parse_number(text, units=("", "s"))
    require(number.is_integer(), f'"{text}" is not a whole number')
    return int(number)


def _read_length(text: str) -> float:
    # No unit is a thousand metres long, so the mark in 108.560 is a decimal one. A further zero settles that.
    if _THREE_DECIMALS.search(text):
        text += "0"
    length, _ = parse_number(text, units=("", "m"))
    return length


def _read_yes_or_no(text: str) -> bool:
    require(text.casefold() in _YES + _NO, f'"{text}" is neither yes nor no')
    return text.casefold() in _YES


def _read_name(text: str) -> str:
    require(text, "the name is missing")
    return text


def _read_records(
    table: Table, readers: _Readers, build: Callable[..., _Record]
) -> tuple[tuple[_Record, ...], list[CellFault]]:
    """A record for each sound row. What is wrong with a row as a whole is blamed on its first cell."""
    records = []
    faults = []
    for row, cells in enumerate(table.rows):
        if not any(cells):
            continue
        values = []
        for column, (read, text) in enumerate(zip(readers.values(), cells, strict=True)):
            try:
                values.append(read(text))
            except InputError as error:
                faults.append(CellFault(row, column, str(error)))
        if len(values) < len(readers):
            continue
        try:
            records.append(build(*values))
        except InputError as error:
            faults.append(CellFault(row, 0, str(error)))
    return tuple(records), faults


_FLEET_READERS: _Readers = {
    "Type": _read_name,
    "Carriages": _read_whole_number,
    "Length (m)": _read_length,
    "Reversal (s)": _read_whole_number,
    "Per carriage (s)": _read_whole_number,
    "Split (s)": _read_whole_number,
    "Combine (s)": _read_whole_number,
    "Electric": _read_yes_or_no,
}


def _fleet_row(subtype: Subtype) -> list[str]:
    return [
        subtype.type,
        str(subtype.carriages),
        str(round(subtype.length, 6)).removesuffix(".0"),
        str(subtype.reversal_base),
        str(subtype.reversal_per_carriage),
        str(subtype.split_time),
        str(subtype.combine_time),
        "yes" if subtype.electric else "no",
    ]


def fleet_table(scenario: Scenario) -> Table:
    return Table(list(_FLEET_READERS), [_fleet_row(subtype) for subtype in scenario.fleet], first_row=1)


def parse_fleet(table: Table) -> tuple[tuple[Subtype, ...], list[CellFault]]:
    names: set[str] = set()

    def build(*values: Any) -> Subtype:
        subtype = Subtype(*values)
        require(subtype.name not in names, f"{subtype.name} is in an earlier row already")
        names.add(subtype.name)
        return subtype

    return _read_records(table, _FLEET_READERS, build)


def _part_ids_by_name(yard: Yard) -> dict[str, str]:
    """A part without a name of its own goes by #id. Where names clash, a track keeps its own."""
    tracks_first = sorted(yard.parts, key=lambda part: part.kind is not PartKind.TRACK)
    ids: dict[str, str] = {}
    for part in tracks_first:
        has_own_name = part.name and part.name not in ids
        name = part.name if has_own_name else f"#{part.id}"
        ids[name] = part.id
    return ids


def _read_part(ids_by_name: dict[str, str], text: str) -> str:
    if text in ids_by_name:
        return ids_by_name[text]
    for name, part_id in ids_by_name.items():
        if plain(name) == plain(text):
            return part_id
    raise InputError(f'the yard has no track or switch "{text}"')


def _closure_readers(yard: Yard) -> _Readers:
    return {
        "Track or switch": partial(_read_part, _part_ids_by_name(yard)),
        "From": parse_clock,
        "Until": parse_clock,
        "Other traffic": _read_yes_or_no,
    }


def closure_table(scenario: Scenario) -> Table:
    name_of = {part_id: name for name, part_id in _part_ids_by_name(scenario.yard).items()}
    rows = [
        [name_of[closure.part], clock(closure.start), clock(closure.end), "yes" if closure.for_traffic else ""]
        for closure in scenario.timetable.closures
    ]
    return Table(list(_closure_readers(scenario.yard)), rows, first_row=1)


def parse_closures(table: Table, yard: Yard) -> tuple[tuple[Closure, ...], list[CellFault]]:
    return _read_records(table, _closure_readers(yard), Closure)
