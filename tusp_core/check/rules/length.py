"""What stands on a track fits on it. A train longer than its gateway is only a warning."""

from collections.abc import Iterator, Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState
from tusp_core.model import Arrival, Departure, Scenario
from tusp_core.model.scenario import LENGTH_TOLERANCE
from tusp_core.model.words import clock, metres, some_of, train_name


def require_room(state: YardState, units: Sequence[str], track: str, time: int) -> None:
    """The track holds everything on it, now that these units are there."""
    scenario = state.scenario
    there = state.units_on(track)
    if not scenario.fits(there, track):
        message = (
            f"track {track} is over-full at {clock(time)}: with {train_name(units)} it holds "
            f"{metres(scenario.length(there))} of trains on {metres(scenario.yard.tracks[track].length)}"
        )
        state.fault(Kind.TRACK_LENGTH, time, track, units, message, [unit for unit in there if unit not in units])


def subtypes_in(train: Arrival | Departure) -> list[str]:
    return [each.subtype for each in (train.units if isinstance(train, Arrival) else train.positions)]


def train_length(scenario: Scenario, train: Arrival | Departure) -> float:
    return sum(scenario.subtypes[subtype].length for subtype in subtypes_in(train))


def gateway_warnings(scenario: Scenario) -> Iterator[str]:
    """One for each gateway."""
    trains: list[Arrival | Departure] = [*scenario.timetable.arrivals, *scenario.timetable.departures]
    too_long: dict[str, list[Arrival | Departure]] = {}
    for train in trains:
        if 0 < scenario.yard.tracks[train.gateway.track].length < train_length(scenario, train) - LENGTH_TOLERANCE:
            too_long.setdefault(train.gateway.track, []).append(train)
    for track, group in too_long.items():
        gateway = f"gateway {track} ({metres(scenario.yard.tracks[track].length)})"
        longest = metres(max(train_length(scenario, train) for train in group))
        if len(group) == 1:
            yield f"The train of {group[0].label} ({longest}) is longer than {gateway}."
        else:
            names = some_of([train.label for train in group], 3)
            yield f"{len(group)} trains of up to {longest} are longer than {gateway}: {names}."
