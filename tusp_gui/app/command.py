"""The `tusp-gui` command."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tusp_gui.system import COMPILE_FLAG, why_no_window

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


class _Command(click.Command):
    def main(self, *arguments: Any, **options: Any) -> Any:
        options["windows_expand_args"] = False  # `night [2].tusp` is a name, and not a pattern
        return super().main(*arguments, **options)


def launch(files: Sequence[Path]) -> "MainWindow":
    """Load the program and show its window."""
    gc.disable()  # loading makes many objects, and no garbage
    try:
        # Before Qt, because PySide looks through the source of every module that is imported after it.
        import tusp_core.formats.samples  # noqa: F401
        from tusp_gui.app.startup import start_application

        return start_application(files)
    finally:
        gc.freeze()
        gc.enable()


@click.command(cls=_Command, context_settings={"help_option_names": ["-h", "--help"]})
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
    window = launch(files)
    from tusp_gui.app.startup import run_until_closed

    sys.exit(run_until_closed(window))
