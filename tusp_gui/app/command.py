"""The `tusp-gui` command."""

import gc
import sys
from collections.abc import Callable, Sequence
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


def launch(files: Sequence[Path], on_shown: Callable[["MainWindow"], object] | None = None) -> "MainWindow":
    """Show the window, and then load the program into it."""
    gc.disable()  # loading makes many objects, and no garbage
    try:
        from tusp_gui.app.startup import fill_frame, show_frame

        window = show_frame(files)
        if on_shown:
            on_shown(window)
        fill_frame(window, files)
        return window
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
