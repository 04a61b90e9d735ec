"""A map extract's rails, on which the planner outlines the site and marks its gateways."""

import math
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPolygonF, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from tusp_core.formats.osm.ends import SiteEnd
from tusp_core.formats.osm.rails import Rails
from tusp_core.formats.osm.survey import MappedYard
from tusp_core.model import Point
from tusp_gui.views.yard.viewport import bounds_of
from tusp_gui.widgets.theme import current_theme, font, pen, tint

_REACH = 10  # pixels
_SCALES = (0.0005, 30.0)  # pixels to a metre


class MapView(QWidget):
    """While `is_outlining`, a drag draws a box and clicks draw a polygon. Otherwise a drag moves the map."""

    outlined = Signal(object)  # its corners
    end_clicked = Signal(object)

    def __init__(self, rails: Rails) -> None:
        super().__init__()
        self._lines = {
            running: [QLineF(*start, *end) for start, end in rails.segments(running=running)]
            for running in (True, False)
        }
        self._all_points = list(rails.graph)
        self._fitted = self._all_points
        self._chosen: QTransform | None = None
        self._pressed_at: QPointF | None = None
        self._pointer = QPointF()
        self._is_dragging = False
        self._corners: list[Point] = []
        self.is_outlining = False
        self.outline: Sequence[Point] = ()
        self.mapped: MappedYard | None = None
        self.ends: Sequence[SiteEnd] = ()
        self.gateways: Sequence[SiteEnd] = ()
        self.marks: Sequence[Point] = ()
        self.setAccessibleName("Map")
        self.setMinimumSize(360, 200)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def _transform(self) -> QTransform:
        if self._chosen:
            return self._chosen
        left, bottom, right, top = bounds_of(self._fitted)
        scale = 0.88 * min(self.width() / max(right - left, 150), self.height() / max(top - bottom, 150))
        x = self.width() / 2 - scale * (left + right) / 2
        y = self.height() / 2 + scale * (bottom + top) / 2
        return QTransform(scale, 0, 0, -scale, x, y)

    def pixel(self, point: Point) -> QPointF:
        return self._transform.map(QPointF(*point))

    def _point(self, pixel: QPointF) -> Point:
        point = self._transform.inverted()[0].map(pixel)
        return point.x(), point.y()

    def _polygon(self, points: Iterable[Point]) -> QPolygonF:
        return self._transform.map(QPolygonF([QPointF(*point) for point in points]))

    def show_area(self, points: Sequence[Point] = ()) -> None:
        """By default the whole extract."""
        self._fitted = list(points) or self._all_points
        self._chosen = None
        self.update()

    def begin_outline(self, is_on: bool) -> None:
        self.is_outlining = is_on
        self._corners = []
        self.setCursor(Qt.CursorShape.CrossCursor if is_on else Qt.CursorShape.ArrowCursor)
        self.update()

    def _move(self, by: QPointF) -> None:
        self._chosen = self._transform * QTransform.fromTranslate(by.x(), by.y())
        self.update()

    def _zoom(self, factor: float, around: QPointF) -> None:
        scale = self._transform.m11()
        factor = min(max(scale * factor, _SCALES[0]), _SCALES[1]) / scale
        self._chosen = self._transform * QTransform.fromScale(factor, factor)
        self._move(around * (1 - factor))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.0015 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key
        steps = {key.Key_Left: (60, 0), key.Key_Right: (-60, 0), key.Key_Up: (0, 60), key.Key_Down: (0, -60)}
        zooms = {key.Key_Plus: 1.4, key.Key_Equal: 1.4, key.Key_Minus: 1 / 1.4}
        pressed = key(event.key())
        if pressed in steps:
            self._move(QPointF(*steps[pressed]))
        elif pressed in zooms:
            self._zoom(zooms[pressed], QRectF(self.rect()).center())
        elif self._corners and pressed in (key.Key_Return, key.Key_Enter):
            self._close_outline()
        elif self._corners and pressed is key.Key_Escape:
            self.begin_outline(True)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at = self._pointer = event.position()

    @property
    def _draws_box(self) -> bool:
        return self._is_dragging and self.is_outlining and not self._corners

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None:
            distance = (event.position() - self._pressed_at).manhattanLength()
            self._is_dragging |= distance >= QApplication.startDragDistance()
        if self._is_dragging and not self._draws_box:
            self._move(event.position() - self._pointer)
        self._pointer = event.position()
        if self.is_outlining:
            self.update()

    def _box(self, start: QPointF) -> list[Point]:
        left, top = self._point(start)
        right, bottom = self._point(self._pointer)
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start = self._pressed_at
        if start is None or event.button() != Qt.MouseButton.LeftButton:
            return
        if self._draws_box:
            self._corners = self._box(start)
            self._close_outline()
        elif not self._is_dragging:
            self._click(start)
        self._pressed_at = None
        self._is_dragging = False
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._corners:
            self._close_outline()
        else:
            self.mousePressEvent(event)

    def _close_outline(self) -> None:
        if len(self._corners) >= 3:
            corners = self._corners
            self._corners = []
            self.outlined.emit(corners)

    def _click(self, position: QPointF) -> None:
        point = self._point(position)
        reach = _REACH / self._transform.m11()
        if not self.is_outlining:
            end = min(self.ends, key=lambda end: math.dist(end.mark, point), default=None)
            if end and math.dist(end.mark, point) <= reach:
                self.end_clicked.emit(end)
        elif len(self._corners) >= 3 and math.dist(self._corners[0], point) <= reach:
            self._close_outline()
        else:
            self._corners.append(point)

    def _paint_rails(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.save()
        painter.setTransform(self._transform, True)
        for running, width, opacity in ((True, 2.0, 0.35), (False, 1.0, 0.7)):
            rail = pen(tint(theme.rail, opacity), width)
            rail.setCosmetic(True)
            painter.setPen(rail)
            painter.drawLines(self._lines[running])
        painter.restore()

    def _paint_yard(self, painter: QPainter, mapped: MappedYard) -> None:
        theme = current_theme()
        yard = mapped.yard
        painter.setPen(pen(theme.accent, 1))
        for start, end in yard.joints.items():
            if start < end:
                painter.drawPolyline(self._polygon(mapped.on_map.joint_line(start, end)))
        gateways = {gateway.track for gateway in yard.gateways}
        for name, track in yard.tracks.items():
            painter.setPen(pen(theme.valid if name in gateways else theme.accent, 1.4 if not track.parking else 2.2))
            painter.drawPolyline(self._polygon(mapped.on_map.shapes[track.id]))
        painter.setFont(font(11))
        taken: list[QRectF] = []
        for name, track in yard.tracks.items():
            shape = mapped.on_map.shapes[track.id]
            middle = (self.pixel(shape[(len(shape) - 1) // 2]) + self.pixel(shape[len(shape) // 2])) / 2
            box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(name) + 4, 13)
            box.moveCenter(middle)
            is_roomy = name in gateways or self._transform.m11() > 1.2
            if is_roomy and not any(map(box.intersects, taken)):
                taken.append(box)
                painter.fillRect(box, tint(theme.paper, 0.85))
                painter.setPen(QColor(theme.text))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)

    def _paint_marks(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.setPen(pen(theme.rail, 1))
        painter.setBrush(QColor(theme.paper))
        for end in self.ends:
            painter.drawEllipse(self.pixel(end.mark), 2.5, 2.5)
        painter.setPen(pen(theme.paper, 1.5))
        painter.setBrush(QColor(theme.valid))
        for end in self.gateways:
            painter.drawRect(QRectF(self.pixel(end.mark) - QPointF(6, 6), self.pixel(end.mark) + QPointF(6, 6)))
        painter.setPen(pen(theme.risk, 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for point in self.marks:
            painter.drawEllipse(self.pixel(point), 9, 9)

    def _paint_outline(self, painter: QPainter) -> None:
        corners = self.outline
        if self._draws_box and self._pressed_at is not None:
            corners = self._box(self._pressed_at)
        elif self._corners:
            corners = [*self._corners, self._point(self._pointer)]
        painter.setPen(pen(current_theme().accent, 1.2, Qt.PenStyle.DashLine))
        painter.setBrush(tint(current_theme().accent, 0.06))
        painter.drawPolygon(self._polygon(corners))

    def _paint_scale(self, painter: QPainter) -> None:
        scale = self._transform.m11()
        metres = 10 ** math.floor(math.log10(160 / scale))
        foot = self.height() - 10
        painter.setPen(pen(current_theme().faint, 1.5))
        painter.drawLine(QLineF(10, foot, 10 + metres * scale, foot))
        painter.setFont(font(11))
        painter.drawText(QPointF(10, foot - 5), f"{metres:,g} m")
        corner = self.rect().adjusted(0, 0, -6, -4)
        painter.drawText(
            corner, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, "© OpenStreetMap contributors"
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(current_theme().paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_outline(painter)
            self._paint_rails(painter)
            if self.mapped:
                self._paint_yard(painter, self.mapped)
            self._paint_marks(painter)
            self._paint_scale(painter)
