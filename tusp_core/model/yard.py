"""The service site: its parts, its facilities and its crews."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from tusp_core.model.errors import require, require_unique
from tusp_core.model.hours import DailyHours, Period
from tusp_core.model.parts import End, Gateway, Part, PartKind, Preference, TrackEnd
from tusp_core.model.topology import Link, Port, find_links, join_ports
from tusp_core.model.walking import Walk, Walking

__all__ = ["MAX_TRACKS", "Crew", "Facility", "Period", "Yard"]

MAX_TRACKS = 250
_AVOIDED_STOP_PRICE = 1.5
_ORDINARY_STOP_PRICE = 0.3  # where some other track is preferred


@dataclass(frozen=True)
class Facility:
    """A resource that serves `capacity` trains at a time on its tracks. A crew comes to where a train is parked."""

    id: str
    name: str
    tracks: tuple[str, ...]
    tasks: tuple[str, ...]
    capacity: int = 1
    crew: bool = False
    hours: tuple[Period, ...] = ()  # none means always open
    repeats: tuple[DailyHours, ...] = ()  # if there are any, a scenario sets the hours from these

    def __post_init__(self) -> None:
        require(self.capacity >= 0, f"facility {self.name} has a negative capacity")


@dataclass(frozen=True)
class Crew:
    """Teams that several facilities share (thesis 6.2). A service at one of those takes a team as well as a place."""

    name: str
    teams: int
    facilities: tuple[str, ...]

    def __post_init__(self) -> None:
        require(self.teams >= 1, f"crew {self.name} needs at least one team")


@dataclass(frozen=True)
class Yard:
    parts: tuple[Part, ...]
    facilities: tuple[Facility, ...] = ()
    crews: tuple[Crew, ...] = ()
    walks: tuple[Walk, ...] = ()  # one between tracks that are not there has no effect
    credit: str = ""  # to the source of its map, which goes on every print

    def __post_init__(self) -> None:
        require_unique((part.id for part in self.parts), "part id")
        require_unique((part.name for part in self.parts if part.kind is PartKind.TRACK), "track name")
        require_unique((facility.id for facility in self.facilities), "facility id")
        require(self.tracks, "the yard has no tracks")
        require(len(self.tracks) <= MAX_TRACKS, f"the yard has {len(self.tracks)} tracks; the limit is {MAX_TRACKS}")
        join_ports(self.part_by_id)
        require_unique((crew.name for crew in self.crews), "crew")
        require_unique((facility for crew in self.crews for facility in crew.facilities), "among the crews, facility")
        for crew in self.crews:
            for served in crew.facilities:
                require(
                    served in self.facility_by_id, f"crew {crew.name} works at facility {served}, which does not exist"
                )
        for facility in self.facilities:
            for track in facility.tracks:
                require(track in self.tracks, f"facility {facility.name} lies on track {track}, which does not exist")

    @cached_property
    def part_by_id(self) -> dict[str, Part]:
        return {part.id: part for part in self.parts}

    @cached_property
    def tracks(self) -> dict[str, Part]:
        """By name, which is how plans, pins and timetables refer to them."""
        return {part.name: part for part in self.parts if part.kind is PartKind.TRACK}

    @cached_property
    def facility_by_id(self) -> dict[str, Facility]:
        return {facility.id: facility for facility in self.facilities}

    @cached_property
    def joints(self) -> dict[Port, Port]:
        return join_ports(self.part_by_id)

    @cached_property
    def links(self) -> dict[TrackEnd, dict[TrackEnd, Link]]:
        return find_links(self.part_by_id, self.joints)

    @cached_property
    def walking(self) -> Walking:
        return Walking(self.part_by_id, self.tracks, self.walks)

    @cached_property
    def _has_preferred_track(self) -> bool:
        return any(track.preference is Preference.PREFERRED for track in self.tracks.values())

    def stop_price(self, track: str) -> float:
        """What a stop on this track costs, by the site's preferences."""
        part = self.tracks[track]
        if part.preference is Preference.AVOIDED:
            return _AVOIDED_STOP_PRICE
        is_ordinary = part.parking and part.preference is Preference.NONE
        return _ORDINARY_STOP_PRICE if is_ordinary and self._has_preferred_track else 0.0

    def facilities_on(self, track: str) -> list[Facility]:
        return [facility for facility in self.facilities if track in facility.tracks and facility.capacity]

    def tasks_on(self, track: str) -> set[str]:
        return {task for facility in self.facilities_on(track) for task in facility.tasks}

    def crew_of(self, facility: str) -> Crew | None:
        return next((crew for crew in self.crews if facility in crew.facilities), None)

    def _ends_at(self, track: str, kind: PartKind) -> list[Gateway]:
        part = self.tracks[track]
        return [
            Gateway(track, end.other)
            for end in End
            if any(self.part_by_id[other].kind is kind for other in part.side(end))
        ]

    @cached_property
    def gateways(self) -> list[Gateway]:
        return [gateway for track in self.tracks for gateway in self._ends_at(track, PartKind.MAIN_LINE)]

    def possible_gateways(self, track: str) -> list[Gateway]:
        """In a yard that marks no gateways, any dead end could be one."""
        return [] if self.gateways else self._ends_at(track, PartKind.BUFFER_STOP)

    def with_gateways(self, gateways: Iterable[Gateway]) -> "Yard":
        """The buffer stops behind these become the main line."""
        beyond = {other for gateway in gateways for other in self.tracks[gateway.track].side(gateway.yard_end.other)}
        parts = tuple(
            replace(part, kind=PartKind.MAIN_LINE) if part.id in beyond and part.kind is PartKind.BUFFER_STOP else part
            for part in self.parts
        )
        return self if parts == self.parts else replace(self, parts=parts)
