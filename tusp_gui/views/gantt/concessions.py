"""Concessions in the chart, and the trains of a diagnosis."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

from tusp_core.analysis.concessions import ON_ARRIVAL, moment_of
from tusp_core.check import Concession
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.model import Arrival, ConcessionKind, Departure
from tusp_gui.views.concession_mark import concession_colour, paint_diamond
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.widgets.theme import Theme, pen, tint

_RADIUS = 5.5


def _row_of(layout: GanttLayout, track: str) -> Row:
    return layout.track_rows.get(track, layout.rows[-1])


def mark_rect(layout: GanttLayout, concession: Concession) -> QRectF:
    """A skipped task is marked at the end of its unit's last bar; all else at its train's time in the timetable."""
    centre = QPointF(layout.x(concession.time), _row_of(layout, concession.track).middle)
    if concession.kind is ConcessionKind.SKIPPED:
        unit = concession.subject
        time = moment_of(layout.snapshot.report, concession)
        stop = layout.snapshot.stop_near(unit, time)
        if stop and (stand := layout.stand_of(unit, stop.track, min(time, stop.end - 1))):
            bar = dict(layout.unit_bars(stand))[unit]
            skipped = [each.task for each in layout.snapshot.concessions if each.task and each.subject == unit]
            place = skipped.index(concession.task or "")
            centre = QPointF(bar.right() - 1.5 * _RADIUS * place, bar.center().y())
    return QRectF(centre.x() - _RADIUS, centre.y() - _RADIUS, 2 * _RADIUS, 2 * _RADIUS)


def paint_delays(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    """A hatched band on the gateway, for as long as a train waits outside or is overdue."""
    for concession in layout.snapshot.concessions:
        if concession.seconds:
            row = _row_of(layout, concession.track)
            band = layout.between(concession.time, concession.time + concession.seconds, row.top + 1, row.height - 2)
            colour = concession_colour(theme, accepted=concession.accepted)
            slant = Qt.BrushStyle.BDiagPattern if concession.kind in ON_ARRIVAL else Qt.BrushStyle.FDiagPattern
            painter.fillRect(band, tint(colour, 0.15))
            painter.setPen(pen(colour, 0.8))
            painter.setBrush(QBrush(tint(colour, 0.8), slant))
            painter.drawRect(band)


def _ring(painter: QPainter, centre: QPointF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 2.2))
    painter.setBrush(tint(theme.accent, 0.15))
    painter.drawEllipse(centre, _RADIUS + 3, _RADIUS + 3)


def paint_concessions(painter: QPainter, layout: GanttLayout, theme: Theme, picked: Concession | None) -> None:
    for concession in sorted(layout.snapshot.concessions, key=lambda each: (each == picked, not each.accepted)):
        centre = mark_rect(layout, concession).center()
        if concession == picked:
            _ring(painter, centre, theme)
        paint_diamond(painter, centre, _RADIUS, theme, accepted=concession.accepted)


def paint_finding(painter: QPainter, layout: GanttLayout, theme: Theme, finding: Finding) -> None:
    """A ring round each of its trains, which shows also where there is no plan."""
    timetable = layout.snapshot.scenario.timetable
    for train in finding.trains:
        track = train.gateway.track if isinstance(train, Arrival | Departure) else train.track
        _ring(painter, QPointF(layout.x(timetable.time_of(train)), _row_of(layout, track).middle), theme)
