"""What differs between two plans for one scenario. A move is the same if its units and destination are."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from tusp_core.analysis.concessions import moment_of, topic_of
from tusp_core.check import Report
from tusp_core.model import Move, Plan
from tusp_core.model.words import clock, duration, train_name

NOTICEABLE_SECONDS = 300  # a move that is off by less has only been nudged by its neighbours


class ChangeKind(StrEnum):
    REMATCHED = "Re-matched"
    REDIRECTED = "Other track"
    ADDED = "New move"
    REMOVED = "Move dropped"
    RETIMED = "Other time"
    CONCEDED = "New concession"
    MADE_GOOD = "Concession no longer needed"


@dataclass(frozen=True)
class Change:
    kind: ChangeKind
    time: int
    units: tuple[str, ...]
    message: str


def _identity(move: Move) -> tuple[frozenset[str], str]:
    return frozenset(move.units), move.destination


def _pair_moves(before: Plan, after: Plan) -> tuple[list[tuple[Move, Move]], list[Move], list[Move]]:
    """The moves that both plans have, nearest in time first; then those only before, and those only after."""
    alike: dict[tuple[frozenset[str], str], list[Move]] = defaultdict(list)
    for move in after.moves:
        alike[_identity(move)].append(move)
    options = [(old, new) for old in before.moves for new in alike[_identity(old)]]
    only_before = dict.fromkeys(before.moves)
    only_after = dict.fromkeys(after.moves)
    pairs = []
    for old, new in sorted(options, key=lambda pair: abs(pair[0].start - pair[1].start)):
        if old in only_before and new in only_after:
            pairs.append((old, new))
            del only_before[old]
            del only_after[new]
    return pairs, list(only_before), list(only_after)


def kept_moves(before: Plan, after: Plan) -> int:
    pairs, _, _ = _pair_moves(before, after)
    return len(pairs)


def _change(kind: ChangeKind, move: Move, words: str) -> Change:
    return Change(kind, move.start, move.units, f"{train_name(move.units)} {words}.")


def _rematched(before: Report, after: Report) -> Iterator[Change]:
    timetable = after.scenario.timetable
    earlier = {unit: departure for unit, (departure, _) in before.matching.items()}
    for unit, (departure, _) in after.matching.items():
        if unit in earlier and earlier[unit] != departure:
            time = timetable.time_of(timetable.outgoing_by_id[departure])
            message = f"{unit} leaves in {departure} at {clock(time)} instead of in {earlier[unit]}."
            yield Change(ChangeKind.REMATCHED, time, (unit,), message)


def _retimed(pairs: list[tuple[Move, Move]]) -> Iterator[Change]:
    for old, new in pairs:
        shift = new.start - old.start
        if abs(shift) >= NOTICEABLE_SECONDS and new.departure is None:
            amount = duration(abs(shift) // 60 * 60)
            direction = "later" if shift > 0 else "earlier"
            words = f"goes to track {new.destination} {amount} {direction}, at {clock(new.start)}"
            yield _change(ChangeKind.RETIMED, new, words)


def _replaced(only_before: list[Move], only_after: list[Move]) -> Iterator[Change]:
    """Departures are left out, since a change to one shows as a re-match."""
    dropped = [move for move in only_before if move.departure is None]
    added = [move for move in only_after if move.departure is None]
    for new in added:
        similar = [old for old in dropped if set(old.units) == set(new.units) and old.arrival == new.arrival]
        if similar:
            old = min(similar, key=lambda old: abs(old.start - new.start))
            dropped.remove(old)
            yield _change(ChangeKind.REDIRECTED, new, f"goes to track {new.destination} instead of {old.destination}")
        else:
            words = f"moves from track {new.origin} to {new.destination} at {clock(new.start)}"
            yield _change(ChangeKind.ADDED, new, words)
    for old in dropped:
        yield _change(ChangeKind.REMOVED, old, f"no longer moves to track {old.destination} at {clock(old.start)}")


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
    pairs, only_before, only_after = _pair_moves(before.plan, after.plan)
    found = [
        *_rematched(before, after),
        *_retimed(pairs),
        *_replaced(only_before, only_after),
        *_conceded(before, after),
    ]
    return sorted(found, key=lambda change: change.time)
