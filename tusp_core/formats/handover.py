"""What the crew is handed: the plan as tables, and the options for the drawn exports."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from tusp_core.analysis.concessions import concessions_of_move, concessions_of_train, planned_time, record_of
from tusp_core.analysis.narration import facility_name, kind_of, route_of, train_of
from tusp_core.analysis.notes import grouped
from tusp_core.analysis.positions import Glide, Positions
from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, headline, price_words, scenario_figures
from tusp_core.check import Report
from tusp_core.formats.tables import Cell, Sheet, Time, to_csv, to_xlsx
from tusp_core.model import Activity, Move, Service
from tusp_core.model.words import capitalised, train_name

TABLE_SUFFIXES = (".xlsx", ".csv")
DRAWING_SUFFIXES = (".pdf", ".svg", ".png", ".gif")


class View(StrEnum):
    YARD = "yard"
    GANTT = "gantt"
    BOTH = "both"


@dataclass(frozen=True)
class Framing:
    """What a picture or a film shows. By default: the yard at its fullest, and the whole day."""

    view: View = View.BOTH
    at: int | None = None
    start: int | None = None
    end: int | None = None


def _move_details(move: Move) -> str:
    words = []
    if move.arrival:
        words.append(f"Arrival {move.arrival}")
    elif move.path[0].leave:
        words.append(f"Out by {move.path[0].leave}")
    words += [f"reverse on {step.track}" for step in move.path[1:-1] if step.reverses]
    if move.departure:
        words.append(f"departure {move.departure}")
    elif move.path[-1].enter:
        words.append(f"in by {move.path[-1].enter}")
    return capitalised(", ".join(words))


def _details(report: Report, activity: Activity) -> str:
    if isinstance(activity, Service):
        return facility_name(report.scenario, activity)
    if isinstance(activity, Move):
        return _move_details(activity)
    return ""


def _services(report: Report) -> list[Service]:
    return [activity for activity in report.plan.activities if isinstance(activity, Service)]


def activity_sheet(title: str, report: Report, activities: Iterable[Activity]) -> Sheet:
    faults: dict[Activity, list[str]] = defaultdict(list)
    for conflict in report.faults:
        if conflict.activity is not None:
            faults[report.plan.activities[conflict.activity]].append(conflict.message)
    headers = ["Start", "End", "Train", "Activity", "Tracks", "Details"]
    if report.concessions:
        headers.append("Concession")
    if report.faults:
        headers.append("Conflict")
    rows = []
    for activity in activities:
        row: list[Cell] = [Time(activity.start), Time(activity.end)]
        row += [train_of(activity), kind_of(activity), route_of(activity), _details(report, activity)]
        if report.concessions:
            row.append(
                record_of(concessions_of_move(report.concessions, activity)) if isinstance(activity, Move) else ""
            )
        if report.faults:
            row.append(" ".join(faults[activity]))
        rows.append(row)
    return Sheet(title, headers, rows)


def _with_repositionings(sheet: Sheet, glides: Iterable[Glide]) -> Sheet:
    """Each goes before the move that needs the room."""
    moved_up = []
    for glide in glides:
        row: list[Cell] = [Time(glide.start), "", train_name(glide.units), "Move up", glide.track, glide.instruction]
        row += [""] * (len(sheet.headers) - len(row))
        moved_up.append(row)
    return replace(sheet, rows=sorted([*moved_up, *sheet.rows], key=lambda row: int(row[0])))


def _activities_of(report: Report, driver: int) -> list[Activity]:
    return [report.plan.activities[index] for index, made_by in report.driver_of.items() if made_by == driver]


def driver_sheets(report: Report) -> list[Sheet]:
    drivers = report.scenario.rules.drivers
    repositionings = Positions(report).repositionings
    if drivers == 1:
        sheet = activity_sheet("Movements", report, _activities_of(report, 0))
        return [_with_repositionings(sheet, repositionings)]
    sheets = []
    for driver in range(drivers):
        activities = _activities_of(report, driver)
        starts = {(activity.start, activity.units) for activity in activities}
        glides = [glide for glide in repositionings if (glide.start, glide.room_for) in starts]
        sheet = activity_sheet(f"Movements of driver {driver + 1}", report, activities)
        sheets.append(_with_repositionings(sheet, glides))
    return sheets


def facility_sheets(report: Report) -> list[Sheet]:
    services = _services(report)
    return [
        activity_sheet(facility.name, report, (service for service in services if service.facility == facility.id))
        for facility in report.scenario.yard.facilities
    ]


def matching_sheet(report: Report) -> Sheet:
    timetable = report.scenario.timetable
    unit_at = {place: unit for unit, place in report.matching.items()}
    headers = ["Departure", "Leaves", "Position", "Subtype", "Unit", "Came in", "Came at"]
    if report.concessions:
        headers.append("Concession")
    rows: list[list[Cell]] = []
    for train in sorted(timetable.outgoing, key=timetable.time_of):
        given_up = concessions_of_train(report.concessions, train)
        for position, place in enumerate(train.positions):
            unit = unit_at.get((train.id, position), "")
            source = timetable.source_of.get(unit)
            came: list[Cell] = [source.id, Time(timetable.time_of(source))] if source else ["", ""]
            rows.append([train.id, Time(timetable.time_of(train)), position + 1, place.subtype, unit, *came])
            if report.concessions:
                rows[-1].append(record_of(each for each in given_up if each.task is None or unit in each.units))
    return Sheet("Matching", headers, rows)


def conflict_sheet(report: Report) -> Sheet:
    rows: list[list[Cell]] = [[Time(max(0, fault.time)), fault.track or "", fault.message] for fault in report.faults]
    return Sheet("Conflicts", ["Time", "Track", "Conflict"], rows)


def concession_sheet(report: Report) -> Sheet:
    rows: list[list[Cell]] = []
    for concession in sorted(report.concessions, key=lambda concession: concession.time):
        planned = planned_time(concession)
        times: list[Cell] = [Time(concession.time), "" if planned is None else Time(planned)]
        state = "Accepted" if concession.accepted else "Not yet accepted"
        rows.append([*times, concession.message, round(concession.price, 1), state])
    return Sheet("Concessions", ["Timetabled", "Planned", "Concession", "Price", "State"], rows)


def _whole_plan_sheet(report: Report) -> Sheet:
    """A train that does not come or go at all has no move, and so gets a row of its own."""
    sheet = activity_sheet("", report, report.plan.activities)
    listed = {each for move in report.plan.moves for each in concessions_of_move(report.concessions, move)}
    rows = list(sheet.rows)
    for concession in report.concessions:
        if concession not in listed:
            row: list[Cell] = [Time(concession.time), "", train_name(concession.units), "Concession", concession.track]
            row += [concession.message, record_of([concession])]
            rows.append(row + [""] * (len(sheet.headers) - len(row)))
    return replace(sheet, rows=sorted(rows, key=lambda row: int(row[0])))


def summary_lines(report: Report) -> list[str]:
    return [
        headline(report),
        *([f"The concessions have a price of {price_words(report.price)}."] if report.price else []),
        f"{scenario_figures(report.scenario)}.",
        f"{figures(report.plan)}.",
        *price_lines(report),
        *grouped(report.warnings),
    ]


def export_table(report: Report, name: str, suffix: str) -> bytes:
    if suffix == ".csv":
        return to_csv(_whole_plan_sheet(report))
    services = activity_sheet("Services", report, _services(report))
    summary = Sheet("Summary", [name], [[line] for line in summary_lines(report)])
    sheets = [*driver_sheets(report), services, matching_sheet(report), summary]
    if report.concessions:
        sheets.insert(0, concession_sheet(report))
    if report.faults:
        sheets.insert(0, conflict_sheet(report))
    return to_xlsx(sheets)
