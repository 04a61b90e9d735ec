"""A driver does one job at a time, on their shift and not in their break, and has to walk from one to the next."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState, describe
from tusp_core.model import Combine, Move, Plan, Scenario, Service, Split
from tusp_core.model.walking import NO_WAY
from tusp_core.model.words import clock, counted, duration

Job = Move | Split | Combine


def first_track(job: Job) -> str:
    return job.origin if isinstance(job, Move) else job.track


def last_track(job: Job) -> str:
    return job.destination if isinstance(job, Move) else job.track


def _objection(scenario: Scenario, number: int, last: Job | None, job: Job) -> str | None:
    """Why the driver with this number, from 1, cannot do the job after their last one has ended."""
    driver = scenario.rules.driver(number)
    if driver.shift and not driver.is_on_shift(job.start, job.end):
        return f"is only on duty from {clock(driver.shift.start)} to {clock(driver.shift.end)}"
    if driver.rest and driver.rest_between(job.start, job.end):
        return f"has a break from {clock(driver.rest.start)} to {clock(driver.rest.end)}"
    if last is None or last.end > job.start:
        return None
    walk = scenario.walk_time(last_track(last), first_track(job))
    time = job.start - last.end - driver.rest_between(last.end, job.start)
    if walk == NO_WAY:
        return f"has no way on foot from track {last_track(last)} to track {first_track(job)}"
    if time < walk:
        return (
            f"is on track {last_track(last)} at {clock(last.end)}, and has {duration(time)} "
            f"for a walk of {duration(walk)} to track {first_track(job)}"
        )
    return None


def _first_driver_free(state: YardState, job: Job) -> int:
    """For a job that names none: the first who can do it, or else the first to become free. From 0."""

    def obstacles(number: int) -> tuple[int, bool]:
        last = state.drivers.get(number)
        busy_until = last.end if last and last.end > job.start else job.start
        return busy_until, _objection(state.scenario, number + 1, last, job) is not None

    return min(range(state.scenario.rules.drivers), key=obstacles)


def take_driver(state: YardState, job: Job) -> Job | None:
    """Returns what that driver did last."""
    rules = state.scenario.rules

    def refuse(reason: str) -> None:
        state.fault(
            Kind.DRIVER, job.start, first_track(job), job.units, f"{describe(job)} at {clock(job.start)} {reason}"
        )

    if job.driver is not None and 1 <= job.driver <= rules.drivers:
        number = job.driver - 1
    else:
        number = _first_driver_free(state, job)
        if job.driver is not None:
            refuse(f"is given to driver {job.driver}, but the site has {counted(rules.drivers, 'driver')}")
    state.driver_of[state.present_index] = number
    last = state.drivers.get(number)
    if reason := _objection(state.scenario, number + 1, last, job):
        refuse(f"needs {rules.driver_name(number + 1)}, who {reason}")
    if last is None or job.end >= last.end:
        state.drivers[number] = job
    return last


def require_drivers_named(state: YardState, plan: Plan) -> None:
    """Once drivers walk, the plan must say who does what."""
    if not state.scenario.rules.walking:
        return
    jobs = (plan.activities[index] for index in state.driver_of)
    if unnamed := [job for job in jobs if not isinstance(job, Service) and job.driver is None]:
        first = unnamed[0]
        others = f", nor for {counted(len(unnamed) - 1, 'later job')}" if len(unnamed) > 1 else ""
        message = f"the plan names no driver for {describe(first)} at {clock(first.start)}{others}"
        state.fault(Kind.DRIVER, first.start, first_track(first), first.units, message)
