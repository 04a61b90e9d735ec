"""The mark of a concession in every view: a diamond, filled while it is open and hollow once it is accepted or past."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from tusp_gui.widgets.theme import Theme, pen


def concession_colour(theme: Theme, *, settled: bool) -> str:
    return theme.faint if settled else theme.concession


def paint_diamond(painter: QPainter, centre: QPointF, radius: float, theme: Theme, *, settled: bool) -> None:
    corners = (QPointF(0, -radius), QPointF(radius, 0), QPointF(0, radius), QPointF(-radius, 0))
    painter.setPen(pen(theme.faint, 1.2) if settled else pen(theme.paper, 1))
    painter.setBrush(QColor(theme.paper if settled else theme.concession))
    painter.drawPolygon(QPolygonF([centre + corner for corner in corners]))
