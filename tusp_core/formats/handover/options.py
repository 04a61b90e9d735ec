"""What can be chosen about an export."""

from dataclasses import dataclass
from enum import StrEnum

TABLE_SUFFIXES = (".xlsx", ".csv")
DRAWING_SUFFIXES = (".pdf", ".svg", ".png", ".gif")


class View(StrEnum):
    YARD = "yard"
    GANTT = "gantt"
    BOTH = "both"


class PackPart(StrEnum):
    """In the order of the pack."""

    BERTHING = "berthing"
    MATCHING = "matching"
    YARD = "yard"
    CHART = "chart"
    DRIVERS = "drivers"
    FACILITIES = "facilities"


class Paper(StrEnum):
    A4 = "a4"
    A3 = "a3"
    LETTER = "letter"
    LEGAL = "legal"
    TABLOID = "tabloid"


@dataclass(frozen=True)
class Framing:
    """What a picture, a film or the pack shows. By default: the yard at its fullest, the whole day and every part."""

    view: View = View.BOTH
    at: int | None = None
    start: int | None = None
    end: int | None = None
    parts: frozenset[PackPart] = frozenset(PackPart)
    paper: Paper = Paper.A4
    landscape: bool = False  # of the lists; the yard and the chart lie as suits them
    size: tuple[int, int] | None = None  # of a picture, in pixels
