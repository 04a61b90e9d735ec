import random

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.user import type_in_cell
from tusp_core.formats.spreadsheet import columns
from tusp_core.formats.spreadsheet.columns import CellFault
from tusp_gui.editors.grid import GridEditor
from tusp_gui.widgets.table import Row, Table


def texts_of(view):
    model = view.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


def test_a_table_shows_its_last_rows_whatever_it_held_before(qapp, qtmodeltester):
    table, rng = Table("Test", ["Number", "Word"]), random.Random(0)
    for _ in range(100):
        rows = [Row(number, [str(number), rng.choice("ab")]) for number in rng.choices(range(6), k=rng.randrange(9))]
        table.fill(rows)
        assert texts_of(table) == [row.cells for row in rows]
        assert not table.chosen()
        table.mark(3)
        assert table.chosen() == ([3] if 3 in table.subjects else [])
    qtmodeltester.check(table.model())


def test_a_refill_reports_only_the_rows_that_look_different(qapp):
    table, changed = Table("Test", ["Letter", "Word"]), []
    table.fill(Row("old", [letter, ""]) for letter in "abcde")
    table.model().dataChanged.connect(lambda first, last: changed.append((first.row(), last.row())))
    table.fill(Row("new", [letter, ""]) for letter in "abcde")
    assert (changed, table.subjects) == ([], ["new"] * 5)
    table.fill(Row("new", [letter, ""]) for letter in "aXYde")
    assert changed == [(1, 2)]


def test_a_grid_is_typed_in_copied_pasted_cleared_and_undone(qtbot, qtmodeltester):
    grid = GridEditor("Test", columns.Table(["One", "Two"], [["a", "b"]]))
    qtbot.addWidget(grid)
    grid.show()
    type_in_cell(grid, 2, 1, " c ")
    assert texts_of(grid) == [["a", "b"], ["", ""], ["", "c"], ["", ""], ["", ""], ["", ""]]
    grid.selectRow(0)
    QTest.keySequence(grid, "Ctrl+C")
    assert QApplication.clipboard().text().strip() == "a\tb"
    grid.go_to(1, 0)
    QTest.keySequence(grid, "Ctrl+V")
    grid.go_to(0, 1)
    QTest.keyClick(grid, Qt.Key.Key_Delete)
    assert grid.table.rows == [["a", ""], ["a", "b"], ["", "c"]]
    grid.insert_row()
    grid.go_to(2, 0)
    grid.delete_rows()
    assert grid.table.rows == [["a", ""], ["", ""], ["", "c"]]
    for _ in range(9):
        QTest.keySequence(grid, "Ctrl+Z")
    assert grid.table.rows == [["a", "b"]]
    QTest.keySequence(grid, "Ctrl+Shift+Z")
    assert grid.table.rows[2] == ["", "c"]
    qtmodeltester.check(grid.model())


def test_marking_a_fault_does_not_disturb_the_typing_in_another_cell(qtbot):
    grid = GridEditor("Test", columns.Table(["One", "Two"], [["a", "b"]]))
    qtbot.addWidget(grid)
    grid.show()
    grid.go_to(0, 1)
    grid.edit(grid.currentIndex())
    field = grid.indexWidget(grid.currentIndex())
    field.setText("half a wo")
    grid.cells.mark([CellFault(row=0, column=0, message="wrong")])
    assert "wrong" in grid.cells.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert field.text() == "half a wo"
