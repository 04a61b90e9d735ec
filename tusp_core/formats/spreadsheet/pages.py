"""Opens a CSV or xlsx file, which is known by its content."""

from tusp_core.formats.files import PathLike, decode, located, read_bytes
from tusp_core.formats.spreadsheet.grid import MAX_ROWS, Grid, Page, rectangular, split_text
from tusp_core.formats.spreadsheet.headings import meaning_of
from tusp_core.model import InputError
from tusp_core.model.errors import require

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DELIMITERS = ";\t,|"
_ROWS_TO_JUDGE_BY = 200


def _likeness_to_a_table(grid: Grid) -> tuple[int, int]:
    """Lists inside cells have separators too, so headings count before the number of cells."""
    rows = grid[:_ROWS_TO_JUDGE_BY]
    headings = max((sum(meaning_of(text) is not None for text in row) for row in rows), default=0)
    return headings if headings > 1 else 0, sum(len(row) > 2 for row in rows)


def _text_page(text: str) -> Page:
    require(text.count("\n") <= 10 * MAX_ROWS, f"has more rows than the limit of {MAX_ROWS}")
    grids = []
    faults = []
    for delimiter in _DELIMITERS:
        try:
            grids.append(split_text(text, delimiter))
        except InputError as fault:
            faults.append(fault)
    if not grids:
        raise faults[0]
    grid = max(grids, key=_likeness_to_a_table)
    if text.startswith("sep="):  # Excel does not show this line, and numbers the rows without it
        grid = grid[1:]
    return Page("", rectangular(grid))


def read_pages(path: PathLike) -> list[Page]:
    with located(path):
        content = read_bytes(path)
        require(not content.startswith(_OLD_EXCEL), "an old or encrypted Excel file; save it as xlsx or CSV")
        if not content.startswith(_ZIP):
            return [_text_page(decode(content))]
        from tusp_core.formats.spreadsheet.workbook import read_workbook  # openpyxl is slow to import

        return read_workbook(content)
