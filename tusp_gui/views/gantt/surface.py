"""What every part of the chart is painted with, and the labels, none of which may overlap another."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_gui.views.gantt.content import RowKind
from tusp_gui.views.gantt.layout import GanttLayout, Pane
from tusp_gui.widgets.theme import Theme, font
from tusp_gui.workspace.selection import Selection

_BAND = 16  # pixels; a place is compared with those in the same bands of height


@lru_cache(maxsize=64)
def _known_advances(_font_key: str) -> dict[str, float]:
    """By text. Every painting measures the same unit numbers again."""
    return {}


class Lettering:
    """One size of text. Its places are no higher than its capitals need, since rows are thin."""

    def __init__(self, size: float, *, bold: bool = False) -> None:
        self.font = font(size, bold=bold)
        self.metrics = QFontMetricsF(self.font)
        self._cap_height = self.metrics.capHeight()
        self.height = self._cap_height + 1
        self._advances = _known_advances(self.font.key())

    def _advance(self, text: str) -> float:
        if text not in self._advances:
            self._advances[text] = self.metrics.horizontalAdvance(text)
        return self._advances[text]

    def width(self, text: str) -> float:
        return self._advance(text) + 2

    def place(self, text: str, x: float, y: float) -> QRectF:
        """Around this centre."""
        width = self.width(text)
        return QRectF(x - width / 2, y - self.height / 2, width, self.height)

    def write(self, painter: QPainter, place: QRectF, text: str, colour: str | QColor) -> None:
        """In the middle of the place."""
        painter.setFont(self.font)
        painter.setPen(QColor(colour))
        left = place.left() + (place.width() - self._advance(text)) / 2
        baseline = place.top() + (place.height() + self._cap_height) / 2
        painter.drawText(QPointF(left, baseline), text)


class Places:
    """The places that labels and signs have taken. Who comes first has it."""

    def __init__(self) -> None:
        self._taken: dict[int, list[QRectF]] = defaultdict(list)

    @staticmethod
    def _bands(place: QRectF) -> range:
        return range(int(place.top() // _BAND), int(place.bottom() // _BAND) + 1)

    def reserve(self, place: QRectF) -> None:
        for band in self._bands(place):
            self._taken[band].append(place)

    def take(self, place: QRectF, within: QRectF) -> bool:
        """False if it is not free."""
        if not within.contains(place):
            return False
        bands = [self._taken[band] for band in self._bands(place)]
        for taken in bands:
            if any(map(place.intersects, taken)):
                return False
        for taken in bands:
            taken.append(place)
        return True


@dataclass(frozen=True)
class Surface:
    """One pane of the chart, while it is being painted."""

    painter: QPainter
    layout: GanttLayout
    pane: Pane
    theme: Theme
    selection: Selection
    places: Places

    @cached_property
    def tracks(self) -> list[str]:
        """Those in view on which trains can stand."""
        return [row.key for row in self.pane.rows if row.kind is RowKind.TRACK]

    def reserve(self, place: QRectF) -> None:
        self.places.reserve(place.intersected(self.pane.rect))

    def label(self, lettering: Lettering, text: str, room: QRectF, colour: str) -> None:
        """In the middle of as much of the room as is in view, if it fits there and the place is free."""
        room = room.intersected(self.pane.rect)
        place = lettering.place(text, room.center().x(), room.center().y())
        if self.places.take(place, within=room):
            lettering.write(self.painter, place, text, colour)
