"""A unit does one thing at a time, and so does a driver. A move has its whole path to itself (thesis 6.4)."""

from collections.abc import Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.state import YardState, describe
from tusp_core.model import Activity, Move, PartKind
from tusp_core.model.words import clock, train_name


def _take_a_driver(state: YardState, activity: Activity) -> Activity | None:
    """The first that is free, or else the first to become free. Returns what that driver did last."""
    drivers = state.drivers
    free = [number for number, last in enumerate(drivers) if last.end <= activity.start]
    if not free and len(drivers) < state.scenario.rules.drivers:
        state.driver_of[state.present_index] = len(drivers)
        drivers.append(activity)
        return None
    number = free[0] if free else min(range(len(drivers)), key=lambda number: drivers[number].end)
    state.driver_of[state.present_index] = number
    last = drivers[number]
    if activity.end >= last.end:
        drivers[number] = activity
    return last


def occupy(state: YardState, activity: Activity, track: str, *, driver: bool) -> None:
    earlier = [state.doing[unit] for unit in activity.units if unit in state.doing]
    if driver and (last := _take_a_driver(state, activity)):
        earlier.append(last)

    def fault(reason: str, others: Train = ()) -> None:
        message = f"{describe(activity)} starts at {clock(activity.start)}, {reason}"
        state.fault(Kind.OVERLAP, activity.start, track, activity.units, message, others)

    running = max(earlier, key=lambda other: other.end, default=None)
    if running and running.end > activity.start:
        fault(f"while {describe(running)} lasts until {clock(running.end)}", running.units)
    stood_there = any(unit in state.standing and state.standing[unit].came_by is None for unit in activity.units)
    opening = state.scenario.timetable.start if stood_there else 0
    if activity.start < opening:
        fault("before the day begins")
    for unit in activity.units:
        state.doing[unit] = activity


def refuse_part(state: YardState, kind: Kind, move: Move, part_id: str, reason: str, others: Train = ()) -> None:
    part = state.scenario.yard.part_by_id[part_id]
    track = part.name if part.kind is PartKind.TRACK else move.origin
    message = f"{train_name(move.units)} cannot use {part.label} at {clock(move.start)}: {reason}"
    state.fault(kind, move.start, track, move.units, message, others)


def reserve(state: YardState, move: Move, parts: Sequence[str]) -> None:
    taken = next((part for part in parts if part in state.reserved and state.reserved[part].end > move.start), None)
    if taken and state.scenario.rules.drivers > 1:  # with one driver, any overlap has been reported already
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
