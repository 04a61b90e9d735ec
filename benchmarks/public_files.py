import csv
from collections import Counter

import click

from benchmarks.days import BENCH
from benchmarks.tables import print_header, print_row
from tusp_core import InputError, Report, Scenario, Settings, check_plan, diagnose, solve
from tusp_core.formats.inputs import open_inputs
from tusp_core.model.words import counted

PUBLIC = BENCH.parent / "public"


def _conflicts_by_kind(report: Report) -> str:
    counts = Counter(conflict.kind for conflict in report.conflicts)
    return ", ".join(f"{count} {kind}" for kind, count in counts.items())


def _solve(scenario: Scenario, time_limit: float) -> tuple[str, str]:
    units = counted(len(scenario.timetable.units), "unit")
    result = solve(scenario, Settings(time_limit=time_limit, first_feasible=True), concede=True)
    if result.feasible:
        return "solved", units
    if result.price is None:
        return (
            "conflicts",
            f"{units}; left after {time_limit:g} s: {' '.join(fault.message for fault in result.report.faults[:2])}",
        )
    proof = " ".join(diagnose(scenario)[:2])
    details = f"{units}; price {result.price:.0f}. {proof}"
    return "impossible, but drivable" if proof else "drivable", details.strip()


def _result(row: dict[str, str], time_limit: float) -> tuple[str, str]:
    """The verdict on a file of the index, and its details."""
    names = dict.fromkeys(name for name in (row["location"], row["scenario"], row["file"]) if name)
    try:
        project = open_inputs([PUBLIC / name for name in names]).project
    except InputError as error:
        return "refused", str(error).partition(".json: ")[2]
    if row["kind"] == "location":
        return "opens", counted(len(project.scenario.yard.tracks), "track")
    if row["kind"] == "scenario" or project.plan is None:
        return _solve(project.scenario, time_limit)
    report = check_plan(project.scenario, project.plan)
    return "valid" if report.valid else "conflicts", _conflicts_by_kind(report)


@click.command("public-files")
@click.option("--time-limit", default=3.0, help="Seconds for each scenario.")
def public_files(time_limit: float) -> None:
    """What each published Robust-Rail file gives. They are not part of this project."""
    if not PUBLIC.is_dir():
        raise click.ClickException(f"the files and their INDEX.tsv are expected in {PUBLIC}")
    index = (PUBLIC / "INDEX.tsv").read_text(encoding="utf-8").splitlines()
    totals = Counter[tuple[str, str]]()
    print_header("File", "Result", "Details")
    for row in csv.DictReader(index, delimiter="\t"):
        verdict, details = _result(row, time_limit)
        totals[row["kind"], verdict] += 1
        print_row(row["file"], verdict, details)
    print_header("Kind", "Result", "Files")
    for (kind, verdict), files in sorted(totals.items()):
        print_row(kind, verdict, files)
