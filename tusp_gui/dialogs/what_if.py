"""Asks what goes wrong, and repairs the rest of the day."""

import math
from enum import StrEnum

from PySide6.QtWidgets import QComboBox, QSpinBox

from tusp_core.editing import disruptions
from tusp_core.model import Arrival, Departure, Scenario
from tusp_core.model.errors import require
from tusp_core.model.words import capitalised, clock, train_name
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.dialogs.times import time_after, time_before, time_near
from tusp_gui.widgets.basics import configured
from tusp_gui.workspace import Workspace

_TIME_TO_CLEAR = 3600
_SOON = 1200  # a track that is needed within this time counts as in use


class Event(StrEnum):
    DELAY = "A train is late"
    CANCELLATION = "A train is cancelled"
    CLOSURE = "A track closes"


def _suggested_now(workspace: Workspace, train: Arrival | Departure | None) -> int:
    """A now that is set stays where it is. A new one lies before the train in question."""
    now = workspace.what_if.present_moment
    if train is None or workspace.snapshot.now is not None:
        return now
    move = workspace.snapshot.move_of(train)
    return min(now, (move.start if move else train.time) // 60 * 60)


def _suggested_name(workspace: Workspace) -> str:
    project = workspace.document.project
    if project.case:
        return project.case.name
    return f"Case {len({variant.case for variant in project.variants if variant.case}) + 1}"


class WhatIfForm(Form):
    def __init__(self, workspace: Workspace, event: Event) -> None:
        introduction = "All that has begun by now stays as it is, and the rest is repaired. The base day is kept."
        super().__init__(window_of(workspace), "What if", introduction)
        self._workspace = workspace
        self._snapshot = workspace.snapshot
        scenario = self._snapshot.scenario
        selected = workspace.what_if.selected_train()
        self._first_now = _suggested_now(workspace, selected)
        self._trains = workspace.what_if.trains_to_come(self._first_now)
        self.events = self.field("&What happens", QComboBox())
        self.trains = self.field("&Train", QComboBox())
        self.tracks = self.field("Trac&k", QComboBox())
        self.minutes = self.field("&By", configured(QSpinBox(), minimum=1, maximum=1440, value=20, suffix=" min"))
        self.start = self.text("&From", "")
        self.start.setToolTip("A track that is in use needs time to be cleared")
        self.end = self.text("&Until", "")
        self.now = self.text("It is &now", clock(self._first_now))
        self.name = self.text("Name of the &case", _suggested_name(workspace))
        self.events.addItems(list(Event) if self._trains else [Event.CLOSURE])
        self.events.setCurrentText(event)
        self.trains.addItems([self._describe(train) for train in self._trains])
        if selected in self._trains:
            self.trains.setCurrentIndex(self._trains.index(selected))
        self.tracks.addItems(list(scenario.yard.tracks))
        stops = workspace.selector.stops
        self.tracks.setCurrentText(workspace.selector.selection.track or (stops[0].track if stops else ""))
        self.events.currentIndexChanged.connect(self._adapt)
        self.tracks.currentIndexChanged.connect(self._suggest_period)
        self._adapt()
        self._suggest_period()

    def _describe(self, train: Arrival | Departure) -> str:
        units = train_name(self._snapshot.units_of(train)) or "no units"
        return f"{capitalised(train.label)} ({units}, {clock(train.time)})"

    def _adapt(self) -> None:
        event = self.events.currentText()
        self.fields.setRowVisible(self.trains, event != Event.CLOSURE)
        self.fields.setRowVisible(self.minutes, event == Event.DELAY)
        for field in (self.tracks, self.start, self.end):
            self.fields.setRowVisible(field, event == Event.CLOSURE)

    def _suggest_period(self) -> None:
        now = self._first_now
        stops = [stop for stop in self._snapshot.report.stops if stop.track == self.tracks.currentText()]
        start = math.ceil(now / 60) * 60
        if any(stop.start <= now + _SOON and now < stop.end for stop in stops):
            start += _TIME_TO_CLEAR
        self.start.setText(clock(start))
        self.end.setText(clock(max(start + _TIME_TO_CLEAR, self._snapshot.scenario.timetable.end), seconds=False))

    def _disturbed(self, now: int) -> Scenario:
        scenario = self._snapshot.scenario
        if self.events.currentText() == Event.CLOSURE:
            start = time_after(self.start.text(), now)
            end = time_after(self.end.text(), start)
            require(start >= now, f"the closure must start at {clock(now)} or later")
            require(end > start, "the closure must end after it starts")
            return disruptions.with_closure(scenario, self.tracks.currentText(), start, end)
        train = self._trains[self.trains.currentIndex()]
        require(train in self._workspace.what_if.trains_to_come(now), f"{train.label} has set off by {clock(now)}")
        if self.events.currentText() == Event.CANCELLATION:
            return disruptions.with_cancellation(scenario, train)
        return disruptions.with_delay(scenario, train, 60 * self.minutes.value())

    def _typed_now(self) -> int:
        text = self.now.text()
        if self._snapshot.now is not None:
            return time_after(text, self._snapshot.now)
        if self.events.currentText() == Event.CLOSURE or text == clock(self._first_now):
            return time_near(text, self._first_now)
        return time_before(text, self._trains[self.trains.currentIndex()].time)

    def read(self) -> tuple[Scenario, str, int]:
        name = self.name.text().strip()
        require(name, "the case needs a name")
        now = self._typed_now()
        earlier = self._snapshot.now or 0
        require(now >= earlier, f"it is {clock(earlier)} already")
        return self._disturbed(now), name, now


def ask_what_if(workspace: Workspace, event: Event | None = None) -> None:
    usual = Event.CLOSURE if workspace.selector.selection.track else Event.DELAY
    form = WhatIfForm(workspace, event or usual)
    if event is Event.DELAY:
        form.minutes.setFocus()
        form.minutes.selectAll()
    if answer := form.ask(form.read):
        workspace.what_if.happen(*answer)
