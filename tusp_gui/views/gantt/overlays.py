"""What the site rules and the simulation add to the chart."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter

from tusp_core.model.words import DAY, clock
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.widgets.theme import Theme, font, glyph, pen, tint

_NOTICEABLE_RISK = 0.005


def closed_periods(layout: GanttLayout) -> Iterator[tuple[QRectF, str, bool]]:
    """Each with its words, and whether trains are barred; otherwise it is a facility outside its opening hours."""
    yard, first, last = layout.snapshot.scenario.yard, *layout.span
    for closure in layout.snapshot.scenario.timetable.closures:
        part = yard.part_by_id[closure.part]
        row = layout.track_rows.get(part.name) if yard.tracks.get(part.name) is part else None
        state = "other traffic" if closure.for_traffic else "closed"
        words = f"{part.label}: {state}, {clock(closure.start)} – {clock(closure.end)}"
        yield (
            layout.between(closure.start, closure.end, (row or layout.rows[-1]).top, (row or layout.rows[-1]).height),
            words,
            True,
        )
    for facility in (facility for facility in yard.facilities if facility.hours):
        times = [
            first,
            *(time for hours in sorted(facility.hours, key=lambda it: it.start) for time in (hours.start, hours.end)),
            last,
        ]
        for row in (row for row in layout.rows if row.key in ((facility.name,) if facility.crew else facility.tracks)):
            for start, end in zip(times[::2], times[1::2], strict=True):
                if start < end:
                    yield layout.between(start, end, row.top, row.height), f"{facility.name} is not open", False


def quiet_hours(layout: GanttLayout) -> Iterator[tuple[int, int]]:
    rules = layout.snapshot.scenario.rules
    if rules.night_move_price or (rules.screens and rules.open_screen_price):
        for midnight in range(int(layout.span[0]) // DAY * DAY - DAY, int(layout.span[1]), DAY):
            start = midnight + rules.quiet_from
            yield start, start + (rules.quiet_until - rules.quiet_from) % DAY


def paint_rules(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    for start, end in quiet_hours(layout):
        band = layout.between(start, end, layout.body.top(), layout.body.height())
        painter.fillRect(band, tint(theme.accent, 0.07))
        glyph("quiet", theme.faint).render(painter, QRectF(band.left() + 2, band.top() + 2, 12, 12))
        for row in (
            layout.track_rows[track] for track in layout.snapshot.scenario.rules.screens if track in layout.track_rows
        ):
            painter.setPen(pen(theme.accent, 1, Qt.PenStyle.DotLine))
            painter.setBrush(tint(theme.accent, 0.1))
            painter.drawRect(layout.between(start, end, row.top + 1, row.height - 2))
    for rect, _, barred in closed_periods(layout):
        pattern = Qt.BrushStyle.DiagCrossPattern if barred else Qt.BrushStyle.BDiagPattern
        painter.fillRect(rect, QBrush(tint(theme.faint, 0.8 if barred else 0.35), pattern))


def paint_risks(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    """A disc on each departure that may be late, its area by the chance; the largest get their figure."""
    snapshot, tags = layout.snapshot, list[tuple[QRectF, str]]()
    painter.setFont(font(10, bold=True))
    risks = snapshot.risk.departures
    for train in sorted(
        snapshot.scenario.timetable.departures, key=lambda train: -risks[train.id].chance if train.id in risks else 0
    ):
        if train.id in risks and (chance := risks[train.id].chance) >= _NOTICEABLE_RISK:
            centre, radius = (
                QPointF(layout.x(train.time), layout.track_rows[train.gateway.track].middle),
                3 + 8 * chance**0.5,
            )
            painter.setPen(pen(theme.risk, 1.2))
            painter.setBrush(tint(theme.risk, 0.45))
            painter.drawEllipse(centre, radius, radius)
            text = f"{chance:.0%}"
            width = QFontMetricsF(painter.font()).horizontalAdvance(text) + 4
            tag = QRectF(centre.x() - width / 2, centre.y() - radius - 12, width, 12)
            if not any(tag.intersects(taken) for taken, _ in tags):
                tags.append((tag, text))
    painter.setPen(QColor(theme.text))
    for tag, text in tags:  # last, so that no disc covers a figure
        painter.fillRect(tag, tint(theme.paper, 0.9))
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, text)
