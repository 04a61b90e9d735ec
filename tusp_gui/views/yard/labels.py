"""Track names and metres. A label that finds no free place is shortened, then put on the line, and then left out."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPainterPathStroker

from tusp_core.geometry.lines import YardLines
from tusp_core.model import Part
from tusp_gui.views.yard.site import building_rect, buildings, drawn_track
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


def _widened(line: QPainterPath, width: float, cap: Qt.PenCapStyle) -> QPainterPath:
    stroker = QPainterPathStroker()
    stroker.setWidth(width)
    stroker.setCapStyle(cap)
    stroker.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return stroker.createStroke(line)


def _box_path(box: QRectF) -> QPainterPath:
    path = QPainterPath()
    path.addRect(box)
    return path


class _Placer:
    """Finds free places with Qt's own shapes, so that the first picture does not wait for shapely to load."""

    def __init__(self, lines: YardLines, viewport: Viewport) -> None:
        self._yard = lines.yard
        self._viewport = viewport
        self._bold = QFontMetricsF(font(viewport.text_size, bold=True))
        self._plain = QFontMetricsF(font(viewport.text_size))
        self._height = self._bold.capHeight()
        self._tracks = {name: viewport.path(drawn_track(lines, name)) for name in lines.yard.tracks}
        self._taken: list[tuple[QRectF, QPainterPath]] = []
        for track in self._tracks.values():
            self._take(_widened(track, viewport.body_width - 2, Qt.PenCapStyle.FlatCap))
        for joint in lines.joints:
            self._take(_widened(viewport.path(joint), 4, Qt.PenCapStyle.RoundCap))
        for building in buildings(lines):
            self._take(_box_path(building_rect(building, viewport)))

    def _take(self, shape: QPainterPath) -> None:
        self._taken.append((shape.boundingRect(), shape))

    def _boxes(self, track: QRectF, width: float) -> Iterator[QRectF]:
        """Along the top of the track, then along its underside."""
        clearance = self._viewport.body_width / 2 + 1
        spare = track.width() - width
        for top in (track.top() - clearance - self._height, track.bottom() + clearance):
            for share in (0.0, 0.15, 0.3, 0.5, 0.75, 1.0):
                shift = spare * share if spare > 0 else spare * (1 - share)
                yield QRectF(track.left() + shift, top, width, self._height)

    def _claim_box(self, track: QRectF, width: float) -> QRectF | None:
        boxes = list(self._boxes(track, width))
        reach = boxes[0].united(boxes[-1]).adjusted(-1, 0, 1, 0)
        nearby = [shape for bounds, shape in self._taken if bounds.intersects(reach)]
        for box in boxes:
            padded = box.adjusted(-1, 0, 1, 0)
            if not any(shape.intersects(padded) for shape in nearby):
                self._take(_box_path(padded))
                return box
        return None

    def place(self, track: Part) -> TrackLabel | None:
        viewport = self._viewport
        line = self._tracks[track.name]
        name = self._bold.elidedText(
            track.name, Qt.TextElideMode.ElideMiddle, max(line.length(), 7 * viewport.text_size)
        )
        name_width = self._bold.horizontalAdvance(name)
        metres_offset = name_width + _GAP * viewport.text_size
        full_width = metres_offset + self._plain.horizontalAdvance(_metres_text(track, track.length))
        holds_trains = track.parking or self._yard.tasks_on(track.name)
        wants_metres = holds_trains and full_width <= line.length() + viewport.scale
        if wants_metres and (box := self._claim_box(line.boundingRect(), full_width)):
            return TrackLabel(track, name, box, box.bottomLeft() + QPointF(metres_offset, 0))
        if box := self._claim_box(line.boundingRect(), name_width):
            return TrackLabel(track, name, box, None)
        if name_width < line.length() and viewport.scale > self._height + 2:
            box = QRectF(0, 0, name_width, self._height)
            box.moveCenter(line.pointAtPercent(0.5))
            return TrackLabel(track, name, box, None, on_line=True)
        return None


def place_labels(lines: YardLines, viewport: Viewport) -> list[TrackLabel]:
    placer = _Placer(lines, viewport)
    labels = [placer.place(track) for track in lines.yard.tracks.values()]
    return [label for label in labels if label]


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
