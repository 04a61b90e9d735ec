"""The parts of the picture that a train may cover at some moment. Words are kept off them."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainterPath, QPainterPathStroker

from tusp_core.geometry.lines import YardLines
from tusp_core.model import End, TrackEnd
from tusp_gui.views.yard.viewport import Viewport

_MAIN_LINE_METRES = 1000.0  # as far as a train may reach past the end of a gateway


class Obstacles:
    """With Qt's own shapes, so that the first picture does not wait for shapely to load."""

    def __init__(self) -> None:
        self._shapes: list[tuple[QRectF, QPainterPath | None]] = []

    def add(self, shape: QPainterPath) -> None:
        self._shapes.append((shape.boundingRect(), shape))

    def add_box(self, box: QRectF) -> None:
        self._shapes.append((box, None))

    def within(self, reach: QRectF) -> "Obstacles":
        nearby = Obstacles()
        nearby._shapes = [entry for entry in self._shapes if entry[0].intersects(reach)]
        return nearby

    def touch(self, box: QRectF) -> bool:
        return any(bounds.intersects(box) and (not shape or shape.intersects(box)) for bounds, shape in self._shapes)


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
