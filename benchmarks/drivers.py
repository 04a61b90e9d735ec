import math
import time
from statistics import median

import click

from benchmarks.days import Day, fresh_option, ten_days
from benchmarks.tables import print_header, print_row
from tusp_core import Settings, solve
from tusp_core.solver.search import load_kernel


def _seconds_to_valid(day: Day) -> float:
    result = solve(day.scenario, Settings(time_limit=20, first_feasible=True))
    if result.seconds_to_feasible is None:
        return math.inf
    day.refereed_price(result)
    return result.seconds_to_feasible


def _evaluations_a_second(day: Day) -> float:
    started = time.process_time()
    result = solve(day.scenario, Settings(iterations=200_000, workers=1))
    return result.evaluations / (time.process_time() - started)


@click.command("drivers")
@fresh_option
def drivers(fresh: int | None) -> None:
    """Walking drivers at 24 units, and what a second driver costs in speed."""
    load_kernel()
    days = ten_days("service-24", fresh)
    print_header("Walking drivers", "Valid within 20 s", "Median", "Slowest solved")
    for count in (3, 2):
        times = [_seconds_to_valid(day.with_rules(drivers=count, walking=True)) for day in days]
        solved = [seconds for seconds in times if seconds < math.inf]
        print_row(
            count, f"{len(solved)} of {len(times)}", f"{median(times):.2f} s", f"{max(solved, default=math.nan):.2f} s"
        )
    speeds = [[_evaluations_a_second(day.with_rules(drivers=count)) for count in (1, 2)] for day in days]
    one, two = (median(column) for column in zip(*speeds, strict=True))
    print_header("Evaluations a second, one driver", "Two drivers", "Ratio")
    print_row(f"{round(one, -3):,.0f}", f"{round(two, -3):,.0f}", f"{two / one:.2f}")
