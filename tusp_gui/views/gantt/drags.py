"""The things that can be dragged in the chart."""

from typing import Protocol

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter
from PySide6.QtWidgets import QScrollBar

from tusp_core.check import Stop
from tusp_core.model import Activity, ParkPin
from tusp_core.model.words import clock
from tusp_gui.views.canvas import Drag
from tusp_gui.views.gantt.axis import clear_labels_under
from tusp_gui.views.gantt.layout import AXIS_HEIGHT, GanttLayout, RowKind
from tusp_gui.widgets.theme import current_theme, font, pen, tint
from tusp_gui.workspace import Workspace


class ChartView(Protocol):
    """What a drag needs of the view that it happens in."""

    workspace: Workspace
    scroll_bar: QScrollBar

    @property
    def chart(self) -> GanttLayout: ...

    def show_span(self, start: float, end: float) -> None: ...


def paint_time_mark(painter: QPainter, layout: GanttLayout, time: float, colour: str) -> None:
    """A line down the chart, with its time on the axis."""
    if not layout.shows(time, time):
        return
    x = layout.x(time)
    text = clock(int(time), seconds=False)
    painter.setPen(pen(colour, 1.4))
    painter.drawLine(QLineF(x, layout.body.top(), x, layout.body.bottom()))
    painter.setFont(font(10, bold=True))
    width = QFontMetricsF(painter.font()).horizontalAdvance(text) + 12
    tag = QRectF(min(x - width / 2, layout.area.right() - width), layout.area.top() + 1, width, AXIS_HEIGHT - 6)
    clear_labels_under(painter, layout, tag, current_theme())
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(tag, 3, 3)
    painter.setPen(QColor(current_theme().paper))
    painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, text)


class Pan(Drag):
    def __init__(self, view: ChartView, origin: QPointF) -> None:
        self._view = view
        self._origin = origin
        self._layout = view.chart
        self._scrolled = view.scroll_bar.value()

    def move(self, position: QPointF) -> None:
        shift = self._layout.time(self._origin.x()) - self._layout.time(position.x())
        self._view.show_span(self._layout.span[0] + shift, self._layout.span[1] + shift)
        self._view.scroll_bar.setValue(round(self._scrolled + self._origin.y() - position.y()))


class Scrub(Drag):
    cursor = Qt.CursorShape.SizeHorCursor

    def __init__(self, view: ChartView) -> None:
        self._view = view

    def move(self, position: QPointF) -> None:
        chart = self._view.chart
        self._view.workspace.playhead.seek(min(max(chart.time(position.x()), chart.span[0]), chart.span[1]))


class CarryBar(Drag):
    def __init__(self, view: ChartView, stops: list[Stop], bar: QRectF) -> None:
        self._view = view
        self._stops = stops
        self._bar = bar
        self._y = bar.center().y()
        targets = view.workspace.plan_editing.targets([stop.unit for stop in stops])
        self._targets = [track for track in targets if track != stops[0].track]

    def _track(self) -> str | None:
        row = self._view.chart.row_at(self._y)
        return row.key if row and row.kind is RowKind.TRACK and self._y >= self._view.chart.body.top() else None

    def move(self, position: QPointF) -> None:
        self._y = position.y()
        bar = self._view.scroll_bar
        beyond = min(0.0, self._y - AXIS_HEIGHT) + max(0.0, self._y - self._view.chart.area.height())
        bar.setValue(bar.value() + round(beyond / 2))

    def drop(self) -> None:
        track = self._track()
        if track and track != self._stops[0].track:
            self._view.workspace.plan_editing.send_to(self._stops, track)

    def paint(self, painter: QPainter) -> None:
        chart = self._view.chart
        theme = current_theme()
        painter.setClipRect(chart.body)
        for track in self._targets:
            lit = chart.row_rect(chart.track_rows[track]).adjusted(0, 1, 0, -1)
            painter.fillRect(lit, tint(theme.valid, 0.34 if track == self._track() else 0.14))
        painter.setPen(pen(theme.accent, 1.5))
        painter.setBrush(tint(self._view.workspace.snapshot.colour_of(self._stops[0].unit), 0.85))
        painter.drawRect(self._bar.translated(0, self._y - self._bar.center().y()))


class _TimeDrag(Drag):
    """Shifts one moment, in whole minutes."""

    cursor = Qt.CursorShape.SizeHorCursor

    def __init__(self, view: ChartView, origin: QPointF, time: int) -> None:
        self.view = view
        self._offset = time - view.chart.time(origin.x())
        self.time = time

    def move(self, position: QPointF) -> None:
        self.time = max(0, round((self.view.chart.time(position.x()) + self._offset) / 60) * 60)

    def paint(self, painter: QPainter) -> None:
        paint_time_mark(painter, self.view.chart, self.time, current_theme().text)


class Retime(_TimeDrag):
    def __init__(self, view: ChartView, origin: QPointF, activity: Activity) -> None:
        super().__init__(view, origin, activity.start)
        self._activity = activity

    def drop(self) -> None:
        self.view.workspace.plan_editing.retime(self._activity, self.time)


class ResizePin(_TimeDrag):
    """The same pin on the units coupled to this one changes with it."""

    def __init__(self, view: ChartView, origin: QPointF, pin: ParkPin, is_start: bool, train: tuple[str, ...]) -> None:
        super().__init__(view, origin, pin.start if is_start else pin.end)
        self._is_start = is_start
        alike = (ParkPin(unit, pin.track, pin.start, pin.end) for unit in dict.fromkeys((pin.unit, *train)))
        self._pins = [other for other in alike if other in view.workspace.snapshot.pins]

    def drop(self) -> None:
        self.view.workspace.pin_editing.resize(self._pins, self.time, at_start=self._is_start)
