import math
from statistics import median

import click

from benchmarks.days import Day, shared_days
from benchmarks.tables import print_header, print_row
from tusp_core import Settings, solve
from tusp_core.solver.search import load_kernel

_WITH_A_WASH = ("dead-end", "large", "long-roads")


def _seconds_to_valid(day: Day, seed: int) -> float:
    result = solve(day.scenario, Settings(seed=seed, time_limit=60, first_feasible=True))
    if result.seconds_to_feasible is None:
        return math.inf
    day.referee(result.plan)
    return result.seconds_to_feasible


@click.command("sites")
@click.option("--seeds", default=3, help="How many of the solver's seeds to try.")
def sites(seeds: int) -> None:
    """Time to a valid plan on yards of other shapes, and on a site that never empties."""
    load_kernel()
    medians = {}
    print_header("Site", "Units", "Solved", "Median", "Slowest")
    for name, days in shared_days("sites").items():
        times = [_seconds_to_valid(day, seed) for day in days for seed in range(seeds)]
        medians[name] = median(times)
        solved = f"{sum(time < math.inf for time in times)} of {len(times)}"
        print_row(name, len(days[0].scenario.timetable.units), solved, f"{medians[name]:.2f} s", f"{max(times):.2f} s")
    click.echo(f"\nFour weeks take {medians['month'] / medians['week']:.1f} times as long as one.")


def _longest_stay_in_the_wash(day: Day) -> float:
    yard = day.scenario.yard
    washes = [name for name, track in yard.tracks.items() if not track.parking and yard.tasks_on(name)]
    stops = solve(day.scenario, Settings(time_limit=8)).report.stops
    return max((stop.end - stop.start for stop in stops if stop.track in washes), default=0) / 3600


@click.command("wash")
def wash() -> None:
    """The longest stay on a facility's track without parking, after 8 s."""
    load_kernel()
    days = shared_days("sites")
    hours = sorted(_longest_stay_in_the_wash(day) for name in _WITH_A_WASH for day in days[name])
    print_header("Days", "Median", "Longest")
    print_row(len(hours), f"{median(hours):.1f} h", f"{hours[-1]:.1f} h")
