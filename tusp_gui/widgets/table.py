"""A read-only table or list. Its rows stand for subjects, such as conflicts or pins, which the user can pick."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QPoint,
    QSize,
    Qt,
    Signal,
    Slot,
)
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeView

from tusp_gui.widgets.basics import tooltip, wrapped_height
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Subject = TypeVar("_Subject")
# Qt asks for every role of every cell that it paints, so these are looked up once.
_TEXT = Qt.ItemDataRole.DisplayRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_COLOUR = Qt.ItemDataRole.ForegroundRole.value
_ICON = Qt.ItemDataRole.DecorationRole.value
_SIZE = Qt.ItemDataRole.SizeHintRole.value
_MOST_SIZES_KEPT = 10_000
_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_ROW_ICONS: dict[tuple[int, str], QIcon] = {}


@dataclass(frozen=True)
class Row:
    """Rows are equal if they look the same."""

    subject: object = field(compare=False)
    cells: Sequence[str]
    tip: str | Callable[[], str] = field(default="", compare=False)  # in a long list, worded only when asked for
    icon: QIcon | None = None
    colour: str | None = None

    @property
    def tip_text(self) -> str:
        return self.tip() if callable(self.tip) else self.tip


def _legible_when_selected(symbol: QIcon) -> QIcon:
    """On a selected row it takes the colour of the text, since its own is lost against the highlight."""
    colour = current_theme().paper
    key = symbol.cacheKey(), colour
    if key not in _ROW_ICONS:
        _ROW_ICONS[key] = QIcon(symbol)
        for size in symbol.availableSizes():
            pixmap = symbol.pixmap(size, 1.0)
            with QPainter(pixmap) as painter:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                painter.fillRect(pixmap.rect(), QColor(colour))
            _ROW_ICONS[key].addPixmap(pixmap, QIcon.Mode.Selected)
    return _ROW_ICONS[key]


class RowModel(QAbstractTableModel):
    def __init__(self, headers: Sequence[str], parent: QObject) -> None:
        super().__init__(parent)
        self.headers = headers
        self.header_tips: Sequence[str] = ()
        self.rows: list[Row] = []
        self.cell_size: QSize | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> object:
        if orientation is not Qt.Orientation.Horizontal:
            return None
        if role == _TEXT:
            return self.headers[section]
        if role == _TIP and self.header_tips:
            return tooltip(self.header_tips[section])
        return None

    def data(self, index: Index, role: int = _TEXT) -> object:
        if role == _TEXT:
            return self.rows[index.row()].cells[index.column()]
        if role == _TIP:
            return tooltip(self.rows[index.row()].tip_text)
        if role == _COLOUR and (colour := self.rows[index.row()].colour):
            return QColor(colour)
        if role == _ICON and index.column() == 0:
            symbol = self.rows[index.row()].icon
            return _legible_when_selected(symbol) if symbol else None
        if role == _SIZE:
            return self.cell_size
        return None

    def set_rows(self, rows: list[Row]) -> bool:
        """Tells the view of the rows that look different, and returns whether there are any."""
        old_count = len(self.rows)
        changed = [number for number, (old, new) in enumerate(zip(self.rows, rows, strict=False)) if old != new]
        if len(rows) > old_count:
            self.beginInsertRows(ROOT, old_count, len(rows) - 1)
            self.rows = rows
            self.endInsertRows()
        elif len(rows) < old_count:
            self.beginRemoveRows(ROOT, len(rows), old_count - 1)
            self.rows = rows
            self.endRemoveRows()
        else:
            self.rows = rows
        if changed:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], len(self.headers) - 1))
        return bool(changed) or len(rows) != old_count


class _RoomyRows(QStyledItemDelegate):
    """A tree view wraps text, but does not make room for it."""

    def __init__(self, table: "Table") -> None:
        super().__init__(table)
        self._table = table
        self._sizes: dict[tuple[int, str], QSize] = {}  # by width and text

    def forget_sizes(self) -> None:
        self._sizes.clear()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        """Qt asks for every row after any change. Most texts differ from earlier ones only in digits, all as wide."""
        text = self._table.rows[index.row()].cells[0].translate(_AS_ZEROS)
        width = self._table.viewport().width() - 32
        key = width, text
        if key not in self._sizes:
            if len(self._sizes) >= _MOST_SIZES_KEPT:
                self.forget_sizes()
            self._sizes[key] = QSize(width, wrapped_height(self._table.fontMetrics(), width, text) + 8)
        return self._sizes[key]


class Table(QTreeView):
    """With a single header it is a list, whose text wraps."""

    picked = Signal(object)  # a row's subject, when the user goes to it
    chosen_changed = Signal()

    def __init__(self, name: str, headers: Sequence[str], when_empty: str = "") -> None:
        super().__init__()
        self.when_empty = when_empty
        self.row_model = RowModel(headers, self)
        self._is_quiet = False
        self._roomy_rows = _RoomyRows(self)
        self.setModel(self.row_model)
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setAllColumnsShowFocus(True)
        self.setFrameShape(QTreeView.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(48)
        self.header().setMinimumSectionSize(24)
        self.header().setSectionsMovable(False)
        if len(headers) == 1:
            self.setHeaderHidden(True)
            self.setWordWrap(True)
            self.setItemDelegate(self._roomy_rows)
            self.header().sectionResized.connect(self.scheduleDelayedItemsLayout)
        else:
            self.setUniformRowHeights(True)
            self.row_model.cell_size = QSize(0, self.fontMetrics().height() + 5)
            self._fit_columns()
        self.selectionModel().selectionChanged.connect(self._announce)
        self.selectionModel().selectionChanged.connect(self.chosen_changed)
        self.clicked.connect(self._announce)

    @property
    def rows(self) -> list[Row]:
        return self.row_model.rows

    @property
    def subjects(self) -> list[object]:
        return [row.subject for row in self.rows]

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        was_quiet = self._is_quiet
        self._is_quiet = True
        try:
            yield
        finally:
            self._is_quiet = was_quiet

    @Slot()
    def _announce(self) -> None:
        chosen = self.chosen()
        if not self._is_quiet and len(chosen) == 1:
            with self._quietly():
                self.picked.emit(chosen[0])

    def chosen(self) -> list[object]:
        return [self.rows[index.row()].subject for index in self.selectionModel().selectedRows()]

    def first_chosen(self, kind: type[_Subject]) -> _Subject | None:
        return next((subject for subject in self.chosen() if isinstance(subject, kind)), None)

    def sizeHintForColumn(self, column: int) -> int:
        """From the distinct texts. Qt would ask the model for every role of every cell."""
        texts = {row.cells[column] for row in self.rows}
        width = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
        margins = 2 * (self.style().pixelMetric(QStyle.PixelMetric.PM_FocusFrameHMargin) + 1)
        if column == 0 and any(row.icon is not None for row in self.rows):
            width += self.style().pixelMetric(QStyle.PixelMetric.PM_SmallIconSize) + margins
        return width + margins + 1

    def _fit_columns(self) -> None:
        for column in range(self.row_model.columnCount() - 1):  # the last takes what is left
            self.resizeColumnToContents(column)

    def fill(self, rows: Iterable[Row]) -> None:
        """Nothing stays selected, but the table stays scrolled to where it was."""
        with self._quietly():
            self.selectionModel().clear()
            self.viewport().update()  # the text for an empty table may be another
            if not self.row_model.set_rows(list(rows)):
                return
        self._fit_columns()
        if self.wordWrap():
            self.scheduleDelayedItemsLayout()

    def mark(self, subject: object) -> None:
        """Select a row without announcing it."""
        if self._is_quiet:
            return
        subjects = self.subjects
        with self._quietly():
            if subject is not None and subject in subjects:
                index = self.row_model.index(subjects.index(subject), 0)
                self.setCurrentIndex(index)
                self.scrollTo(index)
            else:
                self.clearSelection()

    def mark_all(self, subjects: Sequence[object]) -> None:
        """The first of them is brought into view."""
        if self._is_quiet:
            return
        self.mark(subjects[0] if subjects else None)
        whole_row = QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows
        with self._quietly():
            for number, subject in enumerate(self.subjects):
                if subject in subjects:
                    self.selectionModel().select(self.row_model.index(number, 0), whole_row)

    def offer_menu(self, workspace: Workspace) -> None:
        def request(position: QPoint) -> None:
            self._announce()  # a row that only followed the selection has not been picked yet
            workspace.display.menu_requested.emit(self.viewport().mapToGlobal(position))

        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(request)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._roomy_rows.forget_sizes()
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(current_theme().faint))
                area = self.viewport().rect().adjusted(10, 0, -10, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.when_empty)
