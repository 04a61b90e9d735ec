"""Where the drawing lies on the screen or the page."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from tusp_core.model import Drawing, Point

# In track distances, for arrows and labels.
_MARGIN_ACROSS = 0.7
_MARGIN_DOWN = 0.9
_LARGEST_FITTED_SCALE = 70.0


def bounds_of(points: Iterable[Point]) -> tuple[float, float, float, float]:
    """Left, bottom, right and top, in the drawing."""
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


@dataclass(frozen=True)
class Viewport:
    scale: float  # pixels between parallel tracks
    left: float  # where the drawing's origin is
    top: float

    @classmethod
    def fitting(cls, drawing: Drawing, area: QRectF, largest: float = _LARGEST_FITTED_SCALE) -> "Viewport":
        lines = (*drawing.shapes.values(), *(bend.points for bend in drawing.bends))
        left, bottom, right, top = bounds_of([point for line in lines for point in line])
        width = right - left + 2 * _MARGIN_ACROSS
        height = top - bottom + 2 * _MARGIN_DOWN
        scale = max(0.5, min(area.width() / width, area.height() / height, largest))
        middle_x = (left + right) / 2
        middle_y = (bottom + top) / 2
        return cls(scale, area.center().x() - middle_x * scale, area.center().y() + middle_y * scale)

    def pixel(self, point: Point) -> Point:
        return self.left + point[0] * self.scale, self.top - point[1] * self.scale

    def polyline(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF([QPointF(*self.pixel(point)) for point in points])

    def path(self, points: Iterable[Point]) -> QPainterPath:
        path = QPainterPath()
        path.addPolygon(self.polyline(points))
        return path

    def point(self, pixel: QPointF) -> Point:
        return (pixel.x() - self.left) / self.scale, (self.top - pixel.y()) / self.scale

    def moved(self, by: QPointF) -> "Viewport":
        return replace(self, left=self.left + by.x(), top=self.top + by.y())

    def zoomed(self, factor: float, around: QPointF) -> "Viewport":
        factor = min(max(self.scale * factor, 2.0), 200.0) / self.scale
        left = around.x() + (self.left - around.x()) * factor
        top = around.y() + (self.top - around.y()) * factor
        return Viewport(self.scale * factor, left, top)

    @property
    def body_width(self) -> float:
        return max(4.0, min(0.52 * self.scale, 6 + 0.32 * self.scale))

    @property
    def rail_width(self) -> float:
        return max(1.0, self.scale / 14)

    @property
    def text_size(self) -> float:
        return max(9.0, min(0.47 * self.scale, 4 + 0.29 * self.scale))
