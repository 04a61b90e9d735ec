"""The `tusp-gui` command."""

import sys
from pathlib import Path

import click

from tusp_gui.system import COMPILE_FLAG, why_no_window


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument(
    "files", nargs=-1, type=click.Path(path_type=Path, readable=False), metavar="[LOCATION SCENARIO [PLAN]]"
)
@click.option(COMPILE_FLAG, "compile_solver", is_flag=True, hidden=True)
def main(files: tuple[Path, ...], compile_solver: bool) -> None:
    """Open the shunting planner. A project file may stand in for LOCATION SCENARIO."""
    if compile_solver:
        from tusp_core.solver.search import load_kernel

        load_kernel()
        return
    # Checked before Qt is imported, because Qt aborts without saying what to install.
    if reason := why_no_window():
        click.echo(f"tusp-gui: {reason}", err=True)
        sys.exit(2)
    from tusp_gui.app.startup import run

    sys.exit(run(files))
