"""The pieces a yard is built from (thesis 3.1)."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from tusp_core.model.errors import require

MAX_LENGTH = 1_000_000.0


class End(StrEnum):
    A = "A"
    B = "B"

    @property
    def other(self) -> "End":
        return End.B if self is End.A else End.A


class TrackEnd(NamedTuple):
    track: str
    end: End


@dataclass(frozen=True)
class Gateway:
    track: str
    yard_end: End

    @property
    def inner(self) -> TrackEnd:
        return TrackEnd(self.track, self.yard_end)


class PartKind(StrEnum):
    TRACK = "track"
    CONNECTOR = "connector"
    SWITCH = "switch"
    ENGLISH_SWITCH = "english_switch"
    HALF_ENGLISH_SWITCH = "half_english_switch"
    CROSSING = "crossing"
    BUFFER_STOP = "buffer_stop"
    MAIN_LINE = "main_line"

    @property
    def label(self) -> str:
        return self.replace("_", " ").replace("english", "English")


# Neighbours at the two ends, the smaller number first.
_LEGS = {
    PartKind.TRACK: (1, 1),
    PartKind.CONNECTOR: (1, 1),
    PartKind.SWITCH: (1, 2),
    PartKind.ENGLISH_SWITCH: (2, 2),
    PartKind.HALF_ENGLISH_SWITCH: (2, 2),
    PartKind.CROSSING: (2, 2),
    PartKind.BUFFER_STOP: (0, 1),
    PartKind.MAIN_LINE: (0, 1),
}


class Preference(StrEnum):
    NONE = "none"
    PREFERRED = "preferred"
    AVOIDED = "avoided"


@dataclass(frozen=True)
class Part:
    """A track, or what joins or ends tracks. Its sides hold the ids of the neighbours at its own two ends."""

    id: str
    kind: PartKind
    name: str
    a_side: tuple[str, ...] = ()
    b_side: tuple[str, ...] = ()
    length: float = 0.0
    parking: bool = False
    reversing: bool = False
    electrified: bool = True
    # These concern the trains that stop on a track, other than those that stand there at the start.
    longest_wait: int | None = None  # seconds without being serviced
    only_for: tuple[str, ...] = ()  # names of types or subtypes
    barred_to: tuple[str, ...] = ()
    preference: Preference = Preference.NONE
    a_name: str = ""  # what the site calls each end of a track, such as north
    b_name: str = ""

    def __post_init__(self) -> None:
        require(0 <= self.length <= MAX_LENGTH, f"{self.label} has an impossible length: {self.length:g} m")
        require(self.name or self.kind is not PartKind.TRACK, f"the track with id {self.id} has no name")
        require(0 <= (self.longest_wait or 0) < 2**24, f"{self.label} has an impossible longest wait")
        require(not self.a_name or self.a_name != self.b_name, f"both ends of {self.label} are called {self.a_name}")
        few, many = sorted((len(self.a_side), len(self.b_side)))
        most = _LEGS[self.kind]
        fits = few <= most[0] and many <= most[1]  # fewer is a loose end, which no route uses
        require(fits, f"{self.label} has {few} and {many} neighbours at its ends; it takes {most[0]} and {most[1]}")

    @property
    def label(self) -> str:
        return f"{self.kind.label} {self.name or self.id}"

    @property
    def loose_ends(self) -> int:
        return sum(_LEGS[self.kind]) - len(self.a_side) - len(self.b_side)

    def side(self, end: End) -> tuple[str, ...]:
        return self.a_side if end is End.A else self.b_side
