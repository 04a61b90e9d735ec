"""The service site: its parts, its facilities and crews, and its rules."""

from dataclasses import dataclass
from functools import cached_property

from tusp_core.model.errors import require, require_unique
from tusp_core.model.parts import Part, PartKind, TrackEnd
from tusp_core.model.topology import Link, Port, find_links, join_ports

MAX_TRACKS = 250


@dataclass(frozen=True)
class Period:
    start: int
    end: int

    def __post_init__(self) -> None:
        require(self.start <= self.end, f"a period ends ({self.end} s) before it starts ({self.start} s)")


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

    def __post_init__(self) -> None:
        require(self.capacity >= 0, f"facility {self.name} has a negative capacity")


@dataclass(frozen=True)
class SiteRules:
    """Seconds to drive over a track and over a switch (thesis 3.2.4)."""

    track_time: int = 60
    switch_time: int = 30

    def __post_init__(self) -> None:
        for what, seconds in (("track", self.track_time), ("switch", self.switch_time)):
            require(0 <= seconds <= 3600, f"the time per {what} must lie between 0 and 3600 s, not {seconds}")


@dataclass(frozen=True)
class Yard:
    parts: tuple[Part, ...]
    facilities: tuple[Facility, ...] = ()

    def __post_init__(self) -> None:
        require_unique((part.id for part in self.parts), "part id")
        require_unique((part.name for part in self.parts if part.kind is PartKind.TRACK), "track name")
        require_unique((facility.id for facility in self.facilities), "facility id")
        require(self.tracks, "the yard has no tracks")
        require(len(self.tracks) <= MAX_TRACKS, f"the yard has {len(self.tracks)} tracks; the limit is {MAX_TRACKS}")
        require(self.joints, "no two parts of the yard are joined")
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

    def facilities_on(self, track: str) -> list[Facility]:
        return [facility for facility in self.facilities if track in facility.tracks and facility.capacity]

    def tasks_on(self, track: str) -> set[str]:
        return {task for facility in self.facilities_on(track) for task in facility.tasks}
