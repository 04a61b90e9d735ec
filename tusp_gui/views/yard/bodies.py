"""The units of one moment as shapes on the screen."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from tusp_core.geometry.animation import Body, TrainShape
from tusp_gui.views.yard.viewport import Viewport

_COUPLING_GAP = 1.0  # pixels left free at each end of a unit


def point_along(line: QPainterPath, distance: float) -> QPointF:
    if line.isEmpty():
        return line.currentPosition()
    return line.pointAtPercent(line.percentAtLength(distance))


@dataclass
class DrawnBody:
    body: Body
    train: TrainShape
    viewport: Viewport

    @property
    def unit(self) -> str:
        return self.body.unit

    @cached_property
    def is_level(self) -> bool:
        return all(y == self.body.points[0][1] for _, y in self.body.points)

    @cached_property
    def ends(self) -> QLineF:
        return QLineF(self.viewport.at(self.body.points[0]), self.viewport.at(self.body.points[-1]))

    @cached_property
    def middle(self) -> QPointF:
        if self.is_level:
            return self.ends.center()
        line = self.viewport.path(self.body.points)
        return point_along(line, line.length() / 2)

    @cached_property
    def spine(self) -> QLineF:
        """Its longest straight stretch, from left to right."""
        spine = self.ends
        if not self.is_level:
            stretches: list[QLineF] = []
            for start, end in pairwise(map(self.viewport.at, self.body.points)):
                piece = QLineF(start, end)
                if stretches and (piece.isNull() or abs(piece.angle() - stretches[-1].angle()) < 1):
                    stretches[-1].setP2(end)
                else:
                    stretches.append(piece)
            spine = max(stretches, key=QLineF.length)
        return spine if spine.dx() >= 0 else QLineF(spine.p2(), spine.p1())

    def _bent_outline(self, radius: float) -> QPolygonF:
        import shapely
        from shapely.ops import substring

        line = shapely.LineString([self.viewport.pixel(point) for point in self.body.points])
        trim = min(radius + _COUPLING_GAP, line.length * 0.45)
        core = substring(line, trim, line.length - trim).buffer(self.viewport.body_width / 2 - radius, cap_style="flat")
        rounded = core.buffer(radius, quad_segs=4)
        return QPolygonF([QPointF(x, y) for x, y in shapely.get_coordinates(rounded).tolist()])

    @cached_property
    def outline(self) -> QPainterPath:
        """Rounded, and bent with its line."""
        path = QPainterPath()
        half = self.viewport.body_width / 2
        radius = half * 0.55
        if self.is_level:
            width = max(1.0, self.spine.dx() - 2 * _COUPLING_GAP)
            rect = QRectF(self.spine.x1() + _COUPLING_GAP, self.spine.y1() - half, width, 2 * half)
            path.addRoundedRect(rect, radius, radius)
        else:
            path.addPolygon(self._bent_outline(radius))
        return path

    @cached_property
    def bounds(self) -> QRectF:
        return self.outline.boundingRect()


def drawn_bodies(trains: list[TrainShape], viewport: Viewport) -> list[DrawnBody]:
    return [DrawnBody(body, train, viewport) for train in trains for body in train.bodies]
