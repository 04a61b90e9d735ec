"""The chart of track occupation. The wheel zooms in time, with Ctrl in height; a drag on empty space pans."""

from collections.abc import Hashable

from PySide6.QtCore import QEvent, QPointF, QRect, Qt, QTimer, Slot
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar, QToolButton

from tusp_core.model import Move, Service
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.gantt.axis import paint_time_mark
from tusp_gui.views.gantt.carrying import CarryBar, CarryJob
from tusp_gui.views.gantt.comparison import Comparison
from tusp_gui.views.gantt.content import ChartContent
from tusp_gui.views.gantt.drags import EditingDrag, MoveNow, Pan, ResizePin, Retime, Scrub, TimeDrag
from tusp_gui.views.gantt.hits import Hit, hit_test
from tusp_gui.views.gantt.layout import AXIS_HEIGHT, SHORTEST_SPAN, GanttLayout, span_around, whole_span
from tusp_gui.views.gantt.legend import Legend, comparison_entries, entries_of
from tusp_gui.views.gantt.moves import moves_of, paint_moves
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.views.gantt.tooltips import describe_place
from tusp_gui.widgets.basics import configured
from tusp_gui.widgets.theme import current_theme, font, pen
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Overlay

_BEAT_MILLISECONDS = 30
_ORDINARY_TYPE = 13  # of the window, beside which the chart has its own smaller type
_ROW_ZOOMS = (0.3, 8.0)


class GanttView(Canvas):
    def __init__(self, workspace: Workspace, type_size: int | None = None) -> None:
        """A type size is for a projector."""
        super().__init__(workspace, "Track occupation")
        self._type_scale = type_size / _ORDINARY_TYPE if type_size else 1.0
        self._span: tuple[float, float] | None = None  # None keeps the hours in use in view
        self._row_zoom = 1.0
        self._content: ChartContent | None = None
        self._comparison: Comparison | None = None
        self._legend: tuple[Hashable, Legend] | None = None
        self._chart: tuple[Hashable, GanttLayout] | None = None
        self.pointed_at: tuple[str, ...] = ()  # the units under the pointer
        self.scroll_bar = configured(QScrollBar(Qt.Orientation.Vertical, self), singleStep=20, visible=False)
        self.legend_button = configured(
            QToolButton(self), text="Legend", toolTip="What the marks mean", checkable=True, autoRaise=True
        )
        self.legend_button.setFont(font(10 * self._type_scale))
        self.legend_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for child in (self.scroll_bar, self.legend_button):
            child.setCursor(Qt.CursorShape.ArrowCursor)
        self._beats = QTimer(self, interval=_BEAT_MILLISECONDS)
        self.setMinimumSize(240, 120)

        self._beats.timeout.connect(self._beat)
        self.scroll_bar.valueChanged.connect(self.content_changed)
        self.legend_button.clicked.connect(self._toggle_legend)
        workspace.playhead.moved.connect(self._follow_playhead)
        workspace.selector.changed.connect(self._follow_selection)
        workspace.document.changed.connect(self._lay_out)
        workspace.document.opened.connect(self.fit)
        workspace.display.fit_requested.connect(self.fit)
        workspace.display.row_zoom_requested.connect(self.zoom_rows)
        workspace.display.overlays_changed.connect(self._lay_out)
        workspace.display.compared_changed.connect(self._lay_out)

    @property
    def content(self) -> ChartContent:
        if self._content is None or self._content.snapshot is not self.workspace.snapshot:
            self._content = ChartContent(self.workspace.snapshot)
        return self._content

    @property
    def comparison(self) -> Comparison | None:
        display = self.workspace.display
        snapshot = self.workspace.snapshot
        known = self._comparison
        if display.compared is None:
            self._comparison = None
        elif not known or not known.is_of(snapshot, display.compared, display.compared_name):
            self._comparison = Comparison(snapshot, display.compared, display.compared_name)
        return self._comparison

    @property
    def legend(self) -> Legend:
        """While two plans are compared, the marks of the comparison are always explained."""
        overlays = self.workspace.display.overlays
        comparison = self.comparison
        key = (self.content, comparison, overlays, self.width())
        if not self._legend or self._legend[0] != key:
            entries = comparison_entries(comparison) if comparison else []
            if Overlay.LEGEND in overlays:
                entries += entries_of(self.content, overlays)
            self._legend = key, Legend(entries, self.width())
        return self._legend[1]

    @property
    def chart(self) -> GanttLayout:
        content = self.content
        bar_width = self.scroll_bar.sizeHint().width() if self.scroll_bar.maximum() else 0
        area = self.rect().toRectF().adjusted(0, 0, -bar_width, -min(self.legend.height, self.height() / 2))
        state = (self._span or span_around(*self.workspace.playhead.hours), self._row_zoom, self.scroll_bar.value())
        key = (content, state, area.getRect())
        if not self._chart or self._chart[0] != key:
            layout = GanttLayout(
                content.snapshot, area, *state, keeps_foot=True, content=content, type_scale=self._type_scale
            )
            self._chart = key, layout
        return self._chart[1]

    @Slot()
    def _lay_out(self) -> None:
        bar = self.scroll_bar
        bar.setRange(0, max(0, round(self.chart.height - self.chart.body.height())))
        chart = self.chart
        height = round(chart.upper_pane.rect.height())
        width = bar.sizeHint().width()
        bar.setPageStep(height)
        bar.setVisible(bar.maximum() > 0)
        bar.setGeometry(self.width() - width, round(chart.axis_height), width, height)
        self.legend_button.setGeometry(QRect(1, 1, round(chart.gutter) - 2, round(chart.axis_height) - 2))
        self.legend_button.setChecked(Overlay.LEGEND in self.workspace.display.overlays)
        self.content_changed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()
        self._follow_selection()  # a message may have taken the room that its row had

    @Slot()
    def _toggle_legend(self) -> None:
        self.workspace.display.toggle_overlay(Overlay.LEGEND)

    @Slot()
    def fit(self) -> None:
        self._span = None
        self._row_zoom = 1.0
        self._lay_out()

    def reveal(self, track: str) -> None:
        """Scrolls as little as it takes to show the track's row."""
        chart = self.chart
        row = chart.track_rows.get(track)
        if row and chart.pane_of(row) is chart.upper_pane:
            pane = chart.upper_pane.rect
            shift = min(max(0.0, row.bottom - pane.bottom()), row.top - pane.top())
            self.scroll_bar.setValue(self.scroll_bar.value() + round(shift))

    @Slot()
    def _follow_selection(self) -> None:
        """What is picked elsewhere comes into view. What is picked here is in view already."""
        if self.workspace.document.held:
            return
        selector = self.workspace.selector
        selection = selector.selection
        conflict_track = selection.conflict.track if selection.conflict else None
        if track := selection.track or conflict_track or next((stop.track for stop in selector.stops), None):
            self.reveal(track)

    def show_span(self, start: float, end: float) -> None:
        first, last = whole_span(self.workspace.snapshot)
        length = min(max(SHORTEST_SPAN, end - start), last - first)
        start = min(max(start, first), last - length)
        self._span = (start, start + length)
        if length == last - first and (first, last) == span_around(*self.workspace.playhead.hours):
            self._span = None
        self.content_changed()

    def zoom(self, factor: float, around: float | None = None) -> None:
        start, end = self.chart.span
        around = min(max(self.workspace.playhead.time, start), end) if around is None else around
        factor = min(factor, (end - start) / SHORTEST_SPAN)
        self.show_span(around - (around - start) / factor, around + (end - around) / factor)

    def zoom_rows(self, factor: float, around: float = AXIS_HEIGHT) -> None:
        share = (around - self.chart.axis_height + self.scroll_bar.value()) / self.chart.height
        lowest, highest = _ROW_ZOOMS
        if not self.scroll_bar.maximum():  # all rows are in view, so there is nothing to gain
            lowest = min(1.0, self._row_zoom)
        self._row_zoom = min(max(self._row_zoom * factor, lowest), highest)
        self._lay_out()
        self.scroll_bar.setValue(round(share * self.chart.height - around + self.chart.axis_height))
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
        chart = self.chart
        GanttPainter(painter, chart, theme, workspace.selector.selection, self.comparison).paint(
            workspace.display.overlays
        )
        self.legend.paint(painter, chart.area.bottomLeft(), theme)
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
        chart = self.chart
        theme = current_theme()
        time = self.workspace.playhead.time
        wanted = [*chart.content.moves.during(time, time), *moves_of(chart, self.pointed_at)]
        painter.setClipRect(chart.body)
        paint_moves(painter, chart, wanted, pen(theme.text, 1.2))
        painter.setClipping(False)
        if not isinstance(self.drag, TimeDrag):  # which puts its own time on the axis
            paint_time_mark(painter, chart, time, theme.accent, theme)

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
        elif hit.pin and not extend:
            selector.pick_pin(hit.pin)
        elif hit.stand:
            self._pick_bar(hit, position, extend=extend, narrow=True)
        elif hit.conflict:
            selector.pick_conflict(hit.conflict)
        elif position.x() < self.chart.body.left():
            if hit.row and hit.row.track:
                selector.pick_track(hit.row.track)
        elif not extend and self.chart.area.contains(position):
            playhead.seek(self.chart.time(position.x()))
            if position.y() > self.chart.axis_height:
                selector.pick_units([], playhead.time)

    def pick_for_menu(self, position: QPointF) -> None:
        hit = hit_test(self.chart, position)
        selector = self.workspace.selector
        playhead = self.workspace.playhead
        if hit.concession or hit.pin or not hit.stand:
            self.click(position, extend=False)
            if hit.row and hit.row.track and not (hit.concession or hit.pin or hit.activity):
                selector.pick_track(hit.row.track)
            return
        playhead.seek(self.chart.time(position.x()))
        if self.workspace.snapshot.report.stop_at(hit.unit or "", playhead.time) not in selector.stops:
            self._pick_bar(hit, position)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.workspace.playhead.seek(self.chart.time(event.position().x()))

    def _drag_from(self, origin: QPointF, position: QPointF) -> Drag:
        selector = self.workspace.selector
        hit = hit_test(self.chart, origin)
        sideways = abs(position.x() - origin.x()) > abs(position.y() - origin.y())
        if hit.is_on_now and not (hit.activity or hit.pin_end) and (sideways or not hit.stand):
            return MoveNow(self, origin, self.workspace.snapshot.now or 0)
        if origin.y() < self.chart.axis_height:
            return Scrub(self)
        if hit.pin_end and sideways:
            return ResizePin(self, origin, *hit.pin_end, hit.stand.units if hit.stand else ())
        if hit.activity and hit.row and hit.row.driver:
            selector.pick_activity(hit.activity)
            return CarryJob(self, origin, hit.activity)
        if isinstance(hit.activity, Move | Service) and (sideways or not hit.stand):
            selector.pick_activity(hit.activity)
            return Retime(self, origin, hit.activity)
        if hit.stand and not (sideways and self._span):
            self._pick_bar(hit, origin)
            whole = len(selector.stops) == len(hit.stand.units)
            bar = self.chart.bar(hit.stand) if whole else dict(self.chart.unit_bars(hit.stand))[hit.unit or ""]
            return CarryBar(self, origin, selector.stops, bar)
        return Pan(self, origin)

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        self._beats.start()
        return self._drag_from(origin, position)

    @Slot()
    def _beat(self) -> None:
        if not isinstance(self.drag, EditingDrag):
            self._beats.stop()
        elif self.drag.beat():
            self.update()

    def _point_at(self, units: tuple[str, ...]) -> None:
        if units != self.pointed_at:
            self.pointed_at = units
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._point_at(() if self.drag else hit_test(self.chart, event.position()).units)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(())

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        hit = hit_test(self.chart, position)
        if hit.activity and hit.row and hit.row.driver and len(self.content.drivers) > 1:
            return Qt.CursorShape.SizeAllCursor
        if hit.pin_end or hit.is_on_now or (hit.activity and not hit.stand):
            return Qt.CursorShape.SizeHorCursor
        return Qt.CursorShape.OpenHandCursor if hit.stand else Qt.CursorShape.ArrowCursor

    def describe(self, position: QPointF) -> list[str]:
        return describe_place(self.chart, position, self.comparison)
