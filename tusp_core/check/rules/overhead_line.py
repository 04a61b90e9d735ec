"""Electric units keep to electrified tracks (thesis 6.5)."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState
from tusp_core.model import Move
from tusp_core.model.words import clock, train_name


def require_overhead_line(state: YardState, move: Move) -> None:
    if not state.scenario.needs_overhead_line(move.units):
        return
    tracks = state.scenario.yard.tracks
    if bare := next((step.track for step in move.path[1:] if not tracks[step.track].electrified), None):
        message = f"{train_name(move.units)} cannot use track {bare} at {clock(move.start)}: it has no overhead line"
        state.fault(Kind.OVERHEAD_LINE, move.start, bare, move.units, message)
