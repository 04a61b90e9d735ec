"""One planning problem: a yard, a fleet, a timetable and the site's rules."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from tusp_core.model.errors import require, require_unique
from tusp_core.model.hours import Period, joined
from tusp_core.model.parts import Gateway, TrackEnd
from tusp_core.model.plan import Move
from tusp_core.model.rules import SiteRules
from tusp_core.model.tariff import Tariff
from tusp_core.model.timetable import Arrival, Departure, RemainingTrain, Subtype, Timetable
from tusp_core.model.words import DAY
from tusp_core.model.yard import Facility, Yard

# Lengths are compared to the millimetre, so that a sum of decimals never spoils an exact fit.
LENGTH_TOLERANCE = 0.0005
LONGEST_CHAIN = 4
MOST_CHAINS = 8


@dataclass(frozen=True)
class Chain:
    tracks: tuple[str, ...]
    parts: tuple[str, ...]  # ids of all that lies beyond the first track
    length: float


@dataclass(frozen=True)
class Scenario:
    yard: Yard
    fleet: tuple[Subtype, ...]
    timetable: Timetable
    rules: SiteRules = field(default_factory=SiteRules)

    def __post_init__(self) -> None:
        require_unique((subtype.name for subtype in self.fleet), "subtype")
        known = {subtype.name for subtype in self.fleet}
        timetable = self.timetable
        for unit in timetable.units.values():
            require(unit.subtype in known, f"unit {unit.id} is a {unit.subtype}, which the fleet does not list")
        for outgoing in timetable.outgoing:
            for place in outgoing.positions:
                require(
                    place.subtype in known,
                    f"{outgoing.label} asks for a {place.subtype}, which the fleet does not list",
                )
        for train in (*timetable.incoming, *timetable.outgoing):
            track = train.gateway.track if isinstance(train, Arrival | Departure) else train.track
            is_spare = isinstance(train, RemainingTrain) and train.is_spare
            require(is_spare or track in self.yard.tracks, f"{train.label} uses track {track}, which does not exist")
        for closure in timetable.closures:
            require(closure.part in self.yard.part_by_id, f"a closure is of part {closure.part}, which does not exist")
        for screen in self.rules.screens:
            require(screen in self.yard.tracks, f"the sound screen is on track {screen}, which does not exist")
        facilities = tuple(map(self._with_repeated_hours, self.yard.facilities))
        if facilities != self.yard.facilities:
            object.__setattr__(self, "yard", replace(self.yard, facilities=facilities))

    def _with_repeated_hours(self, facility: Facility) -> Facility:
        if not facility.repeats:
            return facility
        timetable = self.timetable
        times = [timetable.start, timetable.end, *map(timetable.time_of, timetable.incoming + timetable.outgoing)]
        first = min(times)
        last = max(times) + DAY // 4  # a train may be late
        periods = joined(
            period for hours in facility.repeats for period in hours.periods(first, last, timetable.first_day)
        )
        hours = tuple(Period(max(0, period.start), period.end) for period in periods)
        return replace(facility, hours=hours or (Period(0, 0),))  # no hours at all would mean always open

    @cached_property
    def gateways(self) -> list[Gateway]:
        """The busiest first."""
        used = Counter(train.gateway for train in self.timetable.arrivals)
        used.update(train.gateway for train in self.timetable.departures)
        return sorted(dict.fromkeys([*self.yard.gateways, *used]), key=lambda gateway: -used[gateway])

    @cached_property
    def subtypes(self) -> dict[str, Subtype]:
        return {subtype.name: subtype for subtype in self.fleet}

    @cached_property
    def subtype_of(self) -> dict[str, Subtype]:
        return {unit.id: self.subtypes[unit.subtype] for unit in self.timetable.units.values()}

    @cached_property
    def tariff(self) -> Tariff:
        return Tariff(self.rules.prices, self.timetable)

    @cached_property
    def _length_of(self) -> dict[str, float]:
        return {unit: subtype.length for unit, subtype in self.subtype_of.items()}

    def length(self, units: Iterable[str]) -> float:
        return sum(map(self._length_of.__getitem__, units))

    def fits(self, units: Iterable[str], track: str) -> bool:
        return self.length(units) <= self.yard.tracks[track].length + LENGTH_TOLERANCE

    def admits(self, track: str, subtype: Subtype) -> bool:
        """Whether units of this subtype may stop there."""
        part = self.yard.tracks[track]
        names = {subtype.name, subtype.type}
        return names.isdisjoint(part.barred_to) and not (part.only_for and names.isdisjoint(part.only_for))

    def walk_time(self, origin: str, target: str) -> int:
        return self.yard.walking.seconds(origin, target) if self.rules.walking else 0

    def needs_driver(self, move: Move) -> bool:
        is_timetabled = move.arrival is not None or move.departure is not None
        return len(move.path) > 1 and not (is_timetabled and self.rules.own_crews)

    def needs_overhead_line(self, units: Iterable[str]) -> bool:
        return self.rules.needs_overhead_line and any(self.subtype_of[unit].electric for unit in units)

    def _longer_chains(self, chain: Chain, way_out: TrackEnd) -> Iterator[tuple[Chain, TrackEnd]]:
        """Each with the end by which it goes on."""
        closed = {closure.part for closure in self.timetable.closures}
        for entry, link in self.yard.links[way_out].items():
            track = self.yard.tracks[entry.track]
            parts = tuple(port.part for port in link.entered)
            is_wired = track.electrified or not self.rules.needs_overhead_line
            if track.reversing and is_wired and closed.isdisjoint(parts) and entry.track not in chain.tracks:
                longer = Chain((*chain.tracks, entry.track), chain.parts + parts, chain.length + track.length)
                yield longer, TrackEnd(entry.track, entry.end.other)

    def _chains_from(self, entry: TrackEnd) -> list[Chain]:
        found: list[Chain] = []
        alone = Chain((entry.track,), (), self.yard.tracks[entry.track].length)
        level = [(alone, TrackEnd(entry.track, entry.end.other))]
        for _ in range(LONGEST_CHAIN - 1):
            level = [longer for chain, way_out in level for longer in self._longer_chains(chain, way_out)]
            level = level[: MOST_CHAINS - len(found)]
            found += [chain for chain, _ in level]
        return found

    @cached_property
    def chains(self) -> dict[TrackEnd, list[Chain]]:
        """By the end that it comes in at: the tracks beyond, into which a reversing train may run on (thesis 6.5)."""
        return {entry: self._chains_from(entry) if self.rules.chain_reversals else [] for entry in self.yard.links}

    def reversal_time(self, units: Sequence[str]) -> int:
        """Seconds to hand over control and walk to the other end (thesis 3.2.4)."""
        subtypes = [self.subtype_of[unit] for unit in units]
        walking = sum(subtype.carriages * subtype.reversal_per_carriage for subtype in subtypes)
        return max(subtype.reversal_base for subtype in subtypes) + walking
