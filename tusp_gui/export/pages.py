"""A page of the pack. It is laid out once, and then painted alike for the preview, a PDF and a printer."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPageSize, QPainter, QTextLayout, QTextOption

from tusp_core.formats.handover import Pack, Paper
from tusp_gui.widgets.theme import LIGHT, font, pen

RESOLUTION = 96  # units to the inch, like a screen
PAPER_SIZES = {
    Paper.A4: QPageSize.PageSizeId.A4,
    Paper.A3: QPageSize.PageSizeId.A3,
    Paper.LETTER: QPageSize.PageSizeId.Letter,
    Paper.LEGAL: QPageSize.PageSizeId.Legal,
    Paper.TABLOID: QPageSize.PageSizeId.Tabloid,
}
_MARGIN = 38.0
_HEAD = 50.0
_FOOT_LINE = 13.0

Stroke = Callable[[QPainter], None]


@dataclass(frozen=True)
class Style:
    size: int
    bold: bool = False
    colour: str = LIGHT.text

    @property
    def font(self) -> QFont:
        """Unhinted, so that text is as wide on a printer as it was measured."""
        result = font(self.size, bold=self.bold)
        result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        result.setFeature(QFont.Tag("liga"), 0)  # or a search of the PDF would miss "conflict"
        return result

    @property
    def line_height(self) -> float:
        return self.size * 1.25

    def width(self, text: str) -> float:
        return QFontMetricsF(self.font).horizontalAdvance(text)

    def wrapped(self, text: str, width: float) -> list[str]:
        text = " ".join(text.split())
        if self.width(text) <= width:
            return [text]
        layout = QTextLayout(text, self.font)
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        code_units = text.encode("utf-16-le", errors="replace")  # which is what Qt counts in
        lines = []
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            piece = code_units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())]
            lines.append(piece.decode("utf-16-le", errors="replace").strip())
        layout.endLayout()
        return lines

    def shortened(self, text: str, width: float) -> str:
        first, *others = self.wrapped(text, width - self.width("…"))
        return f"{first}…" if others else first

    def write(self, painter: QPainter, left: float, top: float, *lines: str) -> None:
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))
        for number, line in enumerate(lines):
            painter.drawText(QPointF(left, top + number * self.line_height + self.size), line)

    def write_up_to(self, painter: QPainter, right: float, top: float, text: str) -> None:
        self.write(painter, right - self.width(text), top, text)


_TITLE = Style(18, bold=True)
_SITE = Style(12)
_WHAT_IF = Style(12, bold=True, colour=LIGHT.risk)
SMALL = Style(10, colour=LIGHT.faint)


def paper_size(paper: Paper, *, landscape: bool) -> QSizeF:
    size = QSizeF(QPageSize(PAPER_SIZES[paper]).sizePixels(RESOLUTION))
    return size.transposed() if landscape else size


@dataclass
class Page:
    pack: Pack
    title: str
    size: QSizeF
    strokes: list[Stroke] = field(default_factory=list)

    @property
    def is_landscape(self) -> bool:
        return self.size.width() > self.size.height()

    @property
    def _frame(self) -> QRectF:
        return QRectF(QPointF(), self.size).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)

    @property
    def _credit(self) -> list[str]:
        credit = self.pack.report.scenario.yard.credit
        return SMALL.wrapped(credit, self._frame.width()) if credit else []

    @property
    def body(self) -> QRectF:
        return self._frame.adjusted(0, _HEAD, 0, -_FOOT_LINE * (1.5 + len(self._credit)))

    def _paint_head(self, painter: QPainter) -> None:
        pack = self.pack
        frame = self._frame
        alarm = Style(13, bold=True, colour=LIGHT.conflict if pack.report.faults else LIGHT.concession)
        room = frame.width() - alarm.width(pack.alarm) - 12
        _TITLE.write(painter, frame.left(), frame.top(), _TITLE.shortened(self.title, room))
        alarm.write_up_to(painter, frame.right(), frame.top() + 5, pack.alarm)
        room = frame.width() - _SITE.width(pack.dates) - 12
        site = _WHAT_IF if pack.project.case else _SITE
        site.write(painter, frame.left(), frame.top() + 24, site.shortened(pack.site, room))
        _SITE.write_up_to(painter, frame.right(), frame.top() + 24, pack.dates)
        painter.setPen(pen(LIGHT.text, 1))
        painter.drawLine(QLineF(frame.left(), frame.top() + 43, frame.right(), frame.top() + 43))

    def _paint_foot(self, painter: QPainter, number: int, count: int) -> None:
        frame = self._frame
        top = frame.bottom() - _FOOT_LINE * (1 + len(self._credit))
        ending = f"{self.pack.day_key}   Page {number} of {count}".strip()
        imprint = SMALL.shortened(self.pack.imprint, frame.width() - SMALL.width(ending) - 12)
        SMALL.write(painter, frame.left(), top, imprint, *self._credit)
        SMALL.write_up_to(painter, frame.right(), top, ending)

    def paint(self, painter: QPainter, number: int, count: int) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_head(painter)
        for stroke in self.strokes:
            painter.save()
            stroke(painter)
            painter.restore()
        self._paint_foot(painter, number, count)

    def paint_within(self, painter: QPainter, area: QRectF, number: int, count: int) -> None:
        """As large as fits, on white."""
        scale = min(area.width() / self.size.width(), area.height() / self.size.height())
        painter.save()
        painter.translate(area.center())
        painter.scale(scale, scale)
        painter.translate(-self.size.width() / 2, -self.size.height() / 2)
        painter.fillRect(QRectF(QPointF(), self.size), QColor(LIGHT.paper))
        self.paint(painter, number, count)
        painter.restore()
