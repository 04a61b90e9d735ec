"""Timetables as CSV and xlsx."""

from tusp_core.capacity.generator import generate_day
from tusp_core.formats.files import PathLike, located
from tusp_core.formats.robust_rail import Imported
from tusp_core.formats.spreadsheet.columns import USUAL_COLUMNS, Column, Direction, Table, find_table
from tusp_core.formats.spreadsheet.grid import read_grids
from tusp_core.formats.spreadsheet.parser import TimetableParser
from tusp_core.formats.tables import Cell, Sheet, Time, cell_text, to_csv, to_xlsx
from tusp_core.model import Arrival, Departure, Incoming, InputError, Outgoing, Position, Scenario, StandingTrain, Unit
from tusp_core.model.errors import require
from tusp_core.model.words import clock

SUFFIXES = (".xlsx", ".csv", ".tsv", ".txt", ".xlsm", ".xls")
_DIRECTIONS = {Arrival: Direction.ARRIVAL, Departure: Direction.DEPARTURE, StandingTrain: Direction.STANDING}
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
        if tables[0].place:
            tables[0].notes += [
                f"Only the first timetable is read, and not the one in {other.place[:-2]}." for other in tables[1:]
            ]
        return tables[0]


def import_timetable(path: PathLike, site: Scenario) -> Imported:
    table = read_table(path)
    require(table.rows, f"{path}: {table.place}row {table.first_row}: there are no trains under the headings")
    parser = TimetableParser(table, site)
    if parser.scenario is None:
        first, more = parser.faults[0], len(parser.faults) - 1
        raise InputError(
            f"{path}: {table.where(first.row, first.column)}: {first.message}" + f" (and {more} more)" * (more > 0)
        )
    return Imported(parser.scenario, tuple(parser.notes))


def _track_cell(scenario: Scenario, train: Incoming | Outgoing) -> str:
    if not isinstance(train, Arrival | Departure):
        return train.track
    both_ends = sum(gateway.track == train.gateway.track for gateway in scenario.gateways) > 1
    return train.gateway.track + f":{train.gateway.yard_end}" * both_ends


def timetable_sheet(scenario: Scenario) -> Sheet:
    timetable = scenario.timetable
    own = (task.name for unit in timetable.units.values() for task in unit.tasks)
    tasks = list(dict.fromkeys([*(task for facility in scenario.yard.facilities for task in facility.tasks), *own]))
    ranked = any(train.rank is not None for train in timetable.remaining)
    rows = []
    for train in (*timetable.incoming, *timetable.outgoing):
        members: tuple[Unit | Position, ...] = (
            train.units if isinstance(train, Arrival | StandingTrain) else train.positions
        )
        rank = getattr(train, "rank", None)
        for member in members:
            work = {task.name: task.duration for task in member.tasks} if isinstance(member, Unit) else {}
            row: list[Cell] = [
                str(_DIRECTIONS.get(type(train), Direction.REMAINING)),
                train.id,
                Time(timetable.time_of(train)),
            ]
            row += [
                _track_cell(scenario, train),
                member.id if isinstance(member, Unit) else member.unit or "",
                member.subtype,
            ]
            row += ["" if rank is None else rank + 1] * ranked
            row += [clock(work[task]) if work.get(task, 0) % 60 else work.get(task, 0) // 60 or "" for task in tasks]
            rows.append(row)
    return Sheet(
        "Timetable",
        [*map(str, USUAL_COLUMNS), *[str(Column.RANK)] * ranked, *(f"{task} (min)" for task in tasks)],
        rows,
    )


def timetable_table(scenario: Scenario) -> Table:
    sheet = timetable_sheet(scenario)
    return Table(list(sheet.headers), [[cell_text(cell) for cell in row] for row in sheet.rows], first_row=1)


def export_timetable(scenario: Scenario, suffix: str) -> bytes:
    sheet = timetable_sheet(scenario)
    return (
        to_csv(sheet)
        if suffix == ".csv"
        else to_xlsx([sheet, Sheet("Help", ["How to fill it in"], [[line] for line in _HELP])])
    )


def template(site: Scenario, suffix: str) -> bytes:
    """A few example trains for this yard, to be overwritten."""
    gateways = site.gateways or [
        gateway for track in site.yard.tracks for gateway in site.yard.possible_gateways(track)
    ]
    return export_timetable(generate_day(site, gateways, 4, seed=3), suffix)
