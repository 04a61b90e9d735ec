"""The activity graph of thesis 4.3, with the critical chain through the selection or else the tightest activity."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPolygonF, QWheelEvent

from tusp_core.analysis.activity_graph import ArcKind
from tusp_core.analysis.narration import in_brief, train_of
from tusp_core.model import Move
from tusp_core.model.words import clock
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.descriptions import describe_activity
from tusp_gui.widgets.theme import TRAIN_TEXT, current_theme, font, pen, tint
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot

_NODE = QRectF(0, 0, 112, 26)
_COLUMN = 64.0
_LANE = 33.0
_TOP = 30.0
_LONG_ARC = 12  # columns
_ARC_STYLES = {
    ArcKind.TRAIN: Qt.PenStyle.SolidLine,
    ArcKind.DRIVER: Qt.PenStyle.DashLine,
    ArcKind.PATH: Qt.PenStyle.DashDotLine,
    ArcKind.FACILITY: Qt.PenStyle.DotLine,
}


def _arrange(snapshot: Snapshot) -> list[QRectF]:
    """Columns follow the order of start. A train keeps its lane while it is busy, and gives it up for long stops."""
    graph = snapshot.graph.graph
    rects = []
    lanes: list[int] = []
    taken_until: dict[int, int] = {}  # by lane, the first column in which it is free again
    for index in range(len(snapshot.activities)):
        before = [other for other in graph.pred[index] if graph.edges[other, index]["kind"] is ArcKind.TRAIN]
        after = [other for other in graph.succ[index] if graph.edges[index, other]["kind"] is ArcKind.TRAIN]
        inherited = [lanes[other] for other in sorted(before, reverse=True)]
        free = [lane for lane in (*inherited, *taken_until) if taken_until[lane] <= index]
        lane = free[0] if free else len(taken_until)
        soon = [other for other in after if other < index + _LONG_ARC]
        taken_until[lane] = max(index + 2, min(soon, default=0))
        lanes.append(lane)
        rects.append(_NODE.translated(index * _COLUMN, lane * _LANE))
    return rects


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
        self._arranged: tuple[Snapshot, list[QRectF]] | None = None
        workspace.selector.changed.connect(self._bring_into_view)
        workspace.document.opened.connect(self.fit)
        workspace.display.fit_requested.connect(self.fit)

    @property
    def _rects(self) -> list[QRectF]:
        if not self._arranged or self._arranged[0] is not self.workspace.snapshot:
            self._arranged = self.workspace.snapshot, _arrange(self.workspace.snapshot)
        return self._arranged[1]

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
        if self._offset is not None:
            return self._offset
        focus = self._rects[self.focus_index] if self.focus_index is not None else _NODE
        return QPointF(min(12.0, self.width() / 2 - focus.center().x()), min(_TOP, self.height() - 20 - focus.bottom()))

    def scroll_to(self, offset: QPointF) -> None:
        right = len(self._rects) * _COLUMN + 70
        bottom = max((rect.bottom() for rect in self._rects), default=0) + 12
        x = max(offset.x(), self.width() - right)
        y = max(offset.y(), self.height() - bottom)
        self._offset = QPointF(min(12.0, x), min(_TOP, y))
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
        theme = current_theme()
        kind = self.workspace.snapshot.graph.graph.edges[earlier, later]["kind"]
        source = self._rects[earlier]
        target = self._rects[later]
        end = QPointF(target.left(), target.center().y())
        if target.left() > source.right():
            path = QPainterPath(QPointF(source.right(), source.center().y()))
            path.cubicTo(QPointF(source.right() + 24, source.center().y()), end - QPointF(24, 0), end)
        else:
            path = QPainterPath(
                QPointF(source.left() + 30, source.bottom() if end.y() > source.bottom() else source.top())
            )
            path.quadTo(QPointF(source.left() + 30, end.y()), end)
        opacity = 0.25 if later - earlier > _LONG_ARC else 0.8
        colour = QColor(theme.accent) if critical else tint(theme.faint, opacity)
        painter.strokePath(path, pen(colour, 2.4 if critical else 1.1, _ARC_STYLES[kind]))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(QPolygonF([end, end + QPointF(-6, -3.5), end + QPointF(-6, 3.5)]))

    def _paint_node(self, painter: QPainter, index: int, width: float) -> None:
        snapshot = self.workspace.snapshot
        theme = current_theme()
        rect = self._rects[index]
        activity = snapshot.activities[index]
        colour = QColor(snapshot.colour_of(activity.units[0]))
        painter.setPen(pen(theme.accent, width) if width else pen(colour.darker(160), 0.8))
        painter.setBrush(colour)
        radius = 3 if isinstance(activity, Move) else 11
        painter.drawRoundedRect(rect, radius, radius)
        lines = (f"{clock(activity.start, seconds=False, day=False)}  {train_of(activity)}", in_brief(activity))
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
        first = -offset.x() / _COLUMN - 2
        last = (self.width() - offset.x()) / _COLUMN
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(10))
        painter.translate(offset)
        for earlier, later in sorted(graph.graph.edges, key=lambda arc: arc in links):
            if first <= earlier <= last or first <= later <= last or (earlier, later) in links:
                self._paint_arc(painter, earlier, later, (earlier, later) in links)
        for index in graph.graph:
            if first <= index <= last:
                self._paint_node(painter, index, outlines.get(index, 0.0))
        painter.resetTransform()
        self._paint_key(painter)

    def _paint_key(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.fillRect(QRectF(0, 0, self.width(), 20), QColor(theme.window))
        x = 10.0
        for name, colour, style in (
            *((f"same {kind}", theme.faint, style) for kind, style in _ARC_STYLES.items()),
            ("critical chain", theme.accent, Qt.PenStyle.SolidLine),
        ):
            painter.setPen(pen(colour, 1.8, style))
            painter.drawLine(QPointF(x, 10), QPointF(x + 22, 10))
            painter.setPen(QColor(theme.text))
            painter.drawText(QPointF(x + 27, 14), name)
            x += 44 + QFontMetricsF(painter.font()).horizontalAdvance(name)

    def _index_at(self, position: QPointF) -> int | None:
        place = position - self.offset
        return next((index for index, rect in enumerate(self._rects) if rect.contains(place)), None)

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
