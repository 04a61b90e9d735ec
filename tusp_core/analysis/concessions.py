"""Which train each concession belongs to, when it can be seen, and how it reads beside the timetable."""

from collections.abc import Iterable
from dataclasses import replace

from tusp_core.check import Concession, Conflict, Report
from tusp_core.check.concessions import DELAYS
from tusp_core.model import Arrival, ConcessionKind, Incoming, Move, Outgoing, StandingTrain
from tusp_core.model.words import clock, counted, duration

ON_ARRIVAL = (ConcessionKind.HELD, ConcessionKind.TURNED_AWAY)


def topic_of(concession: Concession) -> tuple[ConcessionKind, str, str | None]:
    """What stays the same about it from one plan to the next."""
    return concession.kind, concession.subject, concession.task


def without_concessions(report: Report) -> Report:
    """The same plan judged strictly, so that a late train is a fault like any other."""
    if not report.concessions:
        return report
    conflicts = tuple(replace(conflict, conceded=False) for conflict in report.conflicts)
    return replace(report, conflicts=conflicts, concessions=())


def open_price(report: Report) -> float:
    return sum(concession.price for concession in report.open_concessions)


def concessions_of_train(concessions: Iterable[Concession], train: Incoming | Outgoing) -> list[Concession]:
    """An arrival and a departure may share an id."""
    if isinstance(train, StandingTrain):
        units = {unit.id for unit in train.units}
        return [each for each in concessions if each.train is None and each.subject in units]
    arrives = isinstance(train, Arrival)
    return [each for each in concessions if each.train == train.id and (each.kind in ON_ARRIVAL) == arrives]


def concessions_of_move(concessions: Iterable[Concession], move: Move) -> list[Concession]:
    def belongs(concession: Concession) -> bool:
        train = move.arrival if concession.kind in ON_ARRIVAL else move.departure
        return train is not None and train == concession.train

    return list(filter(belongs, concessions))


def conflict_behind(report: Report, delay: Concession) -> Conflict | None:
    """The conflict that a held or late train would be, if it were not conceded."""
    if delay.kind not in DELAYS:
        return None
    same_place = (each for each in report.conflicts if (each.time, each.track) == (delay.time, delay.track))
    return next((each for each in same_place if each.conceded and set(each.units) == set(delay.units)), None)


def moment_of(report: Report, concession: Concession) -> int:
    """A time at which its train is on show. One that leaves is gone by its timetabled time."""
    if concession.kind in (*ON_ARRIVAL, ConcessionKind.LATE):
        return concession.time
    ends = [stop.end for unit in concession.units for stop in report.stops_of[unit]]
    return min(concession.time, max(ends) - 1) if ends else concession.time


def planned_time(concession: Concession) -> int | None:
    return concession.time + concession.seconds if concession.kind in DELAYS else None


def in_few_words(concession: Concession) -> str:
    """For beside its train, such as "4 min late, timetabled 05:42"."""
    match concession.kind:
        case ConcessionKind.HELD:
            return f"held {duration(concession.seconds)}, timetabled {clock(concession.time)}"
        case ConcessionKind.LATE:
            return f"{duration(concession.seconds)} late, timetabled {clock(concession.time)}"
        case ConcessionKind.SKIPPED:
            return f"{concession.subject} without {concession.task}"
        case ConcessionKind.TURNED_AWAY:
            return f"{concession.subject} turned away"
        case ConcessionKind.LEFT_OVER:
            return f"{concession.subject} left over"
    return f"{counted(len(concession.positions), 'unit')} short" if concession.units else "cancelled"


def record_of(concessions: Iterable[Concession]) -> str:
    return "; ".join(in_few_words(each) + (" (accepted)" if each.accepted else "") for each in concessions)


def sentence_of(concession: Concession) -> str:
    return f"Accepted: {concession.message}" if concession.accepted else concession.message
