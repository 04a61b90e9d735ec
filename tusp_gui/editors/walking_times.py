"""The table of walking times, from each track to each other."""

import re

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView

from tusp_core.model import InputError, Walk, Yard
from tusp_core.model.walking import NO_WAY
from tusp_core.model.words import duration
from tusp_gui.widgets.basics import tooltip
from tusp_gui.widgets.table import ROOT, Index
from tusp_gui.widgets.theme import current_theme, tint

_Role = Qt.ItemDataRole
_MINUTES_AND_SECONDS = re.compile(r"(\d{1,4}):([0-5]\d)")
_WITH_UNITS = re.compile(r"(?:(\d{1,4}(?:[.,]\d{1,3})?) ?(?:min|m|$))? ?(?:(\d{1,5}) ?(?:sec|s))?")


def parse_walk(text: str) -> int:
    """Seconds, from 3:20, 3 min 20 s or 200 s. A bare number is minutes."""
    text = " ".join(text.lower().split())
    match = _MINUTES_AND_SECONDS.fullmatch(text) or _WITH_UNITS.fullmatch(text)
    if not match or not text:
        raise InputError(f'"{text}" is not a walking time; write it like 3:20, 4 min or 200 s')
    minutes, seconds = match.groups("0")
    return round(60 * float(minutes.replace(",", "."))) + int(seconds)


def _written(seconds: int) -> str:
    return "no way" if seconds == NO_WAY else f"{seconds // 60}:{seconds % 60:02}"


class _WalksModel(QAbstractTableModel):
    judged = Signal(str)  # what is wrong with the latest entry; empty if nothing is

    def __init__(self, yard: Yard, tracks: list[str]) -> None:
        super().__init__()
        self._yard = yard
        self.tracks = tracks
        self.listed = {(walk.origin, walk.target): walk for walk in yard.walks}

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.tracks)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.rowCount(parent)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags if index.row() == index.column() else flags | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        return self.tracks[section] if role == _Role.DisplayRole else None

    def _way(self, index: Index) -> tuple[str, str]:
        return self.tracks[index.row()], self.tracks[index.column()]

    def _walk(self, index: Index) -> Walk | None:
        origin, target = self._way(index)
        return self.listed.get((origin, target)) or self.listed.get((target, origin))

    def _tip(self, index: Index) -> str:
        origin, target = self._way(index)
        measured = self._yard.walking.measured(origin, target)
        lines = [f"From track {origin} to track {target}"]
        if walk := self._walk(index):
            lines.append(f"Set to {duration(walk.seconds)}")
        lines.append("No way along the tracks" if measured == NO_WAY else f"Measured: {duration(measured)}")
        return tooltip(*lines)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if index.row() == index.column():
            return None
        walk = self._walk(index)
        if role in (_Role.DisplayRole, _Role.EditRole):
            return _written(walk.seconds if walk else self._yard.walking.measured(*self._way(index)))
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == _Role.ToolTipRole:
            return self._tip(index)
        if role == _Role.ForegroundRole and not walk:
            return QColor(current_theme().faint)
        if role == _Role.BackgroundRole and walk:
            return tint(current_theme().accent, 0.15)
        if role == _Role.FontRole and walk:
            bold = QFont()
            bold.setBold(True)
            return bold
        return None

    def setData(self, index: Index, value: object, role: int = _Role.EditRole) -> bool:
        """No text brings back the measured time."""
        text = str(value).strip()
        origin, target = self._way(index)
        if not text and (walk := self._walk(index)):
            del self.listed[walk.origin, walk.target]
        elif text and text != self.data(index):
            try:
                self.listed[origin, target] = Walk(origin, target, parse_walk(text))
            except InputError as error:
                self.judged.emit(f"From track {origin} to track {target}: {error}.")
                return False
        self.judged.emit("")
        for changed in (index, self.index(index.column(), index.row())):
            self.dataChanged.emit(changed, changed)
        return True


class WalkingTimes(QTableView):
    def __init__(self, yard: Yard, tracks: list[str]) -> None:
        super().__init__()
        self.cells = _WalksModel(yard, tracks)
        self.cells.setParent(self)
        self.setModel(self.cells)
        self.setAccessibleName("Walking times")
        self.setTabKeyNavigation(False)
        widest = max(map(self.fontMetrics().horizontalAdvance, ["no way", *tracks]))
        self.horizontalHeader().setDefaultSectionSize(widest + 12)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    @property
    def walks(self) -> tuple[Walk, ...]:
        return tuple(self.cells.listed.values())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Delete) or event.key() == Qt.Key.Key_Backspace:
            for index in self.selectedIndexes():
                self.cells.setData(index, "")
        else:
            super().keyPressEvent(event)
