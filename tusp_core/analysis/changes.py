"""What differs between two plans for one scenario. A move is the same if its units and destination are."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum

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
    gone, come, pairs = dict.fromkeys(before.moves), dict.fromkeys(after.moves), []
    for old, new in sorted(options, key=lambda pair: abs(pair[0].start - pair[1].start)):
        if old in gone and new in come:
            pairs.append((old, new))
            del gone[old], come[new]
    return pairs, list(gone), list(come)


def kept_moves(before: Plan, after: Plan) -> int:
    return len(_pair_moves(before, after)[0])


def changes(before: Report, after: Report) -> list[Change]:
    found = []

    def note(kind: ChangeKind, move: Move, words: str) -> None:
        found.append(Change(kind, move.start, move.units, f"{train_name(move.units)} {words}."))

    timetable = after.scenario.timetable
    for unit, (departure, _) in after.matching.items():
        if (earlier := before.matching.get(unit, (departure,))[0]) != departure:
            time = timetable.time_of(timetable.outgoing_by_id[departure])
            message = f"{unit} leaves in {departure} at {clock(time)} instead of in {earlier}."
            found.append(Change(ChangeKind.REMATCHED, time, (unit,), message))

    pairs, gone, come = _pair_moves(before.plan, after.plan)
    for old, new in pairs:
        if abs(shift := new.start - old.start) >= NOTICEABLE_SECONDS and new.departure is None:
            when = f"{duration(abs(shift) // 60 * 60)} {'later' if shift > 0 else 'earlier'}"
            note(ChangeKind.RETIMED, new, f"goes to track {new.destination} {when}, at {clock(new.start)}")
    gone = [move for move in gone if move.departure is None]
    for new in (move for move in come if move.departure is None):
        similar = [old for old in gone if set(old.units) == set(new.units) and old.arrival == new.arrival]
        if similar:
            old = min(similar, key=lambda old: abs(old.start - new.start))
            gone.remove(old)
            note(ChangeKind.REDIRECTED, new, f"goes to track {new.destination} instead of {old.destination}")
        else:
            note(ChangeKind.ADDED, new, f"moves from track {new.origin} to {new.destination} at {clock(new.start)}")
    for old in gone:
        note(ChangeKind.REMOVED, old, f"no longer moves to track {old.destination} at {clock(old.start)}")
    return sorted(found, key=lambda change: change.time)
