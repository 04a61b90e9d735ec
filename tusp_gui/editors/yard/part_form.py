"""The fields of the part or the link that is selected in the yard editor."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from tusp_core.editing.carrying_over import with_track_renamed
from tusp_core.editing.cutting import joinable
from tusp_core.editing.wiring import DIAMONDS, change_diamond
from tusp_core.formats.yard_tables import parse_types
from tusp_core.model import Drawing, InputError, Part, PartKind, Preference, Project
from tusp_core.model.errors import require
from tusp_core.model.words import capitalised
from tusp_gui.editors.yard.canvas import YardCanvas
from tusp_gui.editors.yard.changes import Edited, change_yard
from tusp_gui.widgets.basics import button, configured, label, menu_text, row_of
from tusp_gui.widgets.theme import current_theme

_KINDS = {
    PartKind.CROSSING: "Crossing",
    PartKind.HALF_ENGLISH_SWITCH: "Single slip",
    PartKind.ENGLISH_SWITCH: "Double slip",
}
_PREFERENCES = {Preference.NONE: "Like any other", Preference.PREFERRED: "Preferred", Preference.AVOIDED: "Avoided"}
_NO_LIMIT = -1


class PartForm(QWidget):
    def __init__(self, canvas: YardCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._workspace = canvas.workspace
        self.name = QLineEdit()
        self.kind = QComboBox()
        self.kind.addItems(list(_KINDS.values()))
        self.length = configured(QDoubleSpinBox(), maximum=100_000.0, decimals=1, suffix=" m", keyboardTracking=False)
        self.flags = {
            "parking": QCheckBox("Parking allowed"),
            "reversing": QCheckBox("Reversing allowed"),
            "electrified": QCheckBox("Overhead line"),
        }
        self.longest_wait = configured(
            QSpinBox(),
            minimum=_NO_LIMIT,
            maximum=100_000,
            suffix=" min",
            specialValueText="No limit",
            keyboardTracking=False,
        )
        self.longest_wait.setToolTip("How long a train may stand here without being serviced")
        self.types = {
            "only_for": configured(QLineEdit(), placeholderText="All types"),
            "barred_to": configured(QLineEdit(), placeholderText="None"),
        }
        self.preference = configured(QComboBox(), toolTip="Whether the search should rather park trains here, or not")
        self.preference.addItems(list(_PREFERENCES.values()))
        self.end_names = {
            field: configured(
                QLineEdit(), placeholderText=f"{end} end", toolTip="What the site calls it, such as north"
            )
            for field, end in (("a_name", "A"), ("b_name", "B"))
        }
        self._ends = row_of(*self.end_names.values(), margin=0)
        self.access = label(wrap=True)
        self.turn = button("T&urn", "Let the branch leave this switch the other way")
        self.joins = [button("", "Make one track of the two") for _ in range(2)]
        self.delete = button("Delete", "Delete what is selected (Del)")
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        self._rows = rows = QFormLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setVerticalSpacing(3)
        rows.addRow("&Name", self.name)
        rows.addRow("&Kind", self.kind)
        rows.addRow("&Length", self.length)
        for box in self.flags.values():
            rows.addRow(box)
        rows.addRow("Longest &wait", self.longest_wait)
        rows.addRow("&Only for", self.types["only_for"])
        rows.addRow("&Barred to", self.types["barred_to"])
        rows.addRow("Parkin&g here", self.preference)
        rows.addRow("Ends", self._ends)
        rows.addRow(self.access)
        rows.addRow(row_of(*self.joins, margin=0))
        rows.addRow(row_of(self.turn, self.delete, margin=0))

    def _connect(self) -> None:
        self.name.editingFinished.connect(self._rename)
        self.kind.activated.connect(self._change_kind)
        self.length.valueChanged.connect(lambda metres: self._set(length=metres))
        for flag, box in self.flags.items():
            box.clicked.connect(lambda checked, flag=flag: self._set(**{flag: checked}))
        self.longest_wait.valueChanged.connect(
            lambda minutes: self._set(longest_wait=None if minutes < 0 else 60 * minutes)
        )
        for term, field in self.types.items():
            field.editingFinished.connect(partial(self._set_types, term))
        self.preference.activated.connect(lambda index: self._set(preference=list(_PREFERENCES)[index]))
        for name, field in self.end_names.items():
            field.editingFinished.connect(lambda name=name, field=field: self._set(**{name: field.text().strip()}))
        self.turn.clicked.connect(self._canvas.turn_selected)
        self.delete.clicked.connect(self._canvas.delete_selected)
        for index, join in enumerate(self.joins):
            join.clicked.connect(lambda _=False, index=index: self._canvas.join_selected(index))

    def _show_track(self, track: Part) -> None:
        wait = _NO_LIMIT if track.longest_wait is None else round(track.longest_wait / 60)
        for box in (self.length, self.longest_wait):
            box.blockSignals(True)
        self.length.setValue(track.length)
        self.longest_wait.setValue(wait)
        for box in (self.length, self.longest_wait):
            box.blockSignals(False)
        for flag, tick in self.flags.items():
            tick.setChecked(getattr(track, flag))
        for term, field in self.types.items():
            field.setText(", ".join(getattr(track, term)))
        for name, field in self.end_names.items():
            field.setText(getattr(track, name))
        self.preference.setCurrentText(_PREFERENCES[track.preference])
        sketch = self._canvas.sketch()
        for join, (other, _) in zip(self.joins, joinable(sketch, track.id).values(), strict=False):
            join.setText(f"Join with {menu_text(sketch.parts[other].name)}")
            join.show()
        if access := self._canvas.access:
            self.access.setText(access.words)
            self.access.setStyleSheet("" if access.is_direct else f"color: {current_theme().risk}; font-weight: bold")
            self.access.setMinimumHeight(0)
            self.access.setMinimumHeight(self.access.heightForWidth(self.width()))  # a form would cut wrapped text off

    def show_selection(self) -> None:
        part = self._canvas.selected_part
        kind = part.kind if part else None
        self._rows.setRowVisible(self.name, part is not None)
        self._rows.setRowVisible(self.kind, kind in DIAMONDS)
        for widget in (
            self.length,
            *self.flags.values(),
            self.longest_wait,
            *self.types.values(),
            self.preference,
            self.access,
        ):
            self._rows.setRowVisible(widget, kind is PartKind.TRACK)
        self._rows.setRowVisible(self._ends, kind is PartKind.TRACK)
        for join in self.joins:
            join.hide()
        self.turn.setVisible(kind in (PartKind.SWITCH, PartKind.HALF_ENGLISH_SWITCH))
        self.delete.setText("Delete the link" if self._canvas.selected_wire else "Delete")
        self.delete.setEnabled(bool(part or self._canvas.selected_wire))
        if part:
            self.name.setText(part.name)
            self.kind.setCurrentText(_KINDS.get(part.kind, ""))
            if kind is PartKind.TRACK:
                self._show_track(part)

    def _set(self, **changes: object) -> None:
        if part := self._canvas.selected_part:
            self._canvas.change(f"Change {part.label}", lambda sketch: sketch.change(part.id, **changes), part.id)

    def _set_types(self, term: str) -> None:
        part = self._canvas.selected_part
        text = self.types[term].text()
        if part and text != ", ".join(getattr(part, term)):
            try:
                self._set(**{term: parse_types(text, self._workspace.snapshot.scenario)})
            except InputError as error:
                self._workspace.messages.warn(f"{capitalised(str(error))}.")
                self.show_selection()

    @Slot(int)
    def _change_kind(self, index: int) -> None:
        if part := self._canvas.selected_part:
            kind = list(_KINDS)[index]
            self._canvas.change(f"Change {part.label}", lambda sketch: change_diamond(sketch, part.id, kind), part.id)

    @Slot()
    def _rename(self) -> None:
        part = self._canvas.selected_part
        name = self.name.text().strip()
        if not part or name == part.name:
            return

        def rename_track(project: Project, _drawing: Drawing) -> Edited:
            require(name and name not in project.scenario.yard.tracks, "Every track needs a name of its own.")
            return with_track_renamed(project, part.name, name), []

        if part.kind is PartKind.TRACK:
            change_yard(self._workspace, f"Rename track {part.name}", rename_track)
        else:
            self._set(name=name)
        self.show_selection()
