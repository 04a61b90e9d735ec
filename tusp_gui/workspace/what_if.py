"""Disruptions, which make a named case on top of the base day."""

from collections.abc import Iterable
from dataclasses import replace

from tusp_core.analysis.day_differences import Train, day_differences
from tusp_core.editing import cases
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.happened import has_begun
from tusp_core.model import Arrival, Departure, Scenario
from tusp_core.model.words import clock
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.selection import Selector
from tusp_gui.workspace.solving import Goal, Solving


class WhatIf:
    def __init__(
        self, document: Document, selector: Selector, playhead: Playhead, solving: Solving, messages: Messages
    ) -> None:
        self._document = document
        self._selector = selector
        self._playhead = playhead
        self._solving = solving
        self._messages = messages

    @property
    def present_moment(self) -> int:
        """Now; or while that is not set, the playhead's minute."""
        now = self._document.project.now
        return int(self._playhead.time) // 60 * 60 if now is None else now

    def _still_to_come(self, trains: Iterable[Train], now: int | None) -> list[Arrival | Departure]:
        """In order of time. One that the plan leaves out has gone by when its time has."""

        def is_to_come(train: Arrival | Departure) -> bool:
            move = self._document.snapshot.move_of(train)
            return not has_begun(move, now) if move else train.time >= (now or 0)

        timetabled = (train for train in trains if isinstance(train, Arrival | Departure))
        return sorted(filter(is_to_come, timetabled), key=lambda train: train.time)

    def trains_to_come(self, now: int | None) -> list[Arrival | Departure]:
        timetable = self._document.snapshot.scenario.timetable
        return self._still_to_come([*timetable.arrivals, *timetable.departures], now)

    def selected_train(self) -> Arrival | Departure | None:
        """For selected units: the arrival that brings them, or once they are in, the departure that takes them."""
        snapshot = self._document.snapshot
        selection = self._selector.selection
        if selection.train:
            return next((train for train in self.trains_to_come(snapshot.now) if train == selection.train), None)
        own = self._still_to_come(snapshot.trains_of(selection.units), snapshot.now)
        named = [train for train in own if selection.activity and snapshot.move_of(train) == selection.activity]
        ahead = [train for train in own if train.time >= self.present_moment]
        return next(iter(named or ahead or own), None)

    def happen(self, disturbed: Scenario, name: str, now: int) -> None:
        """The disruption and the repair that answers it are one step of Undo."""
        self._solving.finish()
        before = self._document.project
        project, notes = with_scenario(replace(cases.with_case(before, name), now=now), disturbed)
        self._document.edit("What if", replace(project, now=now), compare=True)
        news = day_differences(before.scenario.timetable, disturbed.timetable, disturbed.yard)
        self._solving.start(Goal.REPAIR, ends_edit=True, remark=" ".join([*(each.message for each in news), *notes]))

    def discard(self) -> None:
        self._solving.cancel()
        project = self._document.project
        if project.case is None:
            return
        base = cases.base_day(project)
        self._document.edit("Discard the what-if", base, compare=True)
        now = "Now is released." if base.now is None else f"It is now {clock(base.now)}."
        words = f"The base day is back, with its plan and pins. {now}"
        self._messages.inform(words, Offer("Undo", self._document.undo_stack.undo))

    def make_base_day(self) -> None:
        self._solving.finish()
        self._document.edit("Make the what-if the base day", replace(self._document.project, case=None))
        words = "This is the base day from here on, and the original times are forgotten."
        self._messages.inform(words, Offer("Undo", self._document.undo_stack.undo))
