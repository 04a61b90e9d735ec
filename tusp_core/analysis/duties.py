"""A driver's night from start to end: the jobs, the walks between them and the break."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from tusp_core.analysis.move_ups import Job, MoveUp, first_track, jobs_by_driver, last_track
from tusp_core.check import Report
from tusp_core.model import Driver, Scenario
from tusp_core.model.walking import NO_WAY


@dataclass(frozen=True)
class OnFoot:
    start: int
    end: int
    origin: str
    target: str
    seconds: int  # less than from start to end if the break falls in between


@dataclass(frozen=True)
class Break:
    start: int
    end: int


Duty = Job | OnFoot | Break


def _walk(scenario: Scenario, driver: Driver, last: Job, job: Job) -> OnFoot | None:
    """As late as it can be, but not in the break."""
    origin = last_track(last)
    target = first_track(job)
    seconds = scenario.walk_time(origin, target)
    if seconds in (0, NO_WAY):
        return None
    start = job.start - seconds
    end = job.start
    if driver.rest and driver.rest_between(start, end):
        rest = next(period for period in driver.rest.periods(start, end) if period.end > start)
        start = rest.start - seconds
        if start >= last.end:
            end = rest.start
    return OnFoot(max(start, last.end), end, origin, target, seconds)


def _between(scenario: Scenario, driver: Driver, last: Job, job: Job) -> Iterator[OnFoot | Break]:
    pauses: list[OnFoot | Break] = []
    if walk := _walk(scenario, driver, last, job):
        pauses.append(walk)
    if driver.rest:
        periods = driver.rest.periods(last.end, job.start)
        pauses += [Break(each.start, each.end) for each in periods if last.end <= each.start < job.start]
    yield from sorted(pauses, key=lambda pause: pause.start)


def duties_by_driver(report: Report, move_ups: Iterable[MoveUp]) -> dict[int, list[Duty]]:
    """By the driver's number, from 1, and in the order in which they are done. Only booked move-ups are among them."""
    jobs_of = jobs_by_driver(report)
    for move_up in move_ups:
        if move_up.driver:
            jobs_of[move_up.driver].append(move_up)
    duties_of = {}
    for number, jobs in jobs_of.items():
        jobs.sort(key=lambda job: job.start)
        duties: list[Duty] = [*jobs[:1]]
        for last, job in pairwise(jobs):
            duties += _between(report.scenario, report.scenario.rules.driver(number), last, job)
            duties.append(job)
        duties_of[number] = duties
    return duties_of
