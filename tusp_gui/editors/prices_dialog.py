"""Asks what may be given up on a night that does not fit, and at which price."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QTableView, QTabWidget, QVBoxLayout, QWidget

from tusp_core.model import Arrival, Departure, InputError, Prices, Scenario, StandingTrain, TaskTerms, TrainTerms, Unit
from tusp_core.model.concessions import MAX_PRICE, require_price
from tusp_core.model.words import capitalised, clock, counted
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.widgets.basics import configured, label
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.messages import Offer
from tusp_gui.workspace.solving import Goal

_Timetabled = TypeVar("_Timetabled", Arrival, Departure)
_Incoming = TypeVar("_Incoming", Arrival, StandingTrain)
_INTRODUCTION = (
    "When a night does not fit, the search gives up what costs least. What is essential is never given up. "
    "An empty cell takes the site's price."
)
_SITE_PRICES = {
    "held_minute": ("An arrival &held outside", " a minute"),
    "late_minute": ("A &late departure", " a minute"),
    "skipped_task": ("A &skipped task", " each"),
    "turned_away": ("A unit turned &away or left over", " each"),
    "unfilled_position": ("A unit &missing from a departure", " each"),
}


@dataclass(frozen=True)
class _Terms:
    name: str
    essential: bool
    prices: tuple[float | None, ...]


def _price_text(price: float | None) -> str:
    return "" if price is None else repr(float(price)).removesuffix(".0")


def _parse_price(text: str, name: str) -> float | None:
    if not text.strip():
        return None
    try:
        price = float(text.replace(",", "."))
    except ValueError:
        raise InputError(f'the price of {name} is "{text}", which is not a number') from None
    require_price(price, name)
    return price


class TermsTable(QTableView):
    """A row for each train or task, with a tick for essential and its own prices."""

    def __init__(self, headers: Sequence[str], rows: Sequence[_Terms]) -> None:
        super().__init__()
        self._names = [terms.name for terms in rows]
        self.cells = QStandardItemModel(self)
        self.cells.setHorizontalHeaderLabels([headers[0], "Essential", *headers[1:]])
        for terms in rows:
            name = QStandardItem(capitalised(terms.name))
            name.setEditable(False)
            essential = QStandardItem()
            essential.setEditable(False)
            essential.setCheckable(True)
            essential.setCheckState(Qt.CheckState.Checked if terms.essential else Qt.CheckState.Unchecked)
            self.cells.appendRow([name, essential, *(QStandardItem(_price_text(price)) for price in terms.prices)])
        self.setModel(self.cells)
        self.setAccessibleName(headers[0])
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.resizeColumnsToContents()
        self.horizontalHeader().setStretchLastSection(True)

    def terms(self, row: int) -> _Terms:
        """A cell that holds no price becomes the current one."""
        prices = []
        for column in range(2, self.cells.columnCount()):
            try:
                prices.append(_parse_price(self.cells.item(row, column).text(), self._names[row]))
            except InputError:
                self.setCurrentIndex(self.cells.index(row, column))
                raise
        essential = self.cells.item(row, 1).checkState() is Qt.CheckState.Checked
        return _Terms(self._names[row], essential, tuple(prices))


class PricesDialog(Form):
    def __init__(self, parent: QWidget, scenario: Scenario) -> None:
        super().__init__(parent, "Prices of concessions", _INTRODUCTION)
        self._scenario = scenario
        timetable = scenario.timetable
        trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
        self._trains = sorted(trains, key=timetable.time_of)
        self._unit_tasks = [(unit, task) for unit in timetable.units.values() for task in unit.tasks]
        self.site_prices = {key: self._price_box(key) for key in _SITE_PRICES}
        self.task_kinds = TermsTable(["Task", "Price of skipping it"], self._task_kind_rows())
        self.trains = TermsTable(["Train", "Price a minute", "Price a unit"], self._train_rows())
        self.unit_tasks = TermsTable(["Task", "Price of skipping it"], self._unit_task_rows())
        self._site = self._site_page()
        self.tabs = QTabWidget()
        self.tabs.addTab(self._site, "The s&ite")
        self.tabs.addTab(self.trains, "Each &train")
        self.tabs.addTab(self.unit_tasks, "Each &unit's tasks")
        self.fields.addRow(self.tabs)
        self.site_prices["held_minute"].setFocus()
        self.resize(560, 540)

    def _price_box(self, key: str) -> QDoubleSpinBox:
        box = configured(QDoubleSpinBox(), maximum=float(MAX_PRICE), suffix=_SITE_PRICES[key][1])
        return configured(box, value=float(getattr(self._scenario.rules.prices, key)))

    def _site_page(self) -> QWidget:
        page = QWidget()
        form = QFormLayout()
        for key, (name, _) in _SITE_PRICES.items():
            form.addRow(name, self.site_prices[key])
        column = QVBoxLayout(page)
        column.addLayout(form)
        column.addWidget(label("Every task of a kind", bold=True))
        column.addWidget(self.task_kinds)
        return page

    def _task_kind_rows(self) -> list[_Terms]:
        known = {terms.task: terms for terms in self._scenario.rules.prices.tasks}
        offered = [task for facility in self._scenario.yard.facilities for task in facility.tasks]
        names = dict.fromkeys([*known, *(task.name for _, task in self._unit_tasks), *offered])
        kinds = [known.get(name, TaskTerms(name)) for name in names]
        return [_Terms(kind.task, kind.essential, (kind.price,)) for kind in kinds]

    def _train_rows(self) -> list[_Terms]:
        rows = []
        for train in self._trains:
            prices = (train.terms.minute_price, train.terms.unit_price)
            rows.append(_Terms(f"{train.label} at {clock(train.time)}", train.terms.essential, prices))
        return rows

    def _unit_task_rows(self) -> list[_Terms]:
        return [
            _Terms(f"the {task.name} of {unit.id}", task.essential, (task.price,)) for unit, task in self._unit_tasks
        ]

    def _read_table(self, table: TermsTable) -> list[_Terms]:
        try:
            return [table.terms(row) for row in range(table.cells.rowCount())]
        except InputError:
            self.tabs.setCurrentWidget(self._site if table is self.task_kinds else table)
            raise

    def _read_prices(self) -> Prices:
        kinds = [TaskTerms(each.name, each.essential, each.prices[0]) for each in self._read_table(self.task_kinds)]
        special = tuple(kind for kind in kinds if kind != TaskTerms(kind.task))
        amounts = {key: box.value() for key, box in self.site_prices.items()}
        return Prices(**amounts, tasks=special)

    def read(self) -> Scenario:
        prices = self._read_prices()
        train_terms = dict(zip(self._trains, self._read_table(self.trains), strict=True))
        task_terms = dict(zip(self._unit_tasks, self._read_table(self.unit_tasks), strict=True))

        def with_terms(train: _Timetabled) -> _Timetabled:
            terms = train_terms[train]
            return replace(train, terms=TrainTerms(terms.essential, *terms.prices))

        def priced(unit: Unit) -> Unit:
            tasks = []
            for task in unit.tasks:
                terms = task_terms[unit, task]
                tasks.append(replace(task, essential=terms.essential, price=terms.prices[0]))
            return replace(unit, tasks=tuple(tasks))

        def with_tasks(train: _Incoming) -> _Incoming:
            return replace(train, units=tuple(map(priced, train.units)))

        scenario = self._scenario
        timetable = replace(
            scenario.timetable,
            arrivals=tuple(with_tasks(with_terms(train)) for train in scenario.timetable.arrivals),
            departures=tuple(with_terms(train) for train in scenario.timetable.departures),
            standing=tuple(with_tasks(train) for train in scenario.timetable.standing),
        )
        return replace(scenario, timetable=timetable, rules=replace(scenario.rules, prices=prices))


def edit_prices(workspace: Workspace) -> None:
    before = workspace.document.project.scenario
    dialog = PricesDialog(window_of(workspace), before)
    scenario = dialog.ask(dialog.read)
    if scenario is None or scenario == before:
        return
    workspace.day_editing.change_scenario("Change the prices", scenario)
    snapshot = workspace.snapshot
    if snapshot.conflicts:
        words = f"The plan now has {counted(len(snapshot.conflicts), 'conflict')}."
        workspace.messages.inform(words, Offer("Repair", lambda: workspace.solving.start(Goal.REPAIR)))
    elif snapshot.concessions:
        words = "At these prices another plan may be cheaper."
        workspace.messages.inform(words, Offer("Improve", lambda: workspace.solving.start(Goal.IMPROVE)))
