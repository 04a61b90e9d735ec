"""The rows of the crews and the drivers: their jobs, and a driver's walks, breaks and hours off shift."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from tusp_core.analysis.driver_hours import breaks, off_shift
from tusp_core.analysis.duties import OnFoot
from tusp_core.analysis.move_ups import MoveUp
from tusp_core.model import Activity, Move, Period
from tusp_core.model.words import train_name
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Lettering, Surface

_NARROWEST_LABELLED_BLOCK = 20


class Absence(NamedTuple):
    period: Period
    rect: QRectF
    is_break: bool  # otherwise the driver is off shift

    @property
    def name(self) -> str:
        return "Break" if self.is_break else "Off shift"


def absences(layout: GanttLayout, row: Row) -> Iterator[Absence]:
    if row.driver is None:
        return
    driver = layout.snapshot.scenario.rules.driver(row.driver)
    for gap in off_shift(driver, *layout.span):
        yield Absence(gap, layout.between(gap.start, gap.end, row.top, row.height), is_break=False)
    for rest in breaks(driver, *layout.span):
        yield Absence(rest, layout.between(rest.start, rest.end, row.top + 2, row.height - 4), is_break=True)


def walk_rects(layout: GanttLayout, row: Row, start: float, end: float) -> Iterator[tuple[OnFoot, QRectF]]:
    """A walk that the break interrupts comes in two parts."""
    if row.worker is None or row.driver is None:
        return
    driver = layout.snapshot.scenario.rules.driver(row.driver)
    for walk in row.worker.walks.during(start, end):
        since = walk.start
        for pause in (*breaks(driver, walk.start, walk.end), Period(walk.end, walk.end)):
            if since < pause.start:
                yield walk, layout.between(since, pause.start, row.top, row.height)
            since = pause.end


def move_up_rects(layout: GanttLayout, row: Row, start: float, end: float) -> Iterator[tuple[MoveUp, QRectF]]:
    for move_up in row.worker.move_ups.during(start, end) if row.worker else ():
        yield move_up, layout.between(move_up.start, move_up.end, row.top + 3, row.height - 6)


def _blocks(layout: GanttLayout, row: Row) -> Iterator[tuple[Activity, QRectF]]:
    for activity in row.worker.work.during(*layout.span) if row.worker else ():
        yield activity, layout.block_in(row, activity)


class WorkerPainter:
    def __init__(self, surface: Surface) -> None:
        self._surface = surface
        rows = [row for row in surface.pane.rows if row.worker]
        layout = surface.layout
        self._absences = [absence for row in rows for absence in absences(layout, row)]
        self._walks = [rect for row in rows for _, rect in walk_rects(layout, row, *layout.span)]
        self._move_ups = [rect for row in rows for _, rect in move_up_rects(layout, row, *layout.span)]
        self._blocks = [block for row in rows for block in _blocks(layout, row)]

    def paint_work(self) -> None:
        painter = self._surface.painter
        theme = self._surface.theme
        selection = self._surface.selection
        selected = set(selection.units)
        for absence in self._absences:
            paint = marks.rest if absence.is_break else marks.out_of_hours
            paint(painter, absence.rect, theme)
        for rect in self._walks:
            marks.walk(painter, rect, theme)
        for rect in self._move_ups:
            marks.move_up(painter, rect, theme)
        for activity, block in self._blocks:
            paint_block = marks.driving if isinstance(activity, Move) else marks.other_work
            is_selected = not selected.isdisjoint(activity.units)
            is_picked = is_selected and activity == selection.activity
            paint_block(painter, block.adjusted(0, -1.5, 0, 1.5) if is_picked else block, theme, selected=is_selected)

    def paint_labels(self) -> None:
        surface = self._surface
        theme = surface.theme
        lettering = Lettering(9 * surface.layout.type_scale)
        for activity, block in self._blocks:
            if block.width() < _NARROWEST_LABELLED_BLOCK:
                continue
            text = train_name(activity.units)
            if isinstance(activity, Move):
                with_destination = f"{text} → {activity.destination}"
                text = with_destination if lettering.width(with_destination) < block.width() else text
            surface.label(lettering, text, block, theme.paper if isinstance(activity, Move) else theme.text)
        for absence in self._absences:
            room = absence.rect & surface.pane.rect
            place = lettering.place(absence.name, room.center().x(), room.center().y()).adjusted(-1, -1, 1, 1)
            is_clear = not any(place.intersects(block) for _, block in self._blocks)
            if is_clear and surface.places.take(place, within=room):
                if not absence.is_break:
                    surface.painter.fillRect(place, QColor(theme.stripe))
                lettering.write(surface.painter, place, absence.name, theme.text if absence.is_break else theme.faint)
