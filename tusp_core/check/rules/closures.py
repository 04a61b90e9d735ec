"""No train drives over a closed part, or stands on it (thesis 6.2)."""

from collections.abc import Iterator, Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.rules.one_at_a_time import refuse_part
from tusp_core.check.state import YardState
from tusp_core.model import Closure, Move, Scenario
from tusp_core.model.words import clock, train_name


def closure_words(closure: Closure) -> str:
    state = "taken by other traffic" if closure.for_traffic else "closed"
    return f"it is {state} from {clock(closure.start)} until {clock(closure.end)}"


def closures_met(scenario: Scenario, parts: Sequence[str], start: int, end: int) -> Iterator[Closure]:
    for closure in scenario.timetable.closures:
        if closure.part in parts and closure.start < end and start < closure.end:
            yield closure


def require_open_path(state: YardState, move: Move, parts: Sequence[str]) -> None:
    if closure := next(closures_met(state.scenario, parts, move.start, move.end), None):
        refuse_part(state, Kind.CLOSED, move, closure.part, closure_words(closure))


def require_open_tracks(state: YardState) -> None:
    scenario = state.scenario
    if not scenario.timetable.closures:
        return
    trains: dict[tuple[Closure, int | None], list[str]] = {}
    for stop in state.stops:
        for closure in closures_met(scenario, [scenario.yard.tracks[stop.track].id], stop.start, stop.end):
            units = trains.setdefault((closure, stop.came_by), [])
            if stop.unit not in units:
                units.append(stop.unit)
    for (closure, came_by), units in trains.items():
        track = scenario.yard.part_by_id[closure.part].name
        time = closure.start if came_by is None else max(closure.start, state.driven[came_by].end)
        message = f"{train_name(units)} cannot stand on track {track} at {clock(time)}: {closure_words(closure)}"
        state.fault(Kind.CLOSED, time, track, units, message)
