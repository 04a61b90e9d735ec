"""What the crew is handed: the plan as tables, and the options for the drawn exports."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from tusp_core.analysis.narration import facility_name, kind_of, route_of, train_of
from tusp_core.analysis.positions import Glide, Positions
from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, headline, scenario_figures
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


def _details(report: Report, activity: Activity) -> str:
    if isinstance(activity, Service):
        return facility_name(report.scenario, activity)
    if not isinstance(activity, Move):
        return ""
    first, last = activity.path[0], activity.path[-1]
    words = [f"Arrival {activity.arrival}" if activity.arrival else f"Out by {first.leave}" if first.leave else ""]
    words += [f"reverse on {step.track}" for step in activity.path[1:-1] if step.reverses]
    words.append(
        f"departure {activity.departure}" if activity.departure else f"in by {last.enter}" if last.enter else ""
    )
    return capitalised(", ".join(filter(None, words)))


def activity_sheet(title: str, report: Report, activities: Iterable[Activity]) -> Sheet:
    faults: dict[Activity, list[str]] = {}
    for conflict in report.conflicts:
        if conflict.activity is not None:
            faults.setdefault(report.plan.activities[conflict.activity], []).append(conflict.message)
    headers = ["Start", "End", "Train", "Activity", "Tracks", "Details", *([] if report.valid else ["Conflict"])]
    rows = []
    for each in activities:
        words = [train_of(each), kind_of(each), route_of(each), _details(report, each), " ".join(faults.get(each, ()))]
        row: list[Cell] = [Time(each.start), Time(each.end), *words]
        rows.append(row[: len(headers)])
    return Sheet(title, headers, rows)


def _with_repositionings(sheet: Sheet, glides: Iterable[Glide]) -> Sheet:
    """Each goes before the move that needs the room."""
    moved_up = []
    for glide in glides:
        row: list[Cell] = [
            Time(glide.start),
            "",
            train_name(glide.units),
            "Move up",
            glide.track,
            glide.instruction,
            "",
        ]
        moved_up.append(row[: len(sheet.headers)])
    return replace(sheet, rows=sorted([*moved_up, *sheet.rows], key=lambda row: int(row[0])))


def driver_sheets(report: Report) -> list[Sheet]:
    drivers, repositionings, sheets = report.scenario.rules.drivers, Positions(report).repositionings, []
    for driver in range(drivers):
        own = [report.plan.activities[index] for index, other in report.driver_of.items() if other == driver]
        sheet = activity_sheet("Movements" if drivers == 1 else f"Movements of driver {driver + 1}", report, own)
        starts = {(each.start, each.units) for each in own}
        sheets.append(
            _with_repositionings(
                sheet, (glide for glide in repositionings if drivers == 1 or (glide.start, glide.room_for) in starts)
            )
        )
    return sheets


def facility_sheets(report: Report) -> list[Sheet]:
    services = [each for each in report.plan.activities if isinstance(each, Service)]
    return [
        activity_sheet(facility.name, report, (service for service in services if service.facility == facility.id))
        for facility in report.scenario.yard.facilities
    ]


def matching_sheet(report: Report) -> Sheet:
    timetable, unit_at = report.scenario.timetable, {place: unit for unit, place in report.matching.items()}
    rows: list[list[Cell]] = []
    for train in sorted(timetable.outgoing, key=timetable.time_of):
        for position, place in enumerate(train.positions):
            unit = unit_at.get((train.id, position), "")
            source = timetable.source_of.get(unit)
            came: list[Cell] = [source.id, Time(timetable.time_of(source))] if source else ["", ""]
            rows.append([train.id, Time(timetable.time_of(train)), position + 1, place.subtype, unit, *came])
    return Sheet("Matching", ["Departure", "Leaves", "Position", "Subtype", "Unit", "Came in", "Came at"], rows)


def conflict_sheet(report: Report) -> Sheet:
    rows: list[list[Cell]] = [
        [Time(max(0, fault.time)), fault.track or "", fault.message] for fault in report.conflicts
    ]
    return Sheet("Conflicts", ["Time", "Track", "Conflict"], rows)


def summary_lines(report: Report) -> list[str]:
    return [
        headline(report),
        f"{scenario_figures(report.scenario)}.",
        f"{figures(report.plan)}.",
        *price_lines(report),
        *report.warnings,
    ]


def export_table(report: Report, name: str, suffix: str) -> bytes:
    if suffix == ".csv":
        return to_csv(activity_sheet("", report, report.plan.activities))
    services = activity_sheet(
        "Services", report, (each for each in report.plan.activities if isinstance(each, Service))
    )
    summary = Sheet("Summary", [name], [[line] for line in summary_lines(report)])
    sheets = [*driver_sheets(report), services, matching_sheet(report), summary]
    return to_xlsx(sheets if report.valid else [conflict_sheet(report), *sheets])
