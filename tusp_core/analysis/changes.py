"""Everything that differs between two plans: matches, tracks, routes, times, work, drivers and concessions."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

from tusp_core.analysis.concessions import moment_of, topic_of
from tusp_core.analysis.day_differences import day_differences
from tusp_core.analysis.narration import facility_name, route_of, sentence
from tusp_core.check import Report
from tusp_core.model import Activity, Combine, Move, Plan, RemainingTrain, Service, Split
from tusp_core.model.words import capitalised, clock, counted, duration, listing, train_name

NOTICEABLE_SECONDS = 300  # what is off by less has only been nudged by its neighbours
_Job = TypeVar("_Job", bound=Activity)


class ChangeKind(StrEnum):
    REMATCHED = "Re-matched"
    REDIRECTED = "Other track"
    ADDED = "New move"
    REMOVED = "Move dropped"
    RETIMED = "Other time"
    CONCEDED = "New concession"
    MADE_GOOD = "Concession no longer needed"
    REROUTED = "Other route"
    SERVICE = "Service"
    COUPLING = "Coupling"
    DRIVER = "Other driver"
    NUDGED = "Small shift in time"
    TIMETABLE = "Timetable"


@dataclass(frozen=True)
class Change:
    kind: ChangeKind
    time: int
    units: tuple[str, ...]
    message: str
    activity: Activity | None = None  # in the later plan


@dataclass(frozen=True)
class _Pairing(Generic[_Job]):
    pairs: list[tuple[_Job, _Job]]
    only_before: list[_Job]
    only_after: list[_Job]

    def further(self, identity: Callable[[_Job], Hashable]) -> "_Pairing[_Job]":
        """What is left, paired by a looser likeness."""
        rest = _pair(self.only_before, self.only_after, identity)
        return _Pairing(self.pairs + rest.pairs, rest.only_before, rest.only_after)


def _pair(before: Sequence[_Job], after: Sequence[_Job], identity: Callable[[_Job], Hashable]) -> _Pairing[_Job]:
    """Of several that are alike, the nearest in time go together."""
    alike: dict[Hashable, list[_Job]] = defaultdict(list)
    for job in after:
        alike[identity(job)].append(job)
    options = [(old, new) for old in before for new in alike[identity(old)]]
    only_before = dict.fromkeys(before)
    only_after = dict.fromkeys(after)
    pairs = []
    for old, new in sorted(options, key=lambda pair: abs(pair[0].start - pair[1].start)):
        if old in only_before and new in only_after:
            pairs.append((old, new))
            del only_before[old]
            del only_after[new]
    return _Pairing(pairs, list(only_before), list(only_after))


def kept_moves(before: Plan, after: Plan) -> int:
    """Those with the same units and destination, whatever their route and time."""
    return len(_pair(before.moves, after.moves, lambda move: (frozenset(move.units), move.destination)).pairs)


def _train_of(move: Move) -> Hashable:
    return (move.arrival, move.departure) if move.arrival or move.departure else frozenset(move.units)


def _pair_moves(before: Plan, after: Plan) -> _Pairing[Move]:
    return _pair(before.moves, after.moves, lambda move: (_train_of(move), move.destination)).further(_train_of)


def move_tally(before: Plan, after: Plan) -> str:
    """Such as "24 of 26 moves kept (3 at another time), 1 changed, 1 dropped and 2 added"."""
    moves = _pair_moves(before, after)
    kept = [(old, new) for old, new in moves.pairs if old.path == new.path and set(old.units) == set(new.units)]
    words = f"{len(kept)} of {counted(len(before.moves), 'move')} kept"
    if retimed := sum(old.start != new.start for old, new in kept):
        words += f" ({retimed} at another time)"
    others = (
        (len(moves.pairs) - len(kept), "with another route or train"),
        (len(moves.only_before), "dropped"),
        (len(moves.only_after), "added"),
    )
    return listing([words, *(f"{count} {what}" for count, what in others if count)])


def _change(kind: ChangeKind, activity: Activity, message: str) -> Change:
    return Change(kind, activity.start, activity.units, f"{capitalised(message)}.", activity)


def _name(activity: Activity) -> str:
    train = train_name(activity.units)
    if isinstance(activity, Service):
        return f"the {activity.task} of {train}"
    if not isinstance(activity, Move):
        return f"the {'coupling' if isinstance(activity, Combine) else 'uncoupling'} of {train}"
    if activity.arrival:
        return f"arrival {activity.arrival} ({train})"
    if activity.departure:
        return f"departure {activity.departure} ({train})"
    return f"the move of {train} to track {activity.destination}"


def _retimed(old: Activity, new: Activity) -> Iterator[Change]:
    shift = new.start - old.start
    if shift:
        kind = ChangeKind.RETIMED if abs(shift) >= NOTICEABLE_SECONDS else ChangeKind.NUDGED
        amount = f"{duration(abs(shift))} {'later' if shift > 0 else 'earlier'}"
        yield _change(kind, new, f"{_name(new)} starts at {clock(new.start)}, which is {amount}")
    elif new.end != old.end and not isinstance(new, Move):
        yield _change(ChangeKind.NUDGED, new, f"{_name(new)} ends at {clock(new.end)} instead of {clock(old.end)}")


def _rerouted(old: Move, new: Move) -> Iterator[Change]:
    if old.destination != new.destination:
        words = f"{train_name(new.units)} goes to track {new.destination} instead of {old.destination}"
        yield _change(ChangeKind.REDIRECTED, new, words)
    elif route_of(old) != route_of(new):
        yield _change(ChangeKind.REROUTED, new, f"{_name(new)} drives {route_of(new)} instead of {route_of(old)}")
    elif old.path != new.path:
        yield _change(ChangeKind.REROUTED, new, f"{_name(new)} uses other ends of the same tracks")


def _added(kind: ChangeKind, new: Activity) -> Change:
    return _change(kind, new, f"New at {clock(new.start)}: {sentence(new)}")


def _dropped(kind: ChangeKind, old: Activity) -> Change:
    return Change(kind, old.start, old.units, f"Dropped: {_name(old)} at {clock(old.start)}.")


def _pair_services(before: Plan, after: Plan) -> _Pairing[Service]:
    old, new = ([each for each in plan.activities if isinstance(each, Service)] for plan in (before, after))
    return _pair(old, new, lambda service: (frozenset(service.units), service.task))


def _pair_regroupings(before: Plan, after: Plan) -> _Pairing[Split | Combine]:
    old, new = ([each for each in plan.activities if isinstance(each, Split | Combine)] for plan in (before, after))
    return _pair(old, new, lambda job: (isinstance(job, Split), job.track, frozenset(map(frozenset, job.parts))))


def _in_moves(moves: _Pairing[Move]) -> Iterator[Change]:
    for old, new in moves.pairs:
        yield from _rerouted(old, new)
        yield from _retimed(old, new)
    yield from (_added(ChangeKind.ADDED, new) for new in moves.only_after)
    yield from (_dropped(ChangeKind.REMOVED, old) for old in moves.only_before)


def _in_services(before: Report, after: Report) -> Iterator[Change]:
    def place(report: Report, service: Service) -> str:
        return f"track {service.track} ({facility_name(report.scenario, service)})"

    services = _pair_services(before.plan, after.plan)
    for old, new in services.pairs:
        if (old.track, old.facility) != (new.track, new.facility):
            words = f"{_name(new)} is on {place(after, new)} instead of {place(before, old)}"
            yield _change(ChangeKind.SERVICE, new, words)
        yield from _retimed(old, new)
    yield from (_added(ChangeKind.SERVICE, new) for new in services.only_after)
    yield from (_dropped(ChangeKind.SERVICE, old) for old in services.only_before)


def _in_regroupings(regroupings: _Pairing[Split | Combine]) -> Iterator[Change]:
    for old, new in regroupings.pairs:
        yield from _retimed(old, new)
    yield from (_added(ChangeKind.COUPLING, new) for new in regroupings.only_after)
    yield from (_dropped(ChangeKind.COUPLING, old) for old in regroupings.only_before)


def _in_drivers(before: Report, after: Report, pairs: Sequence[tuple[Activity, Activity]]) -> Iterator[Change]:
    def drivers(report: Report) -> dict[Activity, str]:
        name = report.scenario.rules.driver_name
        return {report.plan.activities[index]: name(driver + 1) for index, driver in report.driver_of.items()}

    earlier = drivers(before)
    later = drivers(after)
    for old, new in pairs:
        if old in earlier and new in later and earlier[old] != later[new]:
            yield _change(ChangeKind.DRIVER, new, f"{later[new]} takes over {_name(new)} from {earlier[old]}")


def _fate(report: Report, unit: str) -> str:
    departure, position = report.matching[unit]
    train = report.scenario.timetable.outgoing_by_id[departure]
    if isinstance(train, RemainingTrain) and train.is_spare:
        return "as a spare"
    return f"in {train.label}" + (f" (position {position + 1})" if len(train.positions) > 1 else "")


def _rematched(before: Report, after: Report) -> Iterator[Change]:
    timetable = after.scenario.timetable
    for unit, (departure, _) in after.matching.items():
        if unit in before.matching and _fate(before, unit) != _fate(after, unit):
            train = timetable.outgoing_by_id[departure]
            verb = "stays" if isinstance(train, RemainingTrain) else "leaves"
            message = f"{unit} {verb} {_fate(after, unit)} instead of {_fate(before, unit)}."
            yield Change(ChangeKind.REMATCHED, timetable.time_of(train), (unit,), message)


def _conceded(before: Report, after: Report) -> Iterator[Change]:
    earlier = {topic_of(concession): concession for concession in before.concessions}
    for concession in after.concessions:
        old = earlier.pop(topic_of(concession), None)
        if old is None or old.amount != concession.amount:
            yield Change(ChangeKind.CONCEDED, moment_of(after, concession), concession.units, concession.message)
    if after.drivable:  # or it may have become a fault
        for old in earlier.values():
            yield Change(ChangeKind.MADE_GOOD, old.time, old.units, f"No longer so: {old.message}")


def changes(before: Report, after: Report) -> list[Change]:
    """In order of time, after those in the timetable itself."""
    moves = _pair_moves(before.plan, after.plan)
    regroupings = _pair_regroupings(before.plan, after.plan)
    found = [
        *_rematched(before, after),
        *_in_moves(moves),
        *_in_services(before, after),
        *_in_regroupings(regroupings),
        *_in_drivers(before, after, [*moves.pairs, *regroupings.pairs]),
        *_conceded(before, after),
    ]
    differences = day_differences(before.scenario.timetable, after.scenario.timetable, after.scenario.yard)
    in_the_day = [Change(ChangeKind.TIMETABLE, each.time, (), each.message) for each in differences]
    return in_the_day + sorted(found, key=lambda change: change.time)
