"""Asks for the traffic of a study: fleet mix, tasks, train sizes and times of day."""

import math
from collections.abc import Callable, Iterator
from dataclasses import astuple, replace
from typing import TypeVar

from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit, QSpinBox, QTabWidget, QWidget

from tusp_core.capacity.own_traffic import traffic_of
from tusp_core.capacity.traffic import THESIS_FLEET, THESIS_TRAFFIC, FleetShare, Shift, TaskChance, Traffic
from tusp_core.formats.files import located
from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.formats.times import parse_clock
from tusp_core.model import InputError, Scenario
from tusp_core.model.errors import require
from tusp_core.model.words import clock, listing
from tusp_gui.dialogs.questions import Form
from tusp_gui.editors.grid import GridEditor
from tusp_gui.widgets.basics import button, configured, row_of

_Record = TypeVar("_Record")
_INTRODUCTION = "The random timetables of a study are drawn from these figures."
_HEADERS = {
    "Fleet mix": ["Subtype", "Share, %"],
    "Tasks": ["Subtype", "Task", "Minutes", "Chance, %"],
    "Times of day": ["Share, %", "Arrivals from", "until", "Departures from", "until"],
}


def _number(text: str) -> float:
    try:
        number = float(text.replace(",", ".").rstrip("% "))
    except ValueError:
        number = math.nan
    require(math.isfinite(number), f'"{text}" is not a number')
    return number


def _percent(share: float) -> str:
    return f"{100 * share:.4g}"


class _TrafficForm(Form):
    def __init__(self, parent: QWidget, traffic: Traffic, scenario: Scenario) -> None:
        super().__init__(parent, "Traffic", _INTRODUCTION)
        own = (FleetShare(subtype, 0, 1001) for subtype in scenario.fleet)
        self._known = {kind.subtype.name: kind for kind in (*THESIS_FLEET, *own)}
        self._grids = {name: GridEditor(name, Table(headers, [], 1)) for name, headers in _HEADERS.items()}
        tabs = configured(QTabWidget(), minimumWidth=560, minimumHeight=260)
        for name, grid in self._grids.items():
            tabs.addTab(grid, name)
        preset = button("T&he preset", "The traffic of a Dutch service site, which the manual describes")
        project = button("This &project's own", "Count it in the timetable that is open")
        preset.clicked.connect(lambda: self._fill(THESIS_TRAFFIC))
        project.clicked.connect(lambda: self._fill(traffic_of(scenario)))
        for each in (project, preset):
            each.setAutoDefault(False)
        self.fields.addRow(row_of(project, preset, margin=0))
        self.fields.addRow(tabs)
        self._sizes = self.field("&Trains of 1; 2; 3… units, %", QLineEdit())
        longest = configured(QDoubleSpinBox(), minimum=1.0, maximum=5000.0, decimals=0, suffix=" m")
        self._longest = self.field("&Longest train", longest)
        self._headway = self.field("&Between trains, at least", configured(QSpinBox(), maximum=60, suffix=" min"))
        self._main = self.field("By the busiest &gateway", configured(QSpinBox(), maximum=100, suffix="%"))
        self._fill(traffic)

    def _fill_fleet(self, traffic: Traffic) -> None:
        self._known |= {kind.subtype.name: kind for kind in traffic.fleet}
        self._grids["Fleet mix"].store([[kind.subtype.name, _percent(kind.share)] for kind in traffic.fleet])
        tasks = [(kind.subtype.name, task) for kind in traffic.fleet for task in kind.tasks]
        self._grids["Tasks"].store([[name, t.name, f"{t.duration / 60:.4g}", _percent(t.chance)] for name, t in tasks])

    def _fill(self, traffic: Traffic) -> None:
        self._fill_fleet(traffic)
        shifts = map(astuple, traffic.shifts)
        self._grids["Times of day"].store([[_percent(share), *map(clock, times)] for share, *times in shifts])
        self._sizes.setText("; ".join(map(_percent, traffic.train_sizes)))
        self._longest.setValue(traffic.longest_train)
        self._headway.setValue(traffic.headway // 60)
        self._main.setValue(round(100 * traffic.main_gateway_share))
        self._shown = (traffic, self._typed())

    def _rows(self, name: str, read: Callable[..., _Record]) -> Iterator[_Record]:
        for number, cells in enumerate(self._grids[name].table.rows, 1):
            if any(cells):
                with located(f"{name}, row {number}"):
                    record = read(*cells)
                yield record

    def _subtype(self, name: str) -> FleetShare:
        if name not in self._known:
            raise InputError(f'"{name}" is not one of {listing(self._known)}; add it to the fleet first (F3)')
        return self._known[name]

    def _task(self, subtype: str, name: str, minutes: str, chance: str) -> tuple[str, TaskChance]:
        require(name, "the task has no name")
        task = TaskChance(name, round(60 * _number(minutes)), round(_number(chance) / 100, 6))
        return self._subtype(subtype).subtype.name, task

    def read(self) -> Traffic:
        """The fields round their figures, so traffic that was not touched is given back as it came."""
        shown, as_typed = self._shown
        typed = self._typed()
        return shown if typed == as_typed else typed

    def _typed(self) -> Traffic:
        tasks = list(self._rows("Tasks", self._task))

        def weight(text: str) -> float:
            return round(_number(text) / 100, 6)

        def kind(name: str, share: str) -> FleetShare:
            own = tuple(task for subtype, task in tasks if subtype == name)
            return replace(self._subtype(name), share=weight(share), tasks=own)

        return Traffic(
            tuple(self._rows("Fleet mix", kind)),
            tuple(map(weight, self._sizes.text().replace(";", " ").split())),
            tuple(self._rows("Times of day", lambda share, *times: Shift(weight(share), *map(parse_clock, times)))),
            self._longest.value(),
            60 * self._headway.value(),
            self._main.value() / 100,
            "The traffic was set by hand.",
        )


def ask_traffic(parent: QWidget, traffic: Traffic, scenario: Scenario) -> Traffic | None:
    form = _TrafficForm(parent, traffic, scenario)
    return form.ask(form.read)
