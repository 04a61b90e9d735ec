"""Track names and metres. A label that finds no free place is shortened, then put on the line, and then left out."""

from collections.abc import Iterator
from dataclasses import dataclass

import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.geometry.lines import YardLines
from tusp_core.model import Part
from tusp_gui.views.yard.site import building_rect, buildings
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import Theme, font

_GAP = 0.55  # of the type size; any less, and track 2 with 0/220 m reads as 20/220 m


@dataclass(frozen=True)
class TrackLabel:
    track: Part
    name: str
    box: QRectF
    metres_origin: QPointF | None
    on_line: bool = False  # for want of a free place; it shows while the track is empty

    @property
    def origin(self) -> QPointF:
        return self.box.bottomLeft()


def _metres_text(track: Part, used: float | None) -> str:
    return f"{track.length:.0f} m" if used is None else f"{used:.0f}/{track.length:.0f} m"


def _places(shape: shapely.LineString, width: float, height: float, clearance: float) -> Iterator[tuple[float, float]]:
    """The left end of the baseline: along the top of the track, then along its underside."""
    left, top, right, bottom = shape.bounds
    spare = right - left - width
    for baseline in (top - clearance, bottom + clearance + height):
        for share in (0.0, 0.15, 0.3, 0.5, 0.75, 1.0):
            yield left + spare * (share if spare > 0 else 1 - share), baseline


def place_labels(lines: YardLines, viewport: Viewport) -> list[TrackLabel]:
    bold, plain = QFontMetricsF(font(viewport.text_size, bold=True)), QFontMetricsF(font(viewport.text_size))
    height, clearance = bold.capHeight(), viewport.body_width / 2 + 1
    gap = _GAP * viewport.text_size
    shapes = {name: shapely.LineString(map(viewport.pixel, shape.coords)) for name, shape in lines.shapes.items()}  # type: ignore[arg-type]
    obstacles = [shape.buffer(viewport.body_width / 2 - 1, cap_style="flat") for shape in shapes.values()]
    obstacles += [shapely.LineString([viewport.pixel(point) for point in joint]).buffer(2) for joint in lines.joints]
    obstacles += [shapely.box(*building_rect(building, viewport).getCoords()) for building in buildings(lines)]  # type: ignore[misc]
    fixed = shapely.STRtree(obstacles)
    taken: list[shapely.Polygon] = []
    labels: list[TrackLabel] = []
    for name, track in lines.yard.tracks.items():
        text = bold.elidedText(name, Qt.TextElideMode.ElideMiddle, max(shapes[name].length, 7 * viewport.text_size))
        short = bold.horizontalAdvance(text)
        long = short + gap + plain.horizontalAdvance(_metres_text(track, track.length))
        holds_trains = track.parking or lines.yard.tasks_on(name)
        widths = (long, short) if holds_trains and long <= shapes[name].length + viewport.scale else (short,)
        places = ((width, *place) for width in widths for place in _places(shapes[name], width, height, clearance))
        for width, x, y in places:
            box = shapely.box(x - 1, y - height, x + width + 1, y)
            if not len(fixed.query(box, "intersects")) and not shapely.intersects(box, taken).any():
                taken.append(box)
                metres_origin = QPointF(x + short + gap, y) if width > short else None
                labels.append(TrackLabel(track, text, QRectF(x, y - height, width, height), metres_origin))
                break
        else:
            middle = shapes[name].centroid
            if short < shapes[name].length and viewport.scale > height + 2:
                on_line = QRectF(middle.x - short / 2, middle.y - height / 2, short, height)
                labels.append(TrackLabel(track, text, on_line, None, True))
    return labels


def paint_labels(
    painter: QPainter, labels: list[TrackLabel], used: dict[str, float] | None, viewport: Viewport, theme: Theme
) -> None:
    painter.setFont(font(viewport.text_size, bold=True))
    painter.setPen(QColor(theme.text))
    for label in labels:
        if label.on_line and used and used[label.track.name]:
            continue
        if label.on_line:
            place = QFontMetricsF(painter.font()).tightBoundingRect(label.name).translated(label.origin)
            painter.fillRect(place.adjusted(-2, 0, 3, 0), QColor(theme.paper))
        painter.drawText(label.origin, label.name)
    painter.setFont(font(viewport.text_size))
    for label in labels:
        if label.metres_origin:
            metres = None if used is None else used.get(label.track.name, 0.0)
            painter.setPen(QColor(theme.conflict if round(metres or 0, 3) > label.track.length else theme.faint))
            painter.drawText(label.metres_origin, _metres_text(label.track, metres))
