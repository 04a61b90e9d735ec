"""The fleet, the closures and the site's memory as tables of text, for the editor."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any, TypeVar

from tusp_core.formats.spreadsheet.columns import CellFault, Table, plain
from tusp_core.formats.spreadsheet.dates import parse_weekday_clock
from tusp_core.formats.spreadsheet.values import parse_length, parse_minutes, parse_number
from tusp_core.model import Closure, InputError, PartKind, Scenario, Subtype, Yard
from tusp_core.model.calendar import weekday_clock
from tusp_core.model.errors import require
from tusp_core.model.memory import KnownUnit, SiteMemory, UsualDuration
from tusp_core.model.words import clock

_Record = TypeVar("_Record")
_Readers = dict[str, Callable[[str], Any]]  # by heading, what reads a cell; in the order of the record's fields
_YES = ("yes", "y", "ja", "j", "x", "1", "true", "waar", "wahr")
_NO = ("no", "n", "nee", "nein", "0", "false", "onwaar", "falsch", "")


def _read_whole_number(text: str) -> int:
    number, _ = parse_number(text, units=("", "s"))
    require(number.is_integer(), f'"{text}" is not a whole number')
    return int(number)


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


def _unless_empty(read: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda text: read(text) if text else None


_FLEET_READERS: _Readers = {
    "Type": _read_name,
    "Carriages": _read_whole_number,
    "Length (m)": parse_length,
    "Own name": str,
    "Coupling group": str,
    "Reversal (s)": _unless_empty(_read_whole_number),
    "Per carriage (s)": _unless_empty(_read_whole_number),
    "Uncouple (s)": _unless_empty(_read_whole_number),
    "Couple (s)": _unless_empty(_read_whole_number),
    "Electric": _unless_empty(_read_yes_or_no),
}
_USUAL_FIELDS = ("reversal_base", "reversal_per_carriage", "split_time", "combine_time", "electric")


def new_subtype(fleet: Collection[Subtype], type_name: str, carriages: int, length: float, label: str = "") -> Subtype:
    """With the times and the coupling group of another of its type, or else with usual times."""
    like = next((other for other in fleet if other.type == type_name), Subtype(type_name, 1, 1.0, 120, 20))
    is_own_name = label != f"{type_name}-{carriages}"
    return replace(like, carriages=carriages, length=length, label=label if is_own_name else "")


def _fleet_row(subtype: Subtype) -> list[str]:
    return [
        subtype.type,
        str(subtype.carriages),
        str(round(subtype.length, 6)).removesuffix(".0"),
        subtype.label,
        subtype.group,
        str(subtype.reversal_base),
        str(subtype.reversal_per_carriage),
        str(subtype.split_time),
        str(subtype.combine_time),
        "yes" if subtype.electric else "no",
    ]


def fleet_table(scenario: Scenario) -> Table:
    return Table(list(_FLEET_READERS), [_fleet_row(subtype) for subtype in scenario.fleet])


def names_in_fleet(table: Table) -> list[str]:
    """By row. It is empty for a row that does not have a name yet."""
    return [
        label or (f"{type_name}-{carriages}" if type_name and carriages.isdigit() else "")
        for type_name, carriages, _, label, *_ in table.rows
    ]


def parse_fleet(table: Table) -> tuple[tuple[Subtype, ...], list[CellFault]]:
    fleet: dict[str, Subtype] = {}

    def build(type_name: str, carriages: int, length: float, label: str, group: str, *others: Any) -> Subtype:
        given = {name: value for name, value in zip(_USUAL_FIELDS, others, strict=True) if value is not None}
        subtype = replace(new_subtype(fleet.values(), type_name, carriages, length), label=label, group=group, **given)
        require(subtype.name not in fleet, f"{subtype.name} is in an earlier row already")
        fleet[subtype.name] = subtype
        return subtype

    return _read_records(table, _FLEET_READERS, build)


def _read_subtype(fleet: Collection[str], text: str) -> str:
    alike = [text] if text in fleet else [name for name in fleet if plain(name) == plain(text)]
    require(alike, f'the fleet has no "{text}"')
    return alike[0]


def known_units_table(memory: SiteMemory) -> Table:
    return Table(["Unit", "Subtype"], [[unit.id, unit.subtype] for unit in memory.units])


def parse_known_units(table: Table, fleet: Collection[str]) -> tuple[tuple[KnownUnit, ...], list[CellFault]]:
    seen: set[str] = set()

    def build(unit: str, subtype: str) -> KnownUnit:
        require(unit not in seen, f"unit {unit} is in an earlier row already")
        seen.add(unit)
        return KnownUnit(unit, subtype)

    return _read_records(table, {"Unit": _read_name, "Subtype": partial(_read_subtype, fleet)}, build)


def usual_minutes_table(memory: SiteMemory) -> Table:
    rows = [
        [usual.task, usual.subtype, clock(usual.duration) if usual.duration % 60 else str(usual.duration // 60)]
        for usual in memory.durations
    ]
    return Table(["Task", "Subtype", "Minutes"], rows)


def parse_usual_minutes(table: Table, fleet: Collection[str]) -> tuple[tuple[UsualDuration, ...], list[CellFault]]:
    seen: set[tuple[str, str]] = set()

    def build(task: str, subtype: str, seconds: int) -> UsualDuration:
        require((task, subtype) not in seen, f"{task} of {subtype} is in an earlier row already")
        seen.add((task, subtype))
        return UsualDuration(task, subtype, seconds)

    readers: _Readers = {"Task": _read_name, "Subtype": partial(_read_subtype, fleet), "Minutes": parse_minutes}
    return _read_records(table, readers, build)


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


def _closure_readers(yard: Yard, first_day: date | None) -> _Readers:
    return {
        "Track or switch": partial(_read_part, _part_ids_by_name(yard)),
        "From": partial(parse_weekday_clock, first_day=first_day),
        "Until": partial(parse_weekday_clock, first_day=first_day),
        "Other traffic": _read_yes_or_no,
    }


def closure_table(scenario: Scenario) -> Table:
    name_of = {part_id: name for name, part_id in _part_ids_by_name(scenario.yard).items()}
    timetable = scenario.timetable
    rows = [
        [
            name_of[closure.part],
            weekday_clock(closure.start, timetable),
            weekday_clock(closure.end, timetable),
            "yes" if closure.for_traffic else "",
        ]
        for closure in timetable.closures
    ]
    return Table(list(_closure_readers(scenario.yard, None)), rows)


def parse_closures(table: Table, site: Scenario) -> tuple[tuple[Closure, ...], list[CellFault]]:
    return _read_records(table, _closure_readers(site.yard, site.timetable.first_day), Closure)
