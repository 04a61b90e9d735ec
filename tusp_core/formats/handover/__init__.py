"""What the crew is handed: the pack as tables, and the options for all exports."""

from tusp_core.check import Report
from tusp_core.formats.handover.berthing_list import berthing_sheet
from tusp_core.formats.handover.drivers import activity_sheet, sheets_of_drivers
from tusp_core.formats.handover.facilities import sheets_of_facilities
from tusp_core.formats.handover.options import DRAWING_SUFFIXES, TABLE_SUFFIXES, Framing, PackPart, Paper, View
from tusp_core.formats.handover.overviews import concession_sheet, conflict_sheet, matching_sheet, summary_lines
from tusp_core.formats.handover.pack import Pack, PackSheet
from tusp_core.formats.handover.spreadsheets import pack_as_table
from tusp_core.model import Project

__all__ = [
    "DRAWING_SUFFIXES",
    "TABLE_SUFFIXES",
    "Framing",
    "Pack",
    "PackPart",
    "PackSheet",
    "Paper",
    "View",
    "activity_sheet",
    "berthing_sheet",
    "concession_sheet",
    "conflict_sheet",
    "driver_sheets",
    "export_table",
    "facility_sheets",
    "matching_sheet",
    "pack_as_table",
    "summary_lines",
]


def _pack_of(report: Report, name: str = "") -> Pack:
    return Pack(Project(name, report.scenario, plan=report.plan), report)


def driver_sheets(report: Report) -> list[PackSheet]:
    return sheets_of_drivers(_pack_of(report))


def facility_sheets(report: Report) -> list[PackSheet]:
    return sheets_of_facilities(_pack_of(report))


def export_table(report: Report, name: str, suffix: str) -> bytes:
    return pack_as_table(_pack_of(report, name), suffix, Framing())
