"""The fleet and the closures as tables of text, for the editor."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from tusp_core.formats.spreadsheet.columns import Table, plain
from tusp_core.formats.spreadsheet.parser import CellFault
from tusp_core.formats.spreadsheet.values import parse_number
from tusp_core.formats.times import parse_clock
from tusp_core.model import Closure, InputError, PartKind, Scenario, Subtype, Yard
from tusp_core.model.errors import require
from tusp_core.model.words import clock

_Built = TypeVar("_Built")
_FLEET = ["Type", "Carriages", "Length (m)", "Reversal (s)", "Per carriage (s)", "Split (s)", "Combine (s)", "Electric"]
_CLOSURES = ["Track or switch", "From", "Until", "Other traffic"]
_YES, _NO = (
    ("yes", "y", "ja", "j", "x", "1", "true", "waar", "wahr"),
    ("no", "n", "nee", "nein", "0", "false", "onwaar", "falsch", ""),
)


def _whole(text: str) -> int:
    number = parse_number(text, ("", "s"))[0]
    require(number.is_integer(), f'"{text}" is not a whole number')
    return int(number)


def _truth(text: str) -> bool:
    require(text.casefold() in _YES + _NO, f'"{text}" is neither yes nor no')
    return text.casefold() in _YES


def _name(text: str) -> str:
    require(text, "the name is missing")
    return text


def _parse(
    table: Table, readers: Sequence[Callable[[str], Any]], build: Callable[..., _Built]
) -> tuple[tuple[_Built, ...], list[CellFault]]:
    built, faults = [], []
    for row, cells in enumerate(table.rows):
        values = []
        for column, (read, text) in enumerate(zip(readers, cells, strict=True)) if any(cells) else ():
            try:
                values.append(read(text))
                if len(values) == len(readers):
                    built.append(build(*values))
            except InputError as error:
                faults.append(CellFault(row, 0 if len(values) == len(readers) else column, str(error)))
    return tuple(built), faults


def fleet_table(scenario: Scenario) -> Table:
    rows = [
        [each.type, str(each.carriages), str(round(each.length, 6)).removesuffix(".0")]
        + [
            str(seconds)
            for seconds in (each.reversal_base, each.reversal_per_carriage, each.split_time, each.combine_time)
        ]
        + ["yes" if each.electric else "no"]
        for each in scenario.fleet
    ]
    return Table(_FLEET, rows, first_row=1)


def parse_fleet(table: Table) -> tuple[tuple[Subtype, ...], list[CellFault]]:
    names: set[str] = set()

    def length(text: str) -> float:
        return parse_number(text + "0" * (text[-4:-3] in tuple(".,")), ("", "m"))[
            0
        ]  # no unit is a thousand metres long

    def build(*values: Any) -> Subtype:
        subtype = Subtype(*values)
        require(subtype.name not in names, f"{subtype.name} is in an earlier row already")
        names.add(subtype.name)
        return subtype

    return _parse(table, [_name, _whole, length, *[_whole] * 4, _truth], build)


def _part_names(yard: Yard) -> dict[str, str]:
    """Ids by name; a part without a name of its own goes by #id."""
    names: dict[str, str] = {}
    for part in sorted(yard.parts, key=lambda part: part.kind is not PartKind.TRACK):
        names[part.name if part.name and part.name not in names else f"#{part.id}"] = part.id
    return names


def closure_table(scenario: Scenario) -> Table:
    name_of = {part: name for name, part in _part_names(scenario.yard).items()}
    rows = [
        [name_of[each.part], clock(each.start), clock(each.end), "yes" * each.for_traffic]
        for each in scenario.timetable.closures
    ]
    return Table(_CLOSURES, rows, first_row=1)


def parse_closures(table: Table, yard: Yard) -> tuple[tuple[Closure, ...], list[CellFault]]:
    names = _part_names(yard)

    def part(text: str) -> str:
        found = [names[text]] if text in names else [names[name] for name in names if plain(name) == plain(text)]
        require(found, f'the yard has no track or switch "{text}"')
        return found[0]

    return _parse(table, [part, parse_clock, parse_clock, _truth], Closure)
