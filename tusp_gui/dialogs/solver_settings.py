"""The solver's settings: time limit, seed and preset up front, the rest behind Advanced."""

import math
from dataclasses import asdict, replace

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLayout,
    QSpinBox,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from tusp_core.model import InputError
from tusp_core.model.words import capitalised
from tusp_core.solver.progress import OperatorCounts
from tusp_core.solver.settings import PRESETS, Annealing, Settings, Weights, available_cores
from tusp_gui.dialogs.questions import window_of
from tusp_gui.widgets.basics import configured, label
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace

_PRESET_NAMES = {"default": "Default", "thesis": "As in the thesis (Table 5.3)"}
_TEMPERATURES = {"hottest": "Highest temperature", "coldest": "Lowest temperature", "cooling": "Cooling per step"}


class _NumberBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        """Without trailing zeros, since much of Europe reads 10.000 as ten thousand."""
        return super().textFromValue(value).rstrip("0").removesuffix(self.locale().decimalPoint())


def _number(tip: str) -> QDoubleSpinBox:
    return configured(
        _NumberBox(),
        minimumWidth=80,
        decimals=3,
        maximum=9999,
        stepType=QDoubleSpinBox.StepType.AdaptiveDecimalStepType,
        toolTip=tip,
    )


def _form_page(fields: dict[str, QWidget], columns: int) -> QWidget:
    page = QWidget()
    rows = list(fields.items())
    layout = QHBoxLayout(page)
    per_column = math.ceil(len(rows) / columns)
    for first in range(0, len(rows), per_column):
        form = QFormLayout()
        for name, widget in rows[first : first + per_column]:
            form.addRow(name, widget)
        layout.addLayout(form)
    return page


def _operator_row(counts: OperatorCounts) -> Row:
    tried = max(1, counts.evaluated)
    accepted = f"{counts.accepted / tried:.1%}"
    improved = f"{counts.improved / tried:.1%}"
    return Row(counts, [counts.name.capitalize(), f"{counts.evaluated:,}", accepted, improved])


def _operator_table(operators: tuple[OperatorCounts, ...]) -> Table:
    table = Table("Operators", ["Kind of change", "Tried", "Accepted", "Improved"], "Shown after a search.")
    table.fill(map(_operator_row, operators))
    return table


class SettingsDialog(QDialog):
    def __init__(self, settings: Settings, operators: tuple[OperatorCounts, ...], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Solver settings")
        self.settings = settings
        self._annealing = settings.annealing
        self.time_limit = configured(
            QSpinBox(), minimum=1, maximum=86_400, suffix=" s", toolTip="The longest that a search may take"
        )
        self.seed = configured(QSpinBox(), maximum=2**31 - 1, toolTip="Another seed gives another plan")
        self.preset = configured(QComboBox(), placeholderText="Custom", toolTip="Weights and temperatures")
        self._until_settled = QCheckBox("Stop early when the plan no longer improves")
        self._workers = configured(
            QSpinBox(), minimum=1, maximum=available_cores(), toolTip="Searches that run side by side"
        )
        self.weights = {name: _number("What one such thing adds to a plan's cost") for name in asdict(Weights())}
        self._temperatures = {name: _number("A hotter search accepts worse plans on its way") for name in _TEMPERATURES}
        self._problem = label(wrap=True, bold=True)
        self.time_limit.setValue(round(min(settings.seconds_allowed, self.time_limit.maximum())))
        self.seed.setValue(settings.seed)
        self._until_settled.setChecked(settings.until_settled)
        self._workers.setValue(settings.workers or available_cores())
        for key, name in _PRESET_NAMES.items():
            self.preset.addItem(name, key)
        self._show(settings.annealing)

        form = QFormLayout()
        for name, widget in (("&Time limit", self.time_limit), ("&Seed", self.seed), ("&Preset", self.preset)):
            form.addRow(name, widget)
        form.addRow(self._until_settled)
        pages = configured(QTabWidget(), visible=False)
        pages.addTab(
            _form_page({name.replace("_", " ").capitalize(): box for name, box in self.weights.items()}, 2), "Weights"
        )
        search: dict[str, QWidget] = {_TEMPERATURES[name]: box for name, box in self._temperatures.items()}
        pages.addTab(_form_page(search | {"Processor cores": self._workers}, 1), "Temperature")
        pages.addTab(_operator_table(operators), "Operator statistics")
        self.advanced = configured(
            QToolButton(), text="&Advanced", checkable=True, autoRaise=True, arrowType=Qt.ArrowType.RightArrow
        )
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        column.addLayout(form)
        for part in (self.advanced, pages, self._problem, buttons):
            column.addWidget(part)
        self._problem.hide()

        self.advanced.toggled.connect(pages.setVisible)
        self.advanced.toggled.connect(
            lambda on: self.advanced.setArrowType(Qt.ArrowType.DownArrow if on else Qt.ArrowType.RightArrow)
        )
        self.preset.activated.connect(lambda: self._show(PRESETS[self.preset.currentData()]))
        for box in (*self.weights.values(), *self._temperatures.values()):
            box.valueChanged.connect(lambda: self.preset.setCurrentIndex(-1))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def _show(self, annealing: Annealing) -> None:
        self._annealing = annealing
        for name, box in self.weights.items():
            box.setValue(getattr(annealing.weights, name))
        for name, box in self._temperatures.items():
            box.setValue(getattr(annealing, name))
        self.preset.setCurrentIndex(
            next((index for index, key in enumerate(_PRESET_NAMES) if PRESETS[key] == annealing), -1)
        )

    @Slot()
    def accept(self) -> None:
        try:
            hottest, coldest, cooling = (box.value() for box in self._temperatures.values())
            weights = Weights(**{name: box.value() for name, box in self.weights.items()})
            self.settings = Settings(
                seed=self.seed.value(),
                time_limit=self.time_limit.value(),
                workers=None if self._workers.value() == available_cores() else self._workers.value(),
                until_settled=self._until_settled.isChecked(),
                annealing=replace(self._annealing, hottest=hottest, coldest=coldest, cooling=cooling, weights=weights),
            )
        except InputError as error:
            self._problem.setText(f"{capitalised(str(error))}.")
            self._problem.show()
            return
        super().accept()


def edit_solver_settings(workspace: Workspace) -> None:
    solving = workspace.solving
    operators = solving.progress.operators if solving.progress else ()
    dialog = SettingsDialog(solving.settings, operators, window_of(workspace))
    if dialog.exec():
        solving.use_settings(dialog.settings)
    dialog.deleteLater()
