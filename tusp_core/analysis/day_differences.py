"""How one timetable differs from another, as far as a plan can tell. Notes, prices and rulings do not count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from tusp_core.model import (
    Arrival,
    Closure,
    Departure,
    Incoming,
    Outgoing,
    RemainingTrain,
    StandingTrain,
    Timetable,
    Yard,
)
from tusp_core.model.words import capitalised, clock, duration

Train = Incoming | Outgoing


class DifferenceKind(StrEnum):
    DELAY = "delay"
    CANCELLATION = "cancellation"
    CLOSURE = "closure"
    OTHER = "other change"


@dataclass(frozen=True)
class Difference:
    kind: DifferenceKind
    time: int
    message: str


def _make_up(train: Train) -> object:
    place = train.gateway if isinstance(train, Arrival | Departure) else train.track
    if isinstance(train, Arrival | StandingTrain):
        return place, [
            (unit.id, unit.subtype, [(task.name, task.duration) for task in unit.tasks]) for unit in train.units
        ]
    return place, train.positions


def _is_spare(train: Train) -> bool:
    return isinstance(train, RemainingTrain) and train.is_spare


def _by_label(timetable: Timetable) -> dict[str, Train]:
    trains: Sequence[Train] = (*timetable.incoming, *timetable.outgoing)
    return {train.label: train for train in trains}


def _retimed(old: Arrival | Departure, new: Arrival | Departure) -> Difference:
    is_late = new.time > old.time
    amount = f"{duration(abs(new.time - old.time))} {'late' if is_late else 'early'}"
    message = f"{capitalised(new.label)} is {amount}: at {clock(new.time)} instead of {clock(old.time)}."
    return Difference(DifferenceKind.DELAY if is_late else DifferenceKind.OTHER, new.time, message)


def _in_trains(before: Timetable, after: Timetable) -> Iterator[Difference]:
    earlier = _by_label(before)
    for label, new in _by_label(after).items():
        old = earlier.pop(label, None)
        time = after.time_of(new)
        if old is None:
            if not _is_spare(new):  # those follow from the rest
                yield Difference(DifferenceKind.OTHER, time, f"{capitalised(label)} at {clock(time)} is added.")
            continue
        if isinstance(old, Arrival | Departure) and isinstance(new, Arrival | Departure) and old.time != new.time:
            yield _retimed(old, new)
        if _make_up(old) != _make_up(new):
            yield Difference(DifferenceKind.OTHER, time, f"{capitalised(label)} has other units, work or track.")
    for label, old in earlier.items():
        time = before.time_of(old)
        if not _is_spare(old):
            yield Difference(DifferenceKind.CANCELLATION, time, f"{capitalised(label)} at {clock(time)} is cancelled.")


def _in_closures(before: Timetable, after: Timetable, yard: Yard) -> Iterator[Difference]:
    def words(closure: Closure, verb: str) -> str:
        part = yard.part_by_id.get(closure.part)
        name = capitalised(part.label) if part else f"Part {closure.part}"
        return f"{name} {verb} from {clock(closure.start)} until {clock(closure.end)}."

    for closure in after.closures:
        if closure not in before.closures:
            yield Difference(DifferenceKind.CLOSURE, closure.start, words(closure, "is closed"))
    for closure in before.closures:
        if closure not in after.closures:
            yield Difference(DifferenceKind.OTHER, closure.start, words(closure, "is no longer closed"))


def day_differences(before: Timetable, after: Timetable, yard: Yard) -> list[Difference]:
    if before is after:
        return []
    found = [*_in_trains(before, after), *_in_closures(before, after, yard)]
    if not found and (before.start, before.end) != (after.start, after.end):
        message = f"The day runs from {clock(after.start)} until {clock(after.end)}."
        found.append(Difference(DifferenceKind.OTHER, after.start, message))
    if not found and len(before.outgoing) != len(after.outgoing):
        found.append(Difference(DifferenceKind.OTHER, after.end, "The number of spares is another."))
    return sorted(found, key=lambda difference: difference.time)
