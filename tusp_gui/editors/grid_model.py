"""A table of text as Qt's item model, with its own undo history and with faults marked in their cell."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal

from tusp_core.formats.spreadsheet.columns import CellFault, Table
from tusp_core.formats.spreadsheet.grid import MAX_ROWS, Grid
from tusp_gui.widgets.basics import tooltip
from tusp_gui.widgets.table import ROOT, Index
from tusp_gui.widgets.theme import current_theme, icon, tint

_SPARE_ROWS = 3  # to type new ones in
_Role = Qt.ItemDataRole
_TEXT_ROLES = (_Role.DisplayRole, _Role.EditRole)
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


def _padded(row: list[str], width: int) -> list[str]:
    return (row + [""] * width)[:width]


class GridModel(QAbstractTableModel):
    edited = Signal()

    def __init__(self, table: Table, parent: QObject) -> None:
        super().__init__(parent)
        self.table = table
        self._earlier: list[Table] = []
        self._undone: list[Table] = []
        self._faults: dict[tuple[int, int], str] = {}

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows) + _SPARE_ROWS

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headers)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS if index.isValid() else Qt.ItemFlag.NoItemFlags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        if role != _Role.DisplayRole:
            return None
        if orientation is Qt.Orientation.Horizontal:
            return self.table.headers[section]
        return str(self.table.first_row + section)

    def text(self, row: int, column: int) -> str:
        return self.table.rows[row][column] if row < len(self.table.rows) else ""

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if role in _TEXT_ROLES:
            return self.text(index.row(), index.column())
        fault = self._faults.get((index.row(), index.column()))
        if fault is None:
            return None
        if role == _Role.BackgroundRole:
            return tint(current_theme().conflict, 0.2)
        if role == _Role.DecorationRole:
            return icon("conflict", current_theme().conflict)
        if role == _Role.ToolTipRole:
            return tooltip(fault)
        return None

    def setData(self, index: Index, value: object, role: int = _Role.EditRole) -> bool:
        """A train's time and track also change in its other rows."""
        if role != _Role.EditRole:
            return False
        text = str(value).strip()
        if text != self.text(index.row(), index.column()):
            rows = self.with_block(index.row(), index.column(), [[text]])
            for row in self.table.rows_sharing(index.row(), index.column()):
                rows[row][index.column()] = text
            self.store(rows)
        return True

    def with_block(self, top: int, left: int, block: Grid) -> Grid:
        """A copy of the rows, with this block written over them."""
        rows = [list(row) for row in self.table.rows]
        while len(rows) < top + len(block):
            rows.append([""] * len(self.table.headers))
        for row, cells in zip(rows[top:], block, strict=False):
            row[left : left + len(cells)] = cells
        return rows

    def _show(self, table: Table) -> None:
        """The model is reset only for other columns, since a reset makes the view forget its current cell."""
        old_count = self.rowCount()
        new_count = len(table.rows) + _SPARE_ROWS
        if table.headers != self.table.headers:
            self.beginResetModel()
            self.table = table
            self.endResetModel()
        elif new_count > old_count:
            self.beginInsertRows(ROOT, old_count, new_count - 1)
            self.table = table
            self.endInsertRows()
        elif new_count < old_count:
            self.beginRemoveRows(ROOT, new_count, old_count - 1)
            self.table = table
            self.endRemoveRows()
        else:
            self.table = table
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        self.edited.emit()

    def store(self, rows: Grid, headers: list[str] | None = None) -> None:
        old = self.table
        headers = headers or old.headers
        rows = [_padded(row, len(headers)) for row in rows[:MAX_ROWS]]
        self._earlier.append(old)
        self._undone.clear()
        self._show(Table(headers, rows, old.first_row))

    def undo(self) -> None:
        if self._earlier:
            self._undone.append(self.table)
            self._show(self._earlier.pop())

    def redo(self) -> None:
        if self._undone:
            self._earlier.append(self.table)
            self._show(self._undone.pop())

    def mark(self, faults: Sequence[CellFault]) -> None:
        """Only the cells concerned are announced, or the view would throw away what is being typed in another."""
        before = self._faults
        self._faults = {(fault.row, fault.column): fault.message for fault in faults}
        changed = {cell for cell, _ in before.items() ^ self._faults.items()}
        for row, column in changed:
            index = self.index(row, column)
            if index.isValid():
                self.dataChanged.emit(index, index)
