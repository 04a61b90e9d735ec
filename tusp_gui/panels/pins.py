"""Lists, finds and removes pins. The timetable's fixed matches show too, but cannot be removed here."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QAbstractItemView, QLineEdit

from tusp_core.analysis.summary import involved_pins
from tusp_core.model import MatchPin, Pin
from tusp_core.model.pins import fixed_matches
from tusp_gui.views.descriptions import span
from tusp_gui.widgets.basics import button, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace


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
        self.table.picked.connect(workspace.attention.pick_pin)
        self.table.itemSelectionChanged.connect(self._enable_buttons)
        self.remove_button.clicked.connect(self.remove_chosen)
        self._remove_all.clicked.connect(workspace.pin_editing.unpin_all)
        QShortcut("Shift+Del", self.table, self.remove_chosen, context=Qt.ShortcutContext.WidgetShortcut)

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
        snapshot, wanted = self.workspace.snapshot, self.search.text().casefold().split()
        involved = involved_pins(snapshot.report, snapshot.pins) if snapshot.conflicts else []

        def row(pin: Pin, fixed: bool) -> Row:
            if isinstance(pin, MatchPin):
                where = f"Departure {pin.departure}" + (
                    "" if pin.position is None else f", position {pin.position + 1}"
                )
            else:
                where = f"{pin.track}, {span(pin.start, pin.end)}"
            note = "Fixed by the timetable: " if fixed else "Involved in a conflict: " if pin in involved else ""
            symbol = icon("conflict", current_theme().conflict) if pin in involved else icon("lock" if fixed else "pin")
            return Row(pin, [pin.unit, where], note + pin.label, symbol)

        pins = [(pin, False) for pin in snapshot.pins] + [(pin, True) for pin in fixed_matches(snapshot.scenario)]
        self.table.when_empty = (
            "No pin matches." if pins else "No pins. Select a train and press P, or drag it to a track."
        )
        self.table.fill(row(pin, fixed) for pin, fixed in pins if all(word in pin.label.casefold() for word in wanted))
        self._enable_buttons()

    def show_selection(self) -> None:
        self.table.mark(self.workspace.attention.selection.pin)
