"""A table of text that works like a spreadsheet."""

import csv
import io
from collections.abc import Callable
from datetime import date

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.formats.spreadsheet.grid import Grid, split_text
from tusp_core.formats.spreadsheet.sorting import sorted_rows
from tusp_gui.editors.grid_model import GridModel
from tusp_gui.widgets.theme import current_theme


class GridEditor(QTableView):
    def __init__(self, name: str, table: Table) -> None:
        super().__init__()
        self.take_whole: Callable[[Grid], bool] = lambda block: False  # says whether it has dealt with what is pasted
        self._first_day: date | None = None
        self.cells = GridModel(table, self)
        self.setModel(self.cells)
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setStyleSheet(f"QTableView {{ gridline-color: {current_theme().rule} }}")
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self._fit_columns()

    @property
    def table(self) -> Table:
        return self.cells.table

    def sizeHintForColumn(self, column: int) -> int:
        """From the distinct texts. Qt would ask the model for every role of every cell."""
        texts = {row[column] for row in self.table.rows}
        return max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + 7

    def _fit_columns(self) -> None:
        self.resizeColumnsToContents()
        for column in range(self.cells.columnCount()):
            self.setColumnWidth(column, min(max(self.columnWidth(column) + 22, 80), 260))

    def allow_sorting(self, first_day: date | None) -> None:
        """By a click on a heading, which is an edit like any other."""
        self._first_day = first_day
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._sort)

    def sort_by_current_column(self) -> None:
        header = self.horizontalHeader()
        column = max(0, self.currentIndex().column())
        is_ascending = (header.sortIndicatorSection(), header.sortIndicatorOrder()) == (
            column,
            Qt.SortOrder.AscendingOrder,
        )
        header.setSortIndicator(column, Qt.SortOrder.DescendingOrder if is_ascending else Qt.SortOrder.AscendingOrder)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        if 0 <= column < len(self.table.headers):
            descending = order is Qt.SortOrder.DescendingOrder
            self.store(sorted_rows(self.table, column, descending=descending, first_day=self._first_day))

    def go_to(self, row: int, column: int) -> None:
        self.setCurrentIndex(self.cells.index(row, column))

    def store(self, rows: Grid, headers: list[str] | None = None) -> None:
        self.cells.store(rows, headers)
        self.clearSelection()
        self._fit_columns()

    def paste(self) -> None:
        block = split_text(QApplication.clipboard().text(), "\t")
        if len(block) == 1 and len(block[0]) == 1 and len(self.selectedIndexes()) > 1:
            self._fill_selected(block[0][0])
        elif block and not self.take_whole(block):
            corner = self.currentIndex()
            self.store(self.cells.with_block(max(0, corner.row()), max(0, corner.column()), block))

    def copy(self) -> None:
        text = io.StringIO()
        selection = self.selectionModel().selection()
        if not selection.isEmpty():
            area = selection.first()
            rows = self.table.rows[area.top() : area.bottom() + 1]
            csv.writer(text, "excel-tab").writerows(row[area.left() : area.right() + 1] for row in rows)
        QApplication.clipboard().setText(text.getvalue())

    def _fill_selected(self, text: str) -> None:
        """A selected column takes in the blank lines below the table too, which are left blank."""
        rows = [list(row) for row in self.table.rows]
        for index in self.selectedIndexes():
            if index.row() < len(rows) and any(self.table.rows[index.row()]):
                rows[index.row()][index.column()] = text
        self.store(rows)

    def clear_selected(self) -> None:
        self._fill_selected("")

    def insert_row(self) -> None:
        rows = self.table.rows
        current = self.currentIndex()
        below = current.row() + 1 if current.isValid() else len(rows)
        self.store([*rows[:below], [], *rows[below:]])
        self.go_to(below, 0)

    def delete_rows(self) -> None:
        chosen = {index.row() for index in self.selectedIndexes()}
        self.store([row for number, row in enumerate(self.table.rows) if number not in chosen])

    def undo(self) -> None:
        self.cells.undo()
        self._fit_columns()

    def redo(self) -> None:
        self.cells.redo()
        self._fit_columns()

    def _go_down(self) -> None:
        current = self.currentIndex()
        self.go_to(min(current.row() + 1, self.cells.rowCount() - 1), current.column())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        for key, run in (
            (keys.Paste, self.paste),
            (keys.Copy, self.copy),
            (keys.Delete, self.clear_selected),
            (keys.Undo, self.undo),
            (keys.Redo, self.redo),
        ):
            if event.matches(key):
                run()
                return
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # down a row, and not the dialog's OK
            QTimer.singleShot(0, self, self._go_down)  # once the cell is stored
        else:
            super().keyPressEvent(event)
