import csv
from collections import Counter

import click

from benchmarks.days import BENCH
from benchmarks.tables import print_header, print_row
from tusp_core import ImpossibleError, InputError, Project, Settings, check_plan, solve
from tusp_core.formats.inputs import open_inputs
from tusp_core.model.words import counted

PUBLIC = BENCH.parent / "public"


def _verdict(kind: str, project: Project, time_limit: float) -> str:
    scenario = project.scenario
    if kind == "location":
        return counted(len(scenario.yard.tracks), "track")
    units = counted(len(scenario.timetable.units), "unit")
    try:
        report = (
            check_plan(scenario, project.plan)
            if project.plan and kind != "scenario"
            else solve(scenario, Settings(time_limit=time_limit, first_feasible=True)).report
        )
    except ImpossibleError as error:
        return f"{units}; impossible: {' '.join(error.reasons[:2])}"
    kinds = ", ".join(f"{count} {name}" for name, count in Counter(each.kind for each in report.conflicts).items())
    if kind == "scenario":
        return f"{units}; solved" if report.valid else f"{units}; left after {time_limit:g} s: {kinds}"
    return "valid" if report.valid else f"conflicts: {kinds}"


@click.command("public-files")
@click.option("--time-limit", default=3.0, help="Seconds for each scenario.")
def public_files(time_limit: float) -> None:
    """What each published Robust-Rail file gives. They are not part of this project."""
    if not PUBLIC.is_dir():
        raise click.ClickException(f"the files and their INDEX.tsv are expected in {PUBLIC}")
    print_header("File", "Result")
    for row in csv.DictReader((PUBLIC / "INDEX.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"):
        names = dict.fromkeys(filter(None, (row["location"], row["scenario"], row["file"])))
        try:
            words = _verdict(row["kind"], open_inputs([PUBLIC / name for name in names]).project, time_limit)
        except InputError as error:
            words = f"refused: {str(error).partition('.json: ')[2]}"
        print_row(row["file"], words)
