"""Where the drawing lies on the screen or the page."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF

from tusp_core.model import Drawing, Point

_MARGIN = (0.7, 0.9)  # in track distances, for arrows and labels
_LARGEST_FITTED_SCALE = 70.0


@dataclass(frozen=True)
class Viewport:
    scale: float  # pixels between parallel tracks
    left: float  # where the drawing's origin is
    top: float

    @classmethod
    def fitting(cls, drawing: Drawing, area: QRectF, largest: float = _LARGEST_FITTED_SCALE) -> "Viewport":
        lines = (*drawing.shapes.values(), *(bend.points for bend in drawing.bends))
        points = np.array([point for line in lines for point in line])
        low, high = points.min(axis=0) - _MARGIN, points.max(axis=0) + _MARGIN
        scale = max(0.5, min(area.width() / (high[0] - low[0]), area.height() / (high[1] - low[1]), largest))
        middle = (low + high) / 2
        return cls(
            float(scale), float(area.center().x() - middle[0] * scale), float(area.center().y() + middle[1] * scale)
        )

    def pixel(self, point: Point) -> Point:
        return self.left + point[0] * self.scale, self.top - point[1] * self.scale

    def polyline(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF([QPointF(*self.pixel(point)) for point in points])

    def point(self, pixel: QPointF) -> Point:
        return (pixel.x() - self.left) / self.scale, (self.top - pixel.y()) / self.scale

    def moved(self, by: QPointF) -> "Viewport":
        return replace(self, left=self.left + by.x(), top=self.top + by.y())

    def zoomed(self, factor: float, around: QPointF) -> "Viewport":
        factor = min(max(self.scale * factor, 2.0), 200.0) / self.scale
        left, top = around.x() + (self.left - around.x()) * factor, around.y() + (self.top - around.y()) * factor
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
