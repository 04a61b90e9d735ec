"""The disturbances that the planner expects, and how the plan stands up to them."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QSpinBox, QWidget

from tusp_core.model import Disturbances, Move
from tusp_core.model.words import clock, duration, train_name
from tusp_gui.widgets.basics import action_button, configured, label
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

_WORRYING_CHANCE = 0.05


class RiskPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Mapping[str, QAction]) -> None:
        super().__init__(workspace)
        self.table = Table(
            "Risk", ["Time", "Departure", "Train", "Chance of being late", "Mean delay when late"], "No plan yet."
        )
        self.verdict = label(bold=True, wrap=True)
        self.late_share, self.mean_delay, self.mean_overrun = self._boxes = [
            configured(QSpinBox(), maximum=most, suffix=suffix, keyboardTracking=False)
            for most, suffix in ((100, " %"), (240, " min"), (300, " %"))
        ]
        side = configured(QWidget(), maximumWidth=290)
        form = QFormLayout(side)
        form.addRow(self.verdict)
        for name, box in zip(
            ("Arrivals that are late", "Their mean delay", "Mean task overrun"), self._boxes, strict=True
        ):
            form.addRow(name, box)
            box.valueChanged.connect(self._store)
        form.addRow(
            label("Delays and overruns are exponential. The order of all work stays as planned.", wrap=True, faint=True)
        )
        form.addRow(action_button(actions["make_robust"], "Make robust"))
        form.addRow(action_button(actions["what_if"], "What if…"))
        row = QHBoxLayout()
        row.addWidget(side)
        row.addWidget(self.table, stretch=1)
        self.column.addLayout(row)
        self.table.picked.connect(workspace.attention.pick_activity)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        expected, risks = snapshot.project.disturbances, snapshot.risk.departures
        for box, value in zip(
            self._boxes, (100 * expected.late_share, expected.mean_delay / 60, 100 * expected.mean_overrun), strict=True
        ):
            box.blockSignals(True)
            box.setValue(round(value))
            box.blockSignals(False)
        self.verdict.setText(snapshot.risk.summary if snapshot.has_plan else "")

        def row(move: Move) -> Row:
            risk = risks[move.departure or ""]
            delay = duration(max(60, round(risk.mean_delay / 60) * 60)) if risk.chance else ""
            cells = [clock(move.end), move.departure or "", train_name(move.units), f"{risk.chance:.1%}", delay]
            return Row(move, cells, colour=current_theme().risk if risk.chance >= _WORRYING_CHANCE else None)

        self.table.fill(row(move) for move in snapshot.report.plan.moves if move.departure in risks)

    @Slot()
    def _store(self) -> None:
        expected = Disturbances(
            self.late_share.value() / 100, self.mean_delay.value() * 60, self.mean_overrun.value() / 100
        )
        with self.workspace.solving.paused():
            self.workspace.document.edit(
                "Change the disturbances", replace(self.workspace.document.project, disturbances=expected)
            )
