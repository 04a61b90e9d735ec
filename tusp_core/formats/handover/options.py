"""What can be chosen about an export."""

import re
from dataclasses import dataclass
from enum import StrEnum

from tusp_core.model.errors import InputError, require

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
    shows: frozenset[str] = frozenset()  # what is written on the trains besides their numbers


def parse_size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,6})\s*[x×*]\s*([0-9]{1,6})\s*", text.lower())
    if match is None:
        raise InputError(f'"{text}" is not a size; write width and height in pixels, such as 1920x1080')
    width, height = map(int, match.groups())
    require(min(width, height) >= 200 and max(width, height) <= 8000, "each side must have 200 to 8000 pixels")
    require(width <= 5 * height, "a picture can be five times as wide as it is high at most")
    return width, height
