"""Lists, finds and removes pins. The timetable's fixed matches show too, but cannot be removed here."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QIcon, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QLineEdit

from tusp_core.analysis.summary import involved_pins
from tusp_core.model import DriverPin, ParkPin, Pin, Purpose, RemainingTrain, Scenario, TimePin
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import capitalised, clock
from tusp_gui.views.descriptions import span
from tusp_gui.widgets.basics import button, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace


def _found(pins: Iterable[Pin], words: list[str]) -> list[Pin]:
    return [pin for pin in pins if all(word in pin.label.casefold() for word in words)]


def _where(scenario: Scenario, pin: Pin) -> str:
    match pin:
        case ParkPin():
            return f"{pin.track}, {span(pin.start, pin.end)}"
        case TimePin():
            what = f"{pin.task} on {pin.track}" if pin.task else f"move to {pin.track}"
            return f"{clock(pin.start)}, {what}"
        case DriverPin():
            job = f"move to {pin.track}" if pin.purpose is Purpose.SHUNT else pin.purpose
            return f"{capitalised(scenario.rules.driver_name(pin.driver))}, {job}"
    train = scenario.timetable.outgoing_by_id[pin.departure]
    if isinstance(train, RemainingTrain) and train.is_spare:
        return "Stays as a spare"
    return capitalised(train.label) + ("" if pin.position is None else f", position {pin.position + 1}")


class PinsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.search = QLineEdit(placeholderText="Find a unit, track or departure", clearButtonEnabled=True)
        self.table = Table("Pins", ["Unit", "Pinned to"])
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.remove_button = button("Remove", "Remove the selected pins (Shift+Del)")
        self._remove_all = button("Remove all", "Remove every pin")
        self.column.addLayout(row_of(self.search))
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(self.remove_button, self._remove_all))
        self.search.textChanged.connect(self.invalidate)
        self.table.offer_menu(workspace)
        self.table.picked.connect(workspace.selector.pick_pin)
        self.table.chosen_changed.connect(self._enable_buttons)
        self.remove_button.clicked.connect(self.remove_chosen)
        self._remove_all.clicked.connect(workspace.pin_editing.unpin_all)
        QShortcut("Shift+Del", self.table, self.remove_chosen, context=Qt.ShortcutContext.WidgetShortcut)

    def _row(self, pin: Pin, note: str, symbol: QIcon) -> Row:
        return Row(pin, [pin.unit, _where(self.workspace.snapshot.scenario, pin)], note + pin.label, symbol)

    def _chosen(self) -> list[Pin]:
        chosen = self.table.chosen()
        return [pin for pin in self.workspace.snapshot.pins if pin in chosen]

    @Slot()
    def remove_chosen(self) -> None:
        self.workspace.pin_editing.remove(self._chosen())

    @Slot()
    def _enable_buttons(self) -> None:
        self.remove_button.setEnabled(bool(self._chosen()))
        self._remove_all.setEnabled(bool(self.workspace.snapshot.pins))

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        involved = involved_pins(snapshot.report, snapshot.pins) if snapshot.conflicts else []
        conflict = icon("conflict", current_theme().conflict)
        wanted = self.search.text().casefold().split()
        fixed = fixed_matches(snapshot.scenario)
        rows = []
        for pin in _found(snapshot.pins, wanted):
            if pin in involved:
                rows.append(self._row(pin, "Involved in a conflict: ", conflict))
            else:
                rows.append(self._row(pin, "", icon("pin")))
        for pin in _found(fixed, wanted):
            rows.append(self._row(pin, "Fixed by the timetable: ", conflict if pin in involved else icon("lock")))
        if snapshot.pins or fixed:
            self.table.when_empty = "No pin matches."
        else:
            self.table.when_empty = "No pins. Select a train and press P, or drag it to a track."
        self.table.fill(rows)
        self._enable_buttons()

    def show_selection(self) -> None:
        self.table.mark(self.workspace.selector.selection.pin)
