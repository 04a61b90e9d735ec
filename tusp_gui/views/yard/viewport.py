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
READABLE_SCALE = 19.5  # the least at which a name fits between two trains
_COMFORTABLE_SCALE = 26.0  # up to this, the tracks of a long yard are spread out if there is room
_MOST_STRETCH = 3.0


def bounds_of(points: Iterable[Point]) -> tuple[float, float, float, float]:
    """Left, bottom, right and top, in the drawing."""
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _bounds_of_drawing(drawing: Drawing) -> tuple[float, float, float, float]:
    lines = (*drawing.shapes.values(), *(bend.points for bend in drawing.bends))
    return bounds_of([point for line in lines for point in line])


def extent_of(drawing: Drawing) -> tuple[float, float]:
    """Width and height in track distances, with the margins."""
    left, bottom, right, top = _bounds_of_drawing(drawing)
    return right - left + 2 * _MARGIN_ACROSS, top - bottom + 2 * _MARGIN_DOWN


@dataclass(frozen=True)
class Viewport:
    scale: float  # pixels between parallel tracks
    left: float  # where the drawing's origin is
    top: float
    stretch: float = 1.0  # of distances across, against those down

    @classmethod
    def _centred(cls, drawing: Drawing, area: QRectF, across: float, scale: float) -> "Viewport":
        left, bottom, right, top = _bounds_of_drawing(drawing)
        x = area.center().x() - (left + right) / 2 * across
        return cls(scale, x, area.center().y() + (bottom + top) / 2 * scale, across / scale)

    @classmethod
    def fitting(cls, drawing: Drawing, area: QRectF, largest: float = _LARGEST_FITTED_SCALE) -> "Viewport":
        """The whole drawing, in its own shape."""
        width, height = extent_of(drawing)
        scale = max(0.5, min(area.width() / width, area.height() / height, largest))
        return cls._centred(drawing, area, scale, scale)

    @classmethod
    def filling(
        cls,
        drawing: Drawing,
        area: QRectF,
        largest: float = _LARGEST_FITTED_SCALE,
        least: float = 0.5,
        spread: float = 1.0,
    ) -> "Viewport":
        """Stretched to the area's width. If it is too tall at the least scale, its top is shown.

        Where there is height to spare, the tracks are spread by up to this factor, for larger trains and type.
        """
        width, height = extent_of(drawing)
        across = max(0.5, area.width() / width)
        scale = max(least, min(area.height() / height, max(across * spread, _COMFORTABLE_SCALE), largest))
        tall_enough = QRectF(area.left(), area.top(), area.width(), max(area.height(), height * scale))
        return cls._centred(drawing, tall_enough, min(across, _MOST_STRETCH * scale), scale)

    @property
    def across(self) -> float:
        return self.scale * self.stretch

    @property
    def origin(self) -> QPointF:
        return QPointF(self.left, self.top)

    def pixel(self, point: Point) -> Point:
        return self.left + point[0] * self.scale * self.stretch, self.top - point[1] * self.scale

    def at(self, point: Point) -> QPointF:
        return QPointF(*self.pixel(point))

    def polyline(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF([QPointF(*self.pixel(point)) for point in points])

    def path(self, points: Iterable[Point]) -> QPainterPath:
        path = QPainterPath()
        path.addPolygon(self.polyline(points))
        return path

    def point(self, pixel: QPointF) -> Point:
        return (pixel.x() - self.left) / self.across, (self.top - pixel.y()) / self.scale

    def moved(self, by: QPointF) -> "Viewport":
        return replace(self, left=self.left + by.x(), top=self.top + by.y())

    def zoomed(self, factor: float, around: QPointF) -> "Viewport":
        factor = min(max(self.scale * factor, 2.0), 200.0) / self.scale
        left = around.x() + (self.left - around.x()) * factor
        top = around.y() + (self.top - around.y()) * factor
        return Viewport(self.scale * factor, left, top, self.stretch)

    @property
    def body_width(self) -> float:
        return max(4.0, 0.49 * self.scale)

    @property
    def corridor(self) -> float:
        """The width that a train may cover, with its outline and all its marks."""
        return self.body_width * 1.08 + 1

    @property
    def rail_width(self) -> float:
        return max(1.0, self.scale / 14)

    @property
    def text_size(self) -> float:
        return max(9.0, min(0.47 * self.scale, 4 + 0.29 * self.scale))
