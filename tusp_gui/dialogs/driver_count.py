"""Shows what each number of drivers gives, while the planner goes on working."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout

from tusp_core.analysis.summary import price_words, verdict
from tusp_core.editing.staffing import Staffing
from tusp_gui.dialogs.questions import window_of
from tusp_gui.widgets.basics import configured, label
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import concession_icon, current_theme, icon
from tusp_gui.workspace import Workspace

_METHOD = "Each number gets a short search, with the shifts, breaks and walks that are set under Site › Drivers."


def _row(answer: Staffing, present: int) -> Row:
    report = answer.report
    if report.valid:
        sign = icon("valid", current_theme().valid)
    elif report.drivable:
        sign = concession_icon(settled=False)
    else:
        sign = icon("conflict", current_theme().conflict)
    drivers = f"{answer.drivers} (as now)" if answer.drivers == present else str(answer.drivers)
    price = "" if report.price is None else price_words(report.price)
    return Row(answer, [drivers, price, str(len(report.plan.moves)), verdict(report)], verdict(report), sign)


class DriverCountDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(window_of(workspace))
        self.setWindowTitle("How many drivers does this night need?")
        self._workspace = workspace
        self._count = workspace.driver_count
        self.conclusion = label(wrap=True, bold=True)
        self.table = Table("Numbers of drivers", ["Drivers", "Price", "Moves", "Best plan found"])
        self._progress = configured(QProgressBar(), maximum=0, textVisible=False, maximumHeight=6)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.apply_button = buttons.addButton("&Apply", QDialogButtonBox.ButtonRole.AcceptRole)
        self.apply_button.setToolTip("Work with this many drivers, and take the plan that was found for them")
        self.run_button = buttons.addButton("", QDialogButtonBox.ButtonRole.ActionRole)
        column = QVBoxLayout(self)
        for widget in (self.conclusion, self._progress, self.table, label(_METHOD, wrap=True, faint=True), buttons):
            column.addWidget(widget)
        self.resize(640, 290)

        buttons.accepted.connect(self._apply)
        buttons.rejected.connect(self.reject)
        self.run_button.clicked.connect(self._stop_or_ask)
        self.table.chosen_changed.connect(self._enable_apply)
        self.table.doubleClicked.connect(self._apply)
        self._count.changed.connect(self._refresh)
        self.finished.connect(self._leave)

    @Slot()
    def _refresh(self) -> None:
        count = self._count
        chosen = self.table.first_chosen(Staffing)
        present = self._workspace.document.project.scenario.rules.drivers
        self.table.fill(_row(answer, present) for answer in count.answers)
        self.table.mark(chosen or (None if count.is_busy else count.advised))
        self.conclusion.setText(count.conclusion)
        self._progress.setVisible(count.is_busy)
        self.run_button.setText("&Stop" if count.is_busy else "Ask a&gain")
        self._enable_apply()

    @Slot()
    def _enable_apply(self) -> None:
        self.apply_button.setEnabled(bool(self.table.chosen()))

    @Slot()
    def _stop_or_ask(self) -> None:
        if self._count.is_busy:
            self._count.stop()
        else:
            self._count.ask()

    @Slot()
    def _apply(self) -> None:
        if answer := self.table.first_chosen(Staffing):
            self.accept()
            self._count.apply(answer)

    @Slot()
    def _leave(self) -> None:
        self._count.stop()


def ask_driver_count(workspace: Workspace) -> None:
    dialog = window_of(workspace).findChild(DriverCountDialog) or DriverCountDialog(workspace)
    dialog.show()
    dialog.activateWindow()
    workspace.driver_count.ask()
