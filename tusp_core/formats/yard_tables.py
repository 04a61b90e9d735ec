"""A yard's tracks and facilities as tables of text, to type or paste into."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count, zip_longest
from typing import Any
from uuid import uuid4

from tusp_core.editing.carrying_over import with_scenario, with_track_renamed
from tusp_core.editing.fans import Road
from tusp_core.formats.opening_hours import hours_text, parse_periods, parse_repeats
from tusp_core.formats.spreadsheet.columns import CellFault, Table, plain, words_of
from tusp_core.formats.spreadsheet.grid import Grid
from tusp_core.formats.spreadsheet.values import is_no, is_tick, parse_minutes, parse_number
from tusp_core.model import Facility, InputError, Part, Preference, Project, Scenario, Yard
from tusp_core.model.errors import require
from tusp_core.model.parts import MAX_LENGTH
from tusp_core.model.words import listing

NAME = "Name"
LENGTH = "Length, m"
ROAD_HEADERS = [NAME, LENGTH]
FACILITY_HEADERS = [NAME, "Tasks", "Tracks", "Trains at a time", "Crew", "Open"]
# By the first word of a heading: that of the column which it means.
_SYNONYMS = {
    **dict.fromkeys(("track", "road", "facility", "spoor", "gleis", "naam", "number", "no", "nr"), "name"),
    **dict.fromkeys(("lengte", "lange", "laenge", "metres", "meters", "usable", "nutzlange"), "length"),
    **dict.fromkeys(("electrified", "wired"), "overhead"),
    "task": "tasks",
    "capacity": "trains",
    "hours": "open",
}


class TableError(InputError):
    def __init__(self, table: Table, fault: CellFault) -> None:
        super().__init__(f"{table.where(fault.row, fault.column)}: {fault.message}")
        self.table = table
        self.fault = fault


@contextmanager
def _in_cell(table: Table, row: int, column: int) -> Iterator[str]:
    try:
        yield table.rows[row][column]
    except InputError as error:
        raise TableError(table, CellFault(row, column, str(error))) from None


def _length(text: str) -> float:
    require(text, "give a length")
    length, _ = parse_number(text, ("", "m"))
    require(length <= MAX_LENGTH, f"{text} is longer than a track can be")
    return length


def _yes_or_no(text: str) -> bool:
    require(is_no(text) or is_tick(text), f'write yes or no, and not "{text}"')
    return is_tick(text)


def _tick(value: bool) -> str:
    return "yes" if value else "no"


def _preference(text: str) -> Preference:
    found = [each for each in Preference if each.startswith(text.casefold()[:5] or "none")]
    require(found, f'write preferred or avoided, or nothing, and not "{text}"')
    return found[0]


def split_names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split(";" if ";" in text else ",", text)))))


def parse_types(text: str, scenario: Scenario) -> tuple[str, ...]:
    known = {name.casefold(): name for subtype in scenario.fleet for name in (subtype.type, subtype.name)}
    for name in split_names(text):
        require(name.casefold() in known, f'"{name}" is not in the fleet, which has {listing(known.values())}')
    return tuple(known[name.casefold()] for name in split_names(text))


@dataclass(frozen=True)
class _TrackColumn:
    header: str
    field: str
    write: Callable[[Any], str]
    read: Callable[[str], object]

    def text(self, track: Part) -> str:
        return self.write(getattr(track, self.field))


def _track_columns(scenario: Scenario) -> list[_TrackColumn]:
    def types(text: str) -> tuple[str, ...]:
        return parse_types(text, scenario)

    def minutes(seconds: int | None) -> str:
        return "" if seconds is None else f"{round(seconds / 60, 2):g}"

    return [
        _TrackColumn(NAME, "name", str, str),
        _TrackColumn(LENGTH, "length", lambda length: f"{round(length, 2):.10g}", _length),
        _TrackColumn("Parking", "parking", _tick, _yes_or_no),
        _TrackColumn("Reversing", "reversing", _tick, _yes_or_no),
        _TrackColumn("Overhead line", "electrified", _tick, _yes_or_no),
        _TrackColumn("Longest wait, min", "longest_wait", minutes, lambda text: parse_minutes(text) if text else None),
        _TrackColumn("Only for", "only_for", ", ".join, types),
        _TrackColumn("Barred to", "barred_to", ", ".join, types),
        _TrackColumn("Preference", "preference", lambda value: "" if value is Preference.NONE else value, _preference),
        _TrackColumn("A end", "a_name", str, str),
        _TrackColumn("B end", "b_name", str, str),
    ]


def track_table(scenario: Scenario) -> Table:
    columns = _track_columns(scenario)
    rows = [[str(column.text(track)) for column in columns] for track in scenario.yard.tracks.values()]
    return Table([column.header for column in columns], rows)


def _facility_row(facility: Facility) -> list[str]:
    tasks = ", ".join(facility.tasks)
    tracks = ", ".join(facility.tracks)
    return [facility.name, tasks, tracks, str(facility.capacity), _tick(facility.crew), hours_text(facility)]


def facility_table(yard: Yard) -> Table:
    return Table(list(FACILITY_HEADERS), [_facility_row(facility) for facility in yard.facilities])


def _topic(heading: str) -> str:
    first = next(iter(words_of(heading)), "")
    return _SYNONYMS.get(first, first)


def merged_by_headings(table: Table, block: Grid) -> Grid | None:
    """The table's rows with a pasted table written over them; None if that has no row of headings.

    A pasted row goes to the row of its name. The others go, in order, to the rows that no pasted row names.
    """
    topics = [_topic(header) for header in table.headers]
    for number, headings in enumerate(block[:5]):
        columns = {
            topics.index(_topic(cell)): index
            for index, cell in reversed(list(enumerate(headings)))
            if _topic(cell) in topics
        }
        if 0 in columns and len(columns) > 1:
            pasted = [row + [""] * len(headings) for row in block[number + 1 :] if any(row)]
            break
    else:
        return None
    rows = [list(row) for row in table.rows]
    row_of = {row[0]: row for row in rows if row[0]}
    names = {row[columns[0]] for row in pasted}
    unnamed = iter([row for row in rows if not row[0] or row[0] not in names])
    for cells in pasted:
        row = row_of.pop(cells[columns[0]], None) or next(unnamed, None)
        if row is None:
            row = [""] * len(topics)
            rows.append(row)
        for column, index in columns.items():
            row[column] = cells[index]
    return rows


def _require_new_name(table: Table, row: int, what: str) -> None:
    with _in_cell(table, row, 0) as name:
        require(name, f"every {what} needs a name")
        require(all(other[0] != name for other in table.rows[:row]), f"another {what} is called {name} too")


def read_roads(table: Table, yard: Yard) -> list[Road]:
    roads = []
    for row, cells in enumerate(table.rows):
        if any(cells):
            _require_new_name(table, row, "road")
            with _in_cell(table, row, 0) as name:
                require(name not in yard.tracks, f"there is a track {name} already")
            with _in_cell(table, row, 1) as text:
                length = _length(text)
                require(length, "a road needs a length")
            roads.append(Road(name, length))
    return roads


def _read_tracks(table: Table, scenario: Scenario) -> list[Part]:
    """A cell that is as it was leaves its value alone, which may be finer than the cell shows."""
    tracks = list(scenario.yard.tracks.values())
    for row in range(len(tracks), len(table.rows)):
        with _in_cell(table, row, 0):
            require(not any(table.rows[row]), "the yard has no track for this row; draw it first, or use Add roads")
    for row, track in enumerate(list(tracks)):
        _require_new_name(table, row, "track")
        for index, column in enumerate(_track_columns(scenario)):
            with _in_cell(table, row, index) as text:
                if text != column.text(track):
                    changes: dict[str, Any] = {column.field: column.read(text)}
                    tracks[row] = replace(tracks[row], **changes)
    return tracks


def _with_new_names(project: Project, names: dict[str, str]) -> Project:
    """By way of names that nothing has, so that two tracks can swap theirs."""
    interim = {old: uuid4().hex for old, new in names.items() if old != new}
    for old, passing in interim.items():
        project = with_track_renamed(project, old, passing)
    for old, passing in interim.items():
        project = with_track_renamed(project, passing, names[old])
    return project


def _named_tracks(text: str, new_names: dict[str, str]) -> tuple[str, ...]:
    known = {plain(old): new for old, new in new_names.items()} | {plain(new): new for new in new_names.values()}
    tracks = []
    for name in split_names(text):
        require(plain(name) in known, f"there is no track {name}")
        tracks.append(name if name in new_names.values() else known[plain(name)])
    require(tracks, "give at least one track")
    return tuple(tracks)


def _read_facility(table: Table, row: int, old: Facility, shown: Sequence[str], new_names: dict[str, str]) -> Facility:
    def capacity(text: str) -> dict[str, Any]:
        require(re.fullmatch("[0-9]{0,4}", text), f'"{text}" is not a whole number')
        return {"capacity": int(text or 1)}

    def hours(text: str) -> dict[str, Any]:
        is_once = bool(old.hours and not old.repeats) or "+" in text
        return (
            {"hours": parse_periods(text), "repeats": ()} if is_once else {"hours": (), "repeats": parse_repeats(text)}
        )

    readers: list[Callable[[str], dict[str, Any]]] = [
        lambda text: {"name": text},
        lambda text: {"tasks": split_names(text)},
        lambda text: {"tracks": _named_tracks(text, new_names)},
        capacity,
        lambda text: {"crew": _yes_or_no(text)},
        hours,
    ]
    facility = old
    for column, (read, before) in enumerate(zip_longest(readers, shown)):
        with _in_cell(table, row, column) as text:
            if text != before:
                require(text or column > 1, f"give the facility's {FACILITY_HEADERS[column].lower()}")
                facility = replace(facility, **read(text))
    return facility


def _read_facilities(table: Table, before: Yard, renamed: Yard, new_names: dict[str, str]) -> tuple[Facility, ...]:
    """A row that is emptied removes its facility."""
    free_ids = (str(number) for number in count(1) if str(number) not in before.facility_by_id)
    facilities = []
    for row, cells in enumerate(table.rows):
        if any(cells):
            is_old = row < len(before.facilities)
            old = renamed.facilities[row] if is_old else Facility(next(free_ids), "", (), ())
            shown = _facility_row(before.facilities[row]) if is_old else []
            facilities.append(_read_facility(table, row, old, shown, new_names))
    return tuple(facilities)


def with_tables(project: Project, tracks: Table, facilities: Table) -> tuple[Project, list[str]]:
    """The rows stand for the yard's tracks and facilities in their order. Raises `TableError` for a faulty cell."""
    before = project.scenario.yard
    edited = _read_tracks(tracks, project.scenario)
    new_names = {old: track.name for old, track in zip(before.tracks, edited, strict=True)}
    project = _with_new_names(project, new_names)
    yard = project.scenario.yard
    by_id = {track.id: track for track in edited}
    offered = _read_facilities(facilities, before, yard, new_names)
    ids = {facility.id for facility in offered}
    crews = (replace(crew, facilities=tuple(each for each in crew.facilities if each in ids)) for crew in yard.crews)
    yard = replace(
        yard,
        parts=tuple(by_id.get(part.id, part) for part in yard.parts),
        facilities=offered,
        crews=tuple(crew for crew in crews if crew.facilities),
    )
    return with_scenario(project, replace(project.scenario, yard=yard))
