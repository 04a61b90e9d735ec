"""A train leaves by an end at which it stands first, drives over empty tracks, and reverses where it has room."""

from collections.abc import Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.state import YardState, units_of
from tusp_core.model import End, Move, Step, TrackEnd
from tusp_core.model.scenario import LENGTH_TOLERANCE
from tusp_core.model.words import clock, listing, metres, train_name


def _standing_words(trains: Sequence[Train]) -> str:
    return f"{listing(map(train_name, trains))} {'stands' if len(trains) == 1 else 'stand'}"


def cannot_leave(move: Move) -> str:
    return f"{train_name(move.units)} cannot leave track {move.origin} at {clock(move.start)}"


def require_first_in_line(state: YardState, move: Move, way_out: End) -> None:
    row = state.rows[move.origin] if way_out is End.A else state.rows[move.origin][::-1]
    own = next(index for index, train in enumerate(row) if not set(train).isdisjoint(move.units))
    if ahead := row[:own]:
        message = f"{cannot_leave(move)}: {_standing_words(ahead)} in front of it"
        state.fault(Kind.CROSSING, move.start, move.origin, move.units, message, units_of(ahead))


def require_empty(state: YardState, move: Move, track: str) -> None:
    if trains := state.rows[track]:
        message = (
            f"{train_name(move.units)} cannot drive over track {track} at {clock(move.start)}: "
            f"{_standing_words(trains)} there"
        )
        state.fault(Kind.CROSSING, move.start, track, move.units, message, units_of(trains))


def _room_beyond(state: YardState, move: Move, entry: TrackEnd) -> list[str]:
    """If some chain of empty tracks holds the train: the parts of all chains, since a plan does not say which."""
    chains = state.scenario.chains[entry]
    length = state.scenario.length(move.units) - LENGTH_TOLERANCE
    if any(chain.length >= length and not any(state.rows[track] for track in chain.tracks) for chain in chains):
        return [part for chain in chains for part in chain.parts]
    return []


def require_room_to_reverse(state: YardState, move: Move, step: Step) -> list[str]:
    """Returns the parts beyond the track that the train may need."""
    scenario = state.scenario
    track = scenario.yard.tracks[step.track]
    there = state.units_on(step.track)
    if track.reversing and scenario.fits([*there, *move.units], step.track):
        return []
    cannot = f"{train_name(move.units)} cannot reverse on track {step.track} at {clock(move.start)}"
    if not track.reversing:
        state.fault(Kind.REVERSAL, move.start, step.track, move.units, f"{cannot}: reversing is not allowed there")
    elif beyond := _room_beyond(state, move, TrackEnd(step.track, step.enter or End.A)):
        return beyond
    else:
        free = max(0.0, track.length - scenario.length(there))
        message = f"{cannot}: it is {metres(scenario.length(move.units))} long and {metres(free)} is free"
        state.fault(Kind.REVERSAL, move.start, step.track, move.units, message, there)
    return []
