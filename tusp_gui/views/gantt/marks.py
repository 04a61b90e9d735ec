"""The chart's marks. The chart and its legend both draw them from here, so that the two cannot differ."""

from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, glyph, pen, tint

SIGN = 11.0  # the width and height of a small sign
_SERVICE_SHADE = tint(TRAIN_TEXT, 0.26)


def sign_at(centre: QPointF) -> QRectF:
    return QRectF(centre.x() - SIGN / 2, centre.y() - SIGN / 2, SIGN, SIGN)


def bars(painter: QPainter, rects: list[QRectF], colour: str) -> None:
    painter.setPen(pen(QColor(colour).darker(150), 0.6))
    painter.setBrush(QColor(colour))
    painter.drawRects(rects)


def bar(painter: QPainter, rect: QRectF, colour: str) -> None:
    bars(painter, [rect], colour)


def veil(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    """Over a bar that is the same in the plan that is compared."""
    painter.fillRect(rect, tint(theme.paper, 0.62 if QColor(theme.paper).lightness() > 128 else 0.4))


def service(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.fillRect(rect, _SERVICE_SHADE)


def facility_row(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.fillRect(rect, tint(theme.facility, 0.6))


@cache
def _block_style(outline: str, colour: str, opacity: float) -> tuple[QPen, QBrush]:
    return pen(outline, 0.5), QBrush(tint(colour, opacity))


def _block(painter: QPainter, rect: QRectF, theme: Theme, opacity: float, selected: bool) -> None:
    outline, fill = _block_style(theme.paper, theme.accent if selected else theme.rail, opacity)
    painter.setPen(outline)
    painter.setBrush(fill)
    painter.drawRect(rect)


def driving(painter: QPainter, rect: QRectF, theme: Theme, *, selected: bool = False) -> None:
    _block(painter, rect, theme, 0.85, selected)


def other_work(painter: QPainter, rect: QRectF, theme: Theme, *, selected: bool = False) -> None:
    _block(painter, rect, theme, 0.5, selected)


def move_up(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.rail, 1))
    painter.setBrush(QColor(theme.paper))
    painter.drawRect(rect)


def walk(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    dots = pen(theme.valid, 2.4)
    dots.setDashPattern([1.0, 0.6])
    painter.setPen(dots)
    painter.drawLine(QLineF(rect.left(), rect.center().y(), rect.right(), rect.center().y()))


def rest(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.valid, 0.8))
    painter.setBrush(tint(theme.valid, 0.16))
    painter.drawRoundedRect(rect, 3, 3)


def out_of_hours(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.fillRect(rect, QBrush(tint(theme.faint, 0.4), Qt.BrushStyle.BDiagPattern))


def closure(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.fillRect(rect, QBrush(tint(theme.faint, 0.8), Qt.BrushStyle.DiagCrossPattern))


def quiet_hours(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.fillRect(rect, tint(theme.accent, 0.07))
    glyph("quiet", theme.faint).render(painter, QRectF(rect.left() + 1, rect.top(), SIGN, SIGN))


def sound_screen(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 1, Qt.PenStyle.DotLine))
    painter.setBrush(tint(theme.accent, 0.1))
    painter.drawRect(rect)


@cache
def _triangle_style(outline: str, fill: str, tip: float) -> tuple[QPen, QBrush, QPolygonF]:
    return pen(outline), QBrush(QColor(fill)), QPolygonF([QPointF(0, tip), QPointF(-3, -tip), QPointF(3, -tip)])


def _triangle(painter: QPainter, rect: QRectF, theme: Theme, colour: str, tip: float) -> None:
    outline, fill, corners = _triangle_style(theme.rail, colour, tip)
    painter.setPen(outline)
    painter.setBrush(fill)
    painter.drawPolygon(corners.translated(rect.center()))


def arrival(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    _triangle(painter, rect, theme, theme.rail, -4)


def departure(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    _triangle(painter, rect, theme, theme.paper, 4)


def original_time(painter: QPainter, line: QLineF, theme: Theme) -> None:
    """A ring at the time that the train had, and a line to the time that it has in the case."""
    painter.setPen(pen(theme.risk, 1.6))
    painter.setBrush(QColor(theme.paper))
    painter.drawLine(line)
    painter.drawEllipse(line.p1(), 3.2, 3.2)


def cancelled(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    centre = rect.center()
    painter.setPen(pen(theme.risk, 1.8))
    for corner in (QPointF(4, 4), QPointF(4, -4)):
        painter.drawLine(centre - corner, centre + corner)


def conflict(painter: QPainter, rect: QRectF, theme: Theme, *, selected: bool = False) -> None:
    painter.setPen(pen(theme.conflict, 2.5 if selected else 1.2))
    painter.setBrush(tint(theme.conflict, 0.4))
    painter.drawRoundedRect(rect, 3, 3)


def over_full(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.conflict, 1.2))
    painter.setBrush(tint(theme.conflict, 0.3))
    painter.drawRect(rect)


def overhang(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    """The part of a train that lies beyond the end of its track."""
    painter.setPen(pen(theme.conflict, 1.2))
    painter.setBrush(QBrush(QColor(theme.conflict), Qt.BrushStyle.FDiagPattern))
    painter.drawRect(rect)


def beyond_the_track(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.fillRect(rect, tint(theme.faint, 0.2))


def delay(painter: QPainter, rect: QRectF, colour: str, slant: Qt.BrushStyle) -> None:
    painter.fillRect(rect, tint(colour, 0.15))
    painter.setPen(pen(colour, 0.8))
    painter.setBrush(QBrush(tint(colour, 0.8), slant))
    painter.drawRect(rect)


def ring(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 2.2))
    painter.setBrush(tint(theme.accent, 0.15))
    painter.drawEllipse(rect)


def risk(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.risk, 1.2))
    painter.setBrush(tint(theme.risk, 0.45))
    painter.drawEllipse(rect)


def ghost(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.faint, 1, Qt.PenStyle.DashLine))
    painter.setBrush(tint(theme.faint, 0.16))
    painter.drawRect(rect)


def other_plan(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.text, 1.1, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(rect)


def stop_pin(painter: QPainter, rect: QRectF, colour: str, *, selected: bool = False) -> QRectF | None:
    """Gives the place of its sign, if there is room for one."""
    painter.setPen(pen(colour, 2.5 if selected else 1.3))
    corners = (rect.topLeft(), rect.bottomLeft(), rect.bottomRight(), rect.topRight())
    painter.drawPolyline(QPolygonF([corner - QPointF(0, 0.6) for corner in corners]))
    size = min(14.0, max(9.0, rect.height()))
    if rect.width() <= size:
        return None
    sign = QRectF(rect.left() + 1, rect.center().y() - size / 2, size, size)
    glyph("pin", colour).render(painter, sign)
    return sign


def _badge(painter: QPainter, rect: QRectF, theme: Theme, selected: bool) -> None:
    painter.setPen(pen(theme.accent, 2) if selected else pen(theme.text, 1.1))
    painter.setBrush(QColor(theme.paper))
    painter.drawEllipse(sign_at(rect.center()).adjusted(0.5, 0.5, -0.5, -0.5))


def time_pin(painter: QPainter, rect: QRectF, theme: Theme, *, selected: bool = False) -> None:
    """A clock face."""
    centre = rect.center()
    _badge(painter, rect, theme, selected)
    painter.setPen(pen(theme.text, 1.2))
    painter.drawPolyline(QPolygonF([centre + QPointF(0, -3.4), centre, centre + QPointF(2.8, 1)]))


def driver_pin(painter: QPainter, rect: QRectF, theme: Theme, *, selected: bool = False) -> None:
    _badge(painter, rect, theme, selected)
    glyph("pin", theme.text).render(painter, sign_at(rect.center()).adjusted(1, 1, -1, -1))


def past(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    """With the now line as its right edge."""
    painter.fillRect(rect, tint(theme.faint, 0.2))
    painter.setPen(pen(theme.text, 2))
    painter.drawLine(rect.topRight(), rect.bottomRight())
