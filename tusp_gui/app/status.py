"""The toolbar's verdict on the plan."""

from PySide6.QtCore import QEvent, Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from tusp_core.model.words import counted
from tusp_gui.widgets.basics import ElidedLabel, label, tooltip
from tusp_gui.widgets.theme import concession_icon, current_theme, icon
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot


def _in_brief(snapshot: Snapshot, pins: str) -> list[str]:
    """Ever shorter, for where there is no room to list a plan's concessions by kind."""
    if snapshot.conflicts or not snapshot.concessions:
        return []
    if not snapshot.open_concessions:
        return [f"Can be driven · nothing to decide{pins}", "Can be driven"]
    count = len(snapshot.open_concessions)
    return [f"Can be driven · {counted(count, 'open concession')}{pins}", counted(count, "concession")]


class Verdict(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._symbol = label()
        self.text = ElidedLabel()
        self.text.setFont(label(bold=True).font())
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 0, 8, 0)
        row.addWidget(self._symbol)
        row.addWidget(self.text)
        workspace.document.changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        snapshot = self._workspace.snapshot
        theme = current_theme()
        if not snapshot.has_plan:
            symbol = icon("info", theme.faint)
        elif snapshot.conflicts:
            symbol = icon("conflict", theme.conflict)
        elif snapshot.open_concessions:
            symbol = concession_icon(settled=False)
        else:
            symbol = icon("valid", theme.valid)
        words = snapshot.headline if snapshot.has_plan else "No plan yet"
        pins = f" · {counted(len(snapshot.pins), 'pin')}" if snapshot.pins else ""
        self._symbol.setPixmap(symbol.pixmap(20, 20))
        self.text.shorter_texts = _in_brief(snapshot, pins)
        self.text.setText(words + pins)
        self.text.setToolTip(tooltip(words + pins))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()
