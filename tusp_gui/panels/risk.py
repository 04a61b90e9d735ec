"""The disturbances that the planner expects, and how the plan stands up to them."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QSpinBox, QWidget

from tusp_core.model import Disturbances, Move
from tusp_core.model.words import clock, duration, train_name
from tusp_gui.widgets.basics import Actions, action_button, configured, label
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

_WORRYING_CHANCE = 0.05
NOT_DRIVABLE = "This plan cannot be driven. Repair it to see its risk of delay."


class RiskPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self.table = Table(
            "Risk", ["Time", "Departure", "Train", "Chance of being late", "Mean delay when late"], "No plan yet."
        )
        self.verdict = label(bold=True, wrap=True)
        self.late_share = configured(QSpinBox(), maximum=100, suffix=" %", keyboardTracking=False)
        self.mean_delay = configured(QSpinBox(), maximum=240, suffix=" min", keyboardTracking=False)
        self.mean_overrun = configured(QSpinBox(), maximum=300, suffix=" %", keyboardTracking=False)
        side = configured(QWidget(), maximumWidth=290)
        form = QFormLayout(side)
        form.addRow(self.verdict)
        for name, box in (
            ("Arrivals that are late", self.late_share),
            ("Their mean delay", self.mean_delay),
            ("Mean task overrun", self.mean_overrun),
        ):
            form.addRow(name, box)
            box.valueChanged.connect(self._store)
        form.addRow(
            label("Most delays are short, and a few are long. All work keeps its order.", wrap=True, faint=True)
        )
        form.addRow(action_button(actions["make_robust"], "Make robust"))
        form.addRow(action_button(actions["what_if"], "What if…"))
        row = QHBoxLayout()
        row.addWidget(side)
        row.addWidget(self.table, stretch=1)
        self.column.addLayout(row)
        self.table.picked.connect(workspace.selector.pick_activity)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        expected = snapshot.project.disturbances
        risks = {} if snapshot.conflicts else snapshot.risk.departures
        for box, value in (
            (self.late_share, 100 * expected.late_share),
            (self.mean_delay, expected.mean_delay / 60),
            (self.mean_overrun, 100 * expected.mean_overrun),
        ):
            box.blockSignals(True)
            box.setValue(round(value))
            box.blockSignals(False)
        self.verdict.setText(snapshot.risk.summary if snapshot.has_plan and not snapshot.conflicts else "")
        self.table.when_empty = NOT_DRIVABLE if snapshot.conflicts else "No plan yet."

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
