import math
from statistics import median

import click

from benchmarks.days import describe_source, fresh_option, ten_days
from benchmarks.tables import peak_memory, print_header, print_row
from tusp_core import ImpossibleError, Result, Settings, solve
from tusp_core.solver.search import load_kernel
from tusp_core.solver.settings import available_cores

_TIME_LIMITS = {"service-20": 10, "service-24": 10, "service-28": 30, "service-32": 120, "parking-36": 20}


def _solve_all(name: str, fresh: int | None, settings: Settings) -> list[Result]:
    results = []
    for day in ten_days(name, fresh):
        try:
            results.append(solve(day.scenario, settings))
        except ImpossibleError:
            continue
        if results[-1].feasible:
            day.referee(results[-1].plan)
    return results


@click.command("solver")
@click.argument("names", nargs=-1, type=click.Choice(list(_TIME_LIMITS)))
@click.option("--seed", default=0, help="The solver's seed.")
@fresh_option
def solver(names: tuple[str, ...], seed: int, fresh: int | None) -> None:
    """Time to a valid plan; then moves, speed and memory at 24 units."""
    load_kernel()
    click.echo(f"{available_cores()} cores, seed {seed}, {describe_source(fresh)}.")
    print_header("Days", "Limit", "Solved", "Within 5 s", "Median", "Slowest solved", "Proven impossible")
    for name in names or _TIME_LIMITS:
        results = _solve_all(name, fresh, Settings(seed=seed, time_limit=_TIME_LIMITS[name], first_feasible=True))
        times = [math.inf if result.seconds_to_feasible is None else result.seconds_to_feasible for result in results]
        solved = [time for time in times if time < math.inf]
        quick = sum(time <= 5 for time in times)
        figures = (quick, f"{median(times):.2f} s", f"{max(solved, default=math.nan):.2f} s", 10 - len(times))
        print_row(name, f"{_TIME_LIMITS[name]} s", f"{len(solved)} of {len(times)}", *figures)
    if names:
        return

    results = _solve_all("service-24", fresh, Settings(seed=seed, time_limit=10))
    speed = sum(result.evaluations for result in results) / sum(result.seconds for result in results)
    print_header("service-24, 10 s each", "")
    print_row("Moves, median", median(len(result.plan.moves) for result in results))
    print_row("Reversals, median", median(result.plan.reversals for result in results))
    print_row("Evaluations a second per core", f"{round(speed / available_cores(), -3):,.0f}")
    print_row("Peak memory of this whole run", peak_memory())
