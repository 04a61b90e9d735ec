"""`tusp capacity`."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import click

from tusp_core.capacity.account import Account
from tusp_core.capacity.assumptions import assumptions
from tusp_core.capacity.findings import Curve, Findings, Point
from tusp_core.capacity.own_traffic import sizes_for, traffic_of
from tusp_core.capacity.runner import run_study
from tusp_core.capacity.study import MAX_DAYS, Case, Study
from tusp_core.capacity.workers import dask_cluster, local_processes
from tusp_core.cli.options import FILE, drivers_option, json_option, open_project, require_writable, writing
from tusp_core.cli.output import ExitCode, print_json, print_notes
from tusp_core.cli.terminal import interruption, progress_bar
from tusp_core.formats.study_file import is_study, read_study, write_study
from tusp_core.model.errors import require
from tusp_core.solver.settings import MAX_WORKERS, PRESETS


def _sizes(_context: click.Context, _option: click.Parameter, text: str | None) -> tuple[int, ...] | None:
    if text is None:
        return None
    if span := re.fullmatch(r"(\d{1,4}):(\d{1,4})(?::([1-9]\d{0,3}))?", text):
        return tuple(range(int(span[1]), int(span[2]) + 1, int(span[3] or 1)))
    if re.fullmatch(r"\d{1,4}(,\d{1,4})*", text):
        return tuple(sorted({int(size) for size in text.split(",")}))
    raise click.BadParameter("write it like 20:36:4 or 20,24,30.")


def _new_study(files: tuple[Path, ...], others: tuple[Path, ...], drivers: int | None, *, own_traffic: bool) -> Study:
    project = open_project(files, None, with_plan=False, bare_location=True, drivers=drivers)
    cases = [Case.of(project)]
    for other in others:
        case = Case.of(open_project([other], None, with_plan=False, bare_location=True))
        if any(earlier.name == case.name for earlier in cases):
            case = replace(case, name=f"{case.name} ({other})")
        cases.append(case)
    if not own_traffic:
        return Study(tuple(cases))
    traffic = traffic_of(project.scenario)
    return Study(tuple(cases), traffic, sizes_for(project.scenario, traffic))


def _with_options(
    study: Study, traffic: Path | None, no_tasks: bool, preset: str | None, sweep: dict[str, Any]
) -> Study:
    """An option that is not given leaves the study as it is."""
    cases = (replace(case, tasks=case.tasks and not no_tasks, preset=preset or case.preset) for case in study.cases)
    given = {key: value for key, value in sweep.items() if value is not None}
    study = replace(study, cases=tuple(cases), **given)
    if traffic:
        study = replace(study, traffic=read_study(traffic).study.traffic)
    return study


def _findings_so_far(study: Study, output: Path | None) -> Findings:
    if not (output and output.exists()):
        return Findings(study)
    earlier = read_study(output)
    require(study.continues(earlier.study), f"{output}: holds a study of other sites or settings; name a new file")
    return Findings(study, earlier.outcomes.values())


def _save_results(findings: Findings, output: Path) -> Path:
    """If another program holds the file to the very end, the results go to a new file beside it."""
    with writing(output), suppress(PermissionError):
        write_study(findings, output)
        return output
    others = (output.with_stem(f"{output.stem} ({number})") for number in count(2))
    spare = next(path for path in others if not path.exists())
    with writing(spare):
        write_study(findings, spare)
    print_notes([f"{output} is in use by another program, so the results are in {spare}."])
    return spare


def _prices(curve: Curve, point: Point) -> dict[str, Any]:
    priced = curve.priced(point)
    return {"prices": [outcome.price for outcome in priced]} if priced else {}


def _curve_to_json(curve: Curve) -> dict[str, Any]:
    keys = ("days", "units", "solved", "impossible", "share", "band", "median_seconds")
    return {
        "name": curve.case.name,
        "capacity": curve.capacity.units if curve.capacity else None,
        "bottlenecks": curve.bottlenecks,
        "points": [{key: getattr(point, key) for key in keys} | _prices(curve, point) for point in curve.points],
    }


def _print_curve(curve: Curve) -> None:
    click.echo(f"{curve.verdict}\n  Units  Solved  Impossible  95% interval  Median time")
    for point in curve.points:
        solved = f"{point.solved}/{point.days}"
        band = "{:.0%} to {:.0%}".format(*point.band)
        seconds = "" if point.median_seconds is None else f"{point.median_seconds:.2f} s"
        click.echo(f"{point.units:7}{solved:>8}{point.impossible:12}{band:>14}{seconds:>13}")


@click.command("capacity")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="PROJECT | LOCATION [SCENARIO] | STUDY")
@click.option("--output", type=FILE, metavar="STUDY", help="Write results here as they come, and resume from it.")
@click.option("--compare", multiple=True, type=FILE, metavar="PROJECT", help="Another site, on the same days.")
@click.option("--units", "sizes", callback=_sizes, metavar="FROM:TO:STEP", help="Units a day; 20:36:4 by default.")
@click.option("--days", type=click.IntRange(1, MAX_DAYS), metavar="N", help="Days of each size; 10 by default.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="For each day, on one core; 10 by default.")
@click.option("--reliability", type=float, metavar="SHARE", help="Of days that must be solved; 0.9 by default.")
@click.option("--seed", type=int, metavar="N", help="Start of the random numbers.")
@click.option("--traffic", type=FILE, metavar="STUDY", help="Take fleet mix, tasks and times from this study.")
@click.option("--own-traffic", is_flag=True, help="Take fleet mix, tasks, times and sizes from the site's timetable.")
@click.option("--in-depth", is_flag=True, default=None, help="Try more reliefs, and price the days that do not fit.")
@click.option("--no-tasks", is_flag=True, help="Parking alone, without service.")
@drivers_option
@click.option("--preset", type=click.Choice(list(PRESETS)), help="The solver's weights and temperatures.")
@click.option("--workers", type=click.IntRange(1, MAX_WORKERS), metavar="N", help="Processes; one per core by default.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@json_option
def capacity_command(
    files: tuple[Path, ...],
    output: Path | None,
    compare: tuple[Path, ...],
    traffic: Path | None,
    own_traffic: bool,
    no_tasks: bool,
    drivers: int | None,
    preset: str | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
    **sweep: Any,
) -> ExitCode:
    """Find how many units a day the site can handle, and what binds it.

    Ctrl+C stops the study. Name its file, or repeat the command, to resume it; --units and --days extend it.
    """
    require(not (traffic and own_traffic), "give either --traffic or --own-traffic")
    if len(files) == 1 and is_study(files[0]):
        require(
            not (compare or drivers or output or own_traffic), "a study resumes with its own sites, in its own file"
        )
        output = files[0]
        study = read_study(output).study
    else:
        study = _new_study(files, compare, drivers, own_traffic=own_traffic)
    study = _with_options(study, traffic, no_tasks, preset, sweep)
    findings = _findings_so_far(study, output)
    if output:
        require_writable(output, [])

    with interruption() as interrupted, progress_bar() as show:

        def keep(findings: Findings) -> None:
            if output:
                # A file that is in use gets these outcomes along with the next.
                with writing(output), suppress(PermissionError):
                    write_study(findings, output)
            if show and findings.outcomes:
                show(findings.share_done, f"{len(findings.open_trials)} searches to go")

        keep(findings)
        pool = partial(dask_cluster, scheduler) if scheduler else partial(local_processes, workers)
        findings = run_study(findings, pool, keep, interrupted.is_set)
    if output:
        output = _save_results(findings, output)

    if as_json:
        print_json({"complete": not findings.open_trials, "cases": list(map(_curve_to_json, findings.curves))})
    else:
        for curve in findings.curves:
            _print_curve(curve)
            for line in Account(study, curve).costs:
                click.echo(line)
        if study.traffic.origin:
            click.echo("\n  ".join(["Assumed:", *assumptions(study)]))
        click.echo(f"Written to {output}." if output else "Add --output STUDY to keep the results.")
    return ExitCode.INTERRUPTED if findings.open_trials else ExitCode.VALID
