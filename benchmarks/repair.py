import random
import time
from statistics import median

import click

from benchmarks.days import describe_source, fresh_option, ten_days
from benchmarks.tables import print_header, print_row
from tusp_core import Report, Settings, check_plan, diagnose, solve
from tusp_core.analysis.changes import kept_moves
from tusp_core.editing.holding_pins import match_pins, stop_pins
from tusp_core.model import Pin


def _foreign_pin(known: Report, other: Report, parking: bool, rng: random.Random) -> Pin:
    """A pin from the other plan that the known plan breaks."""
    pins = stop_pins(other.stops, ()) if parking else match_pins(other, other.matching, ())
    rng.shuffle(pins)
    scenario = known.scenario
    return next(
        pin for pin in pins if not check_plan(scenario, known.plan, [pin]).valid and not diagnose(scenario, [pin])
    )


@click.command("repair")
@click.option("--cases", default=3, help="Of each kind, per day.")
@fresh_option
def repair(cases: int, fresh: int | None) -> None:
    """Give a valid plan of 24 units a pin from another valid plan, and repair it."""
    rng = random.Random(0)
    outcomes: dict[bool, list[tuple[bool, float, float, float]]] = {True: [], False: []}
    for day in ten_days("service-24", fresh):
        known, other = (solve(day.scenario, Settings(seed=seed, time_limit=2)).report for seed in (1, 2))
        for parking in (True, False) * cases if known.valid and other.valid else ():
            pin, started = _foreign_pin(known, other, parking, rng), time.perf_counter()
            result = solve(day.scenario, Settings(time_limit=5, until_settled=True), pins=[pin], start_from=known.plan)
            seconds, kept = time.perf_counter() - started, kept_moves(known.plan, result.plan) / len(known.plan.moves)
            if result.feasible:
                day.referee(result.plan, (pin,))
            outcomes[parking].append((result.feasible, result.seconds_to_feasible or seconds, seconds, kept))

    click.echo(f"service-24, {describe_source(fresh)}.")
    print_header("Pin", "Valid within 5 s", "Median to valid", "Median to the end", "Moves kept, median", "Least kept")
    for parking, rows in outcomes.items():
        valid, first, whole, shares = zip(*rows, strict=True)
        times = (f"{median(first):.2f} s", f"{median(whole):.2f} s")
        print_row(
            "Parking" if parking else "Match",
            f"{sum(valid)} of {len(valid)}",
            *times,
            f"{median(shares):.0%}",
            f"{min(shares):.0%}",
        )
