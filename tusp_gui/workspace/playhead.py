"""The one moment of the day that all views show."""

from PySide6.QtCore import QObject, Signal, Slot

from tusp_core.analysis.hours import hours_in_use
from tusp_gui.workspace.document import Document


class Playhead(QObject):
    moved = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.time = 0.0
        self.hours = self._hours_in_use()  # what the replay runs through; the playhead may be put outside them

    def _hours_in_use(self) -> tuple[int, int]:
        snapshot = self._document.snapshot
        return hours_in_use(snapshot.report, snapshot.now)

    def seek(self, time: float) -> None:
        report = self._document.snapshot.report
        time = min(max(time, report.start), report.end)
        if time != self.time:
            self.time = time
            self.moved.emit()

    @Slot()
    def keep_within_day(self) -> None:
        self.hours = self._hours_in_use()
        first, last = self.hours
        self.seek(min(max(self.time, first), last))
