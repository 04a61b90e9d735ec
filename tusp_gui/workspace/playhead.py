"""The one moment of the day that all views show."""

from PySide6.QtCore import QObject, Signal, Slot

from tusp_gui.workspace.document import Document


class Playhead(QObject):
    moved = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.time = 0.0

    def seek(self, time: float) -> None:
        report = self._document.snapshot.report
        time = min(max(time, report.start), report.end)
        if time != self.time:
            self.time = time
            self.moved.emit()

    @Slot()
    def keep_within_day(self) -> None:
        self.seek(self.time)
