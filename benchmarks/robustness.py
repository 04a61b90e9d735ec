import time
from statistics import mean, median

import click

from benchmarks.days import describe_source, fresh_option, ten_days
from benchmarks.tables import print_header, print_row
from tusp_core import Disturbances, Settings, solve
from tusp_core.analysis.robustness import simulate


@click.command("robustness")
@fresh_option
def robustness(fresh: int | None) -> None:
    """Days with a late departure at 24 units, before and after 5 s of "make robust". The search sees no draws."""
    expected, rows, seconds = Disturbances(), [], []
    for day in ten_days("service-24", fresh):
        plain = solve(day.scenario, Settings(time_limit=3))
        robust = solve(day.scenario, Settings(time_limit=5), start_from=plain.plan, stay_close=False, against=expected)
        day.referee(robust.plan)
        started = time.perf_counter()
        rows.append(
            [(1 - simulate(each.report, expected, seed=7).holds, len(each.plan.moves)) for each in (plain, robust)]
        )
        seconds.append((time.perf_counter() - started) / 2)
    click.echo(
        f"service-24, {describe_source(fresh)}, {expected}. 1,000 days take {1000 * max(seconds):.0f} ms at most."
    )
    print_header("Plans", "Days with a late departure, mean", "Worst", "Moves, median")
    for name, column in zip(("As solved", "Made robust"), zip(*rows, strict=True), strict=True):
        late, moves = zip(*column, strict=True)
        print_row(name, f"{mean(late):.1%}", f"{max(late):.1%}", median(moves))
