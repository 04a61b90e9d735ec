"""A table of text that works like a spreadsheet, with faults marked in their cell."""

import csv
import io
from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QBrush, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from tusp_core.formats.spreadsheet.columns import Table, find_table
from tusp_core.formats.spreadsheet.grid import MAX_ROWS, Grid, split_text
from tusp_core.formats.spreadsheet.parser import CellFault
from tusp_gui.widgets.basics import tooltip
from tusp_gui.widgets.theme import current_theme, icon, tint

_SPARE_ROWS = 3


class GridEditor(QTableWidget):
    edited = Signal()

    def __init__(self, name: str, table: Table, *, takes_headers: bool = False) -> None:
        """With `takes_headers`, pasting a table with a row of headings replaces the whole table."""
        super().__init__()
        self._takes_headers = takes_headers
        self._history, self._undone = [table], list[Table]()
        self._marked: list[QTableWidgetItem] = []
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setStyleSheet(f"QTableView {{ gridline-color: {current_theme().rule} }}")
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self._show()
        self.itemChanged.connect(self._take_typing)

    @property
    def table(self) -> Table:
        return self._history[-1]

    def _show(self) -> None:
        table, count = self.table, len(self.table.rows) + _SPARE_ROWS
        self.blockSignals(True)
        self._marked = []
        self.clearContents()
        self.setColumnCount(len(table.headers))
        self.setRowCount(count)
        self.setHorizontalHeaderLabels(table.headers)
        self.setVerticalHeaderLabels([str(table.first_row + row) for row in range(count)])
        for row, cells in enumerate(table.rows):
            for column, text in enumerate(cells):
                self.setItem(row, column, QTableWidgetItem(text))
        self.resizeColumnsToContents()
        for column in range(self.columnCount()):
            self.setColumnWidth(column, min(max(self.columnWidth(column) + 22, 80), 260))
        self.blockSignals(False)

    def store(self, rows: Grid, headers: list[str] | None = None, *, redraw: bool = True) -> None:
        old, headers = self.table, headers or self.table.headers
        rows = [(row + [""] * len(headers))[: len(headers)] for row in rows[:MAX_ROWS]]
        self._history.append(Table(headers, rows, old.first_row, old.place, old.notes))
        self._undone.clear()
        if redraw:
            self._show()
        self.edited.emit()

    def _with_block(self, top: int, left: int, block: Grid) -> Grid:
        width = len(self.table.headers)
        rows = [list(row) for row in self.table.rows] + [
            [""] * width for _ in range(top + len(block) - len(self.table.rows))
        ]
        for row, cells in zip(rows[top:], block, strict=False):
            row[left : left + len(cells)] = cells
        return rows

    @Slot(QTableWidgetItem)
    def _take_typing(self, item: QTableWidgetItem) -> None:
        rows = self._with_block(item.row(), item.column(), [[item.text().strip()]])
        self.blockSignals(True)
        for row in self.table.rows_sharing(item.row(), item.column()):
            rows[row][item.column()] = item.text().strip()
            if twin := self.item(row, item.column()):
                twin.setText(item.text())
        self.blockSignals(False)
        self.store(rows, redraw=False)
        count = len(self.table.rows) + _SPARE_ROWS
        self.setRowCount(count)
        self.setVerticalHeaderLabels([str(self.table.first_row + row) for row in range(count)])

    def paste(self) -> None:
        block = split_text(QApplication.clipboard().text(), "\t")
        if self._takes_headers and (whole := find_table("", block)):
            self.store(whole.rows, whole.headers)
        elif block:
            self.store(self._with_block(max(0, self.currentRow()), max(0, self.currentColumn()), block))

    def copy(self) -> None:
        text = io.StringIO()
        for area in self.selectedRanges()[:1]:
            rows = self.table.rows[area.topRow() : area.bottomRow() + 1]
            csv.writer(text, "excel-tab").writerows(row[area.leftColumn() : area.rightColumn() + 1] for row in rows)
        QApplication.clipboard().setText(text.getvalue())

    def clear_selected(self) -> None:
        chosen = {(index.row(), index.column()) for index in self.selectedIndexes()}
        self.store(
            [["" if (r, c) in chosen else text for c, text in enumerate(row)] for r, row in enumerate(self.table.rows)]
        )

    @Slot()
    def insert_row(self) -> None:
        below = self.currentRow() + 1 or len(self.table.rows)
        self.store([*self.table.rows[:below], [], *self.table.rows[below:]])
        self.setCurrentCell(below, 0)

    @Slot()
    def delete_rows(self) -> None:
        chosen = {index.row() for index in self.selectedIndexes()}
        self.store([row for number, row in enumerate(self.table.rows) if number not in chosen])

    def _step(self, source: list[Table], target: list[Table]) -> None:
        if len(source) > (source is self._history):
            target.append(source.pop())
            self._show()
            self.edited.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        for key, run in (
            (keys.Paste, self.paste),
            (keys.Copy, self.copy),
            (keys.Delete, self.clear_selected),
            (keys.Undo, lambda: self._step(self._history, self._undone)),
            (keys.Redo, lambda: self._step(self._undone, self._history)),
        ):
            if event.matches(key):
                run()
                return
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # down a row, and not the dialog's OK
            below = min(self.currentRow() + 1, self.rowCount() - 1)
            QTimer.singleShot(
                0, self, lambda: self.setCurrentCell(below, self.currentColumn())
            )  # once the cell is stored
        else:
            super().keyPressEvent(event)

    def mark(self, faults: Sequence[CellFault]) -> None:
        self.blockSignals(True)
        for item in self._marked:
            item.setBackground(QBrush())
            item.setData(Qt.ItemDataRole.DecorationRole, None)
            item.setToolTip("")
        self._marked = []
        for fault in (fault for fault in faults if fault.row >= 0):
            if not self.item(fault.row, fault.column):
                self.setItem(fault.row, fault.column, QTableWidgetItem())
            cell = self.item(fault.row, fault.column)
            assert cell
            cell.setBackground(tint(current_theme().conflict, 0.2))
            cell.setIcon(icon("conflict", current_theme().conflict))
            cell.setToolTip(tooltip(fault.message))
            self._marked.append(cell)
        self.blockSignals(False)
