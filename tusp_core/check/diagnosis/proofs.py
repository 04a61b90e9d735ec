"""Proofs, before any search, that a scenario has no valid plan. Finding none does not mean that it has one."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from tusp_core.check.diagnosis.overloads import passing_through, too_close, too_many_metres, too_much_work, train_length
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.check.diagnosis.reach import Reach
from tusp_core.check.matching import why_no_matching
from tusp_core.model import Arrival, Departure, Pin, Scenario
from tusp_core.model.pins import require_known_names
from tusp_core.model.words import DAY, clock, counted, listing, metres

_MOST_NAMED = 6


class ImpossibleError(Exception):
    """The scenario is proven to have no valid plan."""

    def __init__(self, reasons: Sequence[str]) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = tuple(reasons)


def _some(names: Sequence[str]) -> str:
    return listing(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"])


def _unmatched(scenario: Scenario) -> Iterator[str]:
    timetable = scenario.timetable
    come = Counter(unit.subtype for unit in timetable.units.values())
    go = Counter(place.subtype for train in timetable.outgoing for place in train.positions)
    for subtype in (subtype for subtype in scenario.subtypes if come[subtype] != go[subtype]):
        yield f"The timetable brings {counted(come[subtype], f'{subtype} unit')} and asks for {go[subtype]}."
    first = min(map(timetable.time_of, timetable.incoming), default=0)
    early = [train for train in timetable.departures if train.time < first and not timetable.standing]
    for train in early[:_MOST_NAMED]:
        hint = f" Was the next day meant, {clock(train.time + DAY)}?" if train.time + DAY > first else ""
        yield f"No matching is possible: {train.label} leaves at {clock(train.time)}, before any arrival.{hint}"
    if not early and (reason := why_no_matching(scenario)):
        yield reason


def _unservable_tasks(scenario: Scenario, reach: Reach) -> Iterator[str]:
    yard, timetable = scenario.yard, scenario.timetable

    def reached_by(unit: str) -> dict[str, float]:
        source = timetable.source_of[unit]
        return reach.from_gateway(source.gateway) if isinstance(source, Arrival) else reach.from_track(source.track)

    for task in dict.fromkeys(task.name for unit in timetable.units.values() for task in unit.tasks):
        needing = [unit.id for unit in timetable.units.values() if any(own.name == task for own in unit.tasks)]
        tracks = [track for track in yard.tracks if task in yard.tasks_on(track)]
        long_enough = {unit: [track for track in tracks if scenario.fits([unit], track)] for unit in needing}
        if not tracks:
            yield f"No facility offers {task}, which is a task of {_some(needing)}."
        elif too_long := [unit for unit in needing if not long_enough[unit]]:
            longest = max(yard.tracks[track].length for track in tracks)
            yield f"The longest track for {task} ({metres(longest)}) is too short for {_some(too_long)}."
        elif cut_off := [unit for unit in needing if not reached_by(unit).keys() & long_enough[unit]]:
            yield f"No route leads to the {task} on track {listing(tracks)} for {_some(cut_off)}."


def _overfull_tracks(scenario: Scenario) -> Iterator[str]:
    timetable = scenario.timetable
    for name, track in scenario.yard.tracks.items():
        first = [unit.subtype for train in timetable.standing if train.track == name for unit in train.units]
        last = [place.subtype for train in timetable.remaining if train.track == name for place in train.positions]
        for when, subtypes in (("start", first), ("end", last)):
            length = sum(scenario.subtypes[subtype].length for subtype in subtypes)
            if round(length, 3) > track.length:
                yield f"Track {name} ({metres(track.length)}) must hold {metres(length)} of trains at the {when}."


def _homeless_trains(scenario: Scenario, reach: Reach) -> Iterator[str]:
    """A train arrives whole and leaves whole, so it has to fit on some track that its gateway leads to."""
    timetable, through = scenario.timetable, passing_through(scenario)
    trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
    for train in (train for train in trains if train not in through):
        length = train_length(scenario, train)
        standing = [each.track for each in timetable.standing] if isinstance(train, Departure) else []
        if reach.quickest(train.gateway, [*reach.stops_for(length), *standing]) == math.inf:
            yield (
                f"The train of {train.label} ({metres(length)}) fits on no track "
                f"where it may stand and that gateway {train.gateway.track} leads to."
            )


def diagnose(scenario: Scenario, pins: Sequence[Pin] = ()) -> list[str]:
    """The reasons why no valid plan can exist; empty if none is known."""
    for pin in pins:
        require_known_names(scenario, pin)
    reach = Reach(scenario)
    reasons = [
        *_unmatched(scenario),
        *_unservable_tasks(scenario, reach),
        *_overfull_tracks(scenario),
        *islice(_homeless_trains(scenario, reach), _MOST_NAMED),
        *too_many_metres(scenario, reach),
        *too_much_work(scenario),
        *islice(too_close(scenario, reach), 2 * _MOST_NAMED),
        why_pins_cannot_hold(scenario, pins),
    ]
    return [reason for reason in reasons if reason]
