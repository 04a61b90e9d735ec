"""Draws the trains of one moment, and what is being done to them."""

import math
from collections.abc import Collection
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPolygonF

from tusp_core.geometry.animation import Body, Frame, TrainShape
from tusp_core.model import Activity, Combine, Move, ParkPin, Service
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, font, glyph, pen, tint
from tusp_gui.workspace.snapshot import Snapshot

_COUPLING_GAP = 1.3  # pixels left free at each end of a unit


def _ends(body: Body, viewport: Viewport) -> QLineF:
    return QLineF(QPointF(*viewport.pixel(body.points[0])), QPointF(*viewport.pixel(body.points[-1])))


def _point_along(line: QPainterPath, distance: float) -> QPointF:
    if line.isEmpty():
        return line.currentPosition()
    return line.pointAtPercent(line.percentAtLength(distance))


def middle_of(body: Body, viewport: Viewport) -> QPointF:
    if len(body.points) == 2:
        return _ends(body, viewport).center()
    line = viewport.path(body.points)
    return _point_along(line, line.length() / 2)


def _bent_outline(body: Body, viewport: Viewport, radius: float) -> QPolygonF:
    import shapely
    from shapely.ops import substring

    line = shapely.LineString([viewport.pixel(point) for point in body.points])
    trim = min(radius + _COUPLING_GAP, line.length * 0.45)
    core = substring(line, trim, line.length - trim).buffer(viewport.body_width / 2 - radius, cap_style="flat")
    rounded = core.buffer(radius, quad_segs=4)
    return QPolygonF([QPointF(x, y) for x, y in shapely.get_coordinates(rounded).tolist()])


def outline_of(body: Body, viewport: Viewport) -> QPainterPath:
    """A rounded body that bends with its line."""
    path = QPainterPath()
    half = viewport.body_width / 2
    ends = _ends(body, viewport)
    radius = half * 0.6
    if all(y == body.points[0][1] for _, y in body.points):
        left, right = sorted((ends.x1(), ends.x2()))
        width = max(1.0, right - left - 2 * _COUPLING_GAP)
        path.addRoundedRect(QRectF(left + _COUPLING_GAP, ends.y1() - half, width, 2 * half), radius, radius)
    else:
        path.addPolygon(_bent_outline(body, viewport, radius))
    return path


class TrainPainter:
    def __init__(self, painter: QPainter, snapshot: Snapshot, viewport: Viewport, theme: Theme) -> None:
        self._painter = painter
        self._snapshot = snapshot
        self._viewport = viewport
        self._theme = theme
        self._font = font(min(viewport.text_size, viewport.body_width * 0.85))
        self._metrics = QFontMetricsF(self._font)

    def _route(self, train: TrainShape) -> None:
        self._painter.setPen(pen(tint(self._theme.accent, 0.8), self._viewport.rail_width * 2.8))
        for line in train.route_ahead or ():
            self._painter.drawPolyline(self._viewport.polyline(line))

    def _name(self, body: Body) -> None:
        if self._font.pixelSize() < 7:
            return
        ends = _ends(body, self._viewport)
        room = ends.length() - 3
        text = body.unit
        if self._metrics.horizontalAdvance(text) > room:
            text = self._metrics.elidedText(text, Qt.TextElideMode.ElideLeft, room)
            if len(text) <= 1:  # nothing but the ellipsis
                return
        painter = self._painter
        painter.save()
        painter.translate(middle_of(body, self._viewport))
        if ends.dy():
            painter.rotate(math.degrees(math.atan(ends.dy() / ends.dx())) if ends.dx() else -90)
        painter.setPen(QColor(TRAIN_TEXT))
        painter.drawText(QPointF(-self._metrics.horizontalAdvance(text) / 2, self._metrics.capHeight() / 2), text)
        painter.restore()

    def _head(self, train: TrainShape) -> None:
        """An arrow before the leading end; while the driver changes ends, a dot that walks along the train."""
        painter = self._painter
        size = self._viewport.body_width * 0.5
        line = self._viewport.path(point for body in train.bodies for point in body.points)
        painter.setPen(pen(self._theme.paper))
        painter.setBrush(QColor(self._theme.accent))
        if train.changing_ends is not None:
            driver = _point_along(line, line.length() * (1 - train.changing_ends))
            painter.drawEllipse(driver - QPointF(0, size), size * 0.75, size * 0.75)
            return
        tip = line.currentPosition()
        heading = tip - _point_along(line, max(0.0, line.length() - 2))
        painter.save()
        painter.translate(tip)
        painter.rotate(math.degrees(math.atan2(heading.y(), heading.x())))
        painter.drawPolygon(QPolygonF([QPointF(-1, -size * 1.2), QPointF(size * 1.4, 0), QPointF(-1, size * 1.2)]))
        painter.restore()

    def _train(self, train: TrainShape, selected: Collection[str], troubled: Collection[str]) -> None:
        painter = self._painter
        viewport = self._viewport
        theme = self._theme
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.text))
        for body in train.bodies[:-1]:
            painter.drawEllipse(_ends(body, viewport).p2(), viewport.body_width * 0.27, viewport.body_width * 0.27)
        for body in train.bodies:
            outline = outline_of(body, viewport)
            if body.unit in troubled or body.unit in selected:
                painter.strokePath(
                    outline, pen(theme.conflict if body.unit in troubled else theme.accent, viewport.body_width / 3)
                )
            colour = QColor(self._snapshot.colour_of(body.unit))
            painter.setPen(pen(colour.darker(170), 0.8))
            painter.setBrush(colour)
            painter.drawPath(outline)
            self._name(body)
        if train.track is None and train.bodies:
            self._head(train)

    def _progress(self, activity: Activity, share: float, bodies: dict[str, Body]) -> None:
        own = [bodies[unit] for unit in activity.units if unit in bodies]
        if isinstance(activity, Move) or not own:
            return
        painter = self._painter
        viewport = self._viewport
        if isinstance(activity, Service):
            line = QLineF(_ends(own[0], viewport).p1(), _ends(own[-1], viewport).p2())
            thickness = max(2.0, viewport.body_width * 0.17)
            line.translate(0, (viewport.body_width - thickness) / 2)
            painter.setPen(pen(tint(TRAIN_TEXT, 0.22), thickness))
            painter.drawLine(line.pointAt(0.04), line.pointAt(0.96))
            painter.setPen(pen(TRAIN_TEXT, thickness))
            painter.drawLine(line.pointAt(0.04), line.pointAt(0.04 + 0.92 * share))
            return
        for part, following in pairwise(activity.parts):
            if part and following and part[-1] in bodies and following[0] in bodies:
                joint = QLineF(_ends(bodies[part[-1]], viewport).p2(), _ends(bodies[following[0]], viewport).p1())
                self._coupling_badge(joint.center(), isinstance(activity, Combine), share)

    def _coupling_badge(self, centre: QPointF, combining: bool, share: float) -> None:
        """A plus or a slash, in a ring that fills as the work goes on."""
        painter = self._painter
        radius = self._viewport.body_width * 0.62
        painter.setPen(pen(self._theme.rule, radius / 3))
        painter.setBrush(QColor(self._theme.paper))
        painter.drawEllipse(centre, radius, radius)
        painter.setPen(pen(self._theme.accent, radius / 3))
        painter.drawArc(
            QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius), 1440, int(-5760 * share)
        )
        painter.setPen(pen(self._theme.text, radius / 4))
        arms = [QPointF(0.5, 0), QPointF(0, 0.5)] if combining else [QPointF(0.3, -0.55)]
        for arm in arms:
            painter.drawLine(centre - arm * radius, centre + arm * radius)

    def _pins(self, frame: Frame, time: float) -> None:
        size = self._viewport.body_width * 0.9
        pinned = {
            (pin.unit, pin.track)
            for pin in self._snapshot.pins
            if isinstance(pin, ParkPin) and pin.start <= time <= pin.end
        }
        for train in frame.trains:
            for body in train.bodies:
                if (body.unit, train.track) in pinned:
                    end = _ends(body, self._viewport)
                    rect = QRectF(max(end.x1(), end.x2()) - size * 0.85, end.y2() - size * 1.05, size, size)
                    glyph("pin", self._theme.text).render(self._painter, rect)

    def paint(self, frame: Frame, time: float, selected: Collection[str], troubled: Collection[str]) -> None:
        self._painter.setFont(self._font)
        for train in frame.trains:
            self._route(train)
        for train in frame.trains:
            self._train(train, selected, troubled)
        bodies = {body.unit: body for train in frame.trains for body in train.bodies}
        for activity, share in frame.running:
            self._progress(activity, share, bodies)
        self._pins(frame, time)
