"""A train stops only where it may park, or where it is serviced."""

from collections.abc import Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState
from tusp_core.model import Move
from tusp_core.model.words import clock, train_name


def require_may_stand(state: YardState, units: Sequence[str], track: str) -> None:
    stood = [state.standing[unit] for unit in units]
    is_excused = any(stop.serviced or stop.came_by is None for stop in stood)
    if stood and not is_excused and not state.scenario.yard.tracks[track].parking:
        since = min(stop.since for stop in stood)
        message = (
            f"{train_name(units)} stops on track {track} at {clock(since)} without being serviced there, "
            "and parking is not allowed"
        )
        state.fault(Kind.NO_PARKING, since, track, units, message)


def require_may_use_gateway(state: YardState, move: Move, is_timetabled: bool) -> None:
    """For a move whose path is one track."""
    if not is_timetabled or not state.scenario.yard.tracks[move.origin].parking or move.end != move.start:
        message = (
            f"{train_name(move.units)} has a path of one track at {clock(move.start)}. That is only for a train that "
            "arrives on, or departs from, a gateway that allows parking, and it takes no time"
        )
        state.fault(Kind.ROUTE, move.start, move.origin, move.units, message)
