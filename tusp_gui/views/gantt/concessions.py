"""Concessions in the chart, and the trains of a diagnosis."""

from PySide6.QtCore import QPointF, QRectF, Qt

from tusp_core.analysis.concessions import ON_ARRIVAL, moment_of
from tusp_core.analysis.positions import Stand
from tusp_core.check import Concession
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.model import Arrival, ConcessionKind, Departure
from tusp_gui.views.concession_mark import concession_colour, paint_diamond
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Surface

DIAMOND_RADIUS = 5.5
_RING_MARGIN = 3


def _timetable_row(layout: GanttLayout, track: str) -> Row:
    return layout.gateway_rows.get(track) or layout.track_rows.get(track, layout.rows[-1])


def _last_stand(layout: GanttLayout, concession: Concession) -> Stand | None:
    """Of a unit that goes without a task."""
    if concession.kind is not ConcessionKind.SKIPPED:
        return None
    time = moment_of(layout.snapshot.report, concession)
    stop = layout.snapshot.stop_near(concession.subject, time)
    return layout.stand_of(concession.subject, stop.track, min(time, stop.end - 1)) if stop else None


def concession_row(layout: GanttLayout, concession: Concession) -> Row:
    stand = _last_stand(layout, concession)
    return layout.track_rows[stand.track] if stand else _timetable_row(layout, concession.track)


def _around(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def mark_rect(layout: GanttLayout, concession: Concession) -> QRectF:
    """A skipped task is marked at the end of its unit's last bar; all else at its train's time in the timetable."""
    centre = QPointF(layout.x(concession.time), _timetable_row(layout, concession.track).middle)
    if stand := _last_stand(layout, concession):
        unit = concession.subject
        bar = dict(layout.unit_bars(stand))[unit]
        skipped = [each.task for each in layout.snapshot.concessions if each.task and each.subject == unit]
        place = skipped.index(concession.task or "")
        centre = QPointF(bar.right() - 1.5 * DIAMOND_RADIUS * place, bar.center().y())
    return _around(centre, DIAMOND_RADIUS)


def concessions_in(layout: GanttLayout, rows: list[Row]) -> list[Concession]:
    """Those whose mark may be in view in these rows."""
    report = layout.snapshot.report

    def is_in_view(concession: Concession) -> bool:
        times = sorted((concession.time, moment_of(report, concession)))
        margin = layout.time(3 * DIAMOND_RADIUS) - layout.time(0) + 3600  # a unit's last bar ends before it leaves
        return layout.shows(times[0] - margin, times[1] + margin) and concession_row(layout, concession) in rows

    return list(filter(is_in_view, layout.snapshot.concessions))


def paint_delays(surface: Surface) -> None:
    """A hatched band on the gateway, for as long as a train waits outside or is overdue."""
    layout = surface.layout
    for concession in layout.snapshot.concessions:
        end = concession.time + concession.seconds
        row = _timetable_row(layout, concession.track)
        if concession.seconds and row in surface.pane.rows and layout.shows(concession.time, end):
            band = layout.between(concession.time, end, row.top + 1, row.height - 2)
            slant = Qt.BrushStyle.BDiagPattern if concession.kind in ON_ARRIVAL else Qt.BrushStyle.FDiagPattern
            colour = concession_colour(surface.theme, settled=layout.snapshot.is_settled(concession))
            marks.delay(surface.painter, band, colour, slant)


def paint_concessions(surface: Surface) -> None:
    picked = surface.selection.concession
    is_settled = surface.layout.snapshot.is_settled
    concessions = concessions_in(surface.layout, surface.pane.rows)
    for concession in sorted(concessions, key=lambda each: (each == picked, not is_settled(each))):
        rect = mark_rect(surface.layout, concession)
        if concession == picked:
            marks.ring(surface.painter, _around(rect.center(), DIAMOND_RADIUS + _RING_MARGIN), surface.theme)
        paint_diamond(surface.painter, rect.center(), DIAMOND_RADIUS, surface.theme, settled=is_settled(concession))
        surface.reserve(rect)


def paint_finding(surface: Surface, finding: Finding) -> None:
    """A ring round each of its trains, which shows also where there is no plan."""
    layout = surface.layout
    timetable = layout.snapshot.scenario.timetable
    for train in finding.trains:
        if isinstance(train, Arrival | Departure):
            row = _timetable_row(layout, train.gateway.track)
        else:
            row = layout.track_rows.get(train.track, layout.rows[-1])
        if row in surface.pane.rows:
            centre = QPointF(layout.x(timetable.time_of(train)), row.middle)
            marks.ring(surface.painter, _around(centre, DIAMOND_RADIUS + _RING_MARGIN), surface.theme)
