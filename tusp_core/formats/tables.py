"""Writes tables as CSV and xlsx. A cell of text stays text, whatever it looks like."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from tusp_core.model.words import DAY, clock

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


class Time(int):
    """A cell that holds seconds from 00:00 of the first day."""


Cell = str | int | float | Time


@dataclass(frozen=True)
class Sheet:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def cell_text(cell: Cell) -> str:
    return clock(cell) if isinstance(cell, Time) else f"{cell:g}" if isinstance(cell, float) else str(cell)


def to_csv(sheet: Sheet) -> bytes:
    """With a byte-order mark, for Excel. An apostrophe keeps a spreadsheet from running a name as a formula."""
    text = io.StringIO()
    for row in (sheet.headers, *sheet.rows):
        guarded = (f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell for cell in row)
        csv.writer(text).writerow(map(cell_text, guarded))
    return text.getvalue().encode("utf-8-sig", errors="replace")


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
                    cell.value, cell.number_format = value / DAY, "[hh]:mm:ss"
                elif not isinstance(value, str):
                    cell.value = value
                elif value:
                    cell.value, cell.data_type, cell.number_format = (
                        ILLEGAL_CHARACTERS_RE.sub("\ufffd", value),
                        "s",
                        "@",
                    )
                cell.font = Font(bold=row_number == 1)
        for column, cells in enumerate(zip(sheet.headers, *sheet.rows, strict=True), start=1):
            page.column_dimensions[get_column_letter(column)].width = min(
                90, max(9, *map(len, map(cell_text, cells))) + 3
            )
        page.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
