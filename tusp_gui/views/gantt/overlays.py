"""What the site rules and the simulation add to the chart."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from tusp_core.model import Facility
from tusp_core.model.words import DAY, clock
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Lettering, Places, Surface
from tusp_gui.widgets.theme import Theme, tint

_NOTICEABLE_RISK = 0.005


class ClosedPeriod(NamedTuple):
    row: Row
    rect: QRectF
    words: str
    bars_trains: bool  # otherwise it is a facility outside its opening hours


def _outside_hours(facility: Facility, span: tuple[float, float]) -> Iterator[tuple[float, float]]:
    closed_from, last = span
    for hours in sorted(facility.hours, key=lambda hours: hours.start):
        if closed_from < hours.start:
            yield closed_from, hours.start
        closed_from = hours.end
    if facility.hours and closed_from < last:
        yield closed_from, last


def closed_periods(layout: GanttLayout) -> Iterator[ClosedPeriod]:
    yard = layout.snapshot.scenario.yard
    for closure in layout.snapshot.scenario.timetable.closures:
        part = yard.part_by_id[closure.part]
        has_row = yard.tracks.get(part.name) is part and part.name in layout.track_rows
        row = layout.track_rows[part.name] if has_row else layout.rows[-1]
        state = "other traffic" if closure.for_traffic else "closed"
        words = f"{part.label}: {state}, {clock(closure.start)} – {clock(closure.end)}"
        yield ClosedPeriod(
            row, layout.between(closure.start, closure.end, row.top, row.height), words, bars_trains=True
        )
    for facility in yard.facilities:
        keys = (facility.name,) if facility.crew else facility.tracks
        rows = [row for row in layout.rows if row.key in keys]
        for row in rows:
            for start, end in _outside_hours(facility, layout.span):
                rect = layout.between(start, end, row.top, row.height)
                yield ClosedPeriod(row, rect, f"{facility.name} is not open", bars_trains=False)


def quiet_hours(layout: GanttLayout) -> Iterator[tuple[int, int]]:
    rules = layout.snapshot.scenario.rules
    if rules.night_move_price or (rules.screens and rules.open_screen_price):
        for midnight in range(int(layout.span[0]) // DAY * DAY - DAY, int(layout.span[1]), DAY):
            start = midnight + rules.quiet_from
            yield start, start + (rules.quiet_until - rules.quiet_from) % DAY


def paint_rules(surface: Surface) -> None:
    painter = surface.painter
    layout = surface.layout
    screens = [layout.track_rows[track] for track in layout.snapshot.scenario.rules.screens if track in surface.tracks]
    for start, end in quiet_hours(layout):
        marks.quiet_hours(painter, layout.between(start, end, layout.body.top(), layout.body.height()), surface.theme)
        for row in screens:
            marks.sound_screen(painter, layout.between(start, end, row.top + 1, row.height - 2), surface.theme)
    for period in closed_periods(layout):
        if period.row in surface.pane.rows:
            paint = marks.closure if period.bars_trains else marks.out_of_hours
            paint(painter, period.rect, surface.theme)


def paint_risks(painter: QPainter, layout: GanttLayout, theme: Theme, places: Places) -> None:
    """A disc on each departure that may be late, its area by the chance; the largest get their figure."""
    if layout.snapshot.conflicts:
        return
    chances = {train_id: risk.chance for train_id, risk in layout.snapshot.risk.departures.items()}
    departures = (
        train for train in layout.snapshot.scenario.timetable.departures if layout.shows(train.time, train.time)
    )
    at_risk = [train for train in departures if chances.get(train.id, 0) >= _NOTICEABLE_RISK]
    lettering = Lettering(10, bold=True)
    tags: list[tuple[QRectF, str]] = []
    for train in sorted(at_risk, key=lambda train: -chances[train.id]):
        centre = QPointF(layout.x(train.time), layout.gateway_rows[train.gateway.track].middle)
        radius = 3 + 8 * chances[train.id] ** 0.5
        marks.risk(painter, QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius), theme)
        text = f"{chances[train.id]:.0%}"
        tag = lettering.place(text, centre.x(), centre.y() - radius - 6).adjusted(-1, -2, 1, 2)
        if places.take(tag, within=layout.body):
            tags.append((tag, text))
    for tag, text in tags:  # last, so that no disc covers a figure
        painter.fillRect(tag, tint(theme.paper, 0.9))
        lettering.write(painter, tag, text, theme.text)
