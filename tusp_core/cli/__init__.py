"""The `tusp` command."""

import io
import sys
from collections.abc import Sequence
from importlib.metadata import version

import click

from tusp_core.check import ImpossibleError
from tusp_core.cli.capacity import capacity_command
from tusp_core.cli.check import check_command
from tusp_core.cli.convert import convert_command, timetable_command
from tusp_core.cli.export import export_command
from tusp_core.cli.output import ExitCode, print_json
from tusp_core.cli.solve import solve_command
from tusp_core.model import InputError


@click.group(
    commands=[solve_command, check_command, export_command, capacity_command, convert_command, timetable_command],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 valid, 1 conflicts remain, 2 unusable input, 3 proven impossible.",
)
@click.version_option(version("tusp"), prog_name="tusp")
def tusp() -> None:
    """Plan the shunting of a railway service site."""


def _refuse(message: str, as_json: bool) -> ExitCode:
    click.echo(f"tusp: {message}", err=True)
    if as_json:
        print_json({"feasible": False, "error": message})
    return ExitCode.UNUSABLE


def _report_impossible(error: ImpossibleError, as_json: bool) -> ExitCode:
    click.echo("\n  ".join(["Impossible:", *error.reasons]), err=True)
    if as_json:
        nothing: dict[str, object] = {"moves": 0, "evaluations": 0, "seconds_to_feasible": None, "conflicts": []}
        print_json({"feasible": False, **nothing, "impossible": error.reasons})
    return ExitCode.IMPOSSIBLE


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    as_json = "--json" in arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console's code page may lack a letter of a name
    try:
        return int(tusp.main(list(arguments), prog_name="tusp", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return ExitCode.UNUSABLE
    except click.UsageError as error:
        return _refuse(f"{error.format_message()} See '{error.ctx.command_path if error.ctx else 'tusp'} -h'.", as_json)
    except InputError as error:
        return _refuse(str(error), as_json)
    except ImpossibleError as error:
        return _report_impossible(error, as_json)
    except click.Abort:
        return ExitCode.INTERRUPTED
