"""A train that leaves or remains has the right units in the right order, with their work done."""

from collections.abc import Sequence

from tusp_core.check.concessions import Concession
from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.state import YardState
from tusp_core.model import ConcessionKind, Departure, MatchPin, Outgoing, RemainingTrain, Scenario
from tusp_core.model.words import clock, listing, train_name


def composition_fault(scenario: Scenario, train: Outgoing, units: Train) -> str | None:
    """Why these units, from A to B, do not make up the requested train; None if they do."""
    wanted = [place.subtype for place in train.positions]
    got = [scenario.subtype_of[unit].name for unit in units]
    if got != wanted:
        return f"{train.label} needs {' + '.join(wanted)}, but {train_name(units)} is {' + '.join(got)}"
    for position, (place, unit) in enumerate(zip(train.positions, units, strict=True)):
        if place.unit not in (None, unit):
            return f"{train.label} needs unit {place.unit} at position {position + 1}, but gets {unit}"
    return None


def _first_positions(scenario: Scenario, train: Outgoing, units: Train, wished: dict[str, int]) -> list[int] | None:
    filled: list[int] = []
    for position, place in enumerate(train.positions):
        unit = units[len(filled)]
        is_wanted = place.subtype == scenario.subtype_of[unit].name and place.unit in (None, unit)
        if is_wanted and wished.get(unit, position) == position:
            filled.append(position)
            if len(filled) == len(units):
                return filled
    return None


def positions_filled(state: YardState, train: Outgoing, units: Train) -> list[int] | None:
    """The position of each unit, if they are the requested train or that train with positions left out."""
    wished = {place.unit: position for position, place in enumerate(train.positions) if place.unit is not None}
    for pin in state.pins:
        if isinstance(pin, MatchPin) and pin.departure == train.id and pin.position is not None:
            wished[pin.unit] = pin.position
    return _first_positions(state.scenario, train, units, wished) or _first_positions(state.scenario, train, units, {})


def _track_of(train: Outgoing) -> str:
    return train.gateway.track if isinstance(train, Departure) else train.track


def unfilled(scenario: Scenario, train: Outgoing, units: Train, filled: Sequence[int]) -> Concession:
    time = scenario.timetable.time_of(train)
    missing = tuple(position for position in range(len(train.positions)) if position not in filled)
    lacks = listing(train.positions[position].unit or train.positions[position].subtype for position in missing)
    if not units:
        words = f"({lacks}) is cancelled"
    elif isinstance(train, Departure):
        words = f"leaves as {train_name(units)} only, without its {lacks}"
    else:
        words = f"is {train_name(units)} only, without its {lacks}"
    message = f"{train.label} at {clock(time)} {words}"
    return Concession(ConcessionKind.UNFILLED, time, _track_of(train), train.id, units, message, positions=missing)


def require_work_done(state: YardState, unit: str, train: Outgoing | None, track: str) -> None:
    """Without a train, for a unit that is left over."""
    if not (undone := state.todo[unit]):
        return
    timetable = state.scenario.timetable
    time = timetable.time_of(train) if train else timetable.end
    goes = f"{unit} stays on track {track}"
    if train and not (isinstance(train, RemainingTrain) and train.is_spare):
        goes = f"{unit} goes into {train.label} at {clock(time)}"
    skipped = [
        Concession(
            ConcessionKind.SKIPPED,
            time,
            track,
            train.id if train else None,
            (unit,),
            f"{goes} without its {task}",
            task,
        )
        for task in undone
    ]
    state.fault(Kind.UNDONE_TASK, time, track, [unit], f"{goes} without its {listing(undone)}", excused_by=skipped)


def hand_over(state: YardState, train: Outgoing, units: Train, track: str, time: int) -> None:
    """The units are the requested train from here on."""
    filled = positions_filled(state, train, units)
    if reason := composition_fault(state.scenario, train, units):
        excuses = [unfilled(state.scenario, train, units, filled)] if filled else []
        state.fault(Kind.COMPOSITION, time, track, units, reason, excused_by=excuses)
    state.departed.add(train.id)
    for position, unit in zip(filled or range(len(units)), units, strict=True):
        state.matching[unit] = (train.id, position)
        require_work_done(state, unit, train, track)
