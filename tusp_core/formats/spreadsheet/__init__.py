"""Timetables as CSV and xlsx."""

from tusp_core.capacity.generator import generate_day
from tusp_core.formats.files import PathLike, located
from tusp_core.formats.imported import Imported
from tusp_core.formats.spreadsheet.columns import USUAL_COLUMNS, Column, Direction, Table, find_table
from tusp_core.formats.spreadsheet.grid import read_grids
from tusp_core.formats.spreadsheet.parser import TimetableParser
from tusp_core.formats.tables import Cell, Sheet, Time, cell_text, to_csv, to_xlsx
from tusp_core.model import (
    Arrival,
    Departure,
    Incoming,
    InputError,
    Outgoing,
    Position,
    RemainingTrain,
    Scenario,
    StandingTrain,
    Unit,
)
from tusp_core.model.errors import require
from tusp_core.model.words import clock

SUFFIXES = (".xlsx", ".csv", ".tsv", ".txt", ".xlsm", ".xls")
_DIRECTIONS = {
    Arrival: Direction.ARRIVAL,
    Departure: Direction.DEPARTURE,
    StandingTrain: Direction.STANDING,
    RemainingTrain: Direction.REMAINING,
}
_HELP = (
    "One row per unit. The units of a train stand under each other, from the A end of the track to the B end.",
    "Direction: arrival, departure, standing (there at the start) or remaining (there at the end).",
    "Time: 05:42. The next day is 29:42 or 05:42+1, or give every time a date.",
    "Track: the gateway of an arrival or departure, or the track of a standing or remaining train.",
    "Unit: in a departure, leave it empty unless that very unit must go there.",
    "Tasks: minutes, in the row of the unit that comes in. Add a column ending in (min) for another task.",
)


def read_table(path: PathLike) -> Table:
    with located(path):
        tables = [table for place, grid in read_grids(path) if (table := find_table(place, grid))]
        if not tables:
            raise InputError(f"no row has the headings of a timetable: {', '.join(USUAL_COLUMNS)}")
        first, *others = tables
        if first.place:  # without one, the others are the same text read with other delimiters
            for other in others:
                sheet = other.place.removesuffix(", ")
                first.notes.append(f"Only the first timetable is read, and not the one in {sheet}.")
        return first


def import_timetable(path: PathLike, site: Scenario) -> Imported:
    table = read_table(path)
    require(table.rows, f"{path}: {table.place}row {table.first_row}: there are no trains under the headings")
    parser = TimetableParser(table, site)
    if parser.scenario is None:
        first, *others = parser.faults
        complaint = f"{path}: {table.where(first.row, first.column)}: {first.message}"
        if others:
            complaint += f" (and {len(others)} more)"
        raise InputError(complaint)
    return Imported(parser.scenario, tuple(parser.notes))


def _track_cell(scenario: Scenario, train: Incoming | Outgoing) -> str:
    if not isinstance(train, Arrival | Departure):
        return train.track
    track = train.gateway.track
    ways_in = [gateway for gateway in scenario.gateways if gateway.track == track]
    return f"{track}:{train.gateway.yard_end}" if len(ways_in) > 1 else track


def _rank_cell(train: Incoming | Outgoing) -> Cell:
    if isinstance(train, RemainingTrain) and train.rank is not None:
        return train.rank + 1
    return ""


def _task_cell(member: Unit | Position, name: str) -> Cell:
    """Whole minutes as a number, and any other duration like 00:37:30."""
    if isinstance(member, Unit):
        for task in member.tasks:
            if task.name == name:
                return clock(task.duration) if task.duration % 60 else task.duration // 60
    return ""


def _members(train: Incoming | Outgoing) -> tuple[Unit | Position, ...]:
    return train.units if isinstance(train, Arrival | StandingTrain) else train.positions


def _task_names(scenario: Scenario) -> list[str]:
    offered = [task for facility in scenario.yard.facilities for task in facility.tasks]
    asked = [task.name for unit in scenario.timetable.units.values() for task in unit.tasks]
    return list(dict.fromkeys(offered + asked))


def timetable_sheet(scenario: Scenario) -> Sheet:
    timetable = scenario.timetable
    tasks = _task_names(scenario)
    has_ranks = any(train.rank is not None for train in timetable.remaining)
    headers = [str(column) for column in USUAL_COLUMNS]
    if has_ranks:
        headers.append(str(Column.RANK))
    headers += [f"{task} (min)" for task in tasks]
    rows = []
    for train in (*timetable.incoming, *timetable.outgoing):
        direction = str(_DIRECTIONS[type(train)])
        time = Time(timetable.time_of(train))
        track = _track_cell(scenario, train)
        for member in _members(train):
            unit = member.id if isinstance(member, Unit) else member.unit
            row: list[Cell] = [direction, train.id, time, track, unit or "", member.subtype]
            if has_ranks:
                row.append(_rank_cell(train))
            row += [_task_cell(member, task) for task in tasks]
            rows.append(row)
    return Sheet("Timetable", headers, rows)


def timetable_table(scenario: Scenario) -> Table:
    sheet = timetable_sheet(scenario)
    return Table(list(sheet.headers), [[cell_text(cell) for cell in row] for row in sheet.rows], first_row=1)


def export_timetable(scenario: Scenario, suffix: str) -> bytes:
    sheet = timetable_sheet(scenario)
    if suffix == ".csv":
        return to_csv(sheet)
    help_sheet = Sheet("Help", ["How to fill it in"], [[line] for line in _HELP])
    return to_xlsx([sheet, help_sheet])


def template(site: Scenario, suffix: str) -> bytes:
    """A few example trains for this yard, to be overwritten."""
    dead_ends = [gateway for track in site.yard.tracks for gateway in site.yard.possible_gateways(track)]
    example = generate_day(site, site.gateways or dead_ends, units=4, seed=3)
    return export_timetable(example, suffix)
