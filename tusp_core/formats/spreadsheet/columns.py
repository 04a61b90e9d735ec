"""Tables of text, and the columns of our own timetable, which has one row per unit."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from tusp_core.formats.spreadsheet.grid import Grid, Page


class Column(StrEnum):
    DIRECTION = "Direction"
    TRAIN = "Train"
    TIME = "Time"
    TRACK = "Track"
    UNIT = "Unit"
    SUBTYPE = "Subtype"
    RANK = "Rank"
    TRAIN_NOTE = "Train note"
    UNIT_NOTE = "Unit note"


class Direction(StrEnum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    STANDING = "standing"
    REMAINING = "remaining"

    @property
    def is_incoming(self) -> bool:
        return self in (Direction.ARRIVAL, Direction.STANDING)

    @property
    def is_passing(self) -> bool:
        return self in (Direction.ARRIVAL, Direction.DEPARTURE)


USUAL_COLUMNS = (Column.DIRECTION, Column.TRAIN, Column.TIME, Column.TRACK, Column.UNIT, Column.SUBTYPE)


def words_of(text: str) -> list[str]:
    """The runs of letters and of digits, without case and accents."""
    letters = (letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+|\d+", "".join(letters))


def plain(text: str) -> str:
    """For comparing names: without case, accents, spaces and punctuation, unless that leaves nothing."""
    return "".join(words_of(text)) or text


def column_letter(index: int) -> str:
    rounds, place = divmod(index, 26)
    letter = chr(ord("A") + place)
    return column_letter(rounds - 1) + letter if rounds else letter


@dataclass(frozen=True)
class CellFault:
    row: int  # in the table's rows; -1 is the headers
    column: int
    message: str


@dataclass
class Table:
    headers: list[str]
    rows: Grid
    first_row: int = 1  # the number that it is shown with

    def rows_sharing(self, row: int, column: int) -> list[int]:
        """The other rows of this row's train that repeat its time, track or note."""
        keys = [index for index, header in enumerate(self.headers) if header in (Column.DIRECTION, Column.TRAIN)]
        is_shared = self.headers[column] in (Column.TIME, Column.TRACK, Column.TRAIN_NOTE)
        if not is_shared or len(keys) < 2 or row >= len(self.rows):
            return []
        own = [self.rows[row][index] for index in (*keys, column)]
        if not all(own):
            return []
        alike = (number for number, cells in enumerate(self.rows) if [cells[index] for index in (*keys, column)] == own)
        return [number for number in alike if number != row]

    def where(self, row: int, column: int) -> str:
        return f"row {self.first_row + row}, column {column_letter(column)} ({self.headers[column]})"

    def as_page(self) -> Page:
        return Page("", [self.headers, *self.rows], first_row=self.first_row - 1)
