"""What the chart's drags share, and those that pan it or shift something in time."""

from typing import Protocol

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QScrollBar

from tusp_core.model import Activity, ParkPin, Service
from tusp_gui.views.canvas import Drag
from tusp_gui.views.gantt.axis import paint_time_mark
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.widgets.theme import current_theme, pen, tint
from tusp_gui.workspace import Workspace

_EDGE = 12.0  # pixels, within which a drag scrolls
_FASTEST_SCROLL = 24.0  # pixels a beat


class ChartView(Protocol):
    """What a drag needs of the view that it happens in."""

    workspace: Workspace
    scroll_bar: QScrollBar

    @property
    def chart(self) -> GanttLayout: ...

    def show_span(self, start: float, end: float) -> None: ...


def edge_pull(place: float, first: float, last: float) -> float:
    """Pixels to scroll for a pointer near or beyond an edge."""
    beyond = min(0.0, place - first - _EDGE) + max(0.0, place - last + _EDGE)
    return min(max(beyond / 2, -_FASTEST_SCROLL), _FASTEST_SCROLL)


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


class EditingDrag(Drag):
    """One that changes the project. Letting go outside the chart cancels it."""

    def __init__(self, view: ChartView, origin: QPointF) -> None:
        self.view = view
        self.position = origin

    @property
    def is_outside(self) -> bool:
        return not self.view.chart.area.contains(self.position)

    def move(self, position: QPointF) -> None:
        self.position = position

    def beat(self) -> bool:
        """Called many times a second, also while the pointer rests. Says whether there is something new to show."""
        return False


class TimeDrag(EditingDrag):
    """Shifts one moment, in whole minutes."""

    cursor = Qt.CursorShape.SizeHorCursor

    def __init__(self, view: ChartView, origin: QPointF, time: int) -> None:
        super().__init__(view, origin)
        self._offset = time - view.chart.time(origin.x())

    @property
    def time(self) -> int:
        return max(0, round((self.view.chart.time(self.position.x()) + self._offset) / 60) * 60)

    def beat(self) -> bool:
        chart = self.view.chart
        if pull := edge_pull(self.position.x(), chart.body.left(), chart.body.right()):
            shift = chart.time(pull) - chart.time(0)
            self.view.show_span(chart.span[0] + shift, chart.span[1] + shift)
        return False  # a new span is shown anyway

    def commit(self) -> None:
        raise NotImplementedError

    def drop(self) -> None:
        if not self.is_outside:
            self.commit()

    def paint(self, painter: QPainter) -> None:
        theme = current_theme()
        if not self.is_outside:
            paint_time_mark(painter, self.view.chart, self.time, theme.text, theme)


class MoveNow(TimeDrag):
    def commit(self) -> None:
        self.view.workspace.now.set(self.time)


class Retime(TimeDrag):
    def __init__(self, view: ChartView, origin: QPointF, activity: Activity) -> None:
        super().__init__(view, origin, activity.start)
        self.activity = activity

    def commit(self) -> None:
        self.view.workspace.plan_editing.retime(self.activity, self.time)

    def paint(self, painter: QPainter) -> None:
        super().paint(painter)
        chart = self.view.chart
        accent = current_theme().accent
        rect = chart.service_mark(self.activity) if isinstance(self.activity, Service) else chart.block(self.activity)
        if rect and not self.is_outside:
            painter.setPen(pen(accent, 1.5))
            painter.setBrush(tint(accent, 0.3))
            painter.drawRect(rect.translated(chart.x(self.time) - rect.left(), 0) & chart.body)


class ResizePin(TimeDrag):
    """The same pin on the units coupled to this one changes with it."""

    def __init__(self, view: ChartView, origin: QPointF, pin: ParkPin, is_start: bool, train: tuple[str, ...]) -> None:
        super().__init__(view, origin, pin.start if is_start else pin.end)
        self._is_start = is_start
        alike = (ParkPin(unit, pin.track, pin.start, pin.end) for unit in dict.fromkeys((pin.unit, *train)))
        self._pins = [other for other in alike if other in view.workspace.snapshot.pins]

    def commit(self) -> None:
        self.view.workspace.pin_editing.resize(self._pins, self.time, at_start=self._is_start)
