"""`tusp export`."""

from importlib.metadata import entry_points
from pathlib import Path

import click

from tusp_core.check import check
from tusp_core.cli.options import (
    FILE,
    drivers_option,
    for_excel_option,
    open_project,
    pins_option,
    require_writable,
    walking_option,
    writing,
)
from tusp_core.cli.output import ExitCode, exit_code
from tusp_core.formats.files import located, write_bytes
from tusp_core.formats.handover import (
    DRAWING_SUFFIXES,
    TABLE_SUFFIXES,
    Framing,
    Pack,
    PackPart,
    Paper,
    View,
    pack_as_table,
)
from tusp_core.formats.handover.options import parse_size
from tusp_core.formats.tables import as_plain_csv
from tusp_core.formats.times import parse_clock
from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.words import counted


def _time(option: str, text: str | None) -> int | None:
    with located(option):
        return None if text is None else parse_clock(text)


def _size(text: str | None) -> tuple[int, int] | None:
    with located("--size"):
        return None if text is None else parse_size(text)


def _parts(text: str | None) -> frozenset[PackPart]:
    if text is None:
        return frozenset(PackPart)
    names = text.lower().replace(",", " ").split()
    choice = f"choose from {', '.join(PackPart)}"
    require(names, f"--parts: no part is named; {choice}")
    for name in names:
        require(name in list(PackPart), f'--parts: "{name}" is not a part of the pack; {choice}')
    return frozenset(map(PackPart, names))


@click.command("export")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="LOCATION SCENARIO PLAN")
@click.option("--output", required=True, type=FILE, metavar="FILE", help="Its extension gives the format.")
@click.option("--view", type=click.Choice([view.value for view in View]), help="Of a picture; by default both.")
@click.option("--at", metavar="TIME", help="The moment of a yard picture or the berthing list, such as 02:30+1.")
@click.option("--from", "start", metavar="TIME", help="The start of a chart or an animation.")
@click.option("--until", "end", metavar="TIME", help="Its end.")
@click.option("--size", metavar="WIDTHxHEIGHT", help="Of a picture or an animation, in pixels.")
@click.option("--parts", metavar="PART,...", help=f"Of the pack: {', '.join(PackPart)}. By default all.")
@click.option(
    "--paper",
    type=click.Choice([paper.value for paper in Paper], case_sensitive=False),
    default=Paper.A4.value,
    help="Of a PDF or a workbook; by default A4.",
)
@click.option("--landscape", is_flag=True, help="Lay the lists of the pack on their side too.")
@for_excel_option
@pins_option
@drivers_option
@walking_option
def export_command(
    files: tuple[Path, ...],
    output: Path,
    view: str | None,
    at: str | None,
    start: str | None,
    end: str | None,
    size: str | None,
    parts: str | None,
    paper: str,
    landscape: bool,
    for_excel: bool,
    pins: Path | None,
    drivers: int | None,
    walking: bool,
) -> ExitCode:
    """Hand a plan over as .pdf, .xlsx, .csv, .svg, .png or .gif. No display is needed.

    A project file may stand in for LOCATION SCENARIO, and for PLAN too if it holds one.
    """
    suffix = output.suffix.lower()
    suffixes = TABLE_SUFFIXES + DRAWING_SUFFIXES
    require(suffix in suffixes, f"{output}: the extension must be one of {', '.join(suffixes)}")
    framing = Framing(
        View(view or View.BOTH),
        _time("--at", at),
        _time("--from", start),
        _time("--until", end),
        _parts(parts),
        Paper(paper),
        landscape,
        _size(size),
    )
    project = open_project(files, pins, with_plan=True, drivers=drivers, walking=walking)
    require_writable(output, files)
    if project.plan is None:
        raise InputError(f"{files[-1]}: there is no plan to export; name a plan file after it")
    report = check(project.scenario, project.plan, project.pins)
    if suffix in TABLE_SUFFIXES:
        content = pack_as_table(Pack(project, report), suffix, framing)
    else:
        export_drawing = entry_points(group="tusp.drawing")["export"].load()
        content = export_drawing(project, report, suffix, framing)
    if suffix == ".csv" and not for_excel:
        content = as_plain_csv(content)
    with writing(output):
        write_bytes(output, content)
    message = f"Written to {output}."
    if report.faults:
        message += f" The plan has {counted(len(report.faults), 'conflict')}."
    elif report.concessions:
        message += f" The plan makes {counted(len(report.concessions), 'concession')}."
    click.echo(message)
    return exit_code(report)
