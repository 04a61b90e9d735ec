"""A unit does one thing at a time, and so does a driver. A move has its whole path to itself (thesis 6.4)."""

from collections.abc import Sequence
from operator import attrgetter

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.rules.drivers import take_driver
from tusp_core.check.state import YardState, describe
from tusp_core.model import Activity, Move, PartKind, Service
from tusp_core.model.words import clock, train_name


def _stood_there(state: YardState, activity: Activity) -> bool:
    return any(unit in state.standing and state.standing[unit].came_by is None for unit in activity.units)


def occupy(state: YardState, activity: Activity, track: str) -> None:
    earlier = [state.doing[unit] for unit in activity.units if unit in state.doing]
    needs_driver = not isinstance(activity, Move) or state.scenario.needs_driver(activity)
    if needs_driver and not isinstance(activity, Service) and (last := take_driver(state, activity)):
        earlier.append(last)

    def fault(reason: str, others: Train = ()) -> None:
        message = f"{describe(activity)} starts at {clock(activity.start)}, {reason}"
        state.fault(Kind.OVERLAP, activity.start, track, activity.units, message, others)

    running = max(earlier, key=attrgetter("end"), default=None)
    if running and running.end > activity.start:
        fault(f"while {describe(running)} lasts until {clock(running.end)}", running.units)
    if activity.start < 0 or (activity.start < state.scenario.timetable.start and _stood_there(state, activity)):
        fault("before the day begins")
    for unit in activity.units:
        state.doing[unit] = activity


def refuse_part(state: YardState, kind: Kind, move: Move, part_id: str, reason: str, others: Train = ()) -> None:
    part = state.scenario.yard.part_by_id[part_id]
    track = part.name if part.kind is PartKind.TRACK else move.origin
    message = f"{train_name(move.units)} cannot use {part.label} at {clock(move.start)}: {reason}"
    state.fault(kind, move.start, track, move.units, message, others)


def reserve(state: YardState, move: Move, parts: Sequence[str]) -> None:
    in_use = (part for part in parts if part in state.reserved and state.reserved[part].end > move.start)
    # Where one train moves at a time, any overlap has been reported already.
    if state.scenario.rules.moves_at_once and (taken := next(in_use, None)):
        other = state.reserved[taken]
        reason = f"{train_name(other.units)} has it until {clock(other.end)}"
        refuse_part(state, Kind.OVERLAP, move, taken, reason, other.units)
    state.reservations[state.present_index] = tuple(dict.fromkeys(parts))
    state.reserved.update(dict.fromkeys(parts, move))


def require_gateway_free(state: YardState, move: Move) -> None:
    """For a train that arrives on its gateway or departs from there, without driving."""
    passing = state.reserved.get(state.scenario.yard.tracks[move.origin].id)
    if passing and passing.end > move.start:
        message = (
            f"{train_name(move.units)} needs track {move.origin} at {clock(move.start)}, "
            f"while {train_name(passing.units)} is driving there"
        )
        state.fault(Kind.OVERLAP, move.start, move.origin, move.units, message, passing.units)
