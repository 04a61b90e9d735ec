"""`tusp timetable`."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import click

from tusp_core.analysis.notes import grouped
from tusp_core.analysis.summary import scenario_figures
from tusp_core.check import ImpossibleError, diagnose
from tusp_core.cli.options import FILE, for_excel_option, open_project, require_writable, writing
from tusp_core.cli.output import ExitCode, print_notes
from tusp_core.editing.new_timetable import with_imported
from tusp_core.formats import spreadsheet
from tusp_core.formats.files import write_bytes
from tusp_core.formats.handover import TABLE_SUFFIXES
from tusp_core.formats.inputs import kind_of_file
from tusp_core.formats.project_file import SUFFIX, write_project
from tusp_core.formats.spreadsheet.choices import meanings_of_words
from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.formats.spreadsheet.dates import parse_date
from tusp_core.formats.spreadsheet.headings import CHOICES, meaning_named
from tusp_core.formats.spreadsheet.lexicon import NO_TASK, task_names
from tusp_core.formats.spreadsheet.mapping import OWN_LAYOUT
from tusp_core.formats.tables import as_plain_csv
from tusp_core.model import InputError, Scenario
from tusp_core.model.errors import require
from tusp_core.model.memory import SiteMemory, WordKind


def _print_table(table: Table) -> None:
    widths = [max(map(len, column)) for column in zip(table.headers, *table.rows, strict=True)]
    for row in (table.headers, *table.rows):
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        click.echo("  ".join(cells).rstrip())


@click.group("timetable")
def timetable_command() -> None:
    """Read and write timetables as CSV and xlsx."""


def _pair(text: str, flag: str) -> tuple[str, str]:
    word, _, meaning = text.rpartition("=")
    require(word.strip() and meaning.strip(), f'{flag} "{text}": write the word, then =, then what it means')
    return word.strip(), meaning.strip()


def _with_columns(memory: SiteMemory, site: Scenario, columns: Sequence[str]) -> SiteMemory:
    for heading, text in (_pair(each, "--column") for each in columns):
        meaning = f"task: {text}" if text in task_names(site.yard, site.timetable) else text
        choices = ", ".join(map(str, CHOICES))
        require(meaning_named(meaning), f'--column: "{text}" is neither a task of the site nor one of {choices}')
        for key in (heading, heading + OWN_LAYOUT):
            memory = memory.corrected(WordKind.COLUMN, key, meaning)
    return memory


def _with_words(memory: SiteMemory, site: Scenario, words: Sequence[str]) -> SiteMemory:
    for word, text in (_pair(each, "--word") for each in words):
        kinds = [kind for kind in WordKind if text in meanings_of_words(kind, site)]
        if text == "note" and not kinds:
            memory = memory.corrected(WordKind.TASK, word, NO_TASK)
            continue
        require(kinds, f'--word: "{text}" is not a task, subtype or track of the site, a direction, or "note"')
        for kind in kinds:
            memory = memory.corrected(kind, word, text)
    return memory


def _given_day(text: str | None) -> date | None:
    try:
        return None if text is None else parse_date(text)
    except InputError as error:
        raise InputError(f"--date: {error}") from None


@timetable_command.command("import")
@click.argument("site", type=FILE)
@click.argument("sheet", type=FILE)
@click.option("--output", type=FILE, metavar="PROJECT", help="Without it, the timetable is only shown.")
@click.option("--sheet", "titles", multiple=True, metavar="TITLE", help="Read this sheet of the workbook.")
@click.option("--column", "columns", multiple=True, metavar="HEADING=MEANING", help='Such as "Booked=arrival time".')
@click.option("--word", "words", multiple=True, metavar="WORD=MEANING", help='Such as "Tanking=CET".')
@click.option("--rows", type=click.Choice(["leading-first", "a-to-b"]), help="The order of a depot's rows per unit.")
@click.option("--as-written", is_flag=True, help="Move no time to the next day.")
@click.option("--date", "day", metavar="DATE", help="On which the night begins, such as 2026-12-22.")
def import_command(
    site: Path,
    sheet: Path,
    output: Path | None,
    titles: tuple[str, ...],
    columns: tuple[str, ...],
    words: tuple[str, ...],
    rows: str | None,
    as_written: bool,
    day: str | None,
) -> ExitCode:
    """Show SHEET as it is read for the yard of SITE, a project or a location.

    --sheet, --column and --word may be repeated. The project that is written remembers them, and --rows.
    """
    require(kind_of_file(sheet) == "spreadsheet", f"{sheet}: the extension must be .csv or .xlsx")
    project = open_project([site], None, with_plan=False, bare_location=True)
    memory = _with_words(_with_columns(project.memory, project.scenario, columns), project.scenario, words)
    if rows:
        memory = replace(memory, rows_lead_first=rows == "leading-first")
    options = spreadsheet.Options(
        sheets=titles or None, as_written=as_written, first_day=_given_day(day), today=date.today()
    )
    imported = spreadsheet.import_timetable(sheet, project.scenario, memory, options)
    project, left_behind = with_imported(replace(project, memory=imported.memory), imported.scenario)
    project = replace(project, plan=None, now=None)
    print_notes(grouped(tuple(dict.fromkeys([*imported.notes, *left_behind]))))
    _print_table(spreadsheet.timetable_table(project.scenario))
    click.echo(f"{scenario_figures(project.scenario)}.")
    if output:
        require(output.suffix == SUFFIX, f"{output}: the extension must be {SUFFIX}")
        with writing(output):
            write_project(replace(project, name=output.stem), output)
        click.echo(f"Written to {output}.")
    if reasons := diagnose(project.scenario):
        raise ImpossibleError(reasons)
    return ExitCode.VALID


@timetable_command.command("export")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="LOCATION SCENARIO")
@click.option("--output", required=True, type=FILE, metavar="FILE", help="Ending in .xlsx or .csv.")
@click.option("--template", is_flag=True, help="Write a few example trains for this yard instead.")
@for_excel_option
def export_command(files: tuple[Path, ...], output: Path, template: bool, for_excel: bool) -> ExitCode:
    """Write the timetable, or a template to fill in. A project file may stand in for LOCATION SCENARIO."""
    suffix = output.suffix.lower()
    require(suffix in TABLE_SUFFIXES, f"{output}: the extension must be .xlsx or .csv")
    project = open_project(files, None, with_plan=False, bare_location=template)
    require_writable(output, files)
    if template:
        content = spreadsheet.template(project.scenario, suffix, project.memory)
    else:
        content = spreadsheet.export_timetable(project.scenario, suffix)
    if suffix == ".csv" and not for_excel:
        content = as_plain_csv(content)
    with writing(output):
        write_bytes(output, content)
    click.echo(f"Written to {output}.")
    return ExitCode.VALID
