"""The chart of track occupation. The wheel zooms in time, with Ctrl in height; a drag on empty space pans."""

from collections.abc import Hashable

from PySide6.QtCore import QPointF, Qt, Slot
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from tusp_core.analysis.concessions import sentence_of
from tusp_core.model import Move, Service
from tusp_core.model.words import clock, metres
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.descriptions import describe_activity, describe_stop
from tusp_gui.views.gantt.drags import CarryBar, Pan, ResizePin, Retime, Scrub, paint_time_mark
from tusp_gui.views.gantt.hits import Hit, hit_test
from tusp_gui.views.gantt.layout import AXIS_HEIGHT, SHORTEST_SPAN, GanttLayout, RowKind, whole_span
from tusp_gui.views.gantt.overlays import closed_periods, quiet_hours
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.widgets.theme import current_theme, font
from tusp_gui.workspace import Workspace


class GanttView(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Track occupation")
        self._span: tuple[float, float] | None = None  # None keeps the whole day in view
        self._row_zoom = 1.0
        self._chart: tuple[Hashable, GanttLayout] | None = None
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.setSingleStep(20)
        self.scroll_bar.setCursor(Qt.CursorShape.ArrowCursor)
        self.setMinimumSize(240, 120)
        self.scroll_bar.valueChanged.connect(self.content_changed)
        workspace.playhead.moved.connect(self._follow_playhead)
        workspace.document.changed.connect(self._adjust_scroll_bar)
        workspace.document.opened.connect(self.fit)
        workspace.display.fit_requested.connect(self.fit)
        workspace.display.row_zoom_requested.connect(self.zoom_rows)
        workspace.display.overlays_changed.connect(self.content_changed)

    @property
    def chart(self) -> GanttLayout:
        snapshot = self.workspace.snapshot
        area = self.rect().toRectF()
        state = (self._span or whole_span(snapshot), self._row_zoom, self.scroll_bar.value())
        key = (state, area.getRect())
        if not self._chart or self._chart[0] != key or self._chart[1].snapshot is not snapshot:
            self._chart = key, GanttLayout(snapshot, area, *state)
        return self._chart[1]

    @Slot()
    def _adjust_scroll_bar(self) -> None:
        bar = self.scroll_bar
        chart = self.chart
        bar.setRange(0, max(0, round(chart.height - chart.body.height())))
        bar.setPageStep(round(chart.body.height()))
        bar.setVisible(bar.maximum() > 0)
        width = bar.sizeHint().width()
        bar.setGeometry(self.width() - width, round(AXIS_HEIGHT), width, round(chart.body.height()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._adjust_scroll_bar()

    @Slot()
    def fit(self) -> None:
        self._span = None
        self._row_zoom = 1.0
        self._adjust_scroll_bar()
        self.content_changed()

    def show_span(self, start: float, end: float) -> None:
        first, last = whole_span(self.workspace.snapshot)
        length = max(SHORTEST_SPAN, end - start)
        start = min(max(start, first), last - length)
        self._span = None if length >= last - first else (start, start + length)
        self.content_changed()

    def zoom(self, factor: float, around: float | None = None) -> None:
        start, end = self.chart.span
        around = min(max(self.workspace.playhead.time, start), end) if around is None else around
        factor = min(factor, (end - start) / SHORTEST_SPAN)
        self.show_span(around - (around - start) / factor, around + (end - around) / factor)

    def zoom_rows(self, factor: float, around: float = AXIS_HEIGHT) -> None:
        share = (around - AXIS_HEIGHT + self.scroll_bar.value()) / self.chart.height
        self._row_zoom = min(max(self._row_zoom * factor, 1.0), 8.0)
        self._adjust_scroll_bar()
        self.scroll_bar.setValue(round(share * self.chart.height - around + AXIS_HEIGHT))
        self.content_changed()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        position = event.position()
        chart = self.chart
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_rows(1.0015 ** turn.y(), position.y())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier or position.x() < chart.body.left():
            self.scroll_bar.setValue(self.scroll_bar.value() - turn.y() // 3)
        elif abs(turn.x()) > abs(turn.y()):
            shift = chart.time(-turn.x() / 3) - chart.time(0)
            self.show_span(chart.span[0] + shift, chart.span[1] + shift)
        else:
            self.zoom(1.002 ** turn.y(), chart.time(position.x()))

    @Slot()
    def _follow_playhead(self) -> None:
        time = self.workspace.playhead.time
        (start, end) = self.chart.span
        if not start <= time <= end:
            lead = (end - start) * (0.1 if self.workspace.playback.is_playing else 0.5)
            self.show_span(time - lead, time - lead + end - start)
        self.update()

    def paint_background(self, painter: QPainter) -> None:
        workspace = self.workspace
        theme = current_theme()
        GanttPainter(painter, self.chart, theme, workspace.selector.selection).paint(workspace.display.overlays)
        if workspace.snapshot.has_plan:
            return
        if workspace.snapshot.scenario.timetable.units:
            hint = "No plan yet. Press Solve (F5)."
        else:
            hint = "No trains yet. Type them (F3) or import them (Ctrl+T)."
        painter.setFont(font(15))
        painter.setPen(QColor(theme.faint))
        painter.drawText(self.chart.body, Qt.AlignmentFlag.AlignCenter, hint)

    def paint_foreground(self, painter: QPainter) -> None:
        paint_time_mark(painter, self.chart, self.workspace.playhead.time, current_theme().accent)

    def _pick_bar(self, hit: Hit, position: QPointF, *, extend: bool = False, narrow: bool = False) -> None:
        """With `narrow`, picking a train that is picked already picks out the one unit."""
        assert hit.stand and hit.unit
        selector = self.workspace.selector
        time = min(max(self.chart.time(position.x()), hit.stand.start), hit.stand.end - 1)
        picked = tuple(stop.unit for stop in selector.stops if stop.start <= time <= stop.end)
        alone = picked == hit.stand.units if narrow else picked == (hit.unit,)
        selector.pick_units([hit.unit] if alone and not extend else hit.stand.units, time, extend=extend)

    def click(self, position: QPointF, extend: bool) -> None:
        selector = self.workspace.selector
        playhead = self.workspace.playhead
        hit = hit_test(self.chart, position)
        if hit.concession and not extend:
            selector.pick_concession(hit.concession)
        elif hit.activity and not extend and (not hit.stand or hit.unit in selector.selection.units):
            selector.pick_activity(hit.activity)
        elif hit.stand:
            self._pick_bar(hit, position, extend=extend, narrow=True)
        elif hit.conflict:
            selector.pick_conflict(hit.conflict)
        elif position.x() >= self.chart.body.left() and not extend:
            playhead.seek(self.chart.time(position.x()))
            if position.y() > AXIS_HEIGHT:
                selector.pick_units([], playhead.time)

    def pick_for_menu(self, position: QPointF) -> None:
        hit = hit_test(self.chart, position)
        selector = self.workspace.selector
        playhead = self.workspace.playhead
        if hit.concession or not hit.stand:
            self.click(position, extend=False)
            return
        playhead.seek(self.chart.time(position.x()))
        if self.workspace.snapshot.report.stop_at(hit.unit or "", playhead.time) not in selector.stops:
            self._pick_bar(hit, position)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.workspace.playhead.seek(self.chart.time(event.position().x()))

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        selector = self.workspace.selector
        hit = hit_test(self.chart, origin)
        sideways = abs(position.x() - origin.x()) > abs(position.y() - origin.y())
        if origin.y() < AXIS_HEIGHT:
            return Scrub(self)
        if hit.pin_end and sideways:
            return ResizePin(self, origin, *hit.pin_end, hit.stand.units if hit.stand else ())
        if isinstance(hit.activity, Move | Service) and (sideways or not hit.stand):
            selector.pick_activity(hit.activity)
            return Retime(self, origin, hit.activity)
        if hit.stand and not (sideways and self._span):
            self._pick_bar(hit, origin)
            whole = len(selector.stops) == len(hit.stand.units)
            bar = self.chart.bar(hit.stand) if whole else dict(self.chart.unit_bars(hit.stand))[hit.unit or ""]
            return CarryBar(self, selector.stops, bar)
        return Pan(self, origin)

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        hit = hit_test(self.chart, position)
        if hit.pin_end or (hit.activity and not hit.stand):
            return Qt.CursorShape.SizeHorCursor
        return Qt.CursorShape.OpenHandCursor if hit.stand else Qt.CursorShape.ArrowCursor

    def _describe_background(self, position: QPointF) -> list[str]:
        chart = self.chart
        if chart.body.contains(position):
            time = chart.time(position.x())
            return [
                f"Quiet hours, {clock(start)} – {clock(end)}"
                for start, end in quiet_hours(chart)
                if start <= time < end
            ]
        row = chart.row_at(position.y())
        if not row or position.x() >= chart.body.left():
            return []
        if row.kind is RowKind.TRACK:
            return [f"Track {row.key}, {metres(chart.snapshot.scenario.yard.tracks[row.key].length)}"]
        return [row.label]

    def describe(self, position: QPointF) -> list[str]:
        snapshot = self.workspace.snapshot
        hit = hit_test(self.chart, position)
        lines = []
        if hit.stand and hit.unit and (stop := snapshot.stop_near(hit.unit, hit.stand.start + 0.5)):
            lines += [snapshot.describe_unit(hit.unit), describe_stop(stop)]
        if hit.activity:
            lines += describe_activity(hit.activity)
        if hit.pin_end:
            lines.append(f"Pinned: {hit.pin_end.pin.label}")
        if hit.conflict:
            lines.append(hit.conflict.message)
        if hit.concession:
            lines.append(sentence_of(hit.concession))
        lines += [period.words for period in closed_periods(self.chart) if period.rect.contains(position)]
        return lines or self._describe_background(position)
