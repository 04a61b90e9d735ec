"""The pack's pages on screen, one under the other."""

from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from tusp_gui.export.pages import Page
from tusp_gui.widgets.theme import current_theme

_GAP = 14
_LARGEST_SCALE = 1.25


class Preview(QAbstractScrollArea):
    page_changed = Signal(int)  # the place of the page at the top, from 0

    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self._when_empty = ""
        self.setAccessibleName("Preview")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.verticalScrollBar().valueChanged.connect(self._announce)

    def show_pages(self, pages: Sequence[Page], when_empty: str = "") -> None:
        self.pages = pages
        self._when_empty = when_empty
        self._fit_scroll_bar()
        self.viewport().update()

    def go_to(self, place: int) -> None:
        if 0 <= place < len(self.pages):
            self.verticalScrollBar().setValue(round(self._rects()[place].top()) - _GAP)

    def _rects(self) -> list[QRectF]:
        """Each page fills the width, so that its type can be read."""
        width = self.viewport().width()
        sizes = [page.size * min(_LARGEST_SCALE, (width - 2 * _GAP) / page.size.width()) for page in self.pages]
        tops = accumulate((size.height() + _GAP for size in sizes), initial=float(_GAP))
        return [
            QRectF((width - size.width()) / 2, top, size.width(), size.height())
            for size, top in zip(sizes, tops, strict=False)
        ]

    def _fit_scroll_bar(self) -> None:
        rects = self._rects()
        height = self.viewport().height()
        last = max(rects[-1].bottom() + _GAP - height, rects[-1].top() - _GAP) if rects else 0
        self.verticalScrollBar().setRange(0, round(last))
        self.verticalScrollBar().setPageStep(height)

    def _announce(self, scrolled: int) -> None:
        eye = scrolled + _GAP + 1
        self.page_changed.emit(sum(rect.bottom() < eye for rect in self._rects()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        view = QRectF(self.viewport().rect())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, QColor(theme.rule))
            if not self.pages:
                painter.setPen(QColor(theme.text))
                painter.drawText(view, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self._when_empty)
            for number, (page, rect) in enumerate(zip(self.pages, self._rects(), strict=True), start=1):
                shown = rect.translated(0, -self.verticalScrollBar().value())
                if shown.intersects(view):
                    page.paint_within(painter, shown, number, len(self.pages))
