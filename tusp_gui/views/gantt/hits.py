"""What lies under the pointer in the chart."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QPointF, QRectF

from tusp_core.analysis.positions import Stand
from tusp_core.check import Concession, Conflict
from tusp_core.model import Activity, ParkPin, Service
from tusp_gui.views.gantt.concessions import mark_rect
from tusp_gui.views.gantt.layout import SMALLEST_CLICKABLE, GanttLayout, RowKind
from tusp_gui.views.gantt.painter import conflict_rect, pin_rect

_Thing = TypeVar("_Thing")


class PinEnd(NamedTuple):
    pin: ParkPin
    is_start: bool


@dataclass(frozen=True)
class Hit:
    stand: Stand | None = None
    unit: str | None = None
    activity: Activity | None = None  # a service inside a bar, or a block in the crews' or the driver's row
    pin_end: PinEnd | None = None
    conflict: Conflict | None = None
    concession: Concession | None = None


def _nearest(things: Iterable[tuple[_Thing, QRectF | None]], position: QPointF) -> _Thing | None:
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


def _pin_ends(layout: GanttLayout, track: str) -> Iterator[tuple[PinEnd, QRectF]]:
    for pin in layout.snapshot.pins:
        if isinstance(pin, ParkPin) and pin.track == track and (rect := pin_rect(layout, pin)):
            yield PinEnd(pin, is_start=False), QRectF(rect.right(), rect.top(), 2, rect.height())
            yield PinEnd(pin, is_start=True), QRectF(rect.left(), rect.top(), 2, rect.height())


def hit_test(layout: GanttLayout, position: QPointF) -> Hit:
    snapshot = layout.snapshot
    row = layout.row_at(position.y())
    if position.y() < layout.body.top():
        flags = ((fault, QRectF(layout.x(fault.time), layout.body.top() - 7, 0, 7)) for fault in snapshot.conflicts)
        return Hit(conflict=_nearest(flags, position))
    if row is None or position.x() < layout.body.left():
        return Hit()
    conflict = _nearest(((fault, conflict_rect(layout, fault)) for fault in snapshot.conflicts), position)
    if row.kind is not RowKind.TRACK:
        activity = _nearest(((activity, layout.block(activity)) for activity in snapshot.activities), position)
        return Hit(activity=activity, conflict=conflict)

    stands = snapshot.positions.stands[row.key]
    bar = _nearest((((stand, unit), rect) for stand in stands for unit, rect in layout.unit_bars(stand)), position)
    services = [each for each in snapshot.activities if isinstance(each, Service) and each.track == row.key]
    stand, unit = bar or (None, None)
    return Hit(
        stand=stand,
        unit=unit,
        activity=_nearest(((service, layout.service_mark(service)) for service in services), position),
        pin_end=_nearest(_pin_ends(layout, row.key), position),
        conflict=conflict,
        concession=_nearest(((each, mark_rect(layout, each)) for each in snapshot.concessions), position),
    )
