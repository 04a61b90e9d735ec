"""What lies under the pointer in the chart."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QPointF, QRectF

from tusp_core.analysis.positions import Stand
from tusp_core.check import Concession, Conflict
from tusp_core.model import Activity, DriverPin, ParkPin, TimePin
from tusp_gui.views.gantt.axis import now_tag
from tusp_gui.views.gantt.concessions import concessions_in, mark_rect
from tusp_gui.views.gantt.conflicts import conflict_rect, conflict_row, conflicts_in_view
from tusp_gui.views.gantt.content import RowKind
from tusp_gui.views.gantt.layout import SMALLEST_CLICKABLE, GanttLayout, Row
from tusp_gui.views.gantt.pins import pin_signs, stop_pins

_Thing = TypeVar("_Thing")
_NOW_REACH = 3  # pixels


class PinEnd(NamedTuple):
    pin: ParkPin
    is_start: bool


@dataclass(frozen=True)
class Hit:
    stand: Stand | None = None
    unit: str | None = None
    activity: Activity | None = None  # a service inside a bar, or a block in a crew's or a driver's row
    pin_end: PinEnd | None = None
    conflict: Conflict | None = None
    concession: Concession | None = None
    pin: TimePin | DriverPin | None = None
    row: Row | None = None
    is_on_now: bool = False

    @property
    def units(self) -> tuple[str, ...]:
        if self.stand:
            return self.stand.units
        return self.activity.units if self.activity else ()


def nearest(things: Iterable[tuple[_Thing, QRectF | None]], position: QPointF) -> _Thing | None:
    """Whatever is drawn smaller than a pointer can hit counts as larger."""
    found = None
    least = float("inf")
    for thing, rect in things:
        if rect is None:
            continue
        across = max(rect.left() - position.x(), position.x() - rect.right(), 0)
        down = max(rect.top() - position.y(), position.y() - rect.bottom(), 0)
        reach_across = max(0.0, SMALLEST_CLICKABLE - rect.width() / 2)
        reach_down = max(0.0, SMALLEST_CLICKABLE / 2 - rect.height() / 2)
        if across <= reach_across and down <= reach_down and across + down < least:
            found = thing
            least = across + down
    return found


def within_reach(layout: GanttLayout, position: QPointF) -> tuple[float, float]:
    """The stretch of time in which something can be hit."""
    return layout.time(position.x() - SMALLEST_CLICKABLE - 1), layout.time(position.x() + SMALLEST_CLICKABLE)


def _pin_ends(layout: GanttLayout, row: Row) -> Iterator[tuple[PinEnd, QRectF]]:
    for pin, rect in stop_pins(layout, [row]):
        yield PinEnd(pin, is_start=False), QRectF(rect.right(), rect.top(), 2, rect.height())
        yield PinEnd(pin, is_start=True), QRectF(rect.left(), rect.top(), 2, rect.height())


def _is_on_now(layout: GanttLayout, position: QPointF) -> bool:
    tag = now_tag(layout)
    if tag is None:
        return False
    return tag.contains(position) or abs(layout.x(layout.snapshot.now or 0) - position.x()) <= _NOW_REACH


def _activity_at(layout: GanttLayout, row: Row, position: QPointF) -> Activity | None:
    reach = within_reach(layout, position)
    if row.worker:
        return nearest(((activity, layout.block(activity)) for activity in row.worker.work.during(*reach)), position)
    services = layout.content.services.during(*reach) if row.kind is RowKind.TRACK else []
    return nearest(((each, layout.service_mark(each)) for each in services if each.track == row.key), position)


def hit_test(layout: GanttLayout, position: QPointF) -> Hit:
    row = layout.row_at(position.y())
    if position.x() < layout.body.left():
        return Hit(row=row)
    conflicts = conflicts_in_view(layout)
    if position.y() < layout.body.top():
        flags = ((fault, QRectF(layout.x(fault.time), layout.body.top() - 7, 0, 7)) for fault in conflicts)
        return Hit(conflict=nearest(flags, position), is_on_now=_is_on_now(layout, position))
    if row is None:
        return Hit()
    stands = layout.content.stands[row.key].during(*within_reach(layout, position)) if row.kind is RowKind.TRACK else []
    bar = nearest((((stand, unit), rect) for stand in stands for unit, rect in layout.unit_bars(stand)), position)
    stand, unit = bar or (None, None)
    faults = ((fault, conflict_rect(layout, fault)) for fault in conflicts if conflict_row(layout, fault) is row)
    return Hit(
        stand=stand,
        unit=unit,
        activity=_activity_at(layout, row, position),
        pin_end=nearest(_pin_ends(layout, row), position),
        conflict=nearest(faults, position),
        concession=nearest(((each, mark_rect(layout, each)) for each in concessions_in(layout, [row])), position),
        pin=nearest(pin_signs(layout, [row]), position),
        row=row,
        is_on_now=_is_on_now(layout, position),
    )
