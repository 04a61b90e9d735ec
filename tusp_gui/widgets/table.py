"""What the panels share: they refresh only when they can be seen, and most are a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import TypeVar

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPoint, QRect, QSize, Qt, Signal, Slot
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from tusp_gui.widgets.basics import tooltip
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

_Subject = TypeVar("_Subject")


@dataclass(frozen=True)
class Row:
    subject: object
    cells: Sequence[str]
    tip: str = ""
    icon: QIcon | None = None
    colour: str | None = None


class _RoomyRows(QStyledItemDelegate):
    """A tree view wraps text, but does not make room for it."""

    def __init__(self, table: QTreeWidget) -> None:
        super().__init__(table)
        self._table = table

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        room = QRect(0, 0, self._table.viewport().width() - 32, 0)
        text = self._table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or " ")
        return QSize(room.width(), text.height() + 8)


class Table(QTreeWidget):
    picked = Signal(object)  # a row's subject, when the user goes to it

    def __init__(self, name: str, headers: Sequence[str], when_empty: str = "") -> None:
        super().__init__()
        self.when_empty = when_empty
        self.subjects: list[object] = []
        self._looks: Sequence[tuple[object, ...]] = []
        self._quiet = False
        self.setAccessibleName(name)
        self.setHeaderLabels(list(headers))
        self.setHeaderHidden(len(headers) == 1)
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setAllColumnsShowFocus(True)
        self.setUniformRowHeights(len(headers) > 1)
        self.setWordWrap(len(headers) == 1)
        self.setFrameShape(QTreeWidget.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(48)
        self.header().setMinimumSectionSize(24)
        self.header().setSectionsMovable(False)
        if len(headers) == 1:
            self.setItemDelegate(_RoomyRows(self))
            self.header().sectionResized.connect(self.scheduleDelayedItemsLayout)
        self.itemSelectionChanged.connect(self._announce)
        self.itemClicked.connect(self._announce)

    @Slot()
    def _announce(self) -> None:
        if not self._quiet and len(chosen := self.chosen()) == 1:
            self._quiet = True
            try:
                self.picked.emit(chosen[0])
            finally:
                self._quiet = False

    def chosen(self) -> list[object]:
        return [self.subjects[index.row()] for index in self.selectionModel().selectedRows()]

    def first_chosen(self, kind: type[_Subject]) -> _Subject | None:
        return next((subject for subject in self.chosen() if isinstance(subject, kind)), None)

    def _write(self, item: QTreeWidgetItem, row: Row) -> None:
        tip = tooltip(row.tip)
        for column, text in enumerate(row.cells):
            item.setText(column, text)
            item.setToolTip(column, tip)
            if row.colour:
                item.setForeground(column, QColor(row.colour))
        if self.columnCount() > 1:
            item.setSizeHint(self.columnCount() - 1, QSize(0, self.fontMetrics().height() + 5))
        if row.icon:
            item.setIcon(0, row.icon)

    def fill(self, rows: Iterable[Row]) -> None:
        """Rows that look as they did are left alone, since an edit changes few of many."""
        rows, scrolled, quiet = list(rows), self.verticalScrollBar().value(), self._quiet
        self._quiet, self.subjects = True, [row.subject for row in rows]
        self.selectionModel().clear()
        looks = [(*row.cells, row.tip, row.colour, row.icon and row.icon.cacheKey()) for row in rows]
        edits = SequenceMatcher(None, self._looks, looks, autojunk=False).get_opcodes()
        for _, first, last, new_first, new_last in reversed([edit for edit in edits if edit[0] != "equal"]):
            self.model().removeRows(first, last - first)
            items = [QTreeWidgetItem() for _ in range(new_first, new_last)]
            for item, row in zip(items, rows[new_first:new_last], strict=True):
                self._write(item, row)
            self.insertTopLevelItems(first, items)
        self._looks = looks
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
        self.verticalScrollBar().setValue(scrolled)
        self._quiet = quiet

    def mark(self, subject: object) -> None:
        """Select a row without announcing it."""
        if self._quiet:
            return
        self._quiet = True
        if (
            subject is not None
            and subject in self.subjects
            and (item := self.topLevelItem(self.subjects.index(subject)))
        ):
            self.setCurrentItem(item)
            self.scrollToItem(item)
        else:
            self.clearSelection()
        self._quiet = False

    def offer_menu(self, workspace: Workspace) -> None:
        def request(position: QPoint) -> None:
            workspace.menu_requested.emit(self.viewport().mapToGlobal(position))

        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(request)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.subjects:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(current_theme().faint))
                area = self.viewport().rect().adjusted(10, 0, -10, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.when_empty)
