"""The drags that carry something to another row: a train to a track, or a move to a driver."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.check import Stop
from tusp_core.model import Activity, End
from tusp_gui.views.gantt.content import RowKind
from tusp_gui.views.gantt.drags import ChartView, EditingDrag, Retime, edge_pull
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Lettering
from tusp_gui.widgets.theme import Theme, current_theme, font, pen, tint
from tusp_gui.workspace.drop_preview import DropPreview, DropTarget, Fit, handover_preview

_CARD_WIDTH = 330.0
_CARD_MARGIN = 6.0
_MOST_ACTIVITIES_TRIED_AHEAD = 400  # on a longer plan each trial would be felt, so only the pointer's row is tried
_CANCEL = "Let go here to leave it as it is."


def _colour(fit: Fit, theme: Theme) -> str:
    return {Fit.CLEAR: theme.valid, Fit.TROUBLE: theme.risk}.get(fit, theme.faint)


def _paint_card(painter: QPainter, chart: GanttLayout, lines: list[str], colour: str, corner: QPointF) -> None:
    """It lies against the corner of the chart's body that is nearest to this point."""
    theme = current_theme()
    text = "\n".join(lines)
    room = chart.body.adjusted(2 * _CARD_MARGIN, 2 * _CARD_MARGIN, -2 * _CARD_MARGIN, -2 * _CARD_MARGIN)
    painter.setFont(font(11))
    widest = QRectF(0, 0, min(_CARD_WIDTH, room.width()), 0)
    place = QFontMetricsF(painter.font()).boundingRect(widest, Qt.TextFlag.TextWordWrap, text).adjusted(0, 0, 1, 0)
    place.moveLeft(room.left() if corner.x() < room.center().x() else room.right() - place.width())
    place.moveTop(room.top() if corner.y() < room.center().y() else room.bottom() - place.height())
    painter.setPen(pen(colour, 1.5))
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(place.adjusted(-_CARD_MARGIN, -_CARD_MARGIN, _CARD_MARGIN, _CARD_MARGIN), 4, 4)
    painter.setPen(QColor(theme.text))
    painter.drawText(place, Qt.TextFlag.TextWordWrap, text)


def _opposite(chart: GanttLayout, position: QPointF) -> QPointF:
    return chart.body.center() * 2 - position


class CarryBar(EditingDrag):
    def __init__(self, view: ChartView, origin: QPointF, stops: list[Stop], bar: QRectF) -> None:
        super().__init__(view, origin)
        self._bar = bar
        self._origin = origin
        self.preview = DropPreview(view.workspace, stops)
        self.target: DropTarget | None = None  # what a drop here would do, once that is worked out
        self._last_beat_at = origin

    def _aim(self) -> tuple[str, End | None] | None:
        chart = self.view.chart
        row = None if self.is_outside else chart.row_at(self.position.y())
        if row is None or row.track not in self.preview.targets:
            return None
        if row.kind is not RowKind.TRACK:
            return None if row.key in chart.content.extents else (row.key, None)
        time = min(max(chart.time(self.position.x()), self.preview.start), self.preview.end - 1)
        return row.key, self.preview.end_at(row.key, time, chart.metres_from_a(row.key, self.position.y()))

    def move(self, position: QPointF) -> None:
        super().move(position)
        if self.target and self._aim() != (self.target.track, self.target.end):
            self.target = None

    def beat(self) -> bool:
        chart = self.view.chart
        pane = chart.upper_pane.rect
        bar = self.view.scroll_bar
        if pane.left() <= self.position.x() <= pane.right():
            bar.setValue(bar.value() + round(edge_pull(self.position.y(), pane.top(), pane.bottom())))
        aim = self._aim()
        target = self.preview.tried(*aim) if aim else None
        is_new = target is not self.target
        self.target = target
        is_at_rest = self.position == self._last_beat_at
        self._last_beat_at = self.position
        is_short_plan = len(chart.snapshot.activities) <= _MOST_ACTIVITIES_TRIED_AHEAD
        return is_new or (is_at_rest and is_short_plan and self.preview.try_next())

    def drop(self) -> None:
        if aim := self._aim():
            self.preview.drop(*aim)

    def _chips_left(self, chart: GanttLayout, width: float) -> float:
        """Beside the stay if there is room, so that the trains in the way stay in sight."""
        before = chart.x(self.preview.start) - width - 4
        after = chart.x(self.preview.end) + 4
        if before >= chart.body.left():
            return before
        if after + width <= chart.body.right():
            return after
        return chart.body.left() + 2 if self._origin.x() > chart.body.center().x() else chart.body.right() - width - 2

    def _paint_target(self, painter: QPainter, row: Row, target: DropTarget, chips_left: float) -> None:
        chart = self.view.chart
        theme = current_theme()
        colour = _colour(target.fit, theme)
        is_aimed_at = self.target is not None and target is self.target
        stay = chart.between(self.preview.start, self.preview.end, row.top + 1, row.height - 2)
        if target.fit is Fit.REFUSED:
            painter.fillRect(chart.row_rect(row), tint(theme.window, 0.65))
        else:
            painter.setPen(pen(colour, 2 if is_aimed_at else 0.8))
            painter.setBrush(tint(colour, 0.3 if is_aimed_at else 0.14))
            painter.drawRect(stay)
        lettering = Lettering(10, bold=is_aimed_at)
        chip = QRectF(chips_left, row.middle - 6, lettering.width(target.brief) + 6, 12)
        painter.setPen(pen(colour, 0.8))
        painter.setBrush(QColor(theme.paper))
        painter.drawRoundedRect(chip, 3, 3)
        lettering.write(painter, chip, target.brief, colour)

    def paint(self, painter: QPainter) -> None:
        chart = self.view.chart
        theme = current_theme()
        shown = dict(self.preview.targets)
        if self.target:
            shown[self.target.track] = self.target
        width = Lettering(10, bold=True).width("888 m free, 888 m short · 8 conflicts") + 6
        chips_left = self._chips_left(chart, width)
        painter.setClipRect(chart.upper_pane.rect)
        for row in chart.upper_pane.rows:
            if row.kind is RowKind.TRACK and row.key in shown:
                self._paint_target(painter, row, shown[row.key], chips_left)
        painter.setClipRect(chart.body)
        painter.setPen(pen(theme.accent, 1.5))
        painter.setBrush(tint(chart.snapshot.colour_of(self.preview.units[0]), 0.85))
        painter.drawRect(self._bar.translated(0, self.position.y() - self._bar.center().y()))
        corner = _opposite(chart, QPointF(chips_left + width / 2, self.position.y()))
        if self.target:
            _paint_card(painter, chart, self.target.lines, _colour(self.target.fit, theme), corner)
        elif self.is_outside:
            _paint_card(painter, chart, [_CANCEL], theme.faint, corner)


class CarryJob(Retime):
    """Along its own row it gets another time. In another driver's row it keeps its time, and gets that driver."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, view: ChartView, origin: QPointF, activity: Activity) -> None:
        super().__init__(view, origin, activity)
        self._origin = origin
        self._outcomes: dict[int, tuple[Fit, list[str]]] = {}

    @property
    def _is_sideways(self) -> bool:
        """A drag towards another driver that falls short must not set a time."""
        shift = self.position - self._origin
        return abs(shift.x()) > abs(shift.y())

    def _other_row(self) -> Row | None:
        chart = self.view.chart
        row = None if self.is_outside else chart.row_at(self.position.y())
        return row if row and row.driver and row is not chart.row_of(self.activity) else None

    @property
    def outcome(self) -> tuple[Fit, list[str]] | None:
        """Of a drop on the driver under the pointer."""
        row = self._other_row()
        if row is None or row.driver is None:
            return None
        if row.driver not in self._outcomes:
            self._outcomes[row.driver] = handover_preview(self.view.workspace, self.activity, row.driver)
        return self._outcomes[row.driver]

    def commit(self) -> None:
        row = self._other_row()
        if row and row.driver:
            self.view.workspace.driver_editing.give(self.activity, row.driver)
        elif self._is_sideways:
            super().commit()

    def paint(self, painter: QPainter) -> None:
        row = self._other_row()
        if row is None or self.outcome is None:
            if self._is_sideways:
                super().paint(painter)
            return
        chart = self.view.chart
        theme = current_theme()
        fit, lines = self.outcome
        painter.setClipRect(chart.body)
        painter.fillRect(chart.row_rect(row), tint(_colour(fit, theme), 0.25))
        painter.setPen(pen(theme.accent, 1.5))
        painter.setBrush(tint(theme.accent, 0.6))
        painter.drawRect(chart.between(self.activity.start, self.activity.end, row.top + 1, row.height - 2))
        _paint_card(painter, chart, lines, _colour(fit, theme), QPointF(self.position.x(), chart.body.top()))
