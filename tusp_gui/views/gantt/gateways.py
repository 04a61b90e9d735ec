"""The gateways' rows: arrivals and departures, and in a what-if case the times that they had."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF

from tusp_core.model import Arrival, Departure, Timetable
from tusp_core.model.words import capitalised, clock
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.views.gantt.surface import Lettering, Surface
from tusp_gui.workspace.snapshot import Snapshot

Train = Arrival | Departure


class Alteration(NamedTuple):
    """What the case has made of a train of the base day."""

    original: Train
    present: Train | None  # None if it is cancelled

    @property
    def words(self) -> str:
        fate = f"now at {clock(self.present.time)}" if self.present else "cancelled"
        return f"{capitalised(self.original.label)}: timetabled at {clock(self.original.time)}, {fate}"


def trains_of(timetable: Timetable) -> list[Train]:
    return [*timetable.arrivals, *timetable.departures]


def alterations(snapshot: Snapshot) -> Iterator[Alteration]:
    case = snapshot.project.case
    if case is None:
        return
    present = {(type(train), train.id): train for train in trains_of(snapshot.scenario.timetable)}
    for original in trains_of(case.base_timetable):
        train = present.get((type(original), original.id))
        if train is None or train.time != original.time:
            yield Alteration(original, train)


def train_rect(layout: GanttLayout, train: Train) -> QRectF:
    """A train whose gateway has no other is marked in the first row of the foot."""
    row = layout.gateway_rows.get(train.gateway.track) or layout.rows[-len(layout.content.drivers)]
    return QRectF(layout.x(train.time) - 3, row.middle - 4, 6, 8)


def paint_timetable(surface: Surface) -> None:
    layout = surface.layout
    for original, present in alterations(layout.snapshot):
        rect = train_rect(layout, original)
        if present:
            line = QLineF(rect.center(), QPointF(layout.x(present.time), rect.center().y()))
            marks.original_time(surface.painter, line, surface.theme)
        else:
            marks.cancelled(surface.painter, rect, surface.theme)
        surface.reserve(rect)
    for train in trains_of(layout.snapshot.scenario.timetable):
        if layout.shows(train.time, train.time):
            paint = marks.arrival if isinstance(train, Arrival) else marks.departure
            rect = train_rect(layout, train)
            paint(surface.painter, rect, surface.theme)
            surface.reserve(rect)


def paint_original_times(surface: Surface) -> None:
    """In figures, on the side of the mark that faces away from the train's new time."""
    lettering = Lettering(9 * surface.layout.type_scale, bold=True)
    for original, present in alterations(surface.layout.snapshot):
        text = f"was {clock(original.time, seconds=False, day=False)}"
        rect = train_rect(surface.layout, original)
        side = 1 if present and present.time < original.time else -1
        place = lettering.place(text, rect.center().x() + side * (lettering.width(text) / 2 + 5), rect.center().y())
        if surface.places.take(place, within=surface.pane.rect):
            lettering.write(surface.painter, place, text, surface.theme.risk)
