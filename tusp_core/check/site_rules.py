"""The rules of the thesis's chapter 6 that concern a move's path, and closed tracks."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState
from tusp_core.model import Closure, Move, PartKind, TrackEnd
from tusp_core.model.scenario import LENGTH_TOLERANCE
from tusp_core.model.topology import Link
from tusp_core.model.words import clock, train_name


def switch_seconds(state: YardState, link: Link) -> int:
    """A switch whose position is remembered takes time only when it is thrown, as it is on first use."""
    rules = state.scenario.rules
    if rules.throw_time is None:
        return rules.switch_time * link.switches
    thrown = sum(state.switch_settings.get(switch) != setting for switch, setting in link.settings)
    state.switch_settings.update(link.settings)
    return rules.throw_time * thrown


def room_beyond(state: YardState, move: Move, entry: TrackEnd) -> list[str]:
    """If some chain of empty tracks holds the train: the parts of all chains, since a plan does not say which."""
    chains, length = state.scenario.chains[entry], state.scenario.length(move.units) - LENGTH_TOLERANCE
    if any(chain.length >= length and not any(state.rows[track] for track in chain.tracks) for chain in chains):
        return [part for chain in chains for part in chain.parts]
    return []


def require_overhead_line(state: YardState, move: Move) -> None:
    tracks = state.scenario.yard.tracks
    bare = next((step.track for step in move.path[1:] if not tracks[step.track].electrified), None)
    if bare and state.scenario.needs_overhead_line(move.units):
        message = f"{train_name(move.units)} cannot use track {bare} at {clock(move.start)}: it has no overhead line"
        state.fault(Kind.OVERHEAD_LINE, move.start, bare, move.units, message)


def _closure_words(closure: Closure) -> str:
    state = "taken by other traffic" if closure.for_traffic else "closed"
    return f"it is {state} from {clock(closure.start)} until {clock(closure.end)}"


def reserve(state: YardState, move: Move, parts: list[str]) -> None:
    """A move has its whole path to itself from its start to its end (thesis 6.4)."""
    scenario, name, when = state.scenario, train_name(move.units), clock(move.start)

    def fault(kind: Kind, part_id: str, reason: str, others: tuple[str, ...] = ()) -> None:
        part = scenario.yard.part_by_id[part_id]
        track = part.name if part.kind is PartKind.TRACK else move.origin
        state.fault(kind, move.start, track, move.units, f"{name} cannot use {part.label} at {when}: {reason}", others)

    taken = next((part for part in parts if part in state.reserved and state.reserved[part].end > move.start), None)
    if taken and scenario.rules.drivers > 1:  # with one driver, any overlap has been reported already
        other = state.reserved[taken]
        fault(Kind.OVERLAP, taken, f"{train_name(other.units)} has it until {clock(other.end)}", other.units)
    for closure in scenario.timetable.closures:
        if closure.part in parts and closure.start < move.end and move.start < closure.end:
            fault(Kind.CLOSED, closure.part, _closure_words(closure))
            break
    assert state.index is not None
    state.reservations[state.index] = tuple(dict.fromkeys(parts))
    state.reserved.update(dict.fromkeys(parts, move))


def require_open_tracks(state: YardState) -> None:
    tracks = state.scenario.yard.tracks
    for closure in state.scenario.timetable.closures:
        trains: dict[int | None, list[str]] = {}
        for stop in state.stops:
            if tracks[stop.track].id == closure.part and closure.start < stop.end and stop.start < closure.end:
                trains.setdefault(stop.came_by, []).append(stop.unit)
        for came_by, units in trains.items():
            track = state.scenario.yard.part_by_id[closure.part].name
            time = max(closure.start, 0 if came_by is None else state.driven[came_by].end)
            message = f"{train_name(units)} cannot stand on track {track} at {clock(time)}: {_closure_words(closure)}"
            state.fault(Kind.CLOSED, time, track, units, message)
