"""The `tusp` command. This module imports only click, so that `tusp --help` answers at once."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module

import click

# The subcommand NAME is the function `NAME_command` in the module `tusp_core.cli.NAME`.
_SUMMARIES = {
    "capacity": "Find how many units a day the site can handle.",
    "check": "List a plan's conflicts; without a plan, check the inputs.",
    "convert": "Write a project or Robust-Rail files in another format.",
    "export": "Hand a plan over as .pdf, .xlsx, .csv, .svg, .png or .gif.",
    "solve": "Find a valid plan, then remove needless moves.",
    "timetable": "Read and write timetables as CSV and xlsx.",
}


class _OnDemandGroup(click.Group):
    """Its commands are stand-ins with a name and a summary. The real one is imported when it is to be run."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, stand_in, rest = super().resolve_command(ctx, args)
        if name is None:
            return name, stand_in, rest
        module = import_module(f"tusp_core.cli.{name}")
        return name, getattr(module, f"{name}_command"), rest


@click.group(
    cls=_OnDemandGroup,
    commands=[click.Command(name, short_help=summary) for name, summary in _SUMMARIES.items()],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 valid, 1 conflicts remain, 2 unusable input, 3 proven impossible.",
)
@click.version_option(package_name="tusp", prog_name="tusp")
def tusp() -> None:
    """Plan the shunting of a railway service site."""


def main(arguments: Sequence[str] | None = None) -> int:
    # Arguments that click fetches itself are globbed on Windows, where `night [2].tusp` would open `night 2.tusp`.
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console's code page may lack a letter of a name
    try:
        return int(tusp.main(list(arguments), prog_name="tusp", standalone_mode=False) or 0)
    except Exception as error:
        from tusp_core.cli.failures import report_failure

        return report_failure(error, as_json="--json" in arguments)
