"""The small marks of the yard. The picture and its legend draw them with the same functions."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from tusp_core.model import PartKind
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, glyph, pen, tint


def square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def paint_junction(painter: QPainter, kind: PartKind, size: float, theme: Theme) -> None:
    """At the painter's origin, facing right."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.rail))
    if kind is PartKind.SWITCH:
        painter.drawEllipse(QPointF(), size * 0.55, size * 0.55)
    elif kind in (PartKind.ENGLISH_SWITCH, PartKind.HALF_ENGLISH_SWITCH):
        painter.setPen(pen(theme.rail, max(1.0, size / 2.8)))
        painter.setBrush(QColor(theme.paper))
        painter.drawEllipse(QPointF(), size * 0.75, size * 0.75)
    elif kind is PartKind.BUFFER_STOP:
        painter.drawRect(QRectF(0, -size * 1.1, size * 0.6, size * 2.2))
    elif kind is PartKind.MAIN_LINE:
        painter.drawPolygon(QPolygonF([QPointF(0, -size * 1.2), QPointF(size * 2.2, 0), QPointF(0, size * 1.2)]))


@cache
def _edge_of(colour: str) -> QPen:
    return pen(QColor(colour).darker(170), 0.8)


def paint_body(painter: QPainter, outline: QPainterPath, colour: str, rim: str | None, rim_width: float) -> None:
    painter.setPen(pen(rim, rim_width) if rim else _edge_of(colour))
    painter.setBrush(QColor(colour))
    painter.drawPath(outline)


def paint_ghost(painter: QPainter, outline: QPainterPath, colour: str, rim_width: float, theme: Theme) -> None:
    painter.fillPath(outline, tint(theme.paper, 0.8))
    painter.setPen(pen(theme.conflict, rim_width * 0.7, Qt.PenStyle.DashLine))
    painter.setBrush(tint(colour, 0.22))
    painter.drawPath(outline)


def paint_overhang(painter: QPainter, line: QPolygonF, width: float, theme: Theme) -> None:
    stripes = pen(tint(theme.conflict, 0.45), width)
    stripes.setDashPattern([0.16, 0.16])
    painter.setPen(stripes)
    painter.drawPolyline(line)


def paint_stop(painter: QPainter, centre: QPointF, radius: float, theme: Theme) -> None:
    """A no-entry sign."""
    painter.setPen(pen(theme.paper, max(1.0, radius / 8)))
    painter.setBrush(QColor(theme.conflict))
    painter.drawEllipse(centre, radius, radius)
    painter.setPen(pen(theme.paper, radius * 0.38))
    painter.drawLine(centre - QPointF(radius * 0.65, 0), centre + QPointF(radius * 0.65, 0))


def paint_driver(painter: QPainter, centre: QPointF, radius: float, theme: Theme) -> None:
    painter.setPen(pen(theme.paper))
    painter.setBrush(QColor(theme.accent))
    painter.drawEllipse(centre, radius, radius)
    glyph("walker", theme.paper).render(painter, square(centre, radius * 0.85))


def paint_footpath(painter: QPainter, line: QPolygonF, width: float, theme: Theme) -> None:
    dots = pen(theme.accent, width)
    dots.setCapStyle(Qt.PenCapStyle.RoundCap)
    dots.setDashPattern([0.01, 1.8])
    painter.setPen(dots)
    painter.drawPolyline(line)


def paint_cross(painter: QPainter, centre: QPointF, radius: float, theme: Theme) -> None:
    painter.setPen(pen(theme.text, max(1.4, radius / 2.5)))
    for arm in (QPointF(radius, radius), QPointF(radius, -radius)):
        painter.drawLine(centre - arm, centre + arm)


def paint_coupling(
    painter: QPainter, centre: QPointF, radius: float, theme: Theme, *, combining: bool, share: float
) -> None:
    """A plus or a slash, in a ring that fills as the work goes on."""
    painter.setPen(pen(theme.rule, radius / 3))
    painter.setBrush(QColor(theme.paper))
    painter.drawEllipse(centre, radius, radius)
    painter.setPen(pen(theme.accent, radius / 3))
    painter.drawArc(square(centre, radius), 90 * 16, int(-360 * 16 * share))
    painter.setPen(pen(theme.text, radius / 4))
    for arm in [QPointF(0.5, 0), QPointF(0, 0.5)] if combining else [QPointF(0.3, -0.55)]:
        painter.drawLine(centre - arm * radius, centre + arm * radius)


def paint_progress(painter: QPainter, start: QPointF, end: QPointF, thickness: float, share: float) -> None:
    painter.setPen(pen(tint(TRAIN_TEXT, 0.22), thickness))
    painter.drawLine(start, end)
    painter.setPen(pen(TRAIN_TEXT, thickness))
    painter.drawLine(start, start + (end - start) * share)


def paint_tasks(painter: QPainter, centre: QPointF, height: float, count: int) -> None:
    """A dot for each, one above the other."""
    count = min(count, 3)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(TRAIN_TEXT))
    for place in range(count):
        offset = QPointF(0, (place - (count - 1) / 2) * height * 0.28)
        painter.drawEllipse(centre + offset, height * 0.12, height * 0.12)
