"""Asks for the drivers: how many, their names and hours, and whether and how long they walk."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QLineEdit, QSpinBox, QTabWidget, QVBoxLayout, QWidget

from tusp_core.formats.times import parse_clock
from tusp_core.model import DailyHours, Driver, InputError, Scenario
from tusp_core.model.errors import require
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.words import DAY, clock
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.editors.walking_times import WalkingTimes
from tusp_gui.widgets.basics import configured, label
from tusp_gui.workspace import Workspace

_HEADINGS = ("Name", "Shift from", "Shift until", "Break from", "Break until")
_ABOUT_HOURS = "Hours are the same every day, and may run past midnight. A driver without a shift works at all hours."
_ABOUT_WALKS = (
    "Minutes and seconds, from the track on the left to the track above. Grey times are measured along the tracks. "
    "Type over one where there is a short cut or a detour; it then holds both ways, unless you set the way back too. "
    "Del brings back the measured time."
)


def _written(hours: DailyHours | None) -> tuple[str, str]:
    return (clock(hours.start), clock(hours.end)) if hours else ("", "")


class _DriverRow:
    def __init__(self, number: int, driver: Driver) -> None:
        self._number = number
        self.title = label(str(number))
        texts = (driver.name, *_written(driver.shift), *_written(driver.rest))
        self.fields = [
            configured(QLineEdit(text), accessibleName=f"{heading}, driver {number}")
            for heading, text in zip(_HEADINGS, texts, strict=True)
        ]
        self.fields[0].setPlaceholderText(f"Driver {number}")
        for field in self.fields[1:]:
            field.setPlaceholderText("hh:mm")
            field.setMaximumWidth(90)

    def set_visible(self, is_visible: bool) -> None:
        for widget in (self.title, *self.fields):
            widget.setVisible(is_visible)

    def _time(self, field: QLineEdit, what: str) -> int:
        try:
            require(field.text().strip(), "give both its start and its end, or neither")
            return parse_clock(field.text()) % DAY
        except InputError as error:
            field.setFocus()
            field.selectAll()
            raise InputError(f"the {what} of driver {self._number}: {error}") from None

    def _hours(self, what: str, start: QLineEdit, end: QLineEdit) -> DailyHours | None:
        if not start.text().strip() and not end.text().strip():
            return None
        return DailyHours(self._time(start, what), self._time(end, what))

    def read(self) -> Driver:
        name, shift_start, shift_end, rest_start, rest_end = self.fields
        shift = self._hours("shift", shift_start, shift_end)
        rest = self._hours("break", rest_start, rest_end)
        driver = Driver(name.text().strip(), shift, rest)
        if rest and not driver.is_on_shift(rest.start, rest.start + rest.length):
            rest_start.setFocus()
            raise InputError(f"the break of driver {self._number} does not lie within the shift")
        return driver


class DriversDialog(Form):
    def __init__(self, parent: QWidget, scenario: Scenario, tracks: list[str]) -> None:
        super().__init__(parent, "Drivers")
        self._scenario = scenario
        rules = scenario.rules
        self.count = configured(QSpinBox(), minimum=1, maximum=MAX_DRIVERS, value=rules.drivers, maximumWidth=70)
        self.rows = [_DriverRow(number, rules.driver(number)) for number in range(1, MAX_DRIVERS + 1)]
        self.walking = configured(
            QCheckBox("Drivers need time to &walk from one job to the next"), checked=rules.walking
        )
        self.own_crews = configured(
            QCheckBox("Arrivals and departures are driven by their &own crews"), checked=rules.own_crews
        )
        self.walking_times = WalkingTimes(scenario.yard, tracks)
        self._walking_is_off = label("Walking is switched off, so these times do not count yet.", bold=True)
        self.tabs = QTabWidget()
        self.tabs.addTab(self._roster_page(), "&Roster")
        self.tabs.addTab(self._walking_page(), "Walking &times")
        self.fields.addRow(self.tabs)
        self.resize(720, 480)

        self.count.valueChanged.connect(self._show_what_counts)
        self.walking.toggled.connect(self._show_what_counts)
        self.walking_times.cells.judged.connect(self._show_problem)
        self._show_what_counts()
        self.count.setFocus()

    def _roster_page(self) -> QWidget:
        grid = QGridLayout()
        for column, heading in enumerate(_HEADINGS, start=1):
            grid.addWidget(label(heading, faint=True), 0, column)
        for line, row in enumerate(self.rows, start=1):
            for column, widget in enumerate((row.title, *row.fields)):
                grid.addWidget(widget, line, column)
        grid.setColumnStretch(1, 1)
        page = QWidget()
        form = QFormLayout(page)
        form.addRow("&Number of drivers", self.count)
        form.addRow(grid)
        for widget in (label(_ABOUT_HOURS, wrap=True, faint=True), self.walking, self.own_crews):
            form.addRow(widget)
        return page

    def _walking_page(self) -> QWidget:
        page = QWidget()
        column = QVBoxLayout(page)
        for widget in (label(_ABOUT_WALKS, wrap=True, faint=True), self._walking_is_off, self.walking_times):
            column.addWidget(widget)
        return page

    @Slot()
    def _show_what_counts(self) -> None:
        for number, row in enumerate(self.rows, start=1):
            row.set_visible(number <= self.count.value())
        self._walking_is_off.setVisible(not self.walking.isChecked())

    @Slot(str)
    def _show_problem(self, words: str) -> None:
        self.problem.setText(words)
        self.problem.setVisible(bool(words))

    def _roster(self) -> tuple[Driver, ...]:
        """Those who are not on duty keep their place, in case they are wanted again."""
        count = self.count.value()
        roster = [row.read() for row in self.rows[:count]]
        names = {driver.name for driver in roster}
        for driver in self._scenario.rules.roster[count:]:
            roster.append(replace(driver, name="") if driver.name in names else driver)
        while roster and roster[-1] == Driver():
            roster.pop()
        return tuple(roster)

    def read(self) -> Scenario:
        scenario = self._scenario
        try:
            rules = replace(
                scenario.rules,
                drivers=self.count.value(),
                roster=self._roster(),
                walking=self.walking.isChecked(),
                own_crews=self.own_crews.isChecked(),
            )
        except InputError:
            self.tabs.setCurrentIndex(0)  # where the field at fault is
            raise
        walks = self.walking_times.walks
        yard = scenario.yard if walks == scenario.yard.walks else replace(scenario.yard, walks=walks)
        return replace(scenario, rules=rules, yard=yard)


def edit_drivers(workspace: Workspace) -> None:
    snapshot = workspace.document.committed_snapshot
    dialog = DriversDialog(window_of(workspace), snapshot.scenario, snapshot.lines.top_to_bottom)
    scenario = dialog.ask(dialog.read)
    if scenario and scenario != snapshot.scenario:
        workspace.driver_editing.change_staff(scenario)
