"""The base of a panel, which refreshes only when it can be seen."""

from PySide6.QtCore import QEvent, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QVBoxLayout,
    QWidget,
)

from tusp_gui.workspace import Workspace


class Panel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(2)
        self._stale = True
        workspace.document.changed.connect(self.invalidate)
        workspace.attention.selection_changed.connect(self._on_selection)

    def refresh(self) -> None:
        raise NotImplementedError

    def show_selection(self) -> None:
        """Mark what is selected elsewhere."""

    def _can_be_seen(self) -> bool:
        # A dock behind another tab counts as visible, but lies off the window.
        return self.isVisible() and self.mapTo(self.window(), self.rect().center()).x() >= 0

    @Slot()
    def invalidate(self) -> None:
        self._stale = True
        if self._can_be_seen():
            self.catch_up()

    @Slot()
    def _on_selection(self) -> None:
        if not self._can_be_seen():
            self._stale = True
        elif not self.catch_up():
            self.show_selection()

    @Slot()
    def catch_up(self) -> bool:
        stale, self._stale = self._stale, False
        if stale:
            self.refresh()
            self.show_selection()
        return stale

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()
