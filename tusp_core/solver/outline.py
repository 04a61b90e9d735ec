"""A plan reduced to its decisions: which units go where, in which order. The kernel derives the rest."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from tusp_core.check.matching import Matching, Slot
from tusp_core.model import Departure, End, Outgoing, Scenario, TrackEnd
from tusp_core.model.timetable import MAX_TIME

# Legs are ordered by time; these nudges settle ties without touching whole seconds.
_JUST = 0.125


@dataclass(frozen=True)
class Leg:
    """One move. A train that must remain has a leg that goes nowhere, with its id as the departure."""

    time: float  # roughly when; only the order counts
    units: tuple[str, ...]
    target: TrackEnd
    arrival: str | None = None
    departure: str | None = None
    wished_start: int | None = None
    wished_service: int | None = None
    skips: frozenset[str] = frozenset()  # tasks that it does not wait for, and that are not done at its target
    left_over: bool = False  # it goes nowhere, and ends the day of a unit that has no train
    seconds: int = 0  # that it took in the plan that it comes from

    @property
    def is_shunt(self) -> bool:
        return self.arrival is None and not self.is_closing

    @property
    def is_closing(self) -> bool:
        return self.departure is not None or self.left_over

    def with_units(self, units: Iterable[str]) -> "Leg":
        return replace(self, units=tuple(units))


Outline = list[Leg]


def _last_time(scenario: Scenario) -> int:
    timetable = scenario.timetable
    return max(map(timetable.time_of, timetable.incoming + timetable.outgoing))


def units_in(train: Outgoing, matching: Matching) -> tuple[str, ...]:
    """From A to B; positions that are unfilled are passed over."""
    slots = (Slot(train.id, position) for position in range(len(train.positions)))
    return tuple(matching[slot] for slot in slots if slot in matching)


def closing_leg(scenario: Scenario, train: Outgoing, matching: Matching) -> Leg:
    timetable = scenario.timetable
    units = units_in(train, matching)
    if isinstance(train, Departure):
        just_came = any(timetable.time_of(timetable.source_of[unit]) >= train.time for unit in units)
        return Leg(train.time + (2 if just_came else -2) * _JUST, units, train.gateway.inner, departure=train.id)
    time = _last_time(scenario) + 1 + (train.rank or 0) * _JUST
    track = next(iter(scenario.yard.tracks)) if train.is_spare else train.track  # such a leg goes nowhere anyway
    return Leg(time, units, TrackEnd(track, End.A), departure=train.id)


def left_over_legs(scenario: Scenario, taken: Collection[str]) -> list[Leg]:
    """For the units that stand there at the start and are not taken by any train."""
    return [
        Leg(2.0 * MAX_TIME, (unit.id,), TrackEnd(train.track, End.A), left_over=True)
        for train in scenario.timetable.standing
        for unit in train.units
        if unit.id not in taken
    ]


def in_order(legs: Iterable[Leg]) -> Outline:
    """Sort by time, with every shunting move brought between the arrivals and the departures of its units."""
    legs = [leg for leg in legs if leg.units]
    comes = {unit: leg.time for leg in legs if leg.arrival is not None for unit in leg.units}
    goes = {unit: leg.time for leg in legs if leg.is_closing for unit in leg.units}

    def clamped(leg: Leg) -> list[Leg]:
        earliest = max(comes.get(unit, -1.0) for unit in leg.units)
        latest = min(goes[unit] for unit in leg.units)
        if not leg.is_shunt or earliest < leg.time < latest:
            return [leg]
        if earliest >= latest:
            return [] if len(leg.units) == 1 else [own for unit in leg.units for own in clamped(leg.with_units([unit]))]
        margin = min(_JUST, (latest - earliest) / 2)
        time = min(max(leg.time, earliest + margin), latest - margin)
        return [replace(leg, time=time, wished_start=None, wished_service=None)]

    legs.sort(key=lambda leg: leg.time)
    return sorted((fitted for leg in legs for fitted in clamped(leg)), key=lambda leg: leg.time)
