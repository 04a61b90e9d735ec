"""How long each conflict lasts, and the few facts by which a picture can show what is wrong."""

from dataclasses import dataclass

from tusp_core.check import Conflict, Report
from tusp_core.check import ConflictKind as Kind
from tusp_core.check.rules.drivers import Job, first_track, last_track
from tusp_core.model import Activity, Move, Service
from tusp_core.model.words import clock, duration, listing, metres, train_name

LINGERING = 180  # seconds that a conflict of one moment stays marked

_WHILE_STANDING = (Kind.NO_PARKING, Kind.TRACK_USE, Kind.CLOSED)
_IN_FEW_WORDS = {
    Kind.NO_PARKING: "may not be stabled here",
    Kind.CHANGING_ENDS: "has no time to change ends",
    Kind.DURATION: "is given too little time",
    Kind.ROUTE: "has no such route",
    Kind.MISPLACED: "is not where the plan wants it",
    Kind.COUPLING: "cannot be coupled or uncoupled like this",
    Kind.MISSING: "is not in the plan",
    Kind.PIN: "does not keep to its pin",
    Kind.CLOSED: "needs a track that is closed",
    Kind.OVERHEAD_LINE: "has no overhead line",
    Kind.TRACK_USE: "breaks the terms of this track",
    Kind.UNDONE_TASK: "has work left undone",
    Kind.DRIVER: "has no driver",
    Kind.SERVICE: "cannot be serviced now",
}


@dataclass(frozen=True)
class Fact:
    """A line of words, which may end in a formation."""

    words: str
    subtypes: tuple[str, ...] = ()  # from A to B


@dataclass(frozen=True)
class Trouble:
    conflict: Conflict
    end: int
    facts: tuple[Fact, ...]
    waits_for: tuple[str, ...] = ()  # the units that hold it up


def _activity_of(report: Report, conflict: Conflict) -> Activity | None:
    return None if conflict.activity is None else report.plan.activities[conflict.activity]


def _job_before(report: Report, index: int) -> Job | None:
    """What the driver of this activity did last."""
    driver = report.driver_of.get(index)
    earlier = [each for each, who in report.driver_of.items() if who == driver and each < index]
    job = report.plan.activities[max(earlier)] if earlier else None
    return None if isinstance(job, Service) else job


def _driver_name(report: Report, index: int) -> str:
    return report.scenario.rules.driver_name(report.driver_of[index] + 1)


def _end_of(report: Report, conflict: Conflict) -> int:
    activity = _activity_of(report, conflict)
    if conflict.kind is Kind.TRACK_LENGTH and conflict.track:
        later = (each for each in report.occupations[conflict.track] if each.time > conflict.time)
        roomy = (each for each in later if report.scenario.fits(sum(each.trains, ()), conflict.track))
        return next((each.time for each in roomy), report.end + 1)
    if conflict.kind in _WHILE_STANDING and not (conflict.kind is Kind.CLOSED and activity):
        stops = (report.stop_at(unit, conflict.time) for unit in conflict.units)
        end = max((stop.end for stop in stops if stop), default=conflict.time)
        if conflict.kind is Kind.CLOSED:
            part = report.scenario.yard.tracks[conflict.track or ""].id
            closures = (each for each in report.scenario.timetable.closures if each.part == part)
            end = min(end, max(each.end for each in closures if each.start <= conflict.time))
    elif conflict.kind in (Kind.CROSSING, Kind.REVERSAL) and activity:
        return max(activity.end, conflict.time + 1)
    elif conflict.kind is Kind.ARRIVAL_TIME and activity:
        end = activity.start
    else:
        end = activity.end if activity else conflict.time
    return max(end, conflict.time + LINGERING)


def _queue(report: Report, conflict: Conflict) -> tuple[list[Fact], tuple[str, ...]]:
    """The work that a late train still has to get, and the train that has the facility before it."""
    services = [each for each in report.plan.activities if isinstance(each, Service)]
    own = [each for each in services if set(each.units) & set(conflict.units)]
    pending = next((each for each in own if each.end > conflict.time), None)
    if pending is None:
        return [], ()
    facility = report.scenario.yard.facility_by_id.get(pending.facility)
    ahead = [
        each
        for each in services
        if each not in own and each.facility == pending.facility and conflict.time < each.end <= pending.start
    ]
    if not ahead or not facility:
        return [Fact(f"its {pending.task} lasts until {clock(pending.end)}")], ()
    return [Fact(f"queues for {facility.name}, behind {train_name(ahead[0].units)}")], ahead[0].units


def _moved_ahead_of(report: Report, service: Service) -> tuple[str, ...]:
    """The other train whose move the driver had to finish before bringing this one to its service."""
    for index, each in enumerate(report.plan.activities):
        brings = isinstance(each, Move) and each.end == service.start and set(each.units) & set(service.units)
        last = _job_before(report, index) if brings else None
        if isinstance(last, Move) and last.end == each.start and not set(last.units) & set(service.units):
            return last.units
    return ()


def _holdup(report: Report, index: int, move: Move) -> tuple[list[Fact], tuple[str, ...]]:
    """What ends at the moment when a late move starts."""
    last = _job_before(report, index)
    if last and not set(last.units) & set(move.units):
        walk = report.scenario.walk_time(last_track(last), move.origin)
        if walk and last.end + walk >= move.start:
            name = _driver_name(report, index)
            return [Fact(f"waits for {name}, who walks {duration(walk)} from track {last_track(last)}")], ()
        if last.end >= move.start:
            return [Fact(f"waits while {train_name(last.units)} is being moved")], last.units
    for each in report.plan.activities:
        if isinstance(each, Service) and each.end == move.start and set(each.units) & set(move.units):
            ends = Fact(f"its {each.task} only ends at {clock(each.end)}")
            if ahead := _moved_ahead_of(report, each):
                return [ends, Fact(f"it began at {clock(each.start)}, after {train_name(ahead)} was moved")], ahead
            return [ends], ()
    return [], ()


def _off_time(report: Report, conflict: Conflict, move: Move) -> tuple[list[Fact], tuple[str, ...]]:
    arrives = conflict.kind is Kind.ARRIVAL_TIME
    delay = (move.start if arrives else move.end) - conflict.time
    due = f"{train_name(conflict.units)} is due {'in' if arrives else 'out'} at {clock(conflict.time)}"
    facts = [Fact(f"{due}: {duration(abs(delay))} {'late' if delay > 0 else 'early'}")]
    if delay < 0 or conflict.activity is None:
        return facts, ()
    cause, others = ([], ()) if arrives else _queue(report, conflict)
    if not cause:
        cause, others = _holdup(report, conflict.activity, move)
    return facts + cause, others


def _formation(report: Report, conflict: Conflict) -> list[Fact]:
    scenario = report.scenario
    train, _ = report.matching.get(conflict.units[0], ("", 0))
    move = _activity_of(report, conflict)
    if train not in scenario.timetable.outgoing_by_id or (isinstance(move, Move) and move.arrival):
        return [Fact(f"{train_name(conflict.units)} is not the train that comes in")]
    positions = scenario.timetable.outgoing_by_id[train].positions
    asked = tuple(place.subtype for place in positions)
    actual = tuple(scenario.subtype_of[unit].name for unit in conflict.units)
    if asked == actual:
        wanted = train_name(place.unit or "any" for place in positions)
        return [Fact(f"{train} asks for {wanted}"), Fact(f"and gets {train_name(conflict.units)}")]
    return [Fact(f"{train} asks for", asked), Fact("and gets", actual)]


def _on_foot(report: Report, conflict: Conflict) -> list[Fact]:
    job = _activity_of(report, conflict)
    index = conflict.activity
    if index is None or job is None or isinstance(job, Service) or not (last := _job_before(report, index)):
        return []
    if last.end + report.scenario.walk_time(last_track(last), first_track(job)) <= job.start:
        return []
    return [Fact(f"{_driver_name(report, index)} is still walking from track {last_track(last)}")]


def _facts(report: Report, conflict: Conflict) -> list[Fact]:
    scenario = report.scenario
    train = train_name(conflict.units) or "A departure"
    others = listing(conflict.others)
    activity = _activity_of(report, conflict)
    track = scenario.yard.tracks.get(conflict.track or "")
    match conflict.kind:
        case Kind.CROSSING if isinstance(activity, Move) and not activity.arrival and activity.origin == conflict.track:
            return [Fact(f"{train} is blocked in by {others}")]
        case Kind.CROSSING:
            return [Fact(f"{train} is blocked by {others}")]
        case Kind.REVERSAL if track and track.reversing:
            free = max(0.0, track.length - scenario.length(conflict.others))
            needed = metres(scenario.length(conflict.units))
            return [Fact(f"{train} needs {needed} to reverse"), Fact(f"{metres(free)} is free")]
        case Kind.REVERSAL:
            return [Fact(f"{train} may not reverse here")]
        case Kind.TRACK_LENGTH if track:
            excess = scenario.length(conflict.units + conflict.others) - track.length
            return [Fact(f"{metres(excess)} does not fit on track {track.name}")]
        case Kind.COMPOSITION if conflict.units:
            return _formation(report, conflict)
        case Kind.OVERLAP | Kind.SERVICE if conflict.others and conflict.others != conflict.units:
            return [Fact(f"{train} has to wait for {others}")]
        case Kind.DRIVER:
            return [Fact(f"{train} {_IN_FEW_WORDS[Kind.DRIVER]}"), *_on_foot(report, conflict)]
    return [Fact(f"{train} {_IN_FEW_WORDS.get(conflict.kind, 'cannot do this now')}")]


def _trouble(report: Report, conflict: Conflict) -> Trouble:
    activity = _activity_of(report, conflict)
    if conflict.kind in (Kind.ARRIVAL_TIME, Kind.DEPARTURE_TIME) and isinstance(activity, Move):
        facts, waits_for = _off_time(report, conflict, activity)
    else:
        facts = _facts(report, conflict)
        waits_for = conflict.others if conflict.kind in (Kind.OVERLAP, Kind.SERVICE) else ()
    return Trouble(conflict, _end_of(report, conflict), tuple(facts), waits_for)


def troubles_of(report: Report) -> list[Trouble]:
    """In order of time. A day that is not planned at all has none."""
    return [_trouble(report, fault) for fault in report.faults] if report.plan.activities else []
