"""`tusp check`."""

from pathlib import Path

import click

from tusp_core.analysis.summary import scenario_figures
from tusp_core.check import check
from tusp_core.check.diagnosis.proofs import require_possible
from tusp_core.check.warnings import warnings_about
from tusp_core.cli.options import FILE, drivers_option, json_option, open_project, pins_option, walking_option
from tusp_core.cli.output import ExitCode, exit_code, print_json, print_notes, print_report, report_to_json


@click.command("check")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="LOCATION SCENARIO [PLAN]")
@pins_option
@drivers_option
@walking_option
@json_option
def check_command(
    files: tuple[Path, ...], pins: Path | None, drivers: int | None, walking: bool, as_json: bool
) -> ExitCode:
    """List a plan's conflicts; without a plan, check the inputs.

    A project file may stand in for LOCATION SCENARIO; its own plan is checked if no other is named.
    """
    project = open_project(files, pins, with_plan=True, bare_location=True, drivers=drivers, walking=walking)
    if project.plan is None:
        require_possible(project.scenario, project.pins)
        warnings = list(warnings_about(project.scenario))
        if as_json:
            print_json({"impossible": [], "conflicts": [], "warnings": warnings})
        else:
            print_notes(warnings)
            click.echo(f"Nothing provably wrong: {scenario_figures(project.scenario)}.")
        return ExitCode.VALID

    report = check(project.scenario, project.plan, project.pins)
    if as_json:
        print_json(report_to_json(report))
    else:
        print_notes(report.warnings)
        print_report(report)
    return exit_code(report)
