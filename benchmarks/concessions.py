import math
from statistics import median

import click

from benchmarks.days import Day, describe_source, fresh_option, shared_days, ten_days
from benchmarks.tables import print_header, print_row
from tusp_core import Progress, Settings, solve
from tusp_core.analysis.summary import concession_counts
from tusp_core.solver.search import load_kernel

_GROUPS = ("real", "service-36", "service-44")


def _real_day(name: str, day: Day, settings: Settings) -> None:
    prices: list[tuple[float, float | None]] = []

    def note(progress: Progress) -> None:
        prices.append((progress.seconds, progress.report.price))

    result = solve(day.scenario, settings, concede=True, on_progress=note)
    first = next((seconds for seconds, price in prices if price is not None), math.inf)
    early = [price for seconds, price in prices if seconds <= 2 and price is not None]
    words = ", ".join(concession_counts(result.concessions)) or "nothing"
    print_row(name, f"{first:.2f} s", f"{min(early, default=math.inf):.0f}", f"{day.refereed_price(result):.1f}", words)


@click.command("concessions")
@click.argument("groups", nargs=-1, type=click.Choice(_GROUPS))
@click.option("--seed", default=0, help="The solver's seed.")
@click.option("--drivers", default=1)
@click.option("--walking", is_flag=True)
@click.option("--time-limit", type=float, help="By default 60 s for a real day, and 30 s for the others.")
@fresh_option
def concessions(
    groups: tuple[str, ...], seed: int, drivers: int, walking: bool, time_limit: float | None, fresh: int | None
) -> None:
    """The price of the cheapest drivable plan, on days that do not fit."""
    load_kernel()
    groups = groups or _GROUPS
    if "real" in groups:
        print_header("Real day", "First drivable", "Price after 2 s", "Price", "Gives up")
        for name, (day,) in shared_days("real").items():
            settings = Settings(seed=seed, time_limit=time_limit or 60, first_feasible=True)
            _real_day(name, day.with_rules(drivers=drivers, walking=walking), settings)
    for name in (group for group in groups if group != "real"):
        settings = Settings(seed=seed, time_limit=time_limit or 30, first_feasible=True)
        days = [day.with_rules(drivers=drivers, walking=walking) for day in ten_days(name, fresh)]
        prices = sorted(day.refereed_price(solve(day.scenario, settings, concede=True)) for day in days)
        print_header(f"{name}, {describe_source(fresh)}", "Drivable", "Median price", "Prices")
        drivable = sum(price < math.inf for price in prices)
        print_row(
            f"{settings.time_limit:g} s each",
            drivable,
            f"{median(prices):.0f}",
            " ".join(f"{price:.0f}" for price in prices),
        )
