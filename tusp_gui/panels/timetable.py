"""Arrivals and departures, with the units that the plan gives each departure and what it gives up."""

import math

from tusp_core.analysis.concessions import concessions_of_train, in_few_words, planned_time, sentence_of
from tusp_core.check import Concession
from tusp_core.model import Arrival, ConcessionKind, Departure, Incoming, Move, Outgoing, StandingTrain
from tusp_core.model.words import capitalised, clock, duration, train_name
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

_Train = Incoming | Outgoing


def _time_cell(timetabled: int, given_up: list[Concession]) -> str:
    """A planned time that differs stands beside it, rounded up to the minute."""
    for planned in filter(None, map(planned_time, given_up)):
        return f"{clock(timetabled)}→{clock(math.ceil(planned / 60) * 60, day=False)}"
    return clock(timetabled)


class TimetablePanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Timetable", ["Time", "Train", "Units"], "The timetable is empty.")
        self.column.addWidget(self.table)
        self.table.offer_menu(workspace)
        self.table.picked.connect(self._pick)

    def _units(self, train: _Train) -> list[str]:
        if isinstance(train, Arrival | StandingTrain):
            return [unit.id for unit in train.units]
        matching = self.workspace.snapshot.report.matching
        return sorted((unit for unit in matching if matching[unit][0] == train.id), key=matching.__getitem__)

    def _row(self, train: _Train) -> Row:
        timetable = self.workspace.snapshot.scenario.timetable
        track = train.gateway.track if isinstance(train, Arrival | Departure) else train.track
        if isinstance(train, Arrival | StandingTrain):
            word = "In" if isinstance(train, Arrival) else "Stands"
            work = {
                unit: ", ".join(f"{task.name} {duration(task.duration)}" for task in unit.tasks) for unit in train.units
            }
            details = "; ".join(
                f"{unit.id} is a {unit.subtype} with {work[unit] or 'no tasks'}" for unit in train.units
            )
        else:
            word = "Out" if isinstance(train, Departure) else "Stays"
            details = " + ".join(place.subtype for place in train.positions)
        given_up = concessions_of_train(self.workspace.snapshot.concessions, train)
        absences = [each for each in given_up if each.kind in (ConcessionKind.TURNED_AWAY, ConcessionKind.UNFILLED)]
        absent = {each.subject for each in absences if each.kind is ConcessionKind.TURNED_AWAY}
        present = train_name(unit for unit in self._units(train) if unit not in absent)
        units = ", ".join(filter(None, [present, *map(in_few_words, absences)]))
        cells = [_time_cell(timetable.time_of(train), given_up), f"{word} {train.id}", units or details]
        where = f"on track {track}" if track else "on any track"
        tip = " ".join([f"{capitalised(train.label)} {where}: {details}.", *map(sentence_of, given_up)])
        if not given_up:
            return Row(train, cells, tip)
        is_accepted = all(each.accepted for each in given_up)
        cells[2] = f"{'◇' if is_accepted else '◆'} {cells[2]}"
        return Row(train, cells, tip, colour=None if is_accepted else current_theme().concession)

    def refresh(self) -> None:
        timetable = self.workspace.snapshot.scenario.timetable
        self.table.fill(map(self._row, sorted(timetable.incoming + timetable.outgoing, key=timetable.time_of)))

    def _move_of(self, train: _Train) -> Move | None:
        moves = self.workspace.snapshot.report.plan.moves
        if isinstance(train, StandingTrain):
            return None
        if isinstance(train, Arrival):
            return next((move for move in moves if move.arrival == train.id), None)
        return next((move for move in moves if move.departure == train.id), None)

    def _pick(self, train: _Train) -> None:
        workspace = self.workspace
        if move := self._move_of(train):
            workspace.selector.pick_activity(move)
        elif given_up := concessions_of_train(workspace.snapshot.concessions, train):
            workspace.selector.pick_concession(given_up[0])
        else:
            workspace.playhead.seek(workspace.snapshot.scenario.timetable.time_of(train))
            workspace.selector.pick_units(self._units(train), workspace.playhead.time)

    def show_selection(self) -> None:
        timetable = self.workspace.snapshot.scenario.timetable
        selection = self.workspace.selector.selection
        if selection.finding:
            self.table.mark_all(selection.finding.trains)
        elif selection.concession:
            trains = (*timetable.incoming, *timetable.outgoing)
            self.table.mark_all([train for train in trains if concessions_of_train([selection.concession], train)])
        else:
            self.table.mark(timetable.source_of[selection.units[0]] if selection.units else None)
