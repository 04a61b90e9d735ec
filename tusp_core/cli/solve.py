"""`tusp solve`."""

from dataclasses import replace
from pathlib import Path

import click

from tusp_core.analysis.robustness import simulate
from tusp_core.analysis.summary import headline, search_summary
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.cli.options import (
    FILE,
    drivers_option,
    json_option,
    open_project,
    pins_option,
    require_writable,
    walking_option,
    writing,
)
from tusp_core.cli.output import (
    ExitCode,
    exit_code,
    print_concessions,
    print_json,
    print_notes,
    print_report,
    report_to_json,
)
from tusp_core.cli.terminal import interruption, progress_bar
from tusp_core.formats.inputs import read_any_plan
from tusp_core.formats.plan_file import write_plan
from tusp_core.formats.project_file import SUFFIX, write_project
from tusp_core.model import Plan, Project
from tusp_core.model.words import clock
from tusp_core.solver.progress import Progress
from tusp_core.solver.search import solve
from tusp_core.solver.settings import MAX_WORKERS, PRESETS, Settings


def _write(project: Project, plan: Plan, output: Path) -> None:
    with writing(output):
        if output.suffix == SUFFIX:
            write_project(replace(project, plan=plan), output)
        else:
            write_plan(plan, output)


@click.command("solve")
@click.argument("files", nargs=-1, required=True, type=FILE, metavar="LOCATION SCENARIO")
@click.option("--output", type=FILE, metavar="PLAN", help=f"Write the plan here; as a project if it ends in {SUFFIX}.")
@click.option("--seed", type=int, default=0, metavar="N", help="Start of the random numbers.")
@click.option("--time-limit", type=click.FloatRange(min=0), metavar="SECONDS", help="Search this long.")
@click.option("--workers", type=click.IntRange(1, MAX_WORKERS), metavar="N", help="Threads; by default one per core.")
@click.option("--iterations", type=click.IntRange(min=0), metavar="N", help="Evaluate this many plans in all.")
@click.option("--first-feasible", is_flag=True, help="Stop at the first valid plan.")
@pins_option
@drivers_option
@walking_option
@click.option("--concede", is_flag=True, help="If no valid plan is coming, find the cheapest one that can be driven.")
@click.option("--start-from", type=FILE, metavar="PLAN", help="Repair this plan, changing as little as possible.")
@click.option("--robust", is_flag=True, help="Leave spare time for late arrivals and long tasks.")
@click.option("--preset", type=click.Choice(list(PRESETS)), default="default", help="Weights and temperatures.")
@json_option
def solve_command(
    files: tuple[Path, ...],
    output: Path | None,
    seed: int,
    time_limit: float | None,
    workers: int | None,
    iterations: int | None,
    first_feasible: bool,
    pins: Path | None,
    drivers: int | None,
    walking: bool,
    concede: bool,
    start_from: Path | None,
    robust: bool,
    preset: str,
    as_json: bool,
) -> ExitCode:
    """Find a valid plan, then remove needless moves.

    A project file may stand in for LOCATION SCENARIO. Without a limit, the search ends when the plan has stopped
    improving, or after a minute. Ctrl+C ends it with the best plan so far.
    """
    settings = Settings(
        seed=seed,
        time_limit=time_limit,
        iterations=iterations,
        workers=workers,
        first_feasible=first_feasible,
        annealing=PRESETS[preset],
    )
    project = open_project(files, pins, with_plan=False, drivers=drivers, walking=walking)
    known, notes = read_any_plan(start_from, project.scenario) if start_from else (None, ())
    print_notes(notes)
    is_repair = known is not None and not robust
    if project.now is not None and (known or project.plan):
        known = known or project.plan
        print_notes([f"The project's now is {clock(project.now)}: all that has begun by then is kept."])
    if output:
        require_writable(output, [*files, *filter(None, [pins])])
    with interruption() as interrupted, progress_bar() as bar:

        def show(progress: Progress) -> None:
            assert bar
            bar(settings.share_used(progress), f"{headline(progress.report)} · {progress.evaluations:,} plans tried")

        result = solve(
            project.scenario,
            settings,
            pins=project.pins,
            start_from=known,
            stay_close=is_repair,
            fixed_before=project.now,
            against=project.disturbances if robust else None,
            concede=concede,
            on_progress=show if bar else None,
            should_stop=interrupted.is_set,
        )
    if output:
        _write(project, result.plan, output)

    if as_json:
        search = {key: getattr(result, key) for key in ("evaluations", "seconds", "seconds_to_feasible")}
        print_json(report_to_json(result.report) | search)
    else:
        print_notes(result.report.warnings)
        if concede and result.drivable and not result.feasible:
            print_concessions(result.report)
        else:
            print_report(result.report)
        click.echo("\n".join(search_summary(result, project.pins, known, conceded=concede)))
        if (
            not concede
            and not result.feasible
            and not why_pins_cannot_hold(project.scenario, project.pins, concede=True)
        ):
            click.echo("Add --concede for the cheapest plan that can be driven.")
        if robust and result.drivable:
            click.echo(simulate(result.report, project.disturbances).summary)
        click.echo(f"Written to {output}." if output else "Add --output PLAN to save the plan.")
    return exit_code(result.report)
