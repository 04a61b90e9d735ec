"""The pins on stops, on times and on drivers."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF

from tusp_core.model import DriverPin, Move, ParkPin, Service, TimePin
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Surface
from tusp_gui.widgets.theme import TRAIN_TEXT


def pin_rect(layout: GanttLayout, pin: ParkPin) -> QRectF | None:
    """Over the unit's bar; across the row if the unit is not there."""
    if pin.track not in layout.track_rows:
        return None
    stands = [stand for stand in layout.snapshot.positions.stands[pin.track] if pin.unit in stand.units]
    stand = max(stands, key=lambda stand: min(stand.end, pin.end) - max(stand.start, pin.start), default=None)
    place = dict(layout.unit_bars(stand))[pin.unit] if stand else layout.row_rect(layout.track_rows[pin.track])
    return layout.between(pin.start, pin.end, place.top(), place.height())


def stop_pins(layout: GanttLayout, rows: list[Row]) -> Iterator[tuple[ParkPin, QRectF]]:
    """Those in view in these rows."""
    for pin in layout.snapshot.pins:
        if not isinstance(pin, ParkPin) or not layout.shows(pin.start, pin.end):
            continue
        if layout.track_rows.get(pin.track) in rows and (rect := pin_rect(layout, pin)):
            yield pin, rect


def pin_signs(layout: GanttLayout, rows: list[Row]) -> Iterator[tuple[TimePin | DriverPin, QRectF]]:
    """A clock stands just before the time that was set, on the train and in the worker's row; a pin after the move."""
    for pin, activity in layout.content.pinned_activities:
        block = layout.block(activity) if layout.row_of(activity) in rows else None
        if isinstance(pin, DriverPin):
            if block:
                yield pin, marks.sign_at(QPointF(block.right() + marks.SIGN / 2, block.center().y()))
            continue
        heights = [block.center().y()] if block and isinstance(activity, Move) else []
        there_from = activity.start if isinstance(activity, Service) else activity.end
        if (row := layout.track_rows.get(pin.track)) and row in rows:
            stand = layout.stand_of(pin.unit, pin.track, there_from)
            heights.append(layout.bar(stand).center().y() if stand else row.middle)
        for y in heights:
            yield pin, marks.sign_at(QPointF(layout.x(pin.start) - marks.SIGN / 2, y))


def paint_pins(surface: Surface) -> None:
    layout = surface.layout
    selected = surface.selection.pin
    for pin, rect in stop_pins(layout, surface.pane.rows):
        on_bar = layout.stand_of(pin.unit, pin.track, (pin.start + pin.end) / 2)
        colour = TRAIN_TEXT if on_bar else surface.theme.text
        if sign := marks.stop_pin(surface.painter, rect, colour, selected=pin == selected):
            surface.reserve(sign)
    for other, sign in pin_signs(layout, surface.pane.rows):
        paint = marks.time_pin if isinstance(other, TimePin) else marks.driver_pin
        paint(surface.painter, sign, surface.theme, selected=other == selected)
        surface.reserve(sign)
