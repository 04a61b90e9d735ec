"""Adding, changing and removing pins. A pin that cannot hold is refused at once."""

from collections.abc import Sequence
from dataclasses import replace

from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.editing.carrying_over import known_pins
from tusp_core.editing.holding_pins import (
    day_pins,
    match_pins,
    pins_about,
    pins_before,
    pins_on,
    stop_pins,
    time_pins_for,
)
from tusp_core.model import InputError, MatchPin, ParkPin, Pin, TimePin
from tusp_core.model.errors import require
from tusp_core.model.words import counted
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.selection import Selector


class PinEditing:
    def __init__(
        self, document: Document, selector: Selector, playhead: Playhead, plan_editing: PlanEditing, messages: Messages
    ) -> None:
        self._document = document
        self._selector = selector
        self._playhead = playhead
        self._plan_editing = plan_editing
        self._messages = messages

    def _change(self, verb: str, added: Sequence[Pin] = (), removed: Sequence[Pin] = ()) -> None:
        with self._plan_editing.attempt():
            project = self._document.project
            require(added or removed, "That is pinned already.")
            held = [pin for pin in project.pins if pin not in removed]
            if reason := why_pins_cannot_hold(project.scenario, added, held, concede=True):
                raise InputError(reason)
            self._document.edit(verb, replace(project, pins=tuple(dict.fromkeys([*held, *added]))))
            self._messages.clear()

    def add(self, pins: Sequence[Pin]) -> None:
        self._change(f"Pin {pins[0].label}" if len(pins) == 1 else f"Add {len(pins)} pins", added=pins)

    def remove(self, pins: Sequence[Pin]) -> None:
        if pins:
            self._change(f"Remove {counted(len(pins), 'pin')}", removed=pins)

    def resize(self, pins: Sequence[ParkPin], time: int, *, at_start: bool) -> None:
        """Move their start or their end to this time, but not past the other."""
        if at_start:
            resized = [replace(pin, start=max(0, min(time, pin.end))) for pin in pins]
        else:
            resized = [replace(pin, end=max(time, pin.start)) for pin in pins]
        self._change("Resize a pin", added=resized, removed=pins)

    def selected_stop_pins(self) -> list[ParkPin]:
        return pins_on(self._selector.stops, self._document.snapshot.pins)

    def selected_match_pins(self) -> list[Pin]:
        units = self._selector.selection.units
        return [pin for pin in self._document.snapshot.pins if isinstance(pin, MatchPin) and pin.unit in units]

    def stops_are_pinned(self) -> bool:
        return bool(self._selector.stops) and not stop_pins(self._selector.stops, self._document.snapshot.pins)

    def matches_are_pinned(self) -> bool:
        snapshot = self._document.snapshot
        units = self._selector.selection.units
        return bool(self.selected_match_pins()) and not match_pins(snapshot.report, units, snapshot.pins)

    def toggle_stops(self) -> None:
        if missing := stop_pins(self._selector.stops, self._document.snapshot.pins):
            self.add(missing)
        else:
            self.remove(self.selected_stop_pins())

    def toggle_matches(self) -> None:
        snapshot = self._document.snapshot
        if missing := match_pins(snapshot.report, self._selector.selection.units, snapshot.pins):
            self.add(missing)
        elif held := self.selected_match_pins():
            self.remove(held)
        else:
            self._messages.inform("The timetable fixes this match.")

    def selected_time_pins(self) -> list[TimePin]:
        snapshot = self._document.snapshot
        activity = self._selector.selection.activity
        pins = pins_about(snapshot.report, [activity], snapshot.pins) if activity else []
        return [pin for pin in pins if isinstance(pin, TimePin)]

    def toggle_time(self) -> None:
        activity = self._selector.selection.activity
        if held := self.selected_time_pins():
            self.remove(held)
        elif activity:
            self.add(known_pins(self._document.project.scenario, time_pins_for(activity, activity.start)))

    def remove_selected(self) -> None:
        pin = self._selector.selection.pin
        self.remove([pin] if pin else [])

    def pin_day(self) -> None:
        snapshot = self._document.snapshot
        self._change("Pin a whole day", day_pins(snapshot.report, self._selector.selection.units, snapshot.pins))

    def pin_past(self) -> None:
        snapshot = self._document.snapshot
        added = pins_before(snapshot.report, int(self._playhead.time), snapshot.pins)
        self._change("Pin all before the playhead", added)

    def unpin_units(self) -> None:
        self.remove([pin for pin in self._document.snapshot.pins if pin.unit in self._selector.selection.units])

    def unpin_all(self) -> None:
        self.remove(self._document.snapshot.pins)
