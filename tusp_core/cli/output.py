"""What the commands print and return."""

import json
from collections.abc import Iterable
from enum import IntEnum
from typing import Any

import click

from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, price_words, verdict
from tusp_core.check import Concession, Report
from tusp_core.model.words import counted


class ExitCode(IntEnum):
    VALID = 0
    CONFLICTS = 1
    UNUSABLE = 2
    IMPOSSIBLE = 3
    INTERRUPTED = 130


def print_json(content: dict[str, Any]) -> None:
    click.echo(json.dumps(content))


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(f"Note: {note}", err=True)


def _concession_to_json(concession: Concession) -> dict[str, Any]:
    keys = ("kind", "time", "train", "units", "task", "seconds", "price", "accepted", "message")
    return {key: getattr(concession, key) for key in keys}


def report_to_json(report: Report) -> dict[str, Any]:
    conflicts = [
        {"kind": fault.kind, "time": fault.time, "track": fault.track, "units": fault.units, "message": fault.message}
        for fault in report.conflicts
    ]
    return {
        "feasible": report.valid,
        "moves": len(report.plan.moves),
        "reversals": report.plan.reversals,
        "conflicts": conflicts,
        "warnings": report.warnings,
        "drivable": report.drivable,
        "concessions": [_concession_to_json(concession) for concession in report.concessions],
        "price": report.price,
    }


def print_concessions(report: Report) -> None:
    """For a plan that can be driven."""
    click.echo(
        f"{click.style(verdict(report), fg='yellow', bold=True)}, at a price of {price_words(report.price or 0)}:"
    )
    for concession in report.concessions:
        accepted = ", accepted" if concession.accepted else ""
        click.echo(f"  {concession.message} (price {price_words(concession.price)}{accepted})")
    click.echo(f"The plan has {figures(report.plan)}.")


def print_report(report: Report) -> None:
    if report.valid:
        click.echo(f"{click.style('Valid plan', fg='green', bold=True)}: {figures(report.plan)}.")
        for line in price_lines(report):
            click.echo(f"  {line}")
        return
    click.echo(f"{click.style(counted(len(report.conflicts), 'conflict'), fg='red', bold=True)}:")
    for conflict in report.conflicts:
        click.echo(f"  {conflict.message}")
    if report.price is not None:
        click.echo(f"{verdict(report)}, at a price of {price_words(report.price)}.")
    click.echo(f"The plan has {figures(report.plan)}.")


def exit_code(report: Report) -> ExitCode:
    return ExitCode.VALID if report.valid else ExitCode.CONFLICTS
