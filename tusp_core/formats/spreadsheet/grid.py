"""Reads the cells of a CSV or xlsx file as text, the way a planner would type them."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from tusp_core.formats.files import MAX_FILE_BYTES, PathLike, decode, read_bytes
from tusp_core.formats.tables import FORMULA_STARTS
from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.words import clock

Grid = list[list[str]]
MAX_ROWS = 10_000
MAX_COLUMNS = 100
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# Characters that come along with pasted text, and that a planner cannot see.
_LOOKALIKES = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff\0")
_DAY_ZERO = datetime(1899, 12, 31)  # a time beyond 24:00 in an ordinary time cell comes out as a day of 1900


def _plain_characters(text: str) -> str:
    return text.translate(_LOOKALIKES).strip()


def tidy(text: str) -> str:
    text = _plain_characters(text)
    return text[1:] if text.startswith("'") and text[1:].startswith(FORMULA_STARTS) else text


def split_text(text: str, delimiter: str) -> Grid:
    try:
        rows = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
        return [[tidy(cell) for cell in row[:MAX_COLUMNS]] for row in rows]
    except csv.Error as error:
        raise InputError(f"line {rows.line_num}: not a CSV table ({error})") from None


def _cell_text(value: object) -> str:
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime) and value.year <= 1900:
        value = value - _DAY_ZERO
    if isinstance(value, timedelta):
        return clock(round(value.total_seconds()))
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, float):
        # A comma, because 5.42 in a number cell need not mean 5:42; it may be a fraction of an hour or a day.
        return str(int(value)) if value.is_integer() else f"{value:.6f}".rstrip("0").replace(".", ",")
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else _plain_characters(str(value))


def _workbook_grids(content: bytes) -> list[tuple[str, Grid]]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    require(size <= MAX_FILE_BYTES, f"larger, unpacked, than the limit of {MAX_FILE_BYTES // 2**20} MB")
    grids = []
    with warnings.catch_warnings(action="ignore"):
        for sheet in load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            rows = sheet.iter_rows(max_row=MAX_ROWS + 1, max_col=MAX_COLUMNS, values_only=True)
            grid = [[_cell_text(value) for value in row] for row in rows]
            while grid and not any(grid[-1]):
                grid.pop()
            grids.append((f"sheet {sheet.title}, ", grid))
    return grids


def read_grids(path: PathLike) -> Iterator[tuple[str, Grid]]:
    """Every way to see the file as a table, with its place in words: each sheet, or each delimiter."""
    content = read_bytes(path)
    require(not content.startswith(_OLD_EXCEL), "an old or encrypted Excel file; save it as xlsx or CSV")
    if not content.startswith(_ZIP):
        text = decode(content)
        require(text.count("\n") <= 10 * MAX_ROWS, f"has more rows than the limit of {MAX_ROWS}")
        yield from (("", split_text(text, delimiter)) for delimiter in ";\t,|")
        return
    try:
        grids = _workbook_grids(content)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a damaged workbook
        raise InputError(f"not a readable xlsx workbook ({type(error).__name__})") from None
    yield from grids
