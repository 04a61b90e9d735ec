"""The chart's frame: the clock along the top, the row names, and the grid."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.model.words import DAY, clock
from tusp_gui.views.gantt.layout import AXIS_HEIGHT, GanttLayout, RowKind
from tusp_gui.widgets.theme import Theme, font, pen, tint

_STEPS = (60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY, 2 * DAY, 7 * DAY, 30 * DAY, 400 * DAY)
_LABEL_SPACING = 58


def ticks(layout: GanttLayout) -> range:
    start, end = layout.span
    step = next((step for step in _STEPS if layout.x(start + step) - layout.x(start) >= _LABEL_SPACING), _STEPS[-1])
    return range(max(0, math.ceil(start / step)) * step, int(end) + 1, step)


def _label(time: int) -> str:
    return clock(time) if time % DAY else f"Day {time // DAY + 1}"


def clear_labels_under(painter: QPainter, layout: GanttLayout, tag: QRectF, theme: Theme) -> None:
    metrics = QFontMetricsF(font(10, bold=True))
    for time in ticks(layout):
        width = metrics.horizontalAdvance(_label(time)) + 2
        place = QRectF(layout.x(time) - width / 2, tag.top(), width, tag.height())
        if place.intersects(tag):
            painter.fillRect(place, QColor(theme.window))


def paint_grid(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    body = layout.body
    yard = layout.snapshot.scenario.yard
    for index, row in enumerate(layout.rows):
        rect = layout.row_rect(row)
        if row.kind is RowKind.TRACK and any(not facility.crew for facility in yard.facilities_on(row.key)):
            painter.fillRect(rect, tint(theme.facility, 0.6))
        elif index % 2 or row.kind is not RowKind.TRACK:
            painter.fillRect(rect, QColor(theme.stripe))
        painter.setPen(pen(theme.rule))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
    bottom = min(body.bottom(), layout.rows[-1].top + layout.rows[-1].height)
    for time in ticks(layout):
        painter.setPen(pen(theme.faint) if time % DAY == 0 else pen(tint(theme.rule, 0.7)))
        painter.drawLine(QLineF(layout.x(time), body.top(), layout.x(time), bottom))


def paint_headers(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    area = layout.area
    body = layout.body
    painter.fillRect(QRectF(area.left(), area.top(), layout.gutter, area.height()), QColor(theme.paper))
    for row in layout.rows:
        painter.setFont(font(10, bold=row.kind is RowKind.TRACK))
        painter.setPen(QColor(theme.text))
        metrics = QFontMetricsF(painter.font())
        is_too_long = metrics.horizontalAdvance(row.label) > layout.gutter - 8
        label = "Crews" if row.kind is RowKind.CREW and is_too_long else row.label
        text = metrics.elidedText(label, Qt.TextElideMode.ElideMiddle, layout.gutter - 8)
        if row.top < area.bottom():
            painter.drawText(QPointF(body.left() - 6 - metrics.horizontalAdvance(text), row.middle + 3.5), text)

    painter.fillRect(QRectF(area.left(), area.top(), area.width(), AXIS_HEIGHT), QColor(theme.window))
    for time in ticks(layout):
        midnight = time % DAY == 0
        text = _label(time)
        painter.setFont(font(10, bold=midnight))
        painter.setPen(QColor(theme.text if midnight else theme.faint))
        width = QFontMetricsF(painter.font()).horizontalAdvance(text)
        x = layout.x(time)
        if x + width / 2 <= area.right():
            painter.drawText(QPointF(x - width / 2, area.top() + 13), text)
        painter.drawLine(QLineF(x, body.top() - 4, x, body.top()))
    painter.setPen(pen(theme.rule))
    painter.drawLine(QLineF(body.left(), body.top(), body.left(), area.bottom()))
