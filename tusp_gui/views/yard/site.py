"""Draws what does not change through the day: rails, switches, buffer stops, gateways and facilities."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.geometry.buildings import Building, buildings
from tusp_core.geometry.lines import YardLines
from tusp_core.model import End, Part, PartKind, Point
from tusp_core.model.topology import Port
from tusp_gui.views.yard.marks import paint_junction
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import Theme, font, pen


def drawn_track(lines: YardLines, track: str) -> tuple[Point, ...]:
    return lines.drawing.shapes[lines.yard.tracks[track].id]


def building_rect(building: Building, viewport: Viewport) -> QRectF:
    left, bottom, right, top = building.bounds
    return QRectF(QPointF(*viewport.pixel((left, top))), QPointF(*viewport.pixel((right, bottom))))


def _heading_out(lines: YardLines, part: Part) -> float:
    """The angle on screen, in degrees, in which a line runs up to its last part."""
    port = Port(part.id, End.A if part.a_side else End.B, 0)
    if port not in lines.yard.joints:
        return 0.0
    other = lines.yard.joints[port]
    shape: tuple[Point, ...] = lines.drawing.shapes[other.part]
    onward = shape if other.end is End.A else shape[::-1]
    here, *behind = (*lines.drawing.joint_line(port, other), *onward)
    x, y = next((point for point in behind if point != here), (here[0] - 1, here[1]))
    return math.degrees(math.atan2(y - here[1], here[0] - x))


def _paint_junction(painter: QPainter, lines: YardLines, part: Part, viewport: Viewport, theme: Theme) -> None:
    painter.save()
    painter.translate(viewport.at(lines.drawing.shapes[part.id][0]))
    if part.kind in (PartKind.BUFFER_STOP, PartKind.MAIN_LINE):
        painter.rotate(_heading_out(lines, part))
    paint_junction(painter, part.kind, max(2.5, 0.2 * min(viewport.scale, 1.3 * viewport.across)), theme)
    painter.restore()


def paint_site(painter: QPainter, lines: YardLines, viewport: Viewport, theme: Theme) -> None:
    for building in buildings(lines):
        rect = building_rect(building, viewport)
        # A long name is set a little smaller before it is cut short.
        needed = QFontMetricsF(font(viewport.text_size)).horizontalAdvance(building.name) + 12
        shrinkage = min(1, max(0.75, rect.width() / needed))
        painter.setFont(font(max(9, viewport.text_size * shrinkage)))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.facility))
        painter.drawRoundedRect(rect, 3, 3)
        metrics = QFontMetricsF(painter.font())
        if rect.height() >= metrics.capHeight() + 3:
            painter.setPen(QColor(theme.text))
            name = metrics.elidedText(building.name, Qt.TextElideMode.ElideRight, rect.width() - 4)
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)

    painter.setPen(pen(theme.rail, viewport.rail_width * 0.8))
    for joint in lines.joints:
        painter.drawPolyline(viewport.polyline(joint))
    for track in lines.yard.tracks.values():
        style = Qt.PenStyle.SolidLine if track.electrified else Qt.PenStyle.DotLine
        painter.setPen(pen(theme.rail, viewport.rail_width * 0.8, style))
        painter.drawPolyline(viewport.polyline(lines.drawing.shapes[track.id]))
        if track.parking:
            painter.setPen(pen(theme.rail, viewport.rail_width * 1.7, style))
            painter.drawPolyline(viewport.polyline(lines.berth_points(track.name)))
    for part in lines.yard.parts:
        _paint_junction(painter, lines, part, viewport, theme)
