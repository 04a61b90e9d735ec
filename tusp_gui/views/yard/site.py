"""Draws what does not change through the day: rails, switches, buffer stops, gateways and facilities."""

import math
from dataclasses import dataclass
from itertools import takewhile

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.geometry.lines import YardLines
from tusp_core.model import End, Facility, Part, PartKind, Point
from tusp_core.model.topology import Port
from tusp_gui.views.yard.marks import paint_junction
from tusp_gui.views.yard.viewport import Viewport, bounds_of
from tusp_gui.widgets.theme import Theme, font, pen

_CLEARANCE = 0.36  # between a track and the building beside it
_BUILDING_WIDTH = 0.75


@dataclass(frozen=True)
class Building:
    name: str
    bounds: tuple[float, float, float, float]  # left, bottom, right, top


def drawn_track(lines: YardLines, track: str) -> tuple[Point, ...]:
    return lines.drawing.shapes[lines.yard.tracks[track].id]


def _shared_name(first: Facility, second: Facility) -> str:
    words = list(takewhile(second.name.split().__contains__, first.name.split()))
    return " ".join(words) if words else f"{first.name} / {second.name}"


def buildings(lines: YardLines) -> list[Building]:
    """A strip beside each track of a fixed facility; two neighbours with the same work share the strip between them."""
    waiting = [
        (facility, track) for facility in lines.yard.facilities if not facility.crew for track in facility.tracks
    ]
    result: list[Building] = []
    while waiting:
        facility, track = waiting.pop(0)
        left, bottom, right, top = bounds_of(drawn_track(lines, track))
        for other, other_track in waiting:
            other_left, other_bottom, other_right, other_top = bounds_of(drawn_track(lines, other_track))
            start = max(left, other_left)
            end = min(right, other_right)
            low = min(top, other_top) + _CLEARANCE
            high = max(bottom, other_bottom) - _CLEARANCE
            if other.tasks == facility.tasks and end - start > 1 and 0.5 <= high - low <= 1.3:
                waiting.remove((other, other_track))
                result.append(Building(_shared_name(facility, other), (start, low, end, high)))
                break
        else:
            bounds = (left, bottom - _CLEARANCE - _BUILDING_WIDTH, right, bottom - _CLEARANCE)
            names = [building.name for building in result if building.bounds == bounds]
            result = [building for building in result if building.bounds != bounds]
            result.append(Building(" / ".join([*names, facility.name]), bounds))
    return result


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
