"""Shares out a plan's moves, splits and combines among the drivers, without changing any time."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from tusp_core.analysis.driver_hours import end_of_walk
from tusp_core.check.rules.drivers import Job, first_track, last_track
from tusp_core.model import Scenario

_KEPT = 24  # ways of sharing out the jobs so far, of which the best go on to the next job


class _Choice(NamedTuple):
    driver: int  # from 1
    before: "_Choice | None"


class _Sharing(NamedTuple):
    misfits: int  # jobs that their driver cannot do
    changes: int  # jobs that go to another driver than they name
    walking: int  # seconds
    last_jobs: tuple[int | None, ...]  # by driver
    latest: _Choice | None

    @property
    def cost(self) -> tuple[int, int, int]:
        return self.misfits, self.changes, self.walking


def share_out(scenario: Scenario, jobs: Sequence[Job], fixed: Mapping[int, int]) -> list[int]:
    """A driver for each job: with few that cannot be done, then few changes, then little walking. It is a beam search.

    The jobs are in order of their start. `fixed` gives some of them, by their place in that order, their driver.
    """
    rules = scenario.rules

    @cache
    def effort(number: int, last: int | None, place: int) -> tuple[bool, int]:
        """Whether this driver can do the job after their last one, and the seconds that they walk to it."""
        driver = rules.driver(number)
        job = jobs[place]
        is_on_duty = driver.is_on_shift(job.start, job.end) and not driver.rest_between(job.start, job.end)
        if last is None:
            return is_on_duty, 0
        walk = scenario.walk_time(last_track(jobs[last]), first_track(job))
        return is_on_duty and end_of_walk(driver, jobs[last].end, walk) <= job.start, walk

    def continuations(sharing: _Sharing, place: int) -> Iterator[_Sharing]:
        for number in [fixed[place]] if place in fixed else range(1, rules.drivers + 1):
            last_jobs = list(sharing.last_jobs)
            can_do_it, walk = effort(number, last_jobs[number - 1], place)
            last_jobs[number - 1] = place
            yield _Sharing(
                sharing.misfits + (0 if can_do_it else 1),
                sharing.changes + (0 if jobs[place].driver in (None, number) else 1),
                sharing.walking + walk,
                tuple(last_jobs),
                _Choice(number, sharing.latest),
            )

    best = [_Sharing(0, 0, 0, (None,) * rules.drivers, None)]
    for place in range(len(jobs)):
        longer = (each for sharing in best for each in continuations(sharing, place))
        distinct: dict[tuple[int | None, ...], _Sharing] = {}
        for sharing in sorted(longer, key=lambda sharing: sharing.cost):
            distinct.setdefault(sharing.last_jobs, sharing)
        best = list(distinct.values())[:_KEPT]

    drivers = []
    choice = best[0].latest
    while choice:
        drivers.append(choice.driver)
        choice = choice.before
    return drivers[::-1]
