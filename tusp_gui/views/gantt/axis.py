"""The chart's frame: the clock along the top, the row names, the grid, and the marks of now and of the playhead."""

import math
from collections.abc import Callable
from datetime import timedelta
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from tusp_core.model import Timetable
from tusp_core.model.calendar import WEEKDAYS
from tusp_core.model.words import DAY, clock
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.content import RowKind
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Lettering, Places, Surface
from tusp_gui.widgets.theme import Theme, pen, tint

_STEPS = (60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY, 2 * DAY, 7 * DAY, 30 * DAY, 400 * DAY)
_LABEL_SPACING = 58
_UNDER_TAG = 6


def _lettering(layout: GanttLayout, *, bold: bool = True) -> Lettering:
    return Lettering(10 * layout.type_scale, bold=bold)


def ticks(layout: GanttLayout) -> range:
    start, end = layout.span
    spacing = _LABEL_SPACING * layout.type_scale
    step = next((step for step in _STEPS if layout.x(start + step) - layout.x(start) >= spacing), _STEPS[-1])
    return range(max(0, math.ceil(start / step)) * step, int(end) + 1, step)


def _day_name(time: int, timetable: Timetable) -> str:
    if timetable.first_day is None:
        return f"Day {time // DAY + 1}"
    day = timetable.first_day + timedelta(days=time // DAY)
    return f"{WEEKDAYS[day.weekday()]} {day.day}"


def time_words(time: float, timetable: Timetable) -> str:
    """To the minute, with the weekday if the timetable has a date."""
    if timetable.first_day is None:
        return clock(int(time), seconds=False)
    weekday = WEEKDAYS[(timetable.first_day.weekday() + int(time) // DAY) % 7]
    return f"{weekday} {clock(int(time), seconds=False, day=False)}"


def _axis_rect(layout: GanttLayout) -> QRectF:
    return QRectF(layout.body.left(), layout.area.top(), layout.body.width(), layout.axis_height)


def _tag(layout: GanttLayout, text: str, x: float, share_before: float) -> QRectF:
    width = _lettering(layout).width(text) + 10
    left = min(max(x - share_before * width, layout.body.left()), layout.body.right() - width)
    return QRectF(left, layout.area.top() + 1, width, layout.axis_height - _UNDER_TAG)


def _now_words(layout: GanttLayout) -> str:
    return f"Now {clock(layout.snapshot.now or 0, seconds=False, day=False)}"


def now_tag(layout: GanttLayout) -> QRectF | None:
    """On the side of the past, which leaves the other side to the playhead."""
    now = layout.snapshot.now
    return _tag(layout, _now_words(layout), layout.x(now), 1.0) if now is not None and layout.shows(now, now) else None


@lru_cache(maxsize=1)  # the playhead asks again for every frame
def axis_labels(layout: GanttLayout) -> list[tuple[QRectF, str, bool]]:
    """Each with its place, and whether it names a day. With a date, the first time has its weekday."""
    timetable = layout.snapshot.scenario.timetable
    places = Places()
    if tag := now_tag(layout):
        places.reserve(tag)
    lettering = _lettering(layout)
    labels = []
    needs_weekday = True
    for time in ticks(layout):
        is_midnight = time % DAY == 0
        if is_midnight:
            text = _day_name(time, timetable)
        elif needs_weekday or timetable.first_day is None:
            text = time_words(time, timetable)
        else:
            text = clock(time, day=False)
        place = lettering.place(text, layout.x(time), layout.area.top() + 1 + (layout.axis_height - _UNDER_TAG) / 2)
        if places.take(place, within=_axis_rect(layout)):
            labels.append((place, text, is_midnight))
            needs_weekday = False
    return labels


def _paint_tag(painter: QPainter, layout: GanttLayout, tag: QRectF, text: str, colour: str, theme: Theme) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(tag, 3, 3)
    _lettering(layout).write(painter, tag, text, theme.paper)


def time_tag(layout: GanttLayout, time: float) -> QRectF:
    """It steps aside for the tag of now, to the side on which its time lies."""
    tag = _tag(layout, time_words(time, layout.snapshot.scenario.timetable), layout.x(time), 0.5)
    now = now_tag(layout)
    if now and tag.intersects(now):
        fits_before = now.left() - tag.width() - 1 >= layout.body.left()
        fits_after = now.right() + tag.width() + 1 <= layout.body.right()
        if fits_before and (time < (layout.snapshot.now or 0) or not fits_after):
            tag.moveRight(now.left() - 1)
        else:
            tag.moveLeft(now.right() + 1)
    return tag


def paint_time_mark(painter: QPainter, layout: GanttLayout, time: float, colour: str, theme: Theme) -> None:
    """A line down the chart, with its time on the axis in place of the labels there."""
    if not layout.shows(time, time):
        return
    x = layout.x(time)
    painter.setPen(pen(colour, 1.4))
    painter.drawLine(QLineF(x, layout.body.top(), x, layout.body.bottom()))
    tag = time_tag(layout, time)
    for place, _, _ in axis_labels(layout):
        if place.intersects(tag):
            painter.fillRect(QRectF(place.left(), tag.top(), place.width(), tag.height()), QColor(theme.window))
    _paint_tag(painter, layout, tag, time_words(time, layout.snapshot.scenario.timetable), colour, theme)


def paint_grid(surface: Surface) -> None:
    painter = surface.painter
    layout = surface.layout
    theme = surface.theme
    yard = layout.snapshot.scenario.yard
    rule_pen = pen(theme.rule)
    for row in surface.pane.rows:
        rect = layout.row_rect(row)
        if row.kind is RowKind.TRACK and any(not facility.crew for facility in yard.facilities_on(row.key)):
            marks.facility_row(painter, rect, theme)
        elif layout.rows.index(row) % 2 or row.kind is not RowKind.TRACK:
            painter.fillRect(rect, QColor(theme.stripe))
        if row.track and row.track == surface.selection.track:
            painter.fillRect(rect, tint(theme.accent, 0.16))
        painter.setPen(rule_pen)
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
    midnight_pen = pen(theme.faint)
    tick_pen = pen(tint(theme.rule, 0.7))
    for time in ticks(layout):
        painter.setPen(midnight_pen if time % DAY == 0 else tick_pen)
        painter.drawLine(QLineF(layout.x(time), layout.body.top(), layout.x(time), layout.rows[-1].bottom))


def paint_past(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    now = layout.snapshot.now
    if now is not None and now >= layout.span[0]:
        right = min(layout.x(now), layout.body.right() + 5)
        marks.past(painter, QRectF(layout.body.topLeft(), QPointF(right, layout.rows[-1].bottom)), theme)


def _paint_row_name(surface: Surface, row: Row, lettering_of: Callable[..., Lettering]) -> None:
    """In the middle of as much of the row as is in view."""
    layout = surface.layout
    seen = layout.row_rect(row).intersected(surface.pane.rect)
    lettering = lettering_of(min(10 * layout.type_scale, row.height), bold=row.track is not None)
    if seen.height() < lettering.height + 2:
        return
    room = layout.gutter - 8
    name = "Crews" if row.kind is RowKind.CREW and lettering.width(row.label) > room else row.label
    text = lettering.metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room)
    place = lettering.place(text, layout.body.left() - 5 - lettering.width(text) / 2, seen.center().y())
    is_selected = row.track is not None and row.track == surface.selection.track
    lettering.write(surface.painter, place, text, surface.theme.accent if is_selected else surface.theme.text)


def paint_headers(surfaces: list[Surface]) -> None:
    painter = surfaces[0].painter
    layout = surfaces[0].layout
    theme = surfaces[0].theme
    area = layout.area
    body = layout.body
    painter.fillRect(QRectF(area.left(), area.top(), layout.gutter, area.height()), QColor(theme.paper))
    lettering_of = cache(Lettering)  # most rows share one
    for surface in surfaces:
        for row in surface.pane.rows:
            _paint_row_name(surface, row, lettering_of)
    painter.fillRect(QRectF(area.left(), area.top(), area.width(), layout.axis_height), QColor(theme.window))
    letterings = {is_day: _lettering(layout, bold=is_day) for is_day in (False, True)}
    for place, text, is_day in axis_labels(layout):
        letterings[is_day].write(painter, place, text, theme.text if is_day else theme.faint)
    painter.setPen(pen(theme.faint))
    for time in ticks(layout):
        painter.drawLine(QLineF(layout.x(time), body.top() - 4, layout.x(time), body.top()))
    if layout.foot_pane.rows:
        painter.drawLine(QLineF(area.left(), layout.foot_pane.rect.top(), area.right(), layout.foot_pane.rect.top()))
    painter.setPen(pen(theme.rule))
    painter.drawLine(QLineF(body.left(), body.top(), body.left(), area.bottom()))
    if tag := now_tag(layout):
        x = layout.x(layout.snapshot.now or 0)
        painter.setPen(pen(theme.text, 2))
        painter.drawLine(QLineF(x, tag.top(), x, body.top()))
        _paint_tag(painter, layout, tag, _now_words(layout), theme.text, theme)
