"""The mark of a concession in every view: a diamond, filled while it is open and hollow once it is accepted."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from tusp_gui.widgets.theme import Theme, pen


def concession_colour(theme: Theme, *, accepted: bool) -> str:
    return theme.faint if accepted else theme.concession


def paint_diamond(painter: QPainter, centre: QPointF, radius: float, theme: Theme, *, accepted: bool) -> None:
    corners = (QPointF(0, -radius), QPointF(radius, 0), QPointF(0, radius), QPointF(-radius, 0))
    painter.setPen(pen(theme.faint, 1.2) if accepted else pen(theme.paper, 1))
    painter.setBrush(QColor(theme.paper if accepted else theme.concession))
    painter.drawPolygon(QPolygonF([centre + corner for corner in corners]))
