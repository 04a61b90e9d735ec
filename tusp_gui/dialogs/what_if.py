"""Asks what goes wrong at the playhead, and repairs the rest of the day."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QSpinBox

from tusp_core.formats.times import parse_clock
from tusp_core.model import Arrival, Closure, Scenario, Timetable
from tusp_core.model.errors import require
from tusp_core.model.words import capitalised, clock, train_name
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.widgets.basics import configured
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.solving import Goal

_TIME_TO_CLEAR = 3600
_SOON = 1200  # a track that is needed within this time counts as in use
# An event's data is one of these letters, and then the name of its train or track.
_LATE_ARRIVAL = "A"
_LATE_DEPARTURE = "D"
_CLOSED_TRACK = "T"


def _with_late_arrival(timetable: Timetable, train_id: str, seconds: int) -> Timetable:
    arrivals = [replace(each, time=each.time + seconds) if each.id == train_id else each for each in timetable.arrivals]
    return replace(timetable, arrivals=tuple(arrivals))


def _with_late_departure(timetable: Timetable, train_id: str, seconds: int) -> Timetable:
    departures = [
        replace(each, time=each.time + seconds) if each.id == train_id else each for each in timetable.departures
    ]
    return replace(timetable, departures=tuple(departures))


class _WhatIfForm(Form):
    def __init__(self, workspace: Workspace, now: int) -> None:
        introduction = f"All that has begun by {clock(now)} stays as it is. The rest is repaired."
        super().__init__(window_of(workspace), "What if", introduction)
        self._snapshot = workspace.snapshot
        self._now = now
        scenario = self._snapshot.scenario
        self._events = self.field("&What happens", QComboBox())
        self._minutes = self.field("&By", configured(QSpinBox(), minimum=1, maximum=1440, value=20, suffix=" min"))
        self._start = self.text("&From", "")
        self._start.setToolTip("A track that is in use needs time to be cleared")
        self._end = self.text("&Until", clock(max(now, scenario.timetable.end), seconds=False))
        self._list_late_trains(set(workspace.selector.selection.units))
        for track in scenario.yard.tracks:
            self._events.addItem(f"Track {track} closes", _CLOSED_TRACK + track)
        self._events.currentIndexChanged.connect(self._adapt)
        self._adapt()

    def _list_late_trains(self, selected: set[str]) -> None:
        """The first train with a selected unit is suggested."""
        timetable = self._snapshot.scenario.timetable
        suggested = []
        for move in self._snapshot.report.plan.moves:
            arrival = timetable.arrival_by_id.get(move.arrival or "")
            train = arrival or timetable.outgoing_by_id.get(move.departure or "")
            if not train or move.start < self._now:
                continue
            if selected & set(move.units):
                suggested.append(self._events.count())
            kind = _LATE_ARRIVAL if isinstance(train, Arrival) else _LATE_DEPARTURE
            words = f"{capitalised(train.label)} ({train_name(move.units)}, {clock(timetable.time_of(train))}) is late"
            self._events.addItem(words, kind + train.id)
        if suggested:
            self._events.setCurrentIndex(suggested[0])

    def _chosen_event(self) -> tuple[str, str]:
        data = self._events.currentData()
        return data[0], data[1:]

    def _is_in_use(self, track: str) -> bool:
        stops = [stop for stop in self._snapshot.report.stops if stop.track == track]
        return any(stop.start <= self._now + _SOON and self._now < stop.end for stop in stops)

    def _adapt(self) -> None:
        kind, name = self._chosen_event()
        closes = kind == _CLOSED_TRACK
        self.fields.setRowVisible(self._minutes, not closes)
        self.fields.setRowVisible(self._start, closes)
        self.fields.setRowVisible(self._end, closes)
        start = math.ceil(self._now / 60) * 60
        if closes and self._is_in_use(name):
            start += _TIME_TO_CLEAR
        self._start.setText(clock(start))

    def _with_closure(self, timetable: Timetable, track: str) -> Timetable:
        part = self._snapshot.scenario.yard.tracks[track]
        closure = Closure(part.id, parse_clock(self._start.text()), parse_clock(self._end.text()))
        require(closure.start >= self._now, f"the closure must start at {clock(self._now)} or later")
        return replace(timetable, closures=(*timetable.closures, closure))

    def read(self) -> Scenario:
        scenario = self._snapshot.scenario
        kind, name = self._chosen_event()
        delay = 60 * self._minutes.value()
        if kind == _LATE_ARRIVAL:
            timetable = _with_late_arrival(scenario.timetable, name, delay)
        elif kind == _LATE_DEPARTURE:
            timetable = _with_late_departure(scenario.timetable, name, delay)
        else:
            timetable = self._with_closure(scenario.timetable, name)
        return replace(scenario, timetable=timetable)


def ask_what_if(workspace: Workspace) -> None:
    now = int(workspace.playhead.time)
    form = _WhatIfForm(workspace, now)
    if disturbed := form.ask(form.read):
        remark = workspace.plan_editing.change_scenario("What if", disturbed)
        workspace.solving.start(Goal.REPAIR, fixed_before=now, remark=remark)
