"""Arrivals and departures, with the units that the plan gives each departure."""

from tusp_core.model import Arrival, Departure, Incoming, Move, Outgoing, StandingTrain
from tusp_core.model.words import capitalised, clock, duration, train_name
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace

_Train = Incoming | Outgoing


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
        cells = [clock(timetable.time_of(train)), f"{word} {train.id}", train_name(self._units(train)) or details]
        return Row(train, cells, f"{capitalised(train.label)} on track {track}: {details}.")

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
        else:
            workspace.playhead.seek(workspace.snapshot.scenario.timetable.time_of(train))
            workspace.selector.pick_units(self._units(train), workspace.playhead.time)

    def show_selection(self) -> None:
        timetable = self.workspace.snapshot.scenario.timetable
        units = self.workspace.selector.selection.units
        self.table.mark(timetable.source_of[units[0]] if units else None)
