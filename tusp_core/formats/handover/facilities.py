"""A sheet for each facility, with a line for each unit that needs its work."""

from collections.abc import Iterator

from tusp_core.formats.handover.pack import Minute, Pack, PackSheet
from tusp_core.formats.tables import Cell
from tusp_core.model import ConcessionKind, Facility, Service
from tusp_core.model.words import capitalised, duration, listing

_HEADERS = ("Start", "End", "Track", "Unit", "Type", "Work", "Takes", "There from", "Moves off", "Remarks")


def _work_rows(pack: Pack, service: Service) -> Iterator[list[Cell]]:
    """The other units of the train are left out. Each has its own times, since the train may be split there."""
    report = pack.report
    for unit in filter(None, map(report.scenario.timetable.units.get, service.units)):
        task = next((task for task in unit.tasks if task.name == service.task), None)
        if task is None:
            continue
        stop = report.stop_at(unit.id, (service.start + service.end) / 2)
        there_from: Cell = Minute(stop.start) if stop and stop.came_by is not None else "the start"
        moves_off: Cell = Minute(stop.end) if stop and stop.left_by is not None else "stays"
        times: list[Cell] = [Minute(service.start), Minute(service.end)]
        work: list[Cell] = [capitalised(task.name), duration(task.duration)]
        yield [*times, service.track, unit.id, unit.subtype, *work, there_from, moves_off, unit.note]


def _why_not_done(pack: Pack, unit: str, task: str) -> str:
    for concession in pack.report.concessions:
        state = pack.state_of(concession)
        if concession.kind is ConcessionKind.TURNED_AWAY and concession.subject == unit:
            return f"Turned away ({state})."
        if concession.kind is ConcessionKind.SKIPPED and (concession.subject, concession.task) == (unit, task):
            return f"Skipped ({state})."
    return "Missing from the plan."


def _undone_rows(pack: Pack, facility: Facility) -> Iterator[list[Cell]]:
    for unit in pack.report.scenario.timetable.units.values():
        for task in unit.tasks:
            if task.name in facility.tasks and not pack.is_done(unit.id, task.name):
                remarks = f"{_why_not_done(pack, unit.id, task.name)} {unit.note}".strip()
                yield ["", "", "", unit.id, unit.subtype, f"No {task.name}", "", "", "", remarks]


def _remarks(pack: Pack, facility: Facility) -> list[str]:
    first, last = pack.hours
    periods = [period for period in facility.hours if period.start < last and first < period.end]
    remarks = []
    if not facility.capacity or (facility.hours and not periods):
        remarks.append("Closed throughout.")
    elif periods and not any(period.start <= first and last <= period.end for period in periods):
        hours = (f"from {pack.clock(period.start)} until {pack.clock(period.end)}" for period in periods)
        remarks.append(f"Open {listing(hours)}, and closed at other times.")
    return [*remarks, *pack.closure_lines(facility.tracks)]


def sheets_of_facilities(pack: Pack) -> list[PackSheet]:
    """A facility whose work no unit needs gets none."""
    sheets = []
    for facility in pack.report.scenario.yard.facilities:
        services = [service for service in pack.services if service.facility == facility.id]
        rows = [row for service in services for row in _work_rows(pack, service)]
        undone = list(_undone_rows(pack, facility))
        headings = {len(rows): "Asked for, but NOT to be done"} if undone else {}
        if rows or undone:
            sheets.append(PackSheet(facility.name, _HEADERS, rows + undone, _remarks(pack, facility), headings))
    return sheets
