"""Arrivals and departures, with the units that the plan gives each departure and what it gives up."""

import math
from collections.abc import Iterator

from tusp_core.analysis.concessions import concessions_of_train, in_few_words, planned_time, sentence_of
from tusp_core.check import Concession
from tusp_core.model import Arrival, ConcessionKind, Departure, Incoming, Move, Outgoing, RemainingTrain, StandingTrain
from tusp_core.model.words import capitalised, clock, duration, train_name
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

_Train = Incoming | Outgoing


def _other_times(given_up: list[Concession], original: int | None) -> str:
    """The planned time, rounded up to the minute, and that of the base day, where they differ from the timetable's."""
    planned = next(filter(None, map(planned_time, given_up)), None)
    times = []
    if planned is not None:
        times.append(f"at {clock(math.ceil(planned / 60) * 60, day=False)}")
    if original is not None:
        times.append(f"was {clock(original, seconds=False, day=False)}")
    return ", ".join(times)


def _name_of(train: _Train) -> str:
    if isinstance(train, RemainingTrain) and train.is_spare:
        return f"Spare {train.positions[0].subtype}"
    word = {Arrival: "In", StandingTrain: "Stands", Departure: "Out", RemainingTrain: "Stays"}[type(train)]
    return f"{word} {train.id}"


class TimetablePanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Timetable", ["Time", "Train", "Details"], "The timetable is empty.")
        self.column.addWidget(self.table)
        self.table.offer_menu(workspace)
        self.table.picked.connect(self._pick)

    def _row(self, train: _Train) -> Row:
        timetable = self.workspace.snapshot.scenario.timetable
        track = train.gateway.track if isinstance(train, Arrival | Departure) else train.track
        if isinstance(train, Arrival | StandingTrain):
            work = {
                unit: ", ".join(f"{task.name} {duration(task.duration)}" for task in unit.tasks) for unit in train.units
            }
            details = "; ".join(
                f"{unit.id} is a {unit.subtype} with {work[unit] or 'no tasks'}" for unit in train.units
            )
        else:
            details = " + ".join(place.subtype for place in train.positions)
        given_up = concessions_of_train(self.workspace.snapshot.concessions, train)
        absences = [each for each in given_up if each.kind in (ConcessionKind.TURNED_AWAY, ConcessionKind.UNFILLED)]
        absent = {each.subject for each in absences if each.kind is ConcessionKind.TURNED_AWAY}
        present = train_name(unit for unit in self.workspace.snapshot.units_of(train) if unit not in absent)
        units = ", ".join(filter(None, [present, *map(in_few_words, absences)]))
        original = self.workspace.snapshot.base_time(train)
        # Other times go in the last column, where they cannot push the trains' names out of sight.
        rest = " · ".join(filter(None, [_other_times(given_up, original), units or details]))
        cells = [clock(timetable.time_of(train)), _name_of(train), rest]
        where = f"on track {track}" if track else "on any track"
        tip = " ".join(
            [f"{capitalised(train.label)} {where}: {details}.", *map(sentence_of, given_up), train.note]
        ).strip()
        if original is not None:
            tip += f" On the base day it is due at {clock(original)}."
        if not given_up:
            return Row(train, cells, tip)
        is_settled = all(map(self.workspace.snapshot.is_settled, given_up))
        cells[2] = f"{'◇' if is_settled else '◆'} {cells[2]}"
        return Row(train, cells, tip, colour=None if is_settled else current_theme().concession)

    def _cancelled_rows(self) -> Iterator[tuple[int, Row]]:
        snapshot = self.workspace.snapshot
        if snapshot.project.case is None:
            return
        base = snapshot.project.case.base_timetable
        running = {
            train.label for train in (*snapshot.scenario.timetable.incoming, *snapshot.scenario.timetable.outgoing)
        }
        trains: list[Arrival | Departure] = [*base.arrivals, *base.departures]
        for train in trains:
            if train.label not in running:
                cells = [clock(train.time), _name_of(train), "cancelled"]
                yield train.time, Row(None, cells, "It runs on the base day.", colour=current_theme().faint)

    def refresh(self) -> None:
        timetable = self.workspace.snapshot.scenario.timetable
        rows = [(timetable.time_of(train), self._row(train)) for train in timetable.incoming + timetable.outgoing]
        self.table.fill(row for _, row in sorted([*rows, *self._cancelled_rows()], key=lambda timed: timed[0]))

    def _pick(self, train: _Train | None) -> None:
        if train:
            self.workspace.selector.pick_train(train)
        else:
            self.workspace.selector.clear()

    def show_selection(self) -> None:
        timetable = self.workspace.snapshot.scenario.timetable
        selection = self.workspace.selector.selection
        if selection.train:
            self.table.mark(selection.train)
        elif isinstance(selection.activity, Move) and selection.activity.departure:
            self.table.mark(timetable.outgoing_by_id.get(selection.activity.departure))
        elif selection.finding:
            self.table.mark_all(selection.finding.trains)
        elif selection.concession:
            trains = (*timetable.incoming, *timetable.outgoing)
            self.table.mark_all([train for train in trains if concessions_of_train([selection.concession], train)])
        else:
            self.table.mark(timetable.source_of[selection.units[0]] if selection.units else None)
