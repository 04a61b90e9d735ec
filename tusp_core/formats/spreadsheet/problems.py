"""What is wrong with a sheet, cell by cell, and what the planner should know about how it was read."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from tusp_core.formats.spreadsheet.columns import column_letter
from tusp_core.formats.spreadsheet.grid import Page, Spot
from tusp_core.model import InputError
from tusp_core.model.words import some_of


@dataclass(frozen=True)
class Cell:
    page: Page
    row: int
    column: int
    text: str = ""
    heading: str = ""

    @property
    def spot(self) -> Spot:
        """As the file has it."""
        return (self.column, self.row) if self.page.is_turned else (self.row, self.column)

    @property
    def address(self) -> str:
        row, column = self.spot
        return f"{column_letter(column)}{self.page.first_row + row}"

    @property
    def line(self) -> str:
        """Where its train is written."""
        return f"column {column_letter(self.row)}" if self.page.is_turned else f"row {self.page.first_row + self.row}"

    @property
    def on_sheet(self) -> str:
        return f" of sheet {self.page.title}" if self.page.title else ""

    @property
    def where(self) -> str:
        row, column = self.spot
        sheet = f"sheet {self.page.title}, " if self.page.title else ""
        heading = f" ({' '.join(self.heading.split())})" if self.heading else ""
        return f"{sheet}row {self.page.first_row + row}, column {column_letter(column)}{heading}"


@dataclass(frozen=True)
class Problem:
    """One cause, with all the cells that have it."""

    message: str
    cells: tuple[Cell, ...]

    def __str__(self) -> str:
        if not self.cells:
            return self.message
        first, *others = self.cells
        also = f" (also in {some_of([cell.address for cell in others], 3)})" if others else ""
        return f"{first.where}: {self.message}{also}"


class Log:
    def __init__(self) -> None:
        self._cells: dict[str, dict[tuple[str, Spot], Cell]] = {}
        self._notes: dict[str, dict[str, None]] = {}

    def problem(self, cell: Cell | None, message: str) -> None:
        cells = self._cells.setdefault(message, {})
        if cell:
            cells.setdefault((cell.page.title, cell.spot), cell)

    @contextmanager
    def blaming(self, cell: Cell | None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problem(cell, str(error))

    def note(self, words: str, item: str = "") -> None:
        """The items of all notes with the same words are listed after them."""
        items = self._notes.setdefault(words, {})
        if item:
            items[item] = None

    @property
    def problems(self) -> list[Problem]:
        found = [Problem(message, tuple(cells.values())) for message, cells in self._cells.items()]
        return sorted(found, key=lambda problem: [(cell.page.title, cell.spot) for cell in problem.cells[:1]])

    @property
    def notes(self) -> list[str]:
        return [f"{words}: {some_of(list(items), 12)}." if items else words for words, items in self._notes.items()]
