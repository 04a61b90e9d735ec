"""Reads the sheets of an xlsx file as text, the way a planner would type them."""

import io
import warnings
import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import IO, Any

from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from tusp_core.formats.files import MAX_FILE_BYTES
from tusp_core.formats.spreadsheet.grid import MAX_COLUMNS, MAX_ROWS, Grid, Page, Spot, plain_characters, rectangular
from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.words import clock

# A time beyond 24:00 in an ordinary time cell comes out as a day in the first year of the workbook's calendar.
_DAY_ZERO = {1899: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_TRUE = ("1", "true")


def _number_text(number: float) -> str:
    """With a comma, because 5.42 need not mean 5:42; and never with three decimals, which would look like thousands."""
    if number.is_integer():
        return str(int(number))
    whole, _, decimals = f"{number:.6f}".rstrip("0").partition(".")
    return f"{whole},{decimals}0" if len(decimals) in (0, 3) else f"{whole},{decimals}"


def _cell_text(value: object, day_zero: datetime) -> str:
    if isinstance(value, CellRichText):
        value = "".join(str(run) for run in value if not (isinstance(run, TextBlock) and run.font.strike))
    if isinstance(value, time):
        value = datetime.combine(day_zero, value)
    if isinstance(value, datetime) and value <= day_zero + timedelta(days=366):
        value = value - day_zero
    if isinstance(value, timedelta):
        return clock(round(value.total_seconds()))
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, float):
        return _number_text(value)
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else plain_characters(str(value))


@dataclass
class _Markup:
    """What openpyxl passes over when it streams a sheet. Loading it whole would make a cell for every merged one."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    formulas: dict[Spot, str] = field(default_factory=dict)  # those without a value
    merges: list[tuple[range, range]] = field(default_factory=list)


def _read_markup(source: IO[bytes]) -> _Markup:
    markup = _Markup()
    row = -1
    for _, element in iterparse(source):
        tag = element.tag.rpartition("}")[2]
        is_hidden = element.get("hidden") in _TRUE
        if tag == "row":
            row = int(element.get("r", row + 2)) - 1
            if is_hidden:
                markup.hidden_rows.add(row)
            markup.formulas |= _formulas_without_value(element, row)
            element.clear()
        elif tag == "col" and is_hidden:
            markup.hidden_columns.update(range(int(element.get("min")) - 1, min(int(element.get("max")), MAX_COLUMNS)))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            if left and top and right and bottom:
                markup.merges.append((range(top - 1, bottom), range(left - 1, right)))
    return markup


def _formulas_without_value(cells: Any, row: int) -> dict[Spot, str]:
    formulas = {}
    column = -1
    for cell in cells:
        column = coordinate_to_tuple(cell.get("r"))[1] - 1 if cell.get("r") else column + 1
        formula = cell.find("{*}f")
        gives_empty_text = cell.get("t") == "str" and cell.find("{*}v") is not None
        has_value = cell.findtext("{*}v") or gives_empty_text
        if formula is not None and not has_value and row <= MAX_ROWS and column < MAX_COLUMNS:
            formulas[row, column] = f"={formula.text or ''}"
    return formulas


def _read_cells(sheet: Any, day_zero: datetime) -> tuple[Grid, set[Spot]]:
    """The texts, and which of them are struck out."""
    rows: Grid = []
    struck = set()
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows(max_row=MAX_ROWS + 1, max_col=MAX_COLUMNS)):
        rows.append([_cell_text(cell.value, day_zero) for cell in cells])
        struck |= {(number, index) for index, text in enumerate(rows[-1]) if text and cells[index].font.strike}
    return rows, struck


def _read_page(sheet: Any, day_zero: datetime) -> Page:
    with sheet._get_source() as source:
        markup = _read_markup(source)
    rows, struck = _read_cells(sheet, day_zero)
    for (row, column), formula in markup.formulas.items():
        rows[row][column] = formula
    cells = rectangular(rows)
    uncomputed = set(markup.formulas)
    merged_down: set[Spot] = set()
    widths = {}
    for merged_rows, columns in markup.merges:
        top = merged_rows.start
        left = columns.start
        if top >= len(cells) or left >= len(cells[0]) or not cells[top][left] or (top + 1, left) in merged_down:
            continue
        for row in range(top, min(merged_rows.stop, len(cells))):
            cells[row][left] = cells[top][left]
            widths[row, left] = len(columns)
            if row > top:
                merged_down.add((row, left))
            for marked in (struck, uncomputed):
                if (top, left) in marked:
                    marked.add((row, left))
    return Page(
        sheet.title,
        cells,
        is_hidden=sheet.sheet_state != "visible",
        hidden_rows=frozenset(markup.hidden_rows),
        hidden_columns=frozenset(markup.hidden_columns),
        struck=frozenset(struck),
        uncomputed=frozenset(uncomputed),
        merged_down=frozenset(merged_down),
        widths=widths,
    )


def _read_pages(content: bytes) -> list[Page]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        require("content.xml" not in archive.namelist(), "an OpenDocument file; save it as xlsx or CSV")
    require(size <= MAX_FILE_BYTES, f"larger, unpacked, than the limit of {MAX_FILE_BYTES // 2**20} MB")
    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, rich_text=True)
        return [_read_page(sheet, _DAY_ZERO[book.epoch.year]) for sheet in book.worksheets]


def read_workbook(content: bytes) -> list[Page]:
    try:
        return _read_pages(content)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a damaged workbook
        raise InputError(f"not a readable xlsx workbook ({type(error).__name__})") from None
