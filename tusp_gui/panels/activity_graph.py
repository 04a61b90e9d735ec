"""The activity graph of thesis 4.3, with the critical chain through the selection or else the tightest activity."""

from collections.abc import Hashable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QWheelEvent

from tusp_core.analysis.activity_graph import ArcKind
from tusp_core.analysis.narration import in_brief, sentence, train_of
from tusp_core.model import Move
from tusp_core.model.words import clock
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.descriptions import describe_activity
from tusp_gui.views.gantt.legend import Entry, Legend
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, current_theme, font, pen, tint
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot

_NODE = QRectF(0, 0, 112, 26)
_COLUMN = 64.0
_LANE = 33.0
_ROOMY_LANE = 44.0
_MARGIN = 12.0
_CAPTION_HEIGHT = 34.0
_USUAL_HEIGHT = 330.0  # a higher pane gets larger boxes
_LARGEST_ZOOM = 1.6
_LONG_ARC = 12  # columns
_ARC_STYLES = {
    ArcKind.TRAIN: Qt.PenStyle.SolidLine,
    ArcKind.DRIVER: Qt.PenStyle.DashLine,
    ArcKind.PATH: Qt.PenStyle.DashDotLine,
    ArcKind.FACILITY: Qt.PenStyle.DotLine,
}


def _lanes(snapshot: Snapshot, wanted: int) -> list[int]:
    """A train keeps its lane while it is busy, and gives it up for long stops. The next takes the one longest free."""
    graph = snapshot.graph.graph
    lanes: list[int] = []
    taken_until = dict.fromkeys(range(wanted), 0)  # by lane, the first column in which it is free again
    for index in range(len(snapshot.activities)):
        before = [other for other in graph.pred[index] if graph.edges[other, index]["kind"] is ArcKind.TRAIN]
        after = [other for other in graph.succ[index] if graph.edges[index, other]["kind"] is ArcKind.TRAIN]
        inherited = [lanes[other] for other in sorted(before, reverse=True)]
        longest_free_first = sorted(taken_until, key=taken_until.__getitem__)
        free = [lane for lane in (*inherited, *longest_free_first) if taken_until[lane] <= index]
        lane = free[0] if free else len(taken_until)
        soon = [other for other in after if other < index + _LONG_ARC]
        taken_until[lane] = max(index + 2, min(soon, default=0))
        lanes.append(lane)
    return lanes


def _arrange(snapshot: Snapshot, room: QRectF) -> list[QRectF]:
    """Columns follow the order of start. The lanes fill the room's height, and a short plan its width too."""
    zoom = min(max(1.0, room.height() / _USUAL_HEIGHT), _LARGEST_ZOOM)
    node = QRectF(0, 0, _NODE.width() * zoom, _NODE.height() * zoom)
    lanes = _lanes(snapshot, max(1, int(room.height() / (_ROOMY_LANE * zoom))))
    lane_height = max(_LANE * zoom, (room.height() - node.height()) / max([1, *lanes]))
    column_width = max(_COLUMN * zoom, (room.width() - node.width()) / max(1, len(lanes) - 1))
    return [node.translated(index * column_width, lane * lane_height) for index, lane in enumerate(lanes)]


def _arc_pen(kind: ArcKind, theme: Theme, *, is_walk: bool = False, is_critical: bool = False) -> QPen:
    if is_critical:
        return pen(theme.accent, 2.4, _ARC_STYLES[kind])
    return pen(theme.valid, 1.8, _ARC_STYLES[kind]) if is_walk else pen(tint(theme.faint, 0.8), 1.1, _ARC_STYLES[kind])


def _paint_sample(kind: ArcKind, painter: QPainter, rect: QRectF, theme: Theme, **style: bool) -> None:
    painter.setPen(_arc_pen(kind, theme, **style))
    painter.drawLine(QLineF(rect.left(), rect.center().y(), rect.right(), rect.center().y()))


def _legend(snapshot: Snapshot, width: float) -> Legend:
    entries = [Entry(f"Same {kind}", partial(_paint_sample, kind)) for kind in _ARC_STYLES]
    if snapshot.scenario.rules.walking:
        entries.append(Entry("Driver walks", partial(_paint_sample, ArcKind.DRIVER, is_walk=True)))
    entries.append(Entry("Critical chain", partial(_paint_sample, ArcKind.TRAIN, is_critical=True)))
    return Legend(entries, width)


class _Pan(Drag):
    def __init__(self, view: "ActivityGraphView", origin: QPointF) -> None:
        self._view = view
        self._grip = origin - view.offset

    def move(self, position: QPointF) -> None:
        self._view.scroll_to(position - self._grip)


class ActivityGraphView(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Activity graph")
        self._offset: QPointF | None = None  # None keeps the chain's activity in the middle
        self._arranged: tuple[Snapshot, Hashable, list[QRectF]] | None = None
        workspace.selector.changed.connect(self._bring_into_view)
        workspace.document.opened.connect(self.fit)
        workspace.display.fit_requested.connect(self.fit)

    @property
    def room(self) -> QRectF:
        """Between the legend and the caption."""
        top = _legend(self.workspace.snapshot, self.width()).height
        return self.rect().toRectF().adjusted(_MARGIN, top + _MARGIN, -_MARGIN, -_CAPTION_HEIGHT - _MARGIN)

    @property
    def boxes(self) -> list[QRectF]:
        """For each activity, from the graph's own corner."""
        snapshot = self.workspace.snapshot
        size = self.width(), self.height()
        if not self._arranged or self._arranged[0] is not snapshot or self._arranged[1] != size:
            self._arranged = snapshot, size, _arrange(snapshot, self.room)
        return self._arranged[2]

    @property
    def focus_index(self) -> int | None:
        snapshot = self.workspace.snapshot
        selector = self.workspace.selector
        selection = selector.selection
        if selection.activity:
            return snapshot.activities.index(selection.activity)
        if selection.conflict and selection.conflict.activity is not None:
            return selection.conflict.activity
        return next((stop.left_by for stop in selector.stops if stop.left_by is not None), snapshot.graph.tightest())

    @property
    def offset(self) -> QPointF:
        """Where the graph's corner lies. The graph never leaves a part of the pane empty that it could fill."""
        room = self.room
        wanted = self._offset
        if wanted is None:
            focus = self.focus_index
            wanted = room.topLeft() if focus is None else room.center() - self.boxes[focus].center()
        right = max((box.right() for box in self.boxes), default=0)
        bottom = max((box.bottom() for box in self.boxes), default=0)
        x = min(max(wanted.x(), room.right() - right), room.left())
        y = min(max(wanted.y(), room.bottom() - bottom), room.top())
        return QPointF(x, y)

    def scroll_to(self, offset: QPointF) -> None:
        self._offset = offset
        self.content_changed()

    @Slot()
    def fit(self) -> None:
        self._offset = None
        self.content_changed()

    @Slot()
    def _bring_into_view(self) -> None:
        if not self.underMouse():
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.scroll_to(self.offset + QPointF(event.angleDelta().y() + event.angleDelta().x(), 0))

    def _paint_arc(self, painter: QPainter, earlier: int, later: int, critical: bool) -> None:
        arc = self.workspace.snapshot.graph.graph.edges[earlier, later]
        source = self.boxes[earlier]
        target = self.boxes[later]
        end = QPointF(target.left(), target.center().y())
        if target.left() > source.right():
            path = QPainterPath(QPointF(source.right(), source.center().y()))
            path.cubicTo(QPointF(source.right() + 24, source.center().y()), end - QPointF(24, 0), end)
        else:
            path = QPainterPath(
                QPointF(source.left() + 30, source.bottom() if end.y() > source.bottom() else source.top())
            )
            path.quadTo(QPointF(source.left() + 30, end.y()), end)
        is_walk = arc["kind"] is ArcKind.DRIVER and arc["lag"] > 0
        stroke = _arc_pen(arc["kind"], current_theme(), is_walk=is_walk, is_critical=critical)
        if later - earlier > _LONG_ARC and not critical:
            stroke.setColor(tint(stroke.color().name(), 0.25))
        painter.strokePath(path, stroke)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(stroke.color())
        painter.drawPolygon(QPolygonF([end, end + QPointF(-6, -3.5), end + QPointF(-6, 3.5)]))

    def _paint_node(self, painter: QPainter, index: int, width: float) -> None:
        snapshot = self.workspace.snapshot
        theme = current_theme()
        rect = self.boxes[index]
        activity = snapshot.activities[index]
        colour = QColor(snapshot.colour_of(activity.units[0]))
        painter.setPen(pen(theme.accent, width) if width else pen(colour.darker(160), 0.8))
        painter.setBrush(colour)
        radius = 3 if isinstance(activity, Move) else 11
        painter.drawRoundedRect(rect, radius, radius)
        lines = (f"{clock(activity.start, seconds=False, day=False)}  {train_of(activity)}", in_brief(activity))
        painter.setFont(font(10 * rect.height() / _NODE.height()))
        metrics = QFontMetricsF(painter.font())
        text = "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, rect.width() - 8) for line in lines)
        painter.setPen(QColor(TRAIN_TEXT))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)

    def paint_background(self, painter: QPainter) -> None:
        graph = self.workspace.snapshot.graph
        focus = self.focus_index
        offset = self.offset
        chain = [] if focus is None else graph.critical_chain(focus)
        links = set(pairwise(chain))
        outlines = dict.fromkeys(chain, 2.0)
        if focus is not None:
            outlines[focus] = 4.0
        view = self.rect().toRectF().translated(-offset)
        seen = {
            index for index, box in enumerate(self.boxes) if box.left() < view.right() and view.left() < box.right()
        }
        arcs = links | set(graph.graph.in_edges(seen)) | set(graph.graph.out_edges(seen))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(offset)
        for arc in sorted(arcs, key=lambda arc: (arc in links, arc)):
            self._paint_arc(painter, *arc, arc in links)
        for index in sorted(seen):
            self._paint_node(painter, index, outlines.get(index, 0.0))
        painter.resetTransform()
        _legend(self.workspace.snapshot, self.width()).paint(painter, QPointF(), current_theme())
        self._paint_caption(painter, focus)

    def _paint_caption(self, painter: QPainter, focus: int | None) -> None:
        theme = current_theme()
        snapshot = self.workspace.snapshot
        strip = QRectF(0, self.height() - _CAPTION_HEIGHT, self.width(), _CAPTION_HEIGHT)
        lines = ["Select a move or a service to see what it waits for." if snapshot.activities else "No plan yet.", ""]
        if focus is not None:
            explanation = snapshot.graph.explain(focus)
            lines = [f"{sentence(snapshot.activities[focus])}.", f"{explanation.waits_for} {explanation.slack}"]
        painter.fillRect(strip, QColor(theme.window))
        painter.setFont(font(11))
        painter.setPen(QColor(theme.text))
        metrics = QFontMetricsF(painter.font())
        text = "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, strip.width() - 12) for line in lines)
        painter.drawText(strip.adjusted(6, 0, -6, 0), Qt.AlignmentFlag.AlignVCenter, text)

    def _index_at(self, position: QPointF) -> int | None:
        place = position - self.offset
        return next((index for index, rect in enumerate(self.boxes) if rect.contains(place)), None)

    def click(self, position: QPointF, extend: bool) -> None:
        if (index := self._index_at(position)) is not None:
            self._offset = self.offset
            self.workspace.selector.pick_activity(self.workspace.snapshot.activities[index])

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        return _Pan(self, origin)

    def describe(self, position: QPointF) -> list[str]:
        snapshot = self.workspace.snapshot
        index = self._index_at(position)
        if index is None:
            return []
        explanation = snapshot.graph.explain(index)
        return [*describe_activity(snapshot.activities[index]), explanation.waits_for, explanation.slack]
