"""What binds in a plan with concessions: the facilities, drivers, gateways and tracks that have nothing to spare."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tusp_core.check import Report
from tusp_core.check.concessions import DELAYS
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.model import Activity, Facility, Period, Service
from tusp_core.model.words import clock, counted, metres, some_of

_CHANGE_OVER = 1200  # seconds between two services in which a place is not really free
_LONG_AT_A_FACILITY = 2700
_BREATHER = 120  # seconds between two moves in which a driver is not really free
_LONG_FOR_DRIVERS = 1200
_NEARLY_FULL = 0.8


@dataclass(frozen=True)
class Bottleneck:
    message: str
    time: int | None = None
    tracks: tuple[str, ...] = ()


def _periods_at_capacity(activities: Iterable[Activity], capacity: int, gap: int, shortest: int) -> list[Period]:
    """A place counts as taken until the gap after its activity has passed."""
    changes = sorted(change for each in activities for change in ((each.start, 1), (each.end + gap, -1)))
    periods = []
    taken = 0
    since = None
    for time, change in changes:
        taken += change
        if taken >= capacity and since is None:
            since = time
        elif taken < capacity and since is not None:
            if time - gap - since >= shortest:
                periods.append(Period(since, time - gap))
            since = None
    return periods


def full_periods(report: Report, facility: Facility) -> list[Period]:
    services = [each for each in report.plan.activities if isinstance(each, Service) and each.facility == facility.id]
    return _periods_at_capacity(services, max(1, facility.capacity), _CHANGE_OVER, _LONG_AT_A_FACILITY)


def _longest(periods: list[Period]) -> Period:
    return max(periods, key=lambda period: period.end - period.start)


def _span_words(period: Period) -> str:
    return f"from {clock(period.start, seconds=False)} to {clock(period.end, seconds=False)}"


def _period_words(periods: list[Period]) -> str:
    others = f", and {counted(len(periods) - 1, 'more time')}" if len(periods) > 1 else ""
    return _span_words(_longest(periods)) + others


def _facilities(report: Report) -> Iterator[Bottleneck]:
    """Where tasks are skipped, only the facilities for those."""
    skipped = {concession.task for concession in report.concessions if concession.task}
    for facility in report.scenario.yard.facilities:
        lacks_time = not skipped.isdisjoint(facility.tasks)
        periods = full_periods(report, facility)
        if periods and (lacks_time or not skipped):
            message = f"{facility.name} is full {_period_words(periods)}."
            yield Bottleneck(message, _longest(periods).start, facility.tracks)
        if facility.hours and lacks_time:
            hours = some_of([_span_words(period) for period in facility.hours], 3)
            yield Bottleneck(f"{facility.name} is only open {hours}.", facility.hours[0].start, facility.tracks)


def _drivers(report: Report) -> Iterator[Bottleneck]:
    """Only the periods in which a train has to wait."""
    drivers = report.scenario.rules.drivers
    work = [report.plan.activities[index] for index in report.driver_of]
    delayed = [concession.time for concession in report.concessions if concession.kind in DELAYS]
    periods = _periods_at_capacity(work, drivers, _BREATHER, _LONG_FOR_DRIVERS)
    if periods := [period for period in periods if any(period.start <= time <= period.end for time in delayed)]:
        who = "The driver has" if drivers == 1 else f"All {drivers} drivers have"
        yield Bottleneck(f"{who} no pause {_period_words(periods)}.", _longest(periods).start)


def _tracks(report: Report) -> Iterator[Bottleneck]:
    scenario = report.scenario
    gateways = {gateway.track for gateway in scenario.gateways}
    tracks = tuple(name for name, track in scenario.yard.tracks.items() if track.parking and name not in gateways)
    room = sum(scenario.yard.tracks[track].length for track in tracks)

    def used_at(time: int) -> float:
        return sum(scenario.length(train) for track in tracks for train in report.trains_on(track, time))

    fullest = max((move.end for move in report.plan.moves if move.arrival is not None), key=used_at, default=None)
    if fullest is not None and used_at(fullest) > _NEARLY_FULL * room:
        words = f"{metres(round(used_at(fullest)))} of trains on {metres(round(room))}"
        yield Bottleneck(
            f"The stabling tracks are nearly full at {clock(fullest, seconds=False)}: {words}.", fullest, tracks
        )


def bottlenecks(report: Report, findings: Iterable[Finding]) -> list[Bottleneck]:
    """What the plan shows, and then what the findings prove of any plan."""
    proven = [
        Bottleneck(finding.message, finding.time, (finding.track,) if finding.track else ()) for finding in findings
    ]
    return [*_facilities(report), *_drivers(report), *_tracks(report), *proven]
