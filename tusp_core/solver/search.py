"""`solve`: from a scenario to the best plan that a search finds."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from tusp_core.check import ImpossibleError, Report, check, diagnose
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.check.diagnosis.proofs import require_possible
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
    from tusp_core.solver.kernel import annealing  # noqa: F401 - importing it registers the functions
    from tusp_core.solver.kernel.runtime import compiler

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


def _may_have_valid_plan(scenario: Scenario, pins: Sequence[Pin], concede: bool) -> bool:
    """Raises if there is nothing to search for."""
    if not concede:
        require_possible(scenario, pins)
        return True
    is_possible = not diagnose(scenario, pins)
    if reason := why_pins_cannot_hold(scenario, pins, concede=True):
        raise ImpossibleError([reason])
    return is_possible


def _rest_may_have_valid_plan(past: Past, pins: Sequence[Pin], concede: bool) -> bool:
    try:
        return _may_have_valid_plan(past.rest, past.open_pins(pins), concede)
    except ImpossibleError as error:
        reasons = [f"With all before {clock(past.time)} fixed: {reason}" for reason in error.reasons]
        raise ImpossibleError(reasons, error.can_concede) from None


def solve(
    scenario: Scenario,
    settings: Settings | None = None,
    *,
    pins: Sequence[Pin] = (),
    start_from: Plan | None = None,
    stay_close: bool = True,
    fixed_before: int | None = None,
    against: Disturbances | None = None,
    concede: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Search for a valid plan with few moves, and return the best plan found, valid or not.

    With `start_from` the search repairs that plan; with `stay_close=False` as well, it is free to improve it.
    What that plan begins before `fixed_before` is kept. `against` leaves spare time for these disturbances.
    With `concede` the search goes on to the cheapest drivable plan if no valid one is coming.
    Both callbacks are called on the calling thread. Raises `ImpossibleError` if no valid plan can exist;
    with `concede`, only if the pins cannot hold.
    """
    settings = settings or Settings()
    may_be_valid = _may_have_valid_plan(scenario, pins, concede)
    known = check(scenario, start_from, pins) if start_from else None
    if known and (known.settled if concede else known.valid):
        is_pinned = everything_is_pinned(known, pins)
        if stay_close or is_pinned:
            return Result(known, 0.0, 0.0 if known.valid else None, 0, everything_pinned=is_pinned)
    past = Past(scenario, start_from, fixed_before) if start_from and fixed_before is not None else None
    if past:
        may_be_valid &= _rest_may_have_valid_plan(past, pins, concede)
        may_be_valid &= not (concede and past.state.conflicts)
    request = SearchRequest(scenario, pins, known, bool(known) and stay_close, against, past)

    load_kernel()
    from tusp_core.solver.running.search_run import SearchRun

    run = SearchRun(request, settings, valid=may_be_valid, cheapest=concede)
    checked = 0.0
    with ThreadPoolExecutor(settings.workers or available_cores(), thread_name_prefix="annealer") as pool:
        while not run.is_over() and not (should_stop and should_stop()):
            if (valid := run.valid_report()) and everything_is_pinned(valid, pins):
                break
            if on_progress:
                if run.seconds - checked >= _CHECK_INTERVAL:
                    run.refresh_report()
                    checked = run.seconds
                on_progress(run.progress())
            run.run_round(pool)
    run.finish()
    progress = run.progress()
    if on_progress:
        on_progress(progress)
    return Result(
        progress.report,
        progress.seconds,
        progress.seconds_to_feasible,
        progress.evaluations,
        progress.operators,
        everything_pinned=progress.report.valid and everything_is_pinned(progress.report, pins),
    )
