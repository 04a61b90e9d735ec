"""To leave the way it came, a train first stands for its reversal time."""

from collections.abc import Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Turn
from tusp_core.check.rules.clear_way import cannot_leave
from tusp_core.check.state import YardState
from tusp_core.model import End, Move
from tusp_core.model.words import clock


def require_ends_changed(state: YardState, move: Move, present: Sequence[str], way_out: End) -> None:
    """For a combined train, the part that came last counts."""
    last = max((state.standing[unit] for unit in present), key=lambda stood: (stood.since, stood.entry or ""))
    if last.entry is not way_out or last.came_by is None:
        return
    seconds = state.scenario.reversal_time(move.units)
    state.turns[state.present_index] = Turn(last.came_by, seconds)
    turned = last.since + seconds
    if move.start < turned:
        message = f"{cannot_leave(move)}: it came in by the same end, and changing ends takes until {clock(turned)}"
        state.fault(Kind.CHANGING_ENDS, move.start, move.origin, move.units, message)
