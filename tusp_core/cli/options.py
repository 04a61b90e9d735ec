"""The arguments that the commands share."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from tusp_core.cli.output import print_notes
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.pins_file import read_pins
from tusp_core.model import Project

FILE = click.Path(path_type=Path, readable=False)

pins_option = click.option("--pins", type=FILE, metavar="PINS", help="Pins to hold, besides those of a project.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")


def open_project(files: Sequence[Path], pins: Path | None, *, with_plan: bool) -> Project:
    inputs = open_inputs(files, with_plan=with_plan)
    project = inputs.project
    if pins:
        project = replace(project, pins=tuple(dict.fromkeys(project.pins + read_pins(pins, project.scenario))))
    print_notes(inputs.notes)
    return project
