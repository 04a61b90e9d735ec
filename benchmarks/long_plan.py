import math
from statistics import mean

import click

from benchmarks.days import generated
from benchmarks.tables import peak_memory, print_header, print_row
from tusp_core import ImpossibleError, Scenario, Settings, solve
from tusp_core.solver.running.periods import split_into_periods
from tusp_core.solver.search import load_kernel


def _seconds_to_valid(scenario: Scenario) -> float:
    seconds = solve(scenario, Settings(time_limit=60, first_feasible=True)).seconds_to_feasible
    return math.inf if seconds is None else seconds


@click.command("long-plan")
def long_plan() -> None:
    """Ten days of 24 units in one plan, against the same days one by one."""
    load_kernel()
    print_header("Seed", "Ten days", "One day, mean", "Ratio")
    for seed in range(3):
        scenario = generated(24, seed, days=10)
        try:
            whole = _seconds_to_valid(scenario)
        except ImpossibleError:
            continue
        one = mean(map(_seconds_to_valid, split_into_periods(scenario, ())))
        print_row(seed, f"{whole:.1f} s", f"{one:.2f} s", f"{whole / one:.0f}")
    click.echo(f"\nPeak memory: {peak_memory()}")
