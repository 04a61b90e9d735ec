"""The base of a panel, which refreshes only when it can be seen."""

from PySide6.QtCore import QEvent, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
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
        workspace.selector.changed.connect(self._request_update)

    def refresh(self) -> None:
        """Show `workspace.snapshot`, which has changed."""
        raise NotImplementedError

    def show_selection(self) -> None:
        """Mark what is selected elsewhere."""

    def keyboard_target(self) -> QWidget:
        """What gets the focus when the user goes to this panel."""
        return self.findChild(QAbstractItemView) or self

    def _can_be_seen(self) -> bool:
        # A dock behind another tab counts as visible, but lies off the window.
        return self.isVisible() and self.mapTo(self.window(), self.rect().center()).x() >= 0

    @Slot()
    def invalidate(self) -> None:
        self._stale = True
        self._request_update()

    @Slot()
    def _request_update(self) -> None:
        self.workspace.document.refreshes.request(self._update_if_seen)

    def _update_if_seen(self) -> None:
        if not self._can_be_seen():
            self._stale = True
        elif self._stale:
            self.catch_up()
        else:
            self.show_selection()

    @Slot()
    def catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()
            self.show_selection()

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()
