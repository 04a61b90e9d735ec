"""`solve`: from a scenario to the best plan that a search finds."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from tusp_core.check import ImpossibleError, Report, check, diagnose
from tusp_core.model import Disturbances, MatchPin, ParkPin, Pin, Plan, Scenario
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import clock
from tusp_core.solver.past import Past
from tusp_core.solver.progress import Progress, Result
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.settings import Settings, available_cores

_CHECK_INTERVAL = 0.25  # seconds between the plans that progress reports carry


def load_kernel() -> None:
    """Import numba and load or compile the kernel. Nothing else in a program that only checks plans needs either."""
    from tusp_core.solver.kernel import compiler, entry  # noqa: F401 - importing it registers the functions

    compiler.load()


def everything_is_pinned(report: Report, pins: Sequence[Pin]) -> bool:
    """Every unit has its departure pinned, and every stop has a pin within it."""
    matched = {pin.unit for pin in (*pins, *fixed_matches(report.scenario)) if isinstance(pin, MatchPin)}
    parks = [pin for pin in pins if isinstance(pin, ParkPin)]
    return (
        bool(parks)
        and len(matched) == len(report.scenario.timetable.units)
        and all(
            any((pin.unit, pin.track) == (stop.unit, stop.track) and stop.start <= pin.end <= stop.end for pin in parks)
            for stop in report.stops
        )
    )


def solve(
    scenario: Scenario,
    settings: Settings | None = None,
    *,
    pins: Sequence[Pin] = (),
    start_from: Plan | None = None,
    stay_close: bool = True,
    fixed_before: int | None = None,
    against: Disturbances | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Search for a valid plan with few moves, and return the best plan found, valid or not.

    With `start_from` the search repairs that plan; with `stay_close=False` as well, it is free to improve it.
    What that plan begins before `fixed_before` is kept. `against` makes the search buy slack for these disturbances.
    Both callbacks are called on the calling thread. Raises `ImpossibleError` if no valid plan can exist.
    """
    settings = settings or Settings()
    if reasons := diagnose(scenario, pins):
        raise ImpossibleError(reasons)
    known = check(scenario, start_from, pins) if start_from else None
    if known and known.valid and (stay_close or everything_is_pinned(known, pins)):
        return Result(known, 0.0, 0.0, 0, everything_pinned=everything_is_pinned(known, pins))
    past = Past(scenario, start_from, fixed_before) if start_from and fixed_before is not None else None
    request = SearchRequest(scenario, pins, known, bool(known) and stay_close, against, past)
    if past and (reasons := diagnose(past.rest, request.open_pins)):
        raise ImpossibleError([f"With all before {clock(past.time)} fixed: {reason}" for reason in reasons])

    load_kernel()
    from tusp_core.solver.running.period_searches import PeriodSearches

    searches = PeriodSearches(request, settings)
    checked = 0.0
    with ThreadPoolExecutor(settings.workers or available_cores(), thread_name_prefix="annealer") as pool:
        while not searches.is_over() and not (should_stop and should_stop()):
            if searches.report.valid and everything_is_pinned(searches.report, pins):
                break
            if on_progress:
                if searches.seconds - checked >= _CHECK_INTERVAL:
                    searches.refresh_report()
                    checked = searches.seconds
                on_progress(searches.progress())
            searches.run_round(pool)
    searches.refresh_report()
    progress = searches.progress()
    if on_progress:
        on_progress(progress)
    pinned = progress.report.valid and everything_is_pinned(progress.report, pins)
    return Result(
        progress.report,
        progress.seconds,
        progress.seconds_to_feasible,
        progress.evaluations,
        progress.operators,
        pinned,
    )
