"""Above the yard while now is set or a what-if is open: it says so, and offers the ways out."""

from collections import Counter

from PySide6.QtCore import Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from tusp_core.model.calendar import weekday_clock
from tusp_core.model.words import counted, listing
from tusp_gui.widgets.basics import Actions, ElidedLabel, action_button, label, tooltip
from tusp_gui.widgets.theme import current_theme, tint
from tusp_gui.workspace import Workspace

_BUTTONS = {
    "release_now": "Release",
    "compare_with_base": "Compare",
    "adopt_case": "Make it real",
    "keep_variant": "Keep…",
    "discard_case": "Discard",
}


class ShiftBar(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self.now = label(bold=True)
        self.text = ElidedLabel()
        self.buttons = {name: action_button(actions[name], text) for name, text in _BUTTONS.items()}
        release, *self._case_buttons = self.buttons.values()
        for button in self.buttons.values():
            button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            button.setFixedWidth(button.fontMetrics().horizontalAdvance(button.text()) + 22)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 2, 4, 2)
        for widget in (self.now, release, self.text, *self._case_buttons):
            row.addWidget(widget)
        row.setStretchFactor(self.text, 1)
        workspace.document.committed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        snapshot = self._workspace.document.committed_snapshot
        case = snapshot.project.case
        self.setHidden(snapshot.now is None and case is None)
        self.now.setVisible(snapshot.now is not None)
        self.buttons["release_now"].setVisible(snapshot.now is not None)
        self.now.setText(f"Now {weekday_clock(snapshot.now or 0, snapshot.scenario.timetable)}")
        for button in self._case_buttons:
            button.setVisible(case is not None)
        if case is None:
            self.text.setText("What has begun stays as it is.")
        else:
            kinds = Counter(each.kind.value for each in snapshot.disruptions)
            events = listing(counted(count, kind) for kind, count in kinds.items()) if kinds else "as the base day"
            self.text.setText(f"What if “{case.name}”: {events}")
        self.text.setToolTip(tooltip(*(each.message for each in snapshot.disruptions)))

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = current_theme().risk
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(colour, 0.12))
            painter.fillRect(0, 0, 5, self.height(), QColor(colour))
