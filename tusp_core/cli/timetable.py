"""`tusp timetable`."""

from dataclasses import replace
from pathlib import Path

import click

from tusp_core.analysis.summary import scenario_figures
from tusp_core.check import ImpossibleError, diagnose
from tusp_core.cli.options import FILE, open_project, require_writable, writing
from tusp_core.cli.output import ExitCode
from tusp_core.formats import spreadsheet
from tusp_core.formats.files import write_bytes
from tusp_core.formats.handover import TABLE_SUFFIXES
from tusp_core.formats.inputs import kind_of_file
from tusp_core.formats.project_file import SUFFIX, write_project
from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.model.errors import require


def _print_table(table: Table) -> None:
    widths = [max(map(len, column)) for column in zip(table.headers, *table.rows, strict=True)]
    for row in (table.headers, *table.rows):
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        click.echo("  ".join(cells).rstrip())


@click.group("timetable")
def timetable_command() -> None:
    """Read and write timetables as CSV and xlsx."""


@timetable_command.command("import")
@click.argument("site", type=FILE)
@click.argument("sheet", type=FILE)
@click.option("--output", type=FILE, metavar="PROJECT", help="Without it, the timetable is only shown.")
def import_command(site: Path, sheet: Path, output: Path | None) -> ExitCode:
    """Show SHEET as it is read for the yard of SITE, a project or a location."""
    require(kind_of_file(sheet) == "spreadsheet", f"{sheet}: the extension must be .csv or .xlsx")
    project = open_project([site, sheet], None, with_plan=False)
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
def export_command(files: tuple[Path, ...], output: Path, template: bool) -> ExitCode:
    """Write the timetable, or a template to fill in. A project file may stand in for LOCATION SCENARIO."""
    suffix = output.suffix.lower()
    require(suffix in TABLE_SUFFIXES, f"{output}: the extension must be .xlsx or .csv")
    scenario = open_project(files, None, with_plan=False, bare_location=template).scenario
    require_writable(output, files)
    content = spreadsheet.template(scenario, suffix) if template else spreadsheet.export_timetable(scenario, suffix)
    with writing(output):
        write_bytes(output, content)
    click.echo(f"Written to {output}.")
    return ExitCode.VALID
