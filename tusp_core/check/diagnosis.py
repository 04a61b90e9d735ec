"""Proofs, before any search, that a scenario has no valid plan. Finding none does not mean that it has one."""

from collections.abc import Iterator, Sequence

from tusp_core.check.matching import why_no_matching
from tusp_core.check.pin_faults import why_pins_cannot_hold
from tusp_core.model import Arrival, Departure, Pin, Scenario
from tusp_core.model.pins import require_known_names
from tusp_core.model.words import listing, metres


class ImpossibleError(Exception):
    """The scenario is proven to have no valid plan."""

    def __init__(self, reasons: Sequence[str]) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = tuple(reasons)


def _unservable_tasks(scenario: Scenario) -> Iterator[str]:
    yard, units = scenario.yard, scenario.timetable.units.values()
    for task in dict.fromkeys(task.name for unit in units for task in unit.tasks):
        needing = [unit.id for unit in units if any(own.name == task for own in unit.tasks)]
        tracks = [track for track in yard.tracks if task in yard.tasks_on(track)]
        too_long = [unit for unit in needing if not any(scenario.fits([unit], track) for track in tracks)]
        if not tracks:
            yield f"No facility offers {task}, which is a task of {listing(needing)}."
        elif too_long:
            longest = max(yard.tracks[track].length for track in tracks)
            yield f"The longest track for {task} ({metres(longest)}) is too short for {listing(too_long)}."


def _overfull_tracks(scenario: Scenario) -> Iterator[str]:
    timetable = scenario.timetable
    for name, track in scenario.yard.tracks.items():
        first = [unit.subtype for train in timetable.standing if train.track == name for unit in train.units]
        last = [place.subtype for train in timetable.remaining if train.track == name for place in train.positions]
        for when, subtypes in (("start", first), ("end", last)):
            length = sum(scenario.subtypes[subtype].length for subtype in subtypes)
            if round(length, 3) > track.length:
                yield f"Track {name} ({metres(track.length)}) must hold {metres(length)} of trains at the {when}."


def _dead_gateways(scenario: Scenario) -> Iterator[str]:
    yard = scenario.yard
    trains: list[Arrival | Departure] = [*scenario.timetable.arrivals, *scenario.timetable.departures]
    for gateway, train in {train.gateway: train for train in reversed(trains)}.items():
        if not yard.links[gateway.inner] and not yard.tracks[gateway.track].parking:
            yield f"Gateway {gateway.track}, used by {train.label}, leads to no other track."


def diagnose(scenario: Scenario, pins: Sequence[Pin] = ()) -> list[str]:
    """The reasons why no valid plan can exist; empty if none is known."""
    for pin in pins:
        require_known_names(scenario, pin)
    reasons = [
        why_no_matching(scenario),
        *_unservable_tasks(scenario),
        *_overfull_tracks(scenario),
        *_dead_gateways(scenario),
        why_pins_cannot_hold(scenario, pins),
    ]
    return [reason for reason in reasons if reason]
