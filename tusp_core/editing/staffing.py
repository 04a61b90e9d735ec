"""Who does what in a plan, and how many drivers a night needs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from tusp_core.check import Report, check
from tusp_core.model import DriverPin, Pin, Plan, Scenario, Service
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.solver.search import solve
from tusp_core.solver.settings import Settings

_EVALUATIONS_PER_UNIT = 60_000  # a few seconds for thirty units
_WORTH_A_DRIVER = 0.95  # of the price with one driver fewer


def with_drivers(report: Report) -> Plan:
    """The plan with each job that names no driver given to the one that the checker takes for it."""
    activities = list(report.plan.activities)
    for index, driver in report.driver_of.items():
        job = activities[index]
        if not isinstance(job, Service) and job.driver is None:
            activities[index] = replace(job, driver=driver + 1)
    return Plan(tuple(activities))


def with_drivers_afresh(scenario: Scenario, plan: Plan) -> Plan:
    """For a site whose drivers have changed."""
    unnamed = (each if isinstance(each, Service) else replace(each, driver=None) for each in plan.activities)
    return with_drivers(check(scenario, Plan(tuple(unnamed))))


@dataclass(frozen=True)
class Staffing:
    drivers: int
    report: Report  # on the best plan found with so many


def try_driver_counts(
    scenario: Scenario,
    pins: Sequence[Pin] = (),
    settings: Settings | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Iterator[Staffing]:
    """One driver, two and so on, until the night is valid or two more drivers in a row have not helped.

    Each search goes on from the plan before it, so another driver never gives a higher price.
    """
    evaluations = _EVALUATIONS_PER_UNIT * min(60, len(scenario.timetable.units))
    settings = replace(settings or Settings(iterations=evaluations), first_feasible=True)
    pins = [pin for pin in pins if not isinstance(pin, DriverPin)]
    best: Report | None = None
    in_vain = 0
    for drivers in range(1, MAX_DRIVERS + 1):
        staffed = replace(scenario, rules=replace(scenario.rules, drivers=drivers))
        start_from = best.plan if best else None
        report = solve(
            staffed, settings, pins=pins, start_from=start_from, stay_close=False, concede=True, should_stop=should_stop
        ).report
        if should_stop and should_stop():
            return
        yield Staffing(drivers, report)
        before = best.price if best else None
        has_helped = before is None or (report.price is not None and report.price < _WORTH_A_DRIVER * before)
        is_rostered = drivers < len(scenario.rules.roster)  # the next one may work other hours
        in_vain = 0 if has_helped or is_rostered else in_vain + 1
        if report.valid or in_vain == 2:
            return
        best = report
