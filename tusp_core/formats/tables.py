"""Writes tables as CSV and xlsx. A cell of text stays text, whatever it looks like."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from tusp_core.model.words import DAY, clock

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_NARROWEST_COLUMN = 12  # characters
_WIDEST_COLUMN = 90
_MARGIN = 3
_SEPARATOR_LINE = "sep=,\r\n"


class Time(int):
    """A cell that holds seconds from 00:00 of the first day."""


Cell = str | int | float | Time


@dataclass(frozen=True)
class Sheet:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Time):
        return clock(cell)
    if isinstance(cell, float):
        return f"{cell:g}"
    return str(cell)


def _csv_text(cell: Cell) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    if isinstance(cell, str) and cell.startswith(FORMULA_STARTS):
        return f"'{cell}"
    return cell_text(cell)


def to_csv(sheet: Sheet) -> bytes:
    """The first line tells Excel the separator, which a Dutch or German one would take for a semicolon.

    With that line Excel overlooks the mark of UTF-8, so a table that needs more than ASCII is written as UTF-16.
    """
    text = io.StringIO()
    text.write(_SEPARATOR_LINE)
    writer = csv.writer(text)
    for row in (sheet.headers, *sheet.rows):
        writer.writerow(map(_csv_text, row))
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-16", errors="replace")


def as_plain_csv(content: bytes) -> bytes:
    """What `to_csv` gave, as other programs expect it: UTF-8, and without the line for Excel."""
    text = content.decode("ascii" if content.isascii() else "utf-16")
    return text.removeprefix(_SEPARATOR_LINE).encode("utf-8-sig")


def _column_width(cells: Sequence[Cell]) -> int:
    longest = max(len(cell_text(cell)) for cell in cells)
    return min(max(longest + _MARGIN, _NARROWEST_COLUMN), _WIDEST_COLUMN)


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    # Imported here: it takes a noticeable part of a second, and most runs never need it.
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        for row_number, row in enumerate((sheet.headers, *sheet.rows), start=1):
            for column, value in enumerate(row, start=1):
                cell = page.cell(row_number, column)
                if isinstance(value, Time):
                    cell.value = value / DAY
                    cell.number_format = "[hh]:mm:ss"
                elif not isinstance(value, str):
                    cell.value = value
                elif value:
                    cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
                    cell.data_type = "s"  # after the value, from which openpyxl guesses a formula
                    cell.number_format = "@"
                cell.font = Font(bold=row_number == 1)
        for column, cells in enumerate(zip(sheet.headers, *sheet.rows, strict=True), start=1):
            page.column_dimensions[get_column_letter(column)].width = _column_width(cells)
        page.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
