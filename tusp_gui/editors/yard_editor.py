"""The yard editor: tools above the canvas, and beside it the selected part, the facilities and what is still wrong."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QToolButton,
    QWidget,
)

from tusp_core.editing.carrying_over import with_track_renamed
from tusp_core.editing.sketch import Sketch, yard_flags
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import Facility, Part, PartKind
from tusp_core.model.errors import require
from tusp_core.model.words import capitalised
from tusp_gui.editors.facility_form import ask_facility, new_facility, with_facility
from tusp_gui.editors.yard_canvas import Tool, YardCanvas
from tusp_gui.widgets.basics import button, configured, label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode


class YardEditor(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.canvas = YardCanvas(workspace)
        self._hint = label(faint=True)
        self.toast = Toast(workspace.messages)
        self.tools = {tool: configured(QToolButton(), text=tool.title, checkable=True, autoRaise=True) for tool in Tool}
        bar = QHBoxLayout()
        group = QButtonGroup(self)
        for number, (tool, tool_button) in enumerate(self.tools.items(), start=1):
            configured(tool_button, shortcut=str(number % 10), toolTip=f"{tool.hint} ({number % 10})")
            tool_button.clicked.connect(partial(self._choose_tool, tool))
            group.addButton(tool_button)
            bar.addWidget(tool_button)
        bar.addStretch()
        for text, tip, run in (
            ("Draw automatically", "Lay the whole schematic out anew", self._redraw),
            ("Done", "Back to the plan (F2)", lambda: workspace.display.leave(Mode.YARD_EDITOR)),
        ):
            action = configured(QPushButton(text), toolTip=tip)
            bar.addWidget(action)
            action.clicked.connect(run)
        body = QHBoxLayout()
        body.addWidget(self.canvas, stretch=1)
        body.addWidget(self._side_panel())
        self.column.setContentsMargins(4, 2, 4, 2)
        self.column.addLayout(bar)
        self.column.addWidget(self._hint)
        self.column.addLayout(body, stretch=1)
        self.column.addWidget(self.toast)
        self.canvas.picked.connect(self.show_selection)
        self.canvas.facility_wanted.connect(
            lambda track, crew: self._edit_facility(new_facility(workspace.snapshot.scenario.yard, (track,), crew=crew))
        )
        self.tools[Tool.SELECT].click()

    def _side_panel(self) -> QWidget:
        self.parts = configured(
            QComboBox(),
            placeholderText="Nothing selected",
            sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon,
        )
        self.name = QLineEdit()
        self.length = configured(QDoubleSpinBox(), maximum=100_000.0, decimals=1, suffix=" m", keyboardTracking=False)
        self.flags = {
            "parking": QCheckBox("Parking allowed"),
            "reversing": QCheckBox("Reversing allowed"),
            "electrified": QCheckBox("Overhead line"),
        }
        self.facilities = Table(
            "Facilities", ["Facility or crew", "Tracks"], "Place one with the Facility or Crew tool."
        )
        self.findings = Table("Findings", ["Finding"], "No loose ends, and every track can be reached.")
        self._edit = button("Edit…", "Tasks, tracks, capacity and hours")
        self._remove = button("Remove", "Remove this facility")
        self._delete = button("Delete", "Delete the selected part (Del)")
        panel = QWidget()
        panel.setFixedWidth(260)
        form = QFormLayout(panel)
        form.addRow("P&art", self.parts)
        form.addRow("&Name", self.name)
        form.addRow("&Length", self.length)
        for widget in (*self.flags.values(), self._delete, self.facilities):
            form.addRow(widget)
        form.addRow(row_of(self._edit, self._remove, margin=0))
        form.addRow(self.findings)
        self.parts.activated.connect(lambda: self.canvas.pick(self.parts.currentData()))
        self.name.editingFinished.connect(self._rename)
        self.length.valueChanged.connect(lambda metres: self._set(length=metres))
        for flag, box in self.flags.items():
            box.clicked.connect(lambda checked, flag=flag: self._set(**{flag: checked}))
        self._delete.clicked.connect(self.canvas.delete_selected)
        for signal in (self._edit.clicked, self.facilities.activated):
            signal.connect(lambda: self._edit_facility(self._chosen_facility()))
        self._remove.clicked.connect(self._remove_facility)
        self.facilities.chosen_changed.connect(self.show_selection)
        self.findings.picked.connect(self.canvas.pick)
        return panel

    def _choose_tool(self, tool: Tool) -> None:
        self.canvas.tool = tool
        self._hint.setText(tool.hint)
        self.canvas.setFocus()

    @property
    def _part(self) -> Part | None:
        return self.workspace.snapshot.scenario.yard.part_by_id.get(self.canvas.part or "")

    def _chosen_facility(self) -> Facility | None:
        return self.facilities.first_chosen(Facility)

    def refresh(self) -> None:
        scenario = self.workspace.snapshot.scenario
        symbol = icon("conflict", current_theme().conflict)
        self.parts.clear()
        for part in sorted(scenario.yard.parts, key=lambda part: part.kind is not PartKind.TRACK):
            self.parts.addItem(capitalised(part.label), part.id)
        self.facilities.fill(
            Row(each, [each.name, ", ".join(each.tracks)], ", ".join(each.tasks)) for each in scenario.yard.facilities
        )
        self.findings.fill(Row(part, [words], icon=symbol) for part, words in yard_flags(scenario))

    @Slot()
    def show_selection(self) -> None:
        part = self._part
        is_track = part is not None and part.kind is PartKind.TRACK
        self.parts.setCurrentIndex(self.parts.findData(part.id) if part else -1)
        self.name.setText(part.name if part else "")
        self.length.blockSignals(True)
        self.length.setValue(part.length if part else 0)
        self.length.blockSignals(False)
        for flag, box in self.flags.items():
            box.setChecked(is_track and getattr(part, flag))
        for widgets, enabled in (
            ((self.name, self._delete), part),
            ((self.length, *self.flags.values()), is_track),
            ((self._edit, self._remove), self._chosen_facility()),
        ):
            for widget in widgets:
                widget.setEnabled(bool(enabled))

    def _set(self, **changes: object) -> None:
        def edit(sketch: Sketch) -> str | None:
            if part := self._part:
                sketch.parts[part.id] = replace(part, **changes)  # type: ignore[arg-type]
            return self.canvas.part

        self.canvas.change(f"Change the {next(iter(changes))}", edit)

    def _rename_track(self, old: str, new: str) -> None:
        document = self.workspace.document
        self.workspace.solving.finish()
        with self.workspace.plan_editing.attempt():
            require(new and new not in document.project.scenario.yard.tracks, "Every track needs a name of its own.")
            document.edit(f"Rename track {old}", with_track_renamed(document.project, old, new))

    @Slot()
    def _rename(self) -> None:
        part = self._part
        name = self.name.text().strip()
        if part and name != part.name:
            if part.kind is PartKind.TRACK:
                self._rename_track(part.name, name)
            else:
                self._set(name=name)
        self.show_selection()

    def _edit_facility(self, facility: Facility | None) -> None:
        scenario = self.workspace.document.project.scenario
        if facility and (yard := ask_facility(self, scenario.yard, facility)):
            self.workspace.plan_editing.change_scenario("Edit a facility", replace(scenario, yard=yard))

    @Slot()
    def _remove_facility(self) -> None:
        scenario = self.workspace.document.project.scenario
        if facility := self._chosen_facility():
            self.workspace.plan_editing.change_scenario(
                "Remove a facility", replace(scenario, yard=with_facility(scenario.yard, facility.id, None))
            )

    def _redraw(self) -> None:
        scenario = self.workspace.document.project.scenario
        self.workspace.plan_editing.change_scenario(
            "Draw the yard automatically", scenario, draw_schematic(scenario.yard)
        )
        self.canvas.fit()
