"""A sheet as a grid of text, with what its formatting says about the cells."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from tusp_core.formats.tables import FORMULA_STARTS
from tusp_core.model import InputError

Grid = list[list[str]]
Spot = tuple[int, int]  # row and column, from 0
MAX_ROWS = 10_000
MAX_COLUMNS = 100
# Characters that come along with pasted text, and that a planner cannot see.
_LOOKALIKES = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff\0")


def _mirrored(spots: Iterable[Spot]) -> frozenset[Spot]:
    return frozenset((column, row) for row, column in spots)


@dataclass(frozen=True, eq=False)
class Page:
    title: str  # empty for a CSV file
    cells: Grid  # all rows are equally long
    first_row: int = 1  # the number that it is shown with
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[Spot] = frozenset()
    uncomputed: frozenset[Spot] = frozenset()  # formulas that were saved without their value
    merged_down: frozenset[Spot] = frozenset()  # these repeat the cell above, with which they are merged
    widths: Mapping[Spot, int] = field(default_factory=dict)  # of cells that are merged sideways
    is_turned: bool = False

    @property
    def width(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    def turned(self) -> "Page":
        """With rows for columns, for a sheet that gives each train a column."""
        cells = [list(column) for column in zip(*self.cells, strict=True)]
        for row, column in self.merged_down:
            cells[column][row] = ""
        for (row, column), width in self.widths.items():
            for covered in cells[column + 1 : column + width]:
                covered[row] = cells[column][row]
        return Page(
            self.title,
            cells,
            self.first_row,
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            struck=_mirrored(self.struck),
            uncomputed=_mirrored(self.uncomputed),
            is_turned=True,
        )


def rectangular(rows: Grid) -> Grid:
    """Without the empty rows and columns at the end."""
    height = max((number + 1 for number, row in enumerate(rows) if any(row)), default=0)
    width = max((index + 1 for row in rows[:height] for index, text in enumerate(row) if text), default=0)
    return [(row + [""] * width)[:width] for row in rows[:height]]


def plain_characters(text: str) -> str:
    return text.translate(_LOOKALIKES).strip()


def _tidy(text: str) -> str:
    text = plain_characters(text)
    return text[1:] if text.startswith("'") and text[1:].startswith(FORMULA_STARTS) else text


def split_text(text: str, delimiter: str) -> Grid:
    try:
        rows = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
        return [[_tidy(cell) for cell in row[:MAX_COLUMNS]] for row in rows]
    except csv.Error as error:
        raise InputError(f"line {rows.line_num}: not a CSV table ({error})") from None
