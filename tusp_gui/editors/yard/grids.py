"""Tables of the yard that take a pasted table by its headings, and show a fault in its cell."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.formats.spreadsheet.grid import Grid
from tusp_core.formats.yard_tables import TableError, merged_by_headings
from tusp_gui.editors.grid import GridEditor


def pasting_grid(name: str, table: Table) -> GridEditor:
    grid = GridEditor(name, table)

    def take_whole(block: Grid) -> bool:
        rows = merged_by_headings(grid.table, block)
        if rows is not None:
            grid.store(rows)
        return rows is not None

    grid.take_whole = take_whole
    grid.cells.edited.connect(lambda: grid.cells.mark([]))
    grid.go_to(0, 0)
    return grid


@contextmanager
def marking_faults(grids: Sequence[GridEditor]) -> Iterator[None]:
    try:
        yield
    except TableError as error:
        for grid in grids:
            if grid.table is error.table:
                grid.cells.mark([error.fault])
                grid.go_to(error.fault.row, error.fault.column)
                grid.setFocus()
        raise
