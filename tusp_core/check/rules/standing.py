"""A train stops only where it may park, or where it is serviced."""

from collections.abc import Iterable, Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Stop
from tusp_core.check.state import YardState
from tusp_core.model import Move, Plan, Service
from tusp_core.model.words import clock, duration, listing, train_name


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


def seconds_waited(stop: Stop, services: Iterable[Service], until: int) -> int:
    """Without being serviced, up to this time at most."""
    end = min(stop.end, until) if stop.left_by is None else stop.end
    work = sum(
        each.end - each.start for each in services if stop.unit in each.units and stop.start <= each.start < stop.end
    )
    return max(0, end - stop.start - work)


def _require_terms(state: YardState, stops: Sequence[Stop], services: Sequence[Service]) -> None:
    """For the units that one move has brought."""
    scenario = state.scenario
    first = stops[0]
    track = scenario.yard.tracks[first.track]
    if unwanted := [stop.unit for stop in stops if not scenario.admits(track.name, scenario.subtype_of[stop.unit])]:
        subtype = scenario.subtype_of[unwanted[0]]
        is_barred = subtype.name in track.barred_to or subtype.type in track.barred_to
        reason = f"barred to {listing(track.barred_to)}" if is_barred else f"reserved for {listing(track.only_for)}"
        message = f"{train_name(unwanted)} cannot stop on track {track.name} at {clock(first.start)}: it is {reason}"
        state.fault(Kind.TRACK_USE, first.start, track.name, unwanted, message)
    if track.longest_wait is not None:
        waits = {stop.unit: seconds_waited(stop, services, scenario.timetable.end) for stop in stops}
        if lingering := [unit for unit, wait in waits.items() if wait > track.longest_wait]:
            limit = f"the longest wait is {duration(track.longest_wait)}" if track.longest_wait else "no train may wait"
            message = (
                f"{train_name(lingering)} waits {duration(max(waits.values()))} on track {track.name} "
                f"from {clock(first.start)}, where {limit}"
            )
            state.fault(Kind.TRACK_USE, first.start, track.name, lingering, message)


def require_track_terms(state: YardState, plan: Plan) -> None:
    """A track may be reserved for some types or barred to them, and may have a longest wait."""
    tracks = state.scenario.yard.tracks.values()
    with_terms = {track.name for track in tracks if track.only_for or track.barred_to or track.longest_wait is not None}
    brought_by: dict[int, list[Stop]] = {}
    for stop in state.stops:
        if stop.track in with_terms and stop.came_by is not None:
            brought_by.setdefault(stop.came_by, []).append(stop)
    services = [each for each in plan.activities if isinstance(each, Service) and each.track in with_terms]
    for stops in brought_by.values():
        _require_terms(state, stops, services)
