"""The fields that say which study to run."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from tusp_core.capacity.own_traffic import sizes_for, traffic_of
from tusp_core.capacity.study import MAX_DAYS, Case, Study
from tusp_core.capacity.traffic import THESIS_TRAFFIC, Traffic
from tusp_core.formats.inputs import open_inputs
from tusp_core.model import InputError, Project
from tusp_core.model.errors import require
from tusp_core.model.timetable import MAX_UNITS
from tusp_gui.capacity.traffic_form import ask_traffic
from tusp_gui.editors.rules_form import ask_rules
from tusp_gui.widgets.basics import button, configured, label
from tusp_gui.workspace.document import Document

_SECONDS = 5.0
_NOTHING = "Nothing"
_OTHER_RULES = "Other site rules…"
_OTHER_PROJECT = "Another project…"
_NO_TASKS = "The same without tasks"
_RIVALS = (_NOTHING, _OTHER_RULES, _OTHER_PROJECT, _NO_TASKS)


def study_of(project: Project) -> Study:
    """What the window proposes: the site's own traffic, from a few units up to what its tracks hold."""
    traffic = traffic_of(project.scenario)
    return Study((Case.of(project),), traffic, sizes_for(project.scenario, traffic), time_limit=_SECONDS, in_depth=True)


class SetupForm(QWidget):
    failed = Signal(str)
    traffic_changed = Signal()

    def __init__(self, document: Document, ask_for_project: Callable[[], Path | None]) -> None:
        super().__init__()
        self._document = document
        self._ask_for_project = ask_for_project
        self._traffic = THESIS_TRAFFIC
        self._cases: tuple[Case, ...] = ()
        self._sizes: tuple[int, ...] = ()
        self._shown_range = range(0)
        self._fields = QFormLayout(self)
        self._fields.setContentsMargins(0, 0, 0, 0)
        self._names = label(wrap=True, bold=True)
        self.rival = QComboBox()
        self.rival.addItems(_RIVALS)
        traffic = button("Traffi&c…", "Fleet mix, task chances, train sizes and times of day")
        self.own_site = button(
            "Use the open &project", "Study the yard, rules and traffic of the main window, as they are now"
        )
        self._fields.addRow(self._names)
        self._fields.addRow(self.own_site)
        self._fields.addRow("Compare &with", self.rival)
        self._fields.addRow(traffic)
        self.fewest = self._whole("Units &from", 1, MAX_UNITS)
        self.most = self._whole("Units &to", 1, MAX_UNITS)
        self.step = self._whole("&In steps of", 1, 100)
        self.days = configured(QSpinBox(), minimum=1, maximum=MAX_DAYS)
        self._days_label = label()
        self._days_label.setBuddy(self.days)
        self._fields.addRow(self._days_label, self.days)
        self.time_limit = configured(QDoubleSpinBox(), minimum=0.1, maximum=3600.0, decimals=1, suffix=" s")
        self._fields.addRow("Time &limit", self.time_limit)
        self.reliability = configured(self._whole("R&eliability", 1, 100), suffix="%")
        self.find_bottleneck = QCheckBox("Find what &binds it")
        self.find_bottleneck.setToolTip(
            "Try those that failed again with faster tasks, one more driver or longer tracks"
        )
        self.in_depth = QCheckBox("More reliefs, and the price of &more trains")
        self.in_depth.setToolTip(
            "Also try one more train at a time and longer hours, and price the sizes that do not fit"
        )
        self._advanced = QCheckBox("Ad&vanced")
        for box in (self.find_bottleneck, self.in_depth, self._advanced):
            self._fields.addRow(box)
        self.seed = self._whole("Ra&ndom seed", 0, 10**9)
        self.scheduler = configured(QLineEdit(), placeholderText="None: this computer")
        self._fields.addRow("Das&k scheduler", self.scheduler)
        self._show_advanced(False)
        self._advanced.toggled.connect(self._show_advanced)
        traffic.clicked.connect(self._edit_traffic)
        self.own_site.clicked.connect(self.use_open_project)
        self.rival.textActivated.connect(self._choose_rival)

    def _whole(self, name: str, lowest: int, highest: int) -> QSpinBox:
        box = configured(QSpinBox(), minimum=lowest, maximum=highest)
        self._fields.addRow(name, box)
        return box

    def _show_advanced(self, is_shown: bool) -> None:
        for field in (self.seed, self.scheduler):
            self._fields.setRowVisible(field, is_shown)

    def _set_cases(self, cases: tuple[Case, ...]) -> None:
        self._cases = cases
        self._names.setText("\nagainst ".join(case.name for case in cases))

    def use_open_project(self) -> None:
        try:
            study = study_of(self._document.project)
        except InputError as error:
            self.failed.emit(f"{error}.")
            return
        self._show_site(study)
        self.traffic_changed.emit()

    def _set_traffic(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._days_label.setText(f"{traffic.noun.title()}s of eac&h")

    def _edit_traffic(self) -> None:
        self._set_traffic(ask_traffic(self, self._traffic, self._document.project.scenario) or self._traffic)
        self.traffic_changed.emit()

    def _rival(self, choice: str, own: Case) -> Case | None:
        if choice == _NO_TASKS:
            return replace(own, name="Without tasks", tasks=False)
        if choice == _OTHER_RULES and (rules := ask_rules(self, own.site)):
            return replace(own, name="Other rules", rules=rules)
        if choice == _OTHER_PROJECT and (path := self._ask_for_project()):
            other = Case.of(open_inputs([path]).project)
            return replace(other, name=path.name) if other.name == own.name else other
        return None

    def _choose_rival(self, choice: str) -> None:
        rival = None
        try:
            rival = self._rival(choice, self._cases[0]) if self._cases else None
        except InputError as error:
            self.failed.emit(f"Could not open {error}")
        self._set_cases((*self._cases[:1], rival) if rival else self._cases[:1])
        self.rival.setCurrentText(choice if rival else _NOTHING)

    def _show_site(self, study: Study) -> None:
        self._set_cases(study.cases)
        self.rival.setCurrentIndex(0 if len(study.cases) == 1 else -1)
        self._set_traffic(study.traffic)
        self._sizes = study.sizes
        self.fewest.setValue(study.sizes[0])
        self.most.setValue(study.sizes[-1])
        self.step.setValue(study.sizes[1] - study.sizes[0] if len(study.sizes) > 1 else 1)
        self._shown_range = self._range()

    def show_study(self, study: Study) -> None:
        self._show_site(study)
        self.in_depth.setChecked(study.in_depth)
        self.days.setValue(study.days)
        self.time_limit.setValue(study.time_limit)
        self.reliability.setValue(round(100 * study.reliability))
        self.seed.setValue(study.seed)
        self.find_bottleneck.setChecked(study.find_bottleneck)

    def _range(self) -> range:
        return range(self.fewest.value(), self.most.value() + 1, self.step.value())

    def study(self) -> Study:
        require(self._range(), "the first number of units is larger than the last")
        return Study(
            self._cases,
            self._traffic,
            self._sizes if self._range() == self._shown_range else tuple(self._range()),  # a file's may be uneven
            self.days.value(),
            self.time_limit.value(),
            self.seed.value(),
            self.reliability.value() / 100,
            self.find_bottleneck.isChecked(),
            self.in_depth.isChecked(),
        )
