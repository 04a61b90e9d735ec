"""The parts of the picture that a train may cover at some moment. Words are kept off them."""

from itertools import compress

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainterPath, QPainterPathStroker

from tusp_core.geometry.lines import YardLines
from tusp_core.model import End, TrackEnd
from tusp_gui.views.yard.viewport import Viewport

_MAIN_LINE_METRES = 1000.0  # as far as a train may reach past the end of a gateway


class Obstacles:
    """With Qt's own shapes, so that the first picture does not wait for shapely to load."""

    def __init__(self) -> None:
        self._bounds: list[QRectF] = []
        self._shapes: list[QPainterPath | None] = []  # None for a plain box

    def add(self, shape: QPainterPath) -> None:
        self._bounds.append(shape.boundingRect())
        self._shapes.append(shape)

    def add_box(self, box: QRectF) -> None:
        self._bounds.append(box)
        self._shapes.append(None)

    def within(self, reach: QRectF) -> "Obstacles":
        nearby = Obstacles()
        is_near = list(map(reach.intersects, self._bounds))
        nearby._bounds = list(compress(self._bounds, is_near))
        nearby._shapes = list(compress(self._shapes, is_near))
        return nearby

    def touch(self, box: QRectF) -> bool:
        near = compress(self._shapes, map(box.intersects, self._bounds))
        return any(shape is None or shape.intersects(box) for shape in near)


def corridors(lines: YardLines, viewport: Viewport) -> Obstacles:
    stroker = QPainterPathStroker()
    stroker.setWidth(viewport.corridor)
    stroker.setCapStyle(Qt.PenCapStyle.RoundCap)
    stroker.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    rails = [*lines.joints, *(line.points for line in lines.tracks.values())]
    for track in lines.tracks:
        for end in End:
            if lines.main_line_beyond(TrackEnd(track, end)) is not None:
                rails.append(lines.along(track, end).cut(-_MAIN_LINE_METRES, 0))
    obstacles = Obstacles()
    for points in rails:
        obstacles.add(stroker.createStroke(viewport.path(points)))
    return obstacles
