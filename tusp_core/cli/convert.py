"""`tusp convert`."""

from itertools import cycle
from pathlib import Path
from typing import Any

import click

from tusp_core.cli.options import FILE, open_project, require_writable, writing
from tusp_core.cli.output import ExitCode, print_notes
from tusp_core.formats.plan_file import write_plan
from tusp_core.formats.project_file import SUFFIX, write_project
from tusp_core.formats.robust_rail import export_robust_rail
from tusp_core.model import InputError, Project
from tusp_core.model.errors import require


def _degrees(text: str, count: int, example: str) -> list[float]:
    try:
        numbers = [float(number) for number in text.split(",")]
    except ValueError:
        numbers = []
    in_range = all(abs(number) <= limit for number, limit in zip(numbers, cycle((180, 90))))
    if len(numbers) != count or not in_range:
        raise click.BadParameter(f"write it in degrees, longitude first, like {example}.")
    return numbers


def _box(_context: click.Context, _option: click.Parameter, text: str | None) -> tuple[float, ...] | None:
    if text is None:
        return None
    west, south, east, north = _degrees(text, 4, "151.016,-33.844,151.023,-33.838")
    if west >= east or south >= north:
        raise click.BadParameter("west must be less than east, and south less than north.")
    return west, south, east, north


def _spots(_context: click.Context, _option: click.Parameter, texts: tuple[str, ...]) -> list[tuple[float, ...]]:
    return [tuple(_degrees(text, 2, "151.0205,-33.8381")) for text in texts]


def _open(files: tuple[Path, ...], map_options: dict[str, Any]) -> Project:
    from tusp_core.formats.new_site import yard_in_words
    from tusp_core.formats.osm import import_map
    from tusp_core.formats.osm.extract import is_extract

    if not is_extract(files[0]):
        require(
            not any(map_options.values()), f"{files[0]}: --bbox, --gateway and --running-lines are for a map extract"
        )
        return open_project(files, None, with_plan=True, bare_location=True)
    require(len(files) == 1, f"{files[-1]}: one file too many; convert the map extract by itself")
    project, guesses = import_map(files[0], **map_options)
    yard = project.scenario.yard
    click.echo(f"{project.name}: {yard_in_words(yard)}. To confirm:")
    for guess in guesses:
        click.echo(f"  - {guess}")
    click.echo(yard.credit)
    return project


@click.command("convert")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="LOCATION [SCENARIO [PLAN]] | EXTRACT")
@click.option("--output", type=FILE, metavar="FILE", help=f"A project ({SUFFIX}), or the plan as a plan file (.json).")
@click.option(
    "--robust-rail", "folder", type=FILE, metavar="FOLDER", help="Location, scenario and plan in the current schema."
)
@click.option("--bbox", "box", callback=_box, metavar="W,S,E,N", help="Of a map: the part in which the site lies.")
@click.option(
    "--gateway", "gateways", multiple=True, callback=_spots, metavar="LON,LAT", help="Of a map: where trains come in."
)
@click.option("--running-lines", is_flag=True, help="Of a map: take lines that are not tagged as sidings too.")
def convert_command(files: tuple[Path, ...], output: Path | None, folder: Path | None, **map_options: Any) -> ExitCode:
    """Write a project, Robust-Rail files of any dialect, or the yard in an OpenStreetMap extract, in another format.

    Of an extract, the largest connected yard is taken, and every way out of it as a gateway.
    """
    require(output or folder, "give --output FILE or --robust-rail FOLDER")
    project = _open(files, map_options)
    if output:
        require_writable(output, files)
        require(output.suffix in (SUFFIX, ".json"), f"{output}: the extension must be {SUFFIX} or .json")
        with writing(output):
            if output.suffix == SUFFIX:
                write_project(project, output)
            elif project.plan:
                write_plan(project.plan, output)
            else:
                raise InputError(f"{files[-1]}: there is no plan to write")
    if folder:
        if folder.is_dir():
            for name in ("location.json", "scenario.json", "plan.json"):
                require_writable(folder / name, files)
        with writing(folder):
            print_notes(export_robust_rail(project.scenario, project.plan, folder))
    written = [str(path) for path in (output, folder) if path]
    click.echo(f"Written to {' and '.join(written)}.")
    return ExitCode.VALID
