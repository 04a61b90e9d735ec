"""Adding, changing and removing pins. A pin that cannot hold is refused at once."""

from collections.abc import Sequence
from dataclasses import replace

from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.editing.holding_pins import day_pins, match_pins, pins_before, pins_on, stop_pins
from tusp_core.model import InputError, MatchPin, ParkPin, Pin
from tusp_core.model.errors import require
from tusp_core.model.words import counted
from tusp_gui.attention import Attention
from tusp_gui.document import Document
from tusp_gui.editing import Editing
from tusp_gui.messages import Messages


class Pinning:
    def __init__(self, document: Document, attention: Attention, editing: Editing, messages: Messages) -> None:
        self._document, self._attention, self._editing, self._messages = document, attention, editing, messages

    def _change(self, verb: str, added: Sequence[Pin] = (), removed: Sequence[Pin] = ()) -> None:
        with self._editing.attempt():
            project = self._document.project
            require(added or removed, "That is pinned already.")
            held = [pin for pin in project.pins if pin not in removed]
            if reason := why_pins_cannot_hold(project.scenario, added, held):
                raise InputError(reason)
            self._document.edit(verb, replace(project, pins=tuple(dict.fromkeys([*held, *added]))))
            self._messages.cleared.emit()

    def add(self, pins: Sequence[Pin]) -> None:
        self._change(f"Pin {pins[0].label}" if len(pins) == 1 else f"Add {len(pins)} pins", added=pins)

    def remove(self, pins: Sequence[Pin]) -> None:
        if pins:
            self._change(f"Remove {counted(len(pins), 'pin')}", removed=pins)

    def resize(self, pins: Sequence[ParkPin], *, start: int | None = None, end: int | None = None) -> None:
        resized = [
            replace(pin, start=max(0, min(start, pin.end)))
            if start is not None
            else replace(pin, end=max(end or 0, pin.start))
            for pin in pins
        ]
        self._change("Resize a pin", added=resized, removed=pins)

    def selected_stop_pins(self) -> list[ParkPin]:
        return pins_on(self._attention.stops, self._document.picture.pins)

    def selected_match_pins(self) -> list[Pin]:
        units = self._attention.selection.units
        return [pin for pin in self._document.picture.pins if isinstance(pin, MatchPin) and pin.unit in units]

    def stops_are_pinned(self) -> bool:
        return bool(self._attention.stops) and not stop_pins(self._attention.stops, self._document.picture.pins)

    def matches_are_pinned(self) -> bool:
        picture, units = self._document.picture, self._attention.selection.units
        return bool(self.selected_match_pins()) and not match_pins(picture.report, units, picture.pins)

    def toggle_stops(self) -> None:
        if missing := stop_pins(self._attention.stops, self._document.picture.pins):
            self.add(missing)
        else:
            self.remove(self.selected_stop_pins())

    def toggle_matches(self) -> None:
        picture = self._document.picture
        if missing := match_pins(picture.report, self._attention.selection.units, picture.pins):
            self.add(missing)
        elif held := self.selected_match_pins():
            self.remove(held)
        else:
            self._messages.inform("The timetable fixes this match.")

    def pin_day(self) -> None:
        picture = self._document.picture
        self._change("Pin a whole day", day_pins(picture.report, self._attention.selection.units, picture.pins))

    def pin_past(self) -> None:
        picture = self._document.picture
        self._change(
            "Pin all before the playhead", pins_before(picture.report, int(self._attention.time), picture.pins)
        )

    def unpin_units(self) -> None:
        self.remove([pin for pin in self._document.picture.pins if pin.unit in self._attention.selection.units])

    def unpin_all(self) -> None:
        self.remove(self._document.picture.pins)
