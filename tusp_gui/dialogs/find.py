"""Finds a unit, a train or a track by a part of its name."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QVBoxLayout

from tusp_core.analysis.day_differences import Train
from tusp_core.model import RemainingTrain
from tusp_core.model.words import capitalised, clock, metres, train_name
from tusp_gui.dialogs.questions import window_of
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.whereabouts import whereabouts

_MOST_LISTED = 200
_KEYS_FOR_THE_LIST = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


@dataclass(frozen=True)
class _Findable:
    name: str
    title: str
    details: str
    pick: Callable[[], None]

    def rank(self, words: list[str]) -> int | None:
        """The whole name comes first, and what only the details have comes last."""
        name = self.name.casefold()
        title = self.title.casefold()
        if name == " ".join(words) or title == " ".join(words):
            return 0
        if all(word in title for word in words):
            return 1
        return 2 if all(word in f"{title} {self.details.casefold()}" for word in words) else None


def _findables(workspace: Workspace) -> Iterator[_Findable]:
    snapshot = workspace.snapshot
    selector = workspace.selector
    timetable = snapshot.scenario.timetable
    time = workspace.playhead.time if snapshot.now is None else snapshot.now
    for unit in timetable.units.values():
        place = whereabouts(snapshot.report, unit.id, time) if snapshot.has_plan else ""
        details = ", ".join(filter(None, [unit.subtype, place, unit.note]))
        yield _Findable(unit.id, f"Unit {unit.id}", details, partial(selector.find_unit, unit.id))
    trains: list[Train] = [*timetable.incoming, *timetable.outgoing]
    for train in trains:
        when = "stays" if isinstance(train, RemainingTrain) else clock(timetable.time_of(train))
        details = ", ".join(filter(None, [when, train_name(snapshot.units_of(train)), train.note]))
        yield _Findable(train.id, capitalised(train.label), details, partial(selector.pick_train, train))
    for name, track in snapshot.scenario.yard.tracks.items():
        details = ", ".join([metres(track.length), *sorted(snapshot.scenario.yard.tasks_on(name))])
        yield _Findable(name, f"Track {name}", details, partial(selector.pick_track, name))


class FindDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(window_of(workspace))
        self.setWindowTitle("Find")
        self._findables = list(_findables(workspace))
        self.field = QLineEdit(placeholderText="A unit, a train or a track", clearButtonEnabled=True)
        self.field.setAccessibleName("Find a unit, a train or a track")
        self.table = Table("Found", ["Found", "Details"], "No unit, train or track has that in its name.")
        column = QVBoxLayout(self)
        column.addWidget(self.field)
        column.addWidget(self.table)
        self.resize(440, 340)
        self.field.installEventFilter(self)
        self.field.textChanged.connect(self._list)
        self.field.returnPressed.connect(self._take)
        self.table.activated.connect(self._take)
        self.table.clicked.connect(self._take)
        self._list()

    @Slot()
    def _list(self) -> None:
        words = self.field.text().casefold().split()
        ranked = [(rank, each) for each in self._findables if (rank := each.rank(words)) is not None]
        found = [each for _, each in sorted(ranked, key=lambda pair: pair[0])][:_MOST_LISTED]
        self.table.fill(Row(each, [each.title, each.details]) for each in found)
        self.table.mark(found[0] if found else None)

    @Slot()
    def _take(self) -> None:
        found = self.table.first_chosen(_Findable)
        if found and self.isVisible():
            self.accept()
            found.pick()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _KEYS_FOR_THE_LIST:
            QApplication.sendEvent(self.table, event)
            return True
        return False


def ask_what_to_find(workspace: Workspace) -> None:
    dialog = FindDialog(workspace)
    if dialog.exec():
        workspace.display.show_panel("inspector", focus=False)
    dialog.deleteLater()
