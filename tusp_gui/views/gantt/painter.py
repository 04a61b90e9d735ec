"""Draws the chart, for the window and for a page alike."""

from collections.abc import Collection
from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from tusp_core.analysis.positions import Stand
from tusp_core.check import Conflict
from tusp_core.model import Activity, Move, ParkPin, Service
from tusp_gui.views.gantt.axis import paint_grid, paint_headers
from tusp_gui.views.gantt.concessions import paint_concessions, paint_delays, paint_finding
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.views.gantt.overlays import paint_risks, paint_rules
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, font, glyph, pen, tint
from tusp_gui.workspace.display import Overlay
from tusp_gui.workspace.selection import Selection

_NARROWEST_LABELLED_BAR = 7
_SMALLEST_LABELLED_BAR = 6.8
_CONFLICT_WIDTH = 14.0


def pin_rect(layout: GanttLayout, pin: ParkPin) -> QRectF | None:
    """Over the unit's bar; across the row if the unit is not there."""
    if pin.track not in layout.track_rows:
        return None
    stands = [stand for stand in layout.snapshot.positions.stands[pin.track] if pin.unit in stand.units]
    stand = max(stands, key=lambda stand: min(stand.end, pin.end) - max(stand.start, pin.start), default=None)
    place = dict(layout.unit_bars(stand))[pin.unit] if stand else layout.row_rect(layout.track_rows[pin.track])
    return layout.between(pin.start, pin.end, place.top(), place.height())


def conflict_rect(layout: GanttLayout, conflict: Conflict) -> QRectF:
    row = layout.track_rows.get(conflict.track or "", layout.rows[-1])
    return QRectF(layout.x(conflict.time) - _CONFLICT_WIDTH / 2, row.top - 1, _CONFLICT_WIDTH, row.height + 2)


def connector(layout: GanttLayout, move: Move) -> QLineF | None:
    def height(track: str, time: float) -> float | None:
        stand = layout.stand_of(move.units[0], track, time)
        if stand:
            return layout.bar(stand).center().y()
        return layout.track_rows[track].middle if track in layout.track_rows else None

    start = height(move.origin, move.start - 0.5)
    end = height(move.destination, move.end)
    return None if start is None or end is None else QLineF(layout.x(move.start), start, layout.x(move.end), end)


@cache
def _bar_style(colour: str) -> tuple[QPen, QBrush]:
    return pen(QColor(colour).darker(150), 0.6), QBrush(QColor(colour))


class GanttPainter:
    def __init__(self, painter: QPainter, layout: GanttLayout, theme: Theme, selection: Selection) -> None:
        self._painter = painter
        self._layout = layout
        self._theme = theme
        self._selection = selection
        self._snapshot = layout.snapshot
        self._selected = set(selection.units)
        rows = self._snapshot.positions.stands.values()
        self._stands = [stand for row in rows for stand in row if layout.shows(stand.start, stand.end)]
        self._bars = {stand: layout.unit_bars(stand) for stand in self._stands}
        self._activities = [each for each in self._snapshot.activities if layout.shows(each.start, each.end)]

    def _conflicts(self) -> None:
        painter = self._painter
        layout = self._layout
        red = self._theme.conflict
        for conflict in self._snapshot.conflicts:
            rect = conflict_rect(layout, conflict)
            picked = conflict == self._selection.conflict
            painter.fillRect(QRectF(rect.center().x() - 1.5, layout.body.top(), 3, layout.height), tint(red, 0.22))
            painter.setPen(pen(red, 2.5 if picked else 1.2))
            painter.setBrush(tint(red, 0.4))
            painter.drawRoundedRect(rect, 3, 3)

    def _conflict_flags(self) -> None:
        layout = self._layout
        self._painter.setPen(pen(self._theme.window))
        self._painter.setBrush(QColor(self._theme.conflict))
        for conflict in self._snapshot.conflicts:
            if layout.shows(conflict.time, conflict.time):
                x = layout.x(conflict.time)
                y = layout.body.top()
                self._painter.drawPolygon(QPolygonF([QPointF(x - 5, y - 6), QPointF(x + 5, y - 6), QPointF(x, y + 2)]))

    def _ghosts(self) -> None:
        self._painter.setPen(pen(self._theme.faint, 1, Qt.PenStyle.DashLine))
        self._painter.setBrush(tint(self._theme.faint, 0.16))
        for ghost in self._snapshot.ghosts:
            if ghost.track in self._layout.track_rows:
                self._painter.drawRect(self._layout.bar(ghost).adjusted(0, 0.5, 0, -0.5))

    def _connectors(self, *, selected: bool) -> None:
        self._painter.setPen(pen(self._theme.accent, 1.8) if selected else pen(tint(self._theme.faint, 0.38), 0.8))
        for move in self._snapshot.report.driven.values():
            wanted = bool(self._selected & set(move.units)) == selected and self._layout.shows(move.start, move.end)
            if wanted and (line := connector(self._layout, move)):
                self._painter.drawLine(line)

    def _timetable(self) -> None:
        """On the gateway rows: a filled arrow up for an arrival, an open one down for a departure."""
        timetable = self._snapshot.scenario.timetable
        layout = self._layout
        painter = self._painter
        painter.setPen(pen(self._theme.rail))
        for trains, tip, fill in (
            (timetable.arrivals, -4, self._theme.rail),
            (timetable.departures, 4, self._theme.paper),
        ):
            painter.setBrush(QColor(fill))
            for train in trains:
                x = layout.x(train.time)
                y = layout.track_rows[train.gateway.track].middle
                painter.drawPolygon(QPolygonF([QPointF(x, y + tip), QPointF(x - 3, y - tip), QPointF(x + 3, y - tip)]))

    def _bar(self, stand: Stand) -> None:
        for unit, rect in self._bars[stand]:
            outline, fill = _bar_style(self._snapshot.colour_of(unit))
            self._painter.setPen(outline)
            self._painter.setBrush(fill)
            coupled_above = unit != stand.units[0]
            coupled_below = unit != stand.units[-1]
            self._painter.drawRect(rect.adjusted(0, 0 if coupled_above else 0.5, 0, 0 if coupled_below else -0.5))

    def _activity(self, activity: Activity) -> None:
        painter = self._painter
        theme = self._theme
        if isinstance(activity, Service) and (mark := self._layout.service_mark(activity)):
            painter.fillRect(mark.adjusted(0, 0.5, 0, -0.5), tint(TRAIN_TEXT, 0.26))
            if activity == self._selection.activity:
                painter.fillRect(mark, tint(theme.accent, 0.45))
        if block := self._layout.block(activity):
            colour = theme.accent if self._selected & set(activity.units) else theme.rail
            painter.setPen(pen(theme.paper, 0.5))
            painter.setBrush(tint(colour, 0.85 if isinstance(activity, Move) else 0.5))
            painter.drawRect(block.adjusted(0, -1.5, 0, 1.5) if activity == self._selection.activity else block)

    def _labels(self, stand: Stand) -> None:
        painter = self._painter
        body = self._layout.body
        bars = self._bars[stand]
        if bars[0][1].width() < _NARROWEST_LABELLED_BAR:
            return
        if min(rect.height() for _, rect in bars) < _SMALLEST_LABELLED_BAR:
            bars = [("+".join(stand.units), self._layout.bar(stand))]
        for text, rect in bars:
            if rect.height() >= _SMALLEST_LABELLED_BAR:
                painter.setFont(font(min(max(8, rect.height()), self._layout.label_size)))
                metrics = QFontMetricsF(painter.font())
                left = max(rect.left(), body.left())
                width = metrics.horizontalAdvance(text)
                room = min(rect.right(), body.right()) - left
                if width + 2 <= room:
                    painter.drawText(
                        QPointF(left + (room - width) / 2, rect.center().y() + metrics.capHeight() / 2), text
                    )

    def _highlights(self) -> None:
        """Around every bar of the selected units, and stronger around the stops that were picked."""
        nearest = [self._snapshot.stop_near(unit, time) for unit, time in self._selection.marks]
        picked = [stop for stop in nearest if stop]
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for stand, bars in self._bars.items():
            for unit, rect in bars:
                if unit in self._selected:
                    is_picked = any(stop.unit == unit and stop.start <= stand.start < stop.end for stop in picked)
                    self._painter.setPen(pen(self._theme.accent, 2.4 if is_picked else 1.2))
                    self._painter.drawRect(rect)

    def _pins(self) -> None:
        painter = self._painter
        for pin in self._snapshot.pins:
            if isinstance(pin, ParkPin) and (rect := pin_rect(self._layout, pin)):
                on_bar = self._layout.stand_of(pin.unit, pin.track, (pin.start + pin.end) / 2)
                colour = TRAIN_TEXT if on_bar else self._theme.text
                painter.setPen(pen(colour, 2.5 if pin == self._selection.pin else 1.3))
                corners = (rect.topLeft(), rect.bottomLeft(), rect.bottomRight(), rect.topRight())
                painter.drawPolyline(QPolygonF([corner - QPointF(0, 0.6) for corner in corners]))
                size = min(14.0, max(9.0, rect.height()))
                if rect.width() > size:
                    glyph("pin", colour).render(
                        painter, QRectF(rect.left() + 1, rect.center().y() - size / 2, size, size)
                    )

    def paint(self, overlays: Collection[Overlay] = ()) -> None:
        painter = self._painter
        painter.save()
        painter.setClipRect(self._layout.body)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        paint_grid(painter, self._layout, self._theme)
        paint_rules(painter, self._layout, self._theme)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._conflicts()
        paint_delays(painter, self._layout, self._theme)
        if Overlay.GHOSTS in overlays:
            self._ghosts()
        self._connectors(selected=False)
        self._timetable()
        for stand in self._stands:
            self._bar(stand)
        for activity in self._activities:
            self._activity(activity)
        self._connectors(selected=True)
        self._highlights()
        painter.setPen(QColor(TRAIN_TEXT))
        for stand in self._stands:
            self._labels(stand)
        self._pins()
        paint_concessions(painter, self._layout, self._theme, self._selection.concession)
        if self._selection.finding:
            paint_finding(painter, self._layout, self._theme, self._selection.finding)
        if Overlay.RISKS in overlays:
            paint_risks(painter, self._layout, self._theme)
        painter.setClipRect(self._layout.area)
        paint_headers(painter, self._layout, self._theme)
        self._conflict_flags()
        painter.restore()
