"""Timetables as CSV and xlsx."""

from dataclasses import replace
from pathlib import Path

from tusp_core.formats.files import PathLike
from tusp_core.formats.imported import Imported
from tusp_core.formats.spreadsheet.pages import read_pages
from tusp_core.formats.spreadsheet.reader import Options, read_timetable
from tusp_core.formats.spreadsheet.writing import export_timetable, template, timetable_table
from tusp_core.model import InputError, Scenario
from tusp_core.model.memory import SiteMemory
from tusp_core.model.words import counted

__all__ = ["SUFFIXES", "Options", "export_timetable", "import_timetable", "template", "timetable_table"]

SUFFIXES = (".xlsx", ".csv", ".tsv", ".txt", ".xlsm", ".xls", ".ods")
_MOST_PROBLEMS = 100


def import_timetable(
    path: PathLike, site: Scenario, memory: SiteMemory | None = None, options: Options | None = None
) -> Imported:
    """The error has a line for each problem."""
    memory = (memory or SiteMemory()).learning(site)
    reading = read_timetable(read_pages(path), site, memory, replace(options or Options(), name=Path(path).stem))
    if reading.scenario is None:
        lines = [f"{path}: {problem}" for problem in reading.problems[:_MOST_PROBLEMS]]
        if others := reading.problems[_MOST_PROBLEMS:]:
            lines.append(f"and {counted(len(others), 'more problem')}")
        raise InputError("\n  ".join(lines))
    return Imported(reading.scenario, tuple(reading.notes), reading.remembered(memory))
