"""The timetable as a table with one row per unit, and the words by which its columns are known."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from tusp_core.formats.spreadsheet.grid import MAX_ROWS, Grid
from tusp_core.model.errors import require


class Column(StrEnum):
    DIRECTION = "Direction"
    TRAIN = "Train"
    TIME = "Time"
    TRACK = "Track"
    UNIT = "Unit"
    SUBTYPE = "Subtype"
    POSITION = "Position"
    RANK = "Rank"
    DATE = "Date"
    LENGTH = "Length"


class Direction(StrEnum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    STANDING = "standing"
    REMAINING = "remaining"


USUAL_COLUMNS = (Column.DIRECTION, Column.TRAIN, Column.TIME, Column.TRACK, Column.UNIT, Column.SUBTYPE)
REQUIRED_COLUMNS = (Column.DIRECTION, Column.TIME, Column.SUBTYPE)
_COLUMN_WORDS = {
    Column.DIRECTION: "direction kind event inout richting soort richtung art",
    Column.TRAIN: "train trainid trainnumber trainno trein treinnummer treinnr zug zugnummer zugnr",
    Column.TIME: "time datetime tijd tijdstip zeit uhrzeit",
    Column.TRACK: "track gateway spoor gleis",
    Column.UNIT: "unit unitid unitnumber treinstel stel materieelnummer einheit fahrzeug triebzug",
    Column.SUBTYPE: "subtype type unittype materieel materieeltype typ baureihe",
    Column.POSITION: "position positie",
    Column.RANK: "rank volgorde reihenfolge",
    Column.DATE: "date datum",
    Column.LENGTH: "length lengte länge laenge",
}
_DIRECTION_WORDS = {
    Direction.ARRIVAL: "arrival arrives arr in aankomst ankunft an",
    Direction.DEPARTURE: "departure departs dep out vertrek uit abfahrt ab",
    Direction.STANDING: "standing stands start staat beginstand anfangsbestand",
    Direction.REMAINING: "remaining remains stays end blijft eindstand bleibt endbestand",
}
_COLUMNS = {word: column for column, words in _COLUMN_WORDS.items() for word in words.split()}
DIRECTIONS = {word: direction for direction, words in _DIRECTION_WORDS.items() for word in words.split()}
_UNIT_OF_MEASURE = re.compile(r"\s*[(\[\uff08][^()\[\]]*[)\]\uff09]$")


def without_unit(header: str) -> str:
    return _UNIT_OF_MEASURE.sub("", header[-300:])


def plain(text: str) -> str:
    """For comparing names: without case, spaces and punctuation."""
    return "".join(letter for letter in text.casefold() if letter.isalnum())


def column_of(header: str) -> Column | None:
    return None if "(min" in header.casefold() else _COLUMNS.get(plain(without_unit(header)))


def column_letter(index: int) -> str:
    rounds, place = divmod(index, 26)
    letter = chr(ord("A") + place)
    return column_letter(rounds - 1) + letter if rounds else letter


@dataclass
class Table:
    headers: list[str]
    rows: Grid
    first_row: int = 2  # its number in the file
    place: str = ""
    notes: list[str] = field(default_factory=list)

    def rows_sharing(self, row: int, column: int) -> list[int]:
        """The other rows of this row's train that repeat its time or track."""
        kinds = list(map(column_of, self.headers))
        keys = [index for index, kind in enumerate(kinds) if kind in (Column.DIRECTION, Column.TRAIN)]
        if kinds[column] not in (Column.TIME, Column.TRACK) or len(keys) < 2 or row >= len(self.rows):
            return []
        own = [self.rows[row][index] for index in (*keys, column)]
        if not all(own):
            return []
        alike = (number for number, cells in enumerate(self.rows) if [cells[index] for index in (*keys, column)] == own)
        return [number for number in alike if number != row]

    def where(self, row: int, column: int) -> str:
        return f"{self.place}row {self.first_row + row}, column {column_letter(column)} ({self.headers[column]})"


def find_table(place: str, grid: Grid) -> Table | None:
    """The headers are the first row that names three columns; titles and empty rows may come before it."""
    for number, row in enumerate(grid):
        if len({column_of(cell) for cell in row} - {None}) >= 3:
            rows = grid[number + 1 :]
            while rows and not any(rows[-1]):
                rows.pop()
            require(number + len(rows) < MAX_ROWS, f"{place}has more rows than the limit of {MAX_ROWS}")
            width = max(index + 1 for cells in (row, *rows) for index, cell in enumerate(cells) if cell)
            headers, *cells = ((each + [""] * width)[:width] for each in (row, *rows))
            return Table(headers, cells, number + 2, place)
    return None
