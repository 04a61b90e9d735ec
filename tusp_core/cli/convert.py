"""`tusp convert`."""

from pathlib import Path

import click

from tusp_core.cli.options import FILE, open_project, require_writable, writing
from tusp_core.cli.output import ExitCode, print_notes
from tusp_core.formats.plan_file import write_plan
from tusp_core.formats.project_file import SUFFIX, write_project
from tusp_core.formats.robust_rail import export_robust_rail
from tusp_core.model import InputError
from tusp_core.model.errors import require


@click.command("convert")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="LOCATION [SCENARIO [PLAN]]")
@click.option("--output", type=FILE, metavar="FILE", help=f"A project ({SUFFIX}), or the plan as a plan file (.json).")
@click.option(
    "--robust-rail", "folder", type=FILE, metavar="FOLDER", help="Location, scenario and plan in the current schema."
)
def convert_command(files: tuple[Path, ...], output: Path | None, folder: Path | None) -> ExitCode:
    """Write a project, or Robust-Rail files of any dialect, in another format."""
    require(output or folder, "give --output FILE or --robust-rail FOLDER")
    project = open_project(files, None, with_plan=True, bare_location=True)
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
