"""Who does what in a plan, and how many drivers a night needs."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from tusp_core.check import Report, check
from tusp_core.check.rules.drivers import Job, first_track, last_track
from tusp_core.editing.rostering import share_out
from tusp_core.model import DriverPin, Move, Pin, Plan, Project, Scenario, Service
from tusp_core.model.pins import purpose_of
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


def with_drivers_named(project: Project) -> Project:
    """For a project from before plans named their drivers. A lesson stays as its trainer wrote it."""

    def named(plan: Plan) -> Plan:
        if all(job.driver is not None for job in _jobs(project.scenario, plan).values()):
            return plan
        return with_drivers(check(project.scenario, plan))

    if project.lesson:
        return project
    plan = project.plan and named(project.plan)
    variants = tuple(each if each.timetable else replace(each, plan=named(each.plan)) for each in project.variants)
    if plan is project.plan and variants == project.variants:
        return project
    return replace(project, plan=plan, variants=variants)


def _jobs(scenario: Scenario, plan: Plan) -> dict[int, Job]:
    """What needs a shunting driver, by its index."""
    return {
        index: activity
        for index, activity in enumerate(plan.activities)
        if not isinstance(activity, Service) and (not isinstance(activity, Move) or scenario.needs_driver(activity))
    }


def with_drivers_afresh(
    scenario: Scenario, plan: Plan, pins: Sequence[Pin] = (), fixed_before: int | None = None
) -> Plan:
    """After a change to the drivers or their pins. Every time stays, and so does every driver who can."""
    tracks = scenario.yard.tracks
    jobs = {
        index: job for index, job in _jobs(scenario, plan).items() if {first_track(job), last_track(job)} <= set(tracks)
    }
    pinned: dict[Job | None, int] = {pin.move_in(plan): pin.driver for pin in pins if isinstance(pin, DriverPin)}
    fixed = {}
    for place, job in enumerate(jobs.values()):
        has_begun = fixed_before is not None and job.start < fixed_before
        driver = job.driver if has_begun else pinned.get(job)
        if driver is not None and 1 <= driver <= scenario.rules.drivers:
            fixed[place] = driver
    drivers = dict(zip(jobs, share_out(scenario, list(jobs.values()), fixed), strict=True))
    return Plan(
        tuple(
            activity if isinstance(activity, Service) else replace(activity, driver=drivers.get(index))
            for index, activity in enumerate(plan.activities)
        )
    )


def driver_pins(move: Move, driver: int) -> list[DriverPin]:
    """One for each unit, so that coupled units are treated alike."""
    purpose = purpose_of(move)
    track = move.destination if move.departure is None else move.origin
    return [DriverPin(unit, track, move.start, driver, purpose) for unit in move.units]


@dataclass(frozen=True)
class Staffing:
    drivers: int
    report: Report  # on the best plan found with so many


def _drivers_so_far(plan: Plan | None, time: int | None) -> int:
    if plan is None or time is None:
        return 1
    begun = (job for job in plan.activities if not isinstance(job, Service) and job.start < time)
    return max((job.driver or 1 for job in begun), default=1)


def _price(report: Report) -> float:
    return math.inf if report.price is None else report.price


def try_driver_counts(
    scenario: Scenario,
    pins: Sequence[Pin] = (),
    settings: Settings | None = None,
    should_stop: Callable[[], bool] | None = None,
    *,
    start_from: Plan | None = None,
    fixed_before: int | None = None,
) -> Iterator[Staffing]:
    """One driver, two and so on, until the night is valid or two more drivers in a row have not helped.

    Each search goes on from the plan before it, or from `start_from` if that is cheaper with so many drivers.
    What that plan begins before `fixed_before` is kept, and so are the drivers who did it.
    A pin on a driver counts as soon as there is such a driver.
    """
    evaluations = _EVALUATIONS_PER_UNIT * min(60, len(scenario.timetable.units))
    settings = replace(settings or Settings(iterations=evaluations), first_feasible=True)
    best: Report | None = None
    in_vain = 0
    for drivers in range(min(_drivers_so_far(start_from, fixed_before), MAX_DRIVERS), MAX_DRIVERS + 1):
        staffed = replace(scenario, rules=replace(scenario.rules, drivers=drivers))
        held = [pin for pin in pins if not isinstance(pin, DriverPin) or pin.driver <= drivers]
        known = [plan for plan in (best and best.plan, start_from) if plan]
        starts = [check(staffed, with_drivers_afresh(staffed, plan, held, fixed_before), held) for plan in known]
        report = min(starts, key=_price, default=None)
        if report is None or not report.valid:
            report = solve(
                staffed,
                settings,
                pins=held,
                start_from=report.plan if report else None,
                stay_close=False,
                fixed_before=fixed_before,
                concede=True,
                should_stop=should_stop,
            ).report
        if should_stop and should_stop():
            return
        yield Staffing(drivers, report)
        has_helped = best is None or best.price is None or _price(report) < _WORTH_A_DRIVER * best.price
        is_rostered = drivers < len(scenario.rules.roster)  # the next one may work other hours
        in_vain = 0 if has_helped or is_rostered else in_vain + 1
        if report.valid or in_vain == 2:
            return
        best = report
