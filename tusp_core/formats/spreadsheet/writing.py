"""Writes a timetable in our own layout, with one row per unit."""

from collections import Counter
from dataclasses import replace

from tusp_core.capacity.generator import generate_day
from tusp_core.capacity.traffic import THESIS_TRAFFIC, FleetShare, TaskChance, Traffic
from tusp_core.formats.spreadsheet.columns import USUAL_COLUMNS, Column, Direction, Table
from tusp_core.formats.spreadsheet.lexicon import task_names
from tusp_core.formats.spreadsheet.places import gateway_name, gateways_of
from tusp_core.formats.tables import Cell, Sheet, Time, cell_text, to_csv, to_xlsx
from tusp_core.model import (
    Arrival,
    Departure,
    Incoming,
    Outgoing,
    Position,
    RemainingTrain,
    Scenario,
    StandingTrain,
    Timetable,
    Unit,
)
from tusp_core.model.calendar import weekday_clock
from tusp_core.model.memory import SiteMemory
from tusp_core.model.words import DAY, clock, listing

_DIRECTIONS = {
    Arrival: Direction.ARRIVAL,
    Departure: Direction.DEPARTURE,
    StandingTrain: Direction.STANDING,
    RemainingTrain: Direction.REMAINING,
}
_HELP = (
    "One row per unit. The units of a train stand under each other, from the A end of the track to the B end.",
    "Direction: arrival, departure, standing (there at the start) or remaining (there at the end).",
    "Time: 05:42. One night needs no more; over several days, write 05:42+1 or give every time a date.",
    "Track: the gateway of an arrival or departure, or the track of a standing or remaining train.",
    "Unit: in a departure, leave it empty unless that very unit must go there.",
    "Tasks: minutes, or x for the usual minutes, in the row of the unit that comes in.",
    "Add a column ending in (min) for another task, and a column Train note or Unit note for notes.",
)
_EXAMPLE_DURATION = 20 * 60
_EXAMPLE_CHANCE = 0.6


def _ranks(timetable: Timetable) -> dict[Incoming | Outgoing, int]:
    """From 1. Standing trains that share a track get one too, so that the rows can be sorted."""
    ranks: dict[Incoming | Outgoing, int] = {}
    sharing = Counter(train.track for train in timetable.standing)
    if max(sharing.values(), default=0) > 1:
        ranks |= {train: number for number, train in enumerate(timetable.standing, 1)}
    return ranks | {train: train.rank + 1 for train in timetable.remaining if train.rank is not None}


def _task_cell(member: Unit | Position, name: str) -> Cell:
    """Whole minutes as a number, and any other duration like 00:37:30."""
    if isinstance(member, Unit):
        for task in member.tasks:
            if task.name == name and task.duration % 60:
                return clock(task.duration)
            if task.name == name:
                return task.duration // 60
    return ""


def timetable_sheet(scenario: Scenario, *, with_notes: bool = False) -> Sheet:
    """The columns for notes are there `with_notes`, or if there are any."""
    timetable = scenario.timetable
    trains: list[Incoming | Outgoing] = [*timetable.incoming, *timetable.departures, *timetable.remaining]
    tasks = task_names(scenario.yard, timetable)
    ranks = _ranks(timetable)
    has_notes = with_notes or any(train.note for train in trains) or any(unit.note for unit in timetable.units.values())
    headers = [str(column) for column in USUAL_COLUMNS]
    if ranks:
        headers.append(str(Column.RANK))
    headers += [f"{task} (min)" for task in tasks]
    if has_notes:
        headers += [str(Column.TRAIN_NOTE), str(Column.UNIT_NOTE)]
    rows = []
    for train in trains:
        time = Time(timetable.time_of(train))
        track = gateway_name(scenario, train.gateway) if isinstance(train, Arrival | Departure) else train.track
        for member in train.units if isinstance(train, Arrival | StandingTrain) else train.positions:
            unit = member.id if isinstance(member, Unit) else member.unit
            row: list[Cell] = [str(_DIRECTIONS[type(train)]), train.id, time, track, unit or "", member.subtype]
            if ranks:
                row.append(ranks.get(train, ""))
            row += [_task_cell(member, task) for task in tasks]
            if has_notes:
                row += [train.note, member.note if isinstance(member, Unit) else ""]
            rows.append(row)
    return Sheet("Timetable", headers, rows)


def timetable_table(scenario: Scenario, *, with_notes: bool = False) -> Table:
    """As text, with weekdays if the timetable has a date."""

    def text(cell: Cell) -> str:
        return weekday_clock(cell, scenario.timetable) if isinstance(cell, Time) else cell_text(cell)

    sheet = timetable_sheet(scenario, with_notes=with_notes)
    return Table(list(sheet.headers), [list(map(text, row)) for row in sheet.rows])


def export_timetable(scenario: Scenario, suffix: str) -> bytes:
    sheet = timetable_sheet(scenario)
    if suffix == ".csv":
        return to_csv(sheet)
    lines = [*_HELP, f"Subtype: this site has {listing(scenario.subtypes)}."]
    return to_xlsx([sheet, Sheet("Help", ["How to fill it in"], [[line] for line in lines])])


def _example_traffic(site: Scenario, memory: SiteMemory) -> Traffic:
    """One night of the site's own subtypes, with their own numbers and minutes where those are known."""
    durations = {(usual.task, usual.subtype): usual.duration for usual in memory.durations}
    offered = dict.fromkeys(task for facility in site.yard.facilities for task in facility.tasks)
    shares = []
    for index, subtype in enumerate(site.fleet, 1):
        known = [unit.id for unit in memory.units if unit.subtype == subtype.name]
        numbers = [int(unit) for unit in known if unit.isascii() and unit.isdigit()]
        tasks = tuple(
            TaskChance(task, min(DAY, durations.get((task, subtype.name), _EXAMPLE_DURATION)), _EXAMPLE_CHANCE)
            for task in offered
        )
        shares.append(FleetShare(subtype, 1 + len(known), min(numbers, default=1000 * index + 1), tasks))
    night = THESIS_TRAFFIC.shifts[-1:]
    return replace(THESIS_TRAFFIC, fleet=tuple(shares) or THESIS_TRAFFIC.fleet, shifts=night)


def template(site: Scenario, suffix: str, memory: SiteMemory | None = None) -> bytes:
    """A few example trains for this site, to be overwritten."""
    traffic = _example_traffic(site, (memory or SiteMemory()).learning(site))
    return export_timetable(generate_day(site, gateways_of(site), units=4, seed=3, traffic=traffic), suffix)
