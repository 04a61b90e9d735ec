"""The workers who may move trains, as the site's drivers. Their files give periods, and a driver has daily hours."""

from collections.abc import Iterator, Sequence

from tusp_core.formats.files import Json
from tusp_core.formats.robust_rail import schema
from tusp_core.model import DailyHours, Driver, Scenario, Timetable
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.words import DAY, counted


def _daily(start: float, seconds: float) -> DailyHours | None:
    if not 1 <= seconds < DAY:
        return None
    return DailyHours(int(start) % DAY, (int(start) + int(seconds)) % DAY)


def _driver(worker: schema.Worker, timetable: Timetable) -> Driver:
    shift = max(worker.shifts, key=lambda span: span.end - span.start, default=None)
    hours = None
    if shift and not (shift.start <= timetable.start and timetable.end <= shift.end):
        hours = _daily(shift.start, shift.end - shift.start)
    rest = _daily(worker.break_windows[-1].start, worker.break_duration) if worker.break_windows else None
    return Driver(worker.name, hours, rest)


def read_roster(workers: Sequence[schema.Worker], timetable: Timetable) -> tuple[Driver, ...]:
    """Those with the longest hours come first, since only the first is on duty until the site has more drivers."""
    drivers = [_driver(worker, timetable) for worker in workers if worker.can_move_trains]
    drivers.sort(key=lambda driver: -(driver.shift.length if driver.shift else DAY))
    roster: list[Driver] = []
    for driver in drivers[:MAX_DRIVERS]:
        is_namesake = any(other.name == driver.name for other in roster)
        roster.append(Driver("", driver.shift, driver.rest) if is_namesake else driver)
    return tuple(roster)


def roster_notes(workers: Sequence[schema.Worker]) -> Iterator[str]:
    drivers = sum(worker.can_move_trains for worker in workers)
    if drivers > 1:
        yield f"The scenario has {counted(drivers, 'driver')}. One is on duty, until the site rules ask for more."
    if drivers < len(workers):
        yield "Workers who do not move trains are not used."


def _spans(hours: DailyHours | None, timetable: Timetable) -> list[Json]:
    periods = hours.periods(timetable.start, timetable.end) if hours else ()
    return [{"start": max(0, period.start), "end": period.end} for period in periods]


def workers_to_json(scenario: Scenario) -> list[Json]:
    timetable = scenario.timetable
    whole_day = [{"start": timetable.start, "end": timetable.end}]
    return [
        {
            "id": number,
            "name": driver.name,
            "canMoveTrains": True,
            "shifts": _spans(driver.shift, timetable) if driver.shift else whole_day,
            "breakWindows": _spans(driver.rest, timetable),
            "breakDuration": driver.rest.length if driver.rest else 0,
        }
        for number, driver in enumerate(scenario.rules.roster, 1)
    ]
