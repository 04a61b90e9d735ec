"""One planning problem: a yard, a fleet, a timetable and the site's rules."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from tusp_core.model.errors import require, require_unique
from tusp_core.model.parts import Gateway
from tusp_core.model.rules import SiteRules
from tusp_core.model.timetable import Arrival, Departure, Subtype, Timetable
from tusp_core.model.yard import Yard

# Lengths are compared to the millimetre, so that a sum of decimals never spoils an exact fit.
LENGTH_TOLERANCE = 0.0005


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
            require(track in self.yard.tracks, f"{train.label} uses track {track}, which does not exist")
        for closure in timetable.closures:
            require(closure.part in self.yard.part_by_id, f"a closure is of part {closure.part}, which does not exist")
        for screen in self.rules.screens:
            require(screen in self.yard.tracks, f"the sound screen is on track {screen}, which does not exist")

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

    def length(self, units: Iterable[str]) -> float:
        return sum(self.subtype_of[unit].length for unit in units)

    def fits(self, units: Iterable[str], track: str) -> bool:
        return self.length(units) <= self.yard.tracks[track].length + LENGTH_TOLERANCE

    def reversal_time(self, units: Sequence[str]) -> int:
        """Seconds to hand over control and walk to the other end (thesis 3.2.4)."""
        subtypes = [self.subtype_of[unit] for unit in units]
        walking = sum(subtype.carriages * subtype.reversal_per_carriage for subtype in subtypes)
        return max(subtype.reversal_base for subtype in subtypes) + walking
