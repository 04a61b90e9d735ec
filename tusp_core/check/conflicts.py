"""What can be wrong with a plan."""

from dataclasses import dataclass
from enum import StrEnum


class ConflictKind(StrEnum):
    CROSSING = "crossing"
    REVERSAL = "reversal"
    TRACK_LENGTH = "track_length"
    ARRIVAL_TIME = "arrival_time"
    DEPARTURE_TIME = "departure_time"
    COMPOSITION = "composition"
    UNDONE_TASK = "undone_task"
    SERVICE = "service"
    NO_PARKING = "no_parking"
    CHANGING_ENDS = "changing_ends"
    OVERLAP = "overlap"
    DURATION = "duration"
    ROUTE = "route"
    MISPLACED = "misplaced"
    COUPLING = "coupling"
    MISSING = "missing"
    UNKNOWN_NAME = "unknown_name"
    PIN = "pin"
    CLOSED = "closed"
    OVERHEAD_LINE = "overhead_line"
    DRIVER = "driver"
    TRACK_USE = "track_use"


@dataclass(frozen=True)
class Conflict:
    kind: ConflictKind
    time: int
    track: str | None
    units: tuple[str, ...]
    message: str
    others: tuple[str, ...] = ()  # the units that are in the way
    activity: int | None = None  # index in the plan's activities
    conceded: bool = False  # it breaks the timetable alone, in a way that may be conceded
