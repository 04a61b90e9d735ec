"""Concessions in the yard: a mark on each train that they concern, and the trains that are not on the site."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.analysis.concessions import ON_ARRIVAL
from tusp_core.check import Concession
from tusp_core.geometry.animation import Frame
from tusp_core.model import Arrival, ConcessionKind, Departure, End
from tusp_core.model.words import clock
from tusp_gui.views.concession_mark import concession_colour, paint_diamond
from tusp_gui.views.yard.site import drawn_track
from tusp_gui.views.yard.viewport import Viewport, bounds_of
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, font, pen, tint
from tusp_gui.workspace.snapshot import Snapshot

_ABSENCE_LINGERS = 600  # seconds that a train which does not come or go is shown after its time
_MOST_AT_A_GATEWAY = 3
_GAP = 3.0


@dataclass(frozen=True)
class Outsider:
    """A train that waits outside, is turned away or is cancelled, on a sign at its gateway."""

    concession: Concession
    words: str
    gateway: QPointF
    rect: QRectF


def _words_at(concession: Concession, time: float) -> str | None:
    since = time - concession.time
    if concession.kind is ConcessionKind.HELD and 0 <= since < concession.seconds:
        return f"waits outside until {clock(concession.time + concession.seconds, seconds=False)}"
    if not 0 <= since < _ABSENCE_LINGERS:
        return None
    if concession.kind is ConcessionKind.TURNED_AWAY:
        return "turned away"
    if concession.kind is ConcessionKind.UNFILLED and not concession.units:
        return f"{concession.train} is cancelled"
    return None


class ConcessionPainter:
    def __init__(self, snapshot: Snapshot, viewport: Viewport, theme: Theme) -> None:
        self._snapshot = snapshot
        self._viewport = viewport
        self._theme = theme
        self._font = font(min(viewport.text_size, 20))
        self._metrics = QFontMetricsF(self._font)
        self._line = self._metrics.height()
        self._height = 2 * self._line + 2 * _GAP  # the units above the words, which keeps a sign off the tracks

    def _outer_end(self, concession: Concession) -> QPointF:
        timetable = self._snapshot.scenario.timetable
        trains = timetable.arrival_by_id if concession.kind in ON_ARRIVAL else timetable.outgoing_by_id
        train = trains[concession.train or ""]
        points = drawn_track(self._snapshot.lines, concession.track)
        enters_at_b = isinstance(train, Arrival | Departure) and train.gateway.yard_end is End.A
        return QPointF(*self._viewport.pixel(points[-1] if enters_at_b else points[0]))

    def _body_width(self, unit: str) -> float:
        return self._metrics.horizontalAdvance(unit) + 4 * _GAP

    def _sign(self, gateway: QPointF, width: float, place: int) -> QRectF:
        """Signs queue from the gateway towards the middle of the picture, where there is sure to be room."""
        drawing = self._snapshot.lines.drawing
        left, bottom, right, top = bounds_of(point for shape in drawing.shapes.values() for point in shape)
        middle = QPointF(*self._viewport.pixel(((left + right) / 2, (bottom + top) / 2)))
        distance = self._viewport.body_width / 2 + self._viewport.text_size + _GAP + place * (self._height + _GAP)
        overhang = 0.6 * self._viewport.scale
        x = gateway.x() - overhang if gateway.x() <= middle.x() else gateway.x() + overhang - width
        y = gateway.y() - distance - self._height if gateway.y() >= middle.y() else gateway.y() + distance
        return QRectF(x, y, width, self._height)

    def outsiders(self, time: float, picked: Concession | None = None) -> list[Outsider]:
        """The first in a queue is nearest to its gateway. Of a long queue the picked train is always shown."""
        queues: dict[str, list[tuple[Concession, str]]] = {}
        for concession in self._snapshot.concessions:
            if concession.track and (words := _words_at(concession, time)):  # a missing spare has no track
                queues.setdefault(concession.track, []).append((concession, words))
        found = []
        for queue in queues.values():
            shown = queue[:_MOST_AT_A_GATEWAY]
            for entry in queue[_MOST_AT_A_GATEWAY:]:
                if entry[0] == picked:
                    shown[-1] = entry
            if hidden := len(queue) - len(shown):
                last, words = shown[-1]
                shown[-1] = last, f"{words}, and {hidden} more"
            for place, (concession, words) in enumerate(shown):
                gateway = self._outer_end(concession)
                train_width = self._line + sum(map(self._body_width, concession.units))
                width = max(train_width, self._metrics.horizontalAdvance(words)) + 2 * _GAP
                found.append(Outsider(concession, words, gateway, self._sign(gateway, width, place)))
        return found

    def _paint_outsider(self, painter: QPainter, outsider: Outsider, is_picked: bool) -> None:
        theme = self._theme
        concession = outsider.concession
        rect = outsider.rect
        colour = concession_colour(theme, accepted=concession.accepted)
        painter.setPen(pen(theme.accent, 2) if is_picked else pen(colour, 1.2, Qt.PenStyle.DashLine))
        painter.setBrush(QColor(theme.paper))
        painter.drawRoundedRect(rect, 4, 4)
        centre = rect.topLeft() + QPointF(_GAP + self._line * 0.4, _GAP + self._line / 2)
        paint_diamond(painter, centre, self._line * 0.4, theme, accepted=concession.accepted)
        left = rect.left() + _GAP + self._line
        for unit in concession.units:
            body = QRectF(left, rect.top() + _GAP, self._body_width(unit) - 1, self._line)
            fill = self._snapshot.colour_of(unit)
            painter.setPen(pen(QColor(fill).darker(170), 0.8))
            painter.setBrush(tint(fill, 1))
            painter.drawRoundedRect(body, 3, 3)
            painter.setPen(QColor(TRAIN_TEXT))
            painter.drawText(body, Qt.AlignmentFlag.AlignCenter, unit)
            left += self._body_width(unit)
        painter.setPen(QColor(theme.text))
        painter.drawText(rect.bottomLeft() + QPointF(_GAP, -_GAP - self._metrics.descent() + 1), outsider.words)

    def _paint_marks(self, painter: QPainter, frame: Frame) -> None:
        """On the units that will leave late, short or with work undone."""
        is_accepted: dict[str, bool] = {}
        for concession in self._snapshot.concessions:
            if concession.kind not in ON_ARRIVAL:
                for unit in concession.units:
                    is_accepted[unit] = concession.accepted and is_accepted.get(unit, True)
        radius = max(3.5, self._viewport.body_width * 0.4)
        for body in (body for train in frame.trains for body in train.bodies if body.unit in is_accepted):
            x, y = max(self._viewport.pixel(body.points[0]), self._viewport.pixel(body.points[-1]))
            centre = QPointF(x - radius * 0.8, y + self._viewport.body_width * 0.4)
            paint_diamond(painter, centre, radius, self._theme, accepted=is_accepted[body.unit])

    def paint(self, painter: QPainter, frame: Frame, time: float, picked: Concession | None) -> None:
        self._paint_marks(painter, frame)
        painter.setFont(self._font)
        outsiders = self.outsiders(time, picked)
        for outsider in outsiders:
            colour = concession_colour(self._theme, accepted=outsider.concession.accepted)
            painter.setPen(pen(colour, 1.2, Qt.PenStyle.DotLine))
            painter.drawLine(outsider.gateway, QPointF(outsider.gateway.x(), outsider.rect.center().y()))
        for outsider in outsiders:
            self._paint_outsider(painter, outsider, outsider.concession == picked)
