"""A reason why no valid plan exists, with all that it is about."""

from dataclasses import dataclass
from enum import StrEnum

from tusp_core.model import Incoming, Outgoing, Pin


class Cause(StrEnum):
    LEAVES_BEFORE_ANY_ARRIVAL = "leaves before any arrival"
    UNEVEN_COUNTS = "uneven counts"
    NO_MATCHING = "no matching"
    CANNOT_COUPLE = "cannot couple"
    TASK_NOT_OFFERED = "task not offered"
    TASK_OUT_OF_REACH = "task out of reach"
    TRACK_OVER_FULL = "track over-full"
    TRAIN_TOO_LONG = "train too long"
    NO_OVERHEAD_LINE = "no overhead line"
    SITE_FULL = "site full"
    TOO_MUCH_WORK = "too much work"
    GATEWAY_CROWDED = "gateway crowded"
    DRIVERS_BUSY = "drivers busy"
    PIN = "pin"


@dataclass(frozen=True)
class Finding:
    cause: Cause
    message: str
    trains: tuple[Incoming | Outgoing, ...] = ()
    time: int | None = None
    track: str | None = None
    task: str | None = None
    pin: Pin | None = None
    units: tuple[str, ...] = ()  # if it is about only these of its trains' units
