"""Turns what ends a command early into one message and an exit code."""

import click

from tusp_core.check import ImpossibleError
from tusp_core.cli.output import ExitCode, print_json
from tusp_core.model import InputError


def _refuse(message: str, as_json: bool) -> ExitCode:
    click.echo(f"tusp: {message}", err=True)
    if as_json:
        print_json({"feasible": False, "error": message})
    return ExitCode.UNUSABLE


def _report_impossible(error: ImpossibleError, as_json: bool) -> ExitCode:
    click.echo("\n  ".join(["Impossible:", *error.reasons]), err=True)
    if getattr(error, "can_concede", False):
        click.echo("`tusp solve --concede` finds a plan that can be driven, and says what it has to give up.", err=True)
    if as_json:
        print_json(
            {
                "feasible": False,
                "drivable": False,
                "concessions": [],
                "price": None,
                "moves": 0,
                "evaluations": 0,
                "seconds_to_feasible": None,
                "conflicts": [],
                "impossible": error.reasons,
            }
        )
    return ExitCode.IMPOSSIBLE


def report_failure(error: Exception, *, as_json: bool) -> ExitCode:
    """Any other error is a fault of the program, and is raised again."""
    match error:
        case click.exceptions.NoArgsIsHelpError():
            error.show()
            return ExitCode.UNUSABLE
        case click.UsageError():
            command = error.ctx.command_path if error.ctx else "tusp"
            return _refuse(f"{error.format_message()} See '{command} -h'.", as_json)
        case InputError():
            return _refuse(str(error), as_json)
        case ImpossibleError():
            return _report_impossible(error, as_json)
        case click.Abort():
            return ExitCode.INTERRUPTED
    raise error
