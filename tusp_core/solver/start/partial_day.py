"""The part of a day that a plan with concessions starts from: which units come in, and which positions they fill."""

import random
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from tusp_core.check.diagnosis.pin_faults import units_that_must_leave
from tusp_core.check.matching import Matching, Slot, conceding_candidates, ready_times, restricted_to
from tusp_core.model import (
    Arrival,
    ConcessionKind,
    Departure,
    MatchPin,
    Pin,
    Position,
    RemainingTrain,
    Scenario,
    StandingTrain,
)
from tusp_core.solver.outline import Outline, in_order, left_over_legs, units_in
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import extended

_LONGEST_WAIT = 3600  # seconds that a departure waits for a unit which could be turned away instead
_Incoming = TypeVar("_Incoming", Arrival, StandingTrain)
_Outgoing = TypeVar("_Outgoing", Departure, RemainingTrain)
_Options = dict[Slot, list[str]]


def _options_by_cost(scenario: Scenario, pins: Sequence[Pin]) -> tuple[_Options, _Options, _Options]:
    """Those that concede nothing; those that skip work or wait a while; and all."""
    timetable = scenario.timetable
    nearly_there = {unit: timetable.time_of(train) - _LONGEST_WAIT for unit, train in timetable.source_of.items()}
    return (
        conceding_candidates(scenario, pins, ready_times(scenario, pins)),
        conceding_candidates(scenario, pins, nearly_there),
        conceding_candidates(scenario, pins),
    )


def _with_units(matching: Matching, options: _Options, units: Collection[str]) -> Matching:
    """These units get a position too, as far as trades allow."""
    slots_of: dict[str, list[Slot]] = {unit: [] for unit in (*matching.values(), *units)}
    for slot, able in restricted_to(options, slots_of).items():
        for unit in able:
            slots_of[unit].append(slot)
    slot_of = {unit: slot for slot, unit in matching.items()}
    return {slot: unit for unit, slot in extended(slot_of, slots_of, options).items()}


def _units_that_must_come(scenario: Scenario, pins: Sequence[Pin]) -> list[str]:
    """The pinned ones first."""
    never_turned_away = [
        unit.id
        for train in scenario.timetable.arrivals
        for unit in train.units
        if scenario.tariff.price(ConcessionKind.TURNED_AWAY, unit.id) is None
    ]
    return list(dict.fromkeys([*units_that_must_leave(scenario, pins), *never_turned_away]))


def partial_matching(scenario: Scenario, pins: Sequence[Pin], known: Matching, wanted: Collection[str]) -> Matching:
    """Places what must not be left out, then the known pairs that are still possible, then the units wanted."""
    tiers = _options_by_cost(scenario, pins)
    known = {slot: unit for slot, unit in known.items() if unit in tiers[-1].get(slot, ())}
    matching: Matching = {}
    for units in (units_that_must_leave(scenario, pins), _units_that_must_come(scenario, pins)):
        placed = set(matching.values())
        matching |= {
            slot: unit for slot, unit in known.items() if unit in units and unit not in placed and slot not in matching
        }
        for options in tiers:
            matching = _with_units(matching, options, units)
    placed = set(matching.values())
    matching |= {slot: unit for slot, unit in known.items() if slot not in matching and unit not in placed}
    displaced = [unit for unit in known.values() if unit not in matching.values()]
    for options in tiers[:-1]:
        matching = _with_units(matching, options, [*displaced, *wanted])
    must_be_filled = [
        slot for slot in tiers[-1] if scenario.tariff.price(ConcessionKind.UNFILLED, slot.departure) is None
    ]
    for options in tiers:
        urgent = {slot: options[slot] for slot in (*matching, *must_be_filled)}
        matching = extended(matching, urgent, scenario.timetable.units)
    return matching


def _trimmed(scenario: Scenario, pins: Sequence[Pin], matching: Matching) -> tuple[Scenario, Matching]:
    """The day as if only the matched units and positions were in it, with each departure after its units are there."""
    timetable = scenario.timetable.with_spares_listed()
    present = set(matching.values())
    there_at = {unit: timetable.time_of(timetable.source_of[unit]) for unit in present}
    for pin in pins:
        if not isinstance(pin, MatchPin) and pin.unit in present:
            there_at[pin.unit] = max(there_at[pin.unit], pin.end)

    def coming(trains: Sequence[_Incoming]) -> tuple[_Incoming, ...]:
        kept = ((train, tuple(unit for unit in train.units if unit.id in present)) for train in trains)
        return tuple(replace(train, units=units) for train, units in kept if units)

    def going(trains: Sequence[_Outgoing]) -> tuple[_Outgoing, ...]:
        kept = ((train, [timetable.units[unit] for unit in units_in(train, matching)]) for train in trains)
        return tuple(
            replace(train, positions=tuple(Position(unit.subtype) for unit in units)) for train, units in kept if units
        )

    def waiting(train: Departure) -> Departure:
        units = units_in(timetable.outgoing_by_id[train.id], matching)
        return replace(train, time=max(train.time, *(there_at[unit] for unit in units)))

    trimmed = replace(
        timetable,
        arrivals=coming(timetable.arrivals),
        standing=coming(timetable.standing),
        departures=tuple(map(waiting, going(timetable.departures))),
        remaining=going(timetable.remaining),
    )
    renumbered = {
        Slot(train.id, position): unit
        for train in timetable.outgoing
        for position, unit in enumerate(units_in(train, matching))
    }
    return replace(scenario, timetable=trimmed), renumbered


def construct_partly(
    scenario: Scenario, berths: Berths, pins: Sequence[Pin], matching: Matching, rng: random.Random
) -> Outline:
    trimmed, renumbered = _trimmed(scenario, pins, matching)
    return in_order(construct(trimmed, berths, renumbered, rng) + left_over_legs(scenario, set(matching.values())))
