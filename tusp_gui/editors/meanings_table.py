"""A list of a sheet's headings or words, each with a menu of what it can mean."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from tusp_core.model.memory import WordKind
from tusp_gui.widgets.basics import configured, tooltip
from tusp_gui.widgets.theme import current_theme, icon


@dataclass(frozen=True)
class Entry:
    kind: WordKind
    word: str  # by which a correction is remembered
    shown: str
    detail: str
    meaning: str | None
    choices: dict[str, str]  # by meaning: its words in the menu
    has_problem: bool


class _Menu(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the list must not change what a word means."""
        event.ignore()


class MeaningsTable(QTableWidget):
    corrected = Signal(object, str)  # the entry, and its new meaning

    def __init__(self, name: str, headers: Sequence[str]) -> None:
        super().__init__(0, len(headers))
        self.entries: list[Entry] = []
        self.menus: list[QComboBox] = []
        self.setAccessibleName(name)
        self.setHorizontalHeaderLabels(headers)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Tab goes from menu to menu
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def _add_row(self) -> None:
        row = len(self.menus)
        menu = configured(_Menu(), maxVisibleItems=24)
        menu.activated.connect(lambda: self.corrected.emit(self.entries[row], menu.currentData()))
        self.insertRow(row)
        self.setCellWidget(row, 2, menu)
        self.menus.append(menu)

    def fill(self, entries: list[Entry]) -> None:
        """Menus are reused, so the one in use keeps the focus."""
        self.entries = entries
        del self.menus[len(entries) :]
        self.setRowCount(len(self.menus))
        while len(self.menus) < len(entries):
            self._add_row()
        for row, (entry, menu) in enumerate(zip(entries, self.menus, strict=True)):
            mark = icon("conflict", current_theme().conflict) if entry.has_problem else QIcon()
            for column, item in enumerate((QTableWidgetItem(mark, entry.shown), QTableWidgetItem(entry.detail))):
                item.setToolTip(tooltip(item.text()))
                self.setItem(row, column, item)
            menu.clear()
            menu.setAccessibleName(f"The meaning of {entry.shown}")
            menu.setPlaceholderText("Choose…")
            for meaning, words in entry.choices.items():
                menu.addItem(words, meaning)
            menu.setCurrentIndex(-1 if entry.meaning is None else menu.findData(entry.meaning))

    def go_to(self, row: int) -> None:
        self.scrollTo(self.model().index(row, 0))
        self.menus[row].setFocus()
