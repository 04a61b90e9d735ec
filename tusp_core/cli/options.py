"""The arguments that the commands share."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import click

from tusp_core.analysis.notes import grouped
from tusp_core.cli.output import print_notes
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.pins_file import read_pins
from tusp_core.formats.project_file import SUFFIX
from tusp_core.model import InputError, Project
from tusp_core.model.errors import require
from tusp_core.model.rules import MAX_DRIVERS

FILE = click.Path(path_type=Path, readable=False)

pins_option = click.option("--pins", type=FILE, metavar="PINS", help="Pins to hold, besides those of a project.")
drivers_option = click.option(
    "--drivers",
    type=click.IntRange(1, MAX_DRIVERS),
    metavar="N",
    help="Moves that may run at once; by default the site rules say.",
)
walking_option = click.option("--walking", is_flag=True, help="Drivers walk from one job to the next.")
for_excel_option = click.option(
    "--for-excel", is_flag=True, help="Write a CSV file so that Excel opens it in columns in any country."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")


def open_project(
    files: Sequence[Path],
    pins: Path | None,
    *,
    with_plan: bool,
    bare_location: bool = False,
    drivers: int | None = None,
    walking: bool = False,
) -> Project:
    inputs = open_inputs(files, with_plan=with_plan, bare_location=bare_location)
    project = inputs.project
    if pins:
        project = replace(project, pins=tuple(dict.fromkeys(project.pins + read_pins(pins, project.scenario))))
    if drivers or walking:
        rules = project.scenario.rules
        rules = replace(rules, drivers=drivers or rules.drivers, walking=walking or rules.walking)
        project = replace(project, scenario=replace(project.scenario, rules=rules))
    print_notes(grouped(inputs.notes))
    return project


def require_writable(output: Path, inputs: Sequence[Path]) -> None:
    """Asked before the work is done, so that its result is not lost. A project may be written back to itself."""
    require(not output.is_dir(), f"{output}: is a folder")
    require(output.parent.is_dir(), f"{output}: the folder {output.parent} does not exist")
    require(os.access(output if output.exists() else output.parent, os.W_OK), f"{output}: may not be written")
    overwrites = output.exists() and any(path.exists() and output.samefile(path) for path in inputs)
    require(not overwrites or output.suffix == SUFFIX, f"{output}: is an input file, and would be overwritten")


@contextmanager
def writing(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{output}: cannot be written: {error.strerror}") from None
