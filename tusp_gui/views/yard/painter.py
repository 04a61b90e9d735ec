"""Draws the yard at a moment, for the window, a page or a film alike."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath

from tusp_core.check import Conflict
from tusp_core.geometry.animation import Frame
from tusp_core.model import End, TrackEnd
from tusp_gui.views.yard.concessions import ConcessionPainter
from tusp_gui.views.yard.labels import paint_labels, place_labels
from tusp_gui.views.yard.site import drawn_track, paint_site
from tusp_gui.views.yard.trains import TrainPainter, middle_of
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import Theme, font, pen, tint
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot

_CONFLICT_LINGERS = 180  # seconds that a conflict stays marked after its moment


def conflicts_at(snapshot: Snapshot, time: float, selection: Selection) -> list[Conflict]:
    present = [conflict for conflict in snapshot.conflicts if 0 <= time - conflict.time < _CONFLICT_LINGERS]
    if selection.conflict and selection.conflict in present:
        return [selection.conflict]
    return present


def _bowed_arrow(start: QPointF, end: QPointF, size: float) -> QPainterPath:
    """It bows downwards, or upwards if the size is negative."""
    start, end = (point + QPointF(0, size * 0.7) for point in (start, end))
    outermost = max(start.y(), end.y()) if size > 0 else min(start.y(), end.y())
    bow = QPointF((start.x() + end.x()) / 2, outermost + size * 1.6)
    arrow = QPainterPath(start)
    arrow.quadTo(bow, end)
    for turn in (-28, 28):
        barb = QLineF.fromPolar(abs(size) * 0.6, QLineF(end, bow).angle() + turn).translated(end)
        arrow.moveTo(barb.p2())
        arrow.lineTo(end)
    return arrow


class YardPainter:
    """For one drawing at one size; the snapshot may change from call to call."""

    def __init__(self, snapshot: Snapshot, viewport: Viewport, theme: Theme) -> None:
        self.lines = snapshot.lines
        self.viewport = viewport
        self.theme = theme
        self._labels = place_labels(self.lines, viewport)

    def paint_site(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_site(painter, self.lines, self.viewport, self.theme)

    def light_up(self, painter: QPainter, tracks: Iterable[str], colour: QColor) -> None:
        glow = pen(colour, self.viewport.body_width + 4)
        glow.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(glow)
        for track in tracks:
            painter.drawPolyline(self.viewport.polyline(drawn_track(self.lines, track)))

    def _journey(self, painter: QPainter, snapshot: Snapshot, units: Sequence[str]) -> None:
        journey = QPainterPath()
        for move in snapshot.report.driven.values():
            if set(units) & set(move.units):
                for here, there in pairwise(move.path):
                    ends = TrackEnd(here.track, here.leave or End.B), TrackEnd(there.track, there.enter or End.A)
                    for line in (
                        self.lines.tracks[here.track],
                        self.lines.between(*ends),
                        self.lines.tracks[there.track],
                    ):
                        journey.addPolygon(self.viewport.polyline(line.points))
        painter.strokePath(journey, pen(tint(self.theme.accent, 0.25), self.viewport.rail_width * 4))

    def _blocking_arrow(self, painter: QPainter, frame: Frame, conflict: Conflict) -> None:
        """From the train that cannot go on to the one in its way."""
        places = {body.unit: middle_of(body, self.viewport) for train in frame.trains for body in train.bodies}
        blocked = next((places[unit] for unit in conflict.units if unit in places), None)
        blockers = [places[unit] for unit in conflict.others if unit in places]
        if blocked is None or not blockers:
            return
        blocker = min(blockers, key=lambda place: QLineF(place, blocked).length())
        # Over the trains, or under them where that hides less: an over-full track's metres are the very point.
        arrow = min(
            (_bowed_arrow(blocked, blocker, side * self.viewport.body_width) for side in (-1, 1)),
            key=lambda arrow: sum(arrow.boundingRect().intersects(label.box) for label in self._labels),
        )
        painter.strokePath(arrow, pen(self.theme.paper, self.viewport.rail_width * 1.3 + 3))
        painter.strokePath(arrow, pen(self.theme.conflict, self.viewport.rail_width * 1.3))

    def _closures(self, painter: QPainter, snapshot: Snapshot, time: float) -> None:
        """Crosses on what is closed now."""
        size = self.viewport.body_width * 0.45
        painter.setPen(pen(self.theme.text, self.viewport.rail_width * 1.4))
        for closure in snapshot.scenario.timetable.closures:
            if closure.start <= time < closure.end:
                line = self.viewport.polyline(self.lines.drawing.shapes[closure.part])
                for place in (line.first(), line.boundingRect().center(), line.last()):
                    for arm in (QPointF(size, size), QPointF(size, -size)):
                        painter.drawLine(place - arm, place + arm)

    def _switch_positions(self, painter: QPainter, snapshot: Snapshot, time: float) -> None:
        viewport = self.viewport
        painter.setPen(pen(self.theme.valid, viewport.rail_width * 2.2))
        for legs in snapshot.switch_legs(time):
            for port in legs:
                joint = self.lines.drawing.joint_line(port, self.lines.yard.joints[port])
                start, *others = (QPointF(*viewport.pixel(point)) for point in joint)
                towards = next((point for point in others if point != start), start)
                leg = QLineF(start, towards)
                leg.setLength(min(leg.length(), viewport.scale * 0.55))
                painter.drawLine(leg)

    def paint_moment(self, painter: QPainter, snapshot: Snapshot, time: float, selection: Selection) -> Frame:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        frame = snapshot.animation.frame(time)
        conflicts = conflicts_at(snapshot, time, selection)
        self._closures(painter, snapshot, time)
        self._switch_positions(painter, snapshot, time)
        if not selection.conflict:
            self._journey(painter, snapshot, selection.units)
        self.light_up(painter, {fault.track for fault in conflicts if fault.track}, tint(self.theme.conflict, 0.22))
        if selection.finding and selection.finding.track:
            self.light_up(painter, [selection.finding.track], tint(self.theme.accent, 0.22))
        troubled = {unit for conflict in conflicts for unit in conflict.units + conflict.others}
        TrainPainter(painter, snapshot, self.viewport, self.theme).paint(frame, time, selection.units, troubled)
        paint_labels(painter, self._labels, frame.used, self.viewport, self.theme)
        for conflict in conflicts:
            self._blocking_arrow(painter, frame, conflict)
        if snapshot.concessions:
            ConcessionPainter(snapshot, self.viewport, self.theme).paint(painter, frame, time, selection.concession)
        return frame

    def paint_legend(self, painter: QPainter, snapshot: Snapshot, corner: QPointF) -> None:
        size = min(self.viewport.text_size, 16)
        painter.setFont(font(size))
        metrics = QFontMetricsF(painter.font())
        x = corner.x()
        for name, colour in snapshot.type_colours.items():
            painter.setPen(pen(QColor(colour).darker(170), 0.8))
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(QRectF(x, corner.y(), size * 1.5, size * 0.85), 2, 2)
            painter.setPen(QColor(self.theme.faint))
            painter.drawText(QPointF(x + size * 1.9, corner.y() + size * 0.8), name)
            x += size * 2.9 + metrics.horizontalAdvance(name)
