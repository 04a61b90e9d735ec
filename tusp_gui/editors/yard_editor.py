"""The yard editor: tools above the canvas, and beside it the selected part, the facilities and what is still wrong."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QButtonGroup, QComboBox, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout, QWidget

from tusp_core.editing.access import tasks_not_offered, yard_flags
from tusp_core.model import Facility, PartKind, Scenario
from tusp_core.model.words import capitalised
from tusp_gui.editors.facility_form import ask_facility, new_facility, with_facility
from tusp_gui.editors.yard.canvas import YardCanvas
from tusp_gui.editors.yard.changes import change_yard, offer_room_for_buildings, redraw
from tusp_gui.editors.yard.fan_form import FanForm
from tusp_gui.editors.yard.part_form import PartForm
from tusp_gui.editors.yard.tables_form import edit_tables
from tusp_gui.editors.yard.tools import Tool
from tusp_gui.widgets.basics import button, configured, label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.widgets.toast import Toast
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode


def _suggested_facility(scenario: Scenario, track: str, *, crew: bool) -> Facility:
    """For a task that the timetable asks for; best for one that nothing offers yet."""
    facility = new_facility(scenario.yard, (track,), crew=crew)
    asked = [task.name for unit in scenario.timetable.units.values() for task in unit.tasks]
    wanted = tasks_not_offered(scenario) or asked
    if not wanted or facility.tasks[0] in wanted:
        return facility
    return replace(facility, name=capitalised(f"{wanted[0]} {'crew' if crew else 'facility'}"), tasks=(wanted[0],))


class YardEditor(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.canvas = YardCanvas(workspace)
        self._hint = label(faint=True, wrap=True)
        self.toast = Toast(workspace.messages)
        self.tools = {tool: configured(QToolButton(), text=tool.title, checkable=True, autoRaise=True) for tool in Tool}
        bar = QHBoxLayout()
        group = QButtonGroup(self)
        for tool, tool_button in self.tools.items():
            configured(tool_button, shortcut=tool.key, toolTip=f"{tool.hint} ({tool.key})")
            tool_button.clicked.connect(partial(self._choose_tool, tool))
            group.addButton(tool_button)
            bar.addWidget(tool_button)
        bar.addStretch()
        self.buttons: dict[str, QPushButton] = {}
        for text, tip, run in (
            ("Add roads…", "A fan of dead-end or through roads, from a number or a pasted table", self._add_roads),
            ("Tables…", "All tracks and facilities, to type or paste into", partial(edit_tables, workspace)),
            ("Draw automatically", "Lay the whole schematic out anew", self._redraw),
            ("Done", "Back to the plan (F2)", partial(workspace.display.leave, Mode.YARD_EDITOR)),
        ):
            self.buttons[text] = configured(QPushButton(text), toolTip=tip)
            bar.addWidget(self.buttons[text])
            self.buttons[text].clicked.connect(lambda _=False, run=run: run())
        body = QHBoxLayout()
        body.addWidget(self.canvas, stretch=1)
        body.addWidget(self._side_panel())
        self.column.setContentsMargins(4, 2, 4, 2)
        self.column.addLayout(bar)
        self.column.addWidget(self._hint)
        self.column.addLayout(body, stretch=1)
        self.column.addWidget(self.toast)
        self.canvas.picked.connect(self.show_selection)
        self.canvas.facility_wanted.connect(self._add_facility)
        self.tools[Tool.SELECT].click()

    def _side_panel(self) -> QWidget:
        self.parts = configured(
            QComboBox(),
            placeholderText="Nothing selected",
            sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon,
        )
        self.form = PartForm(self.canvas)
        self.facilities = Table(
            "Facilities", ["Facility or crew", "Tracks"], "Place one with the Facility or Crew tool."
        )
        self.findings = Table("Findings", ["Finding"], "No loose ends, and every track can be reached.")
        self._edit = button("Edit…", "Tasks, tracks, capacity and hours")
        self._remove = button("Remove", "Remove this facility")
        panel = QWidget()
        panel.setFixedWidth(270)
        column = QVBoxLayout(panel)
        column.setContentsMargins(4, 0, 0, 0)
        column.addWidget(configured(self.parts, accessibleName="Part"))
        column.addWidget(self.form)
        column.addWidget(self.facilities, stretch=1)
        column.addLayout(row_of(self._edit, self._remove, margin=0))
        column.addWidget(self.findings, stretch=1)
        self.parts.activated.connect(lambda: self.canvas.pick(self.parts.currentData()))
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
        self.parts.setCurrentIndex(self.parts.findData(self.canvas.part) if self.canvas.selected_part else -1)
        self.parts.setPlaceholderText("A link" if self.canvas.selected_wire else "Nothing selected")
        self.form.show_selection()
        for each in (self._edit, self._remove):
            each.setEnabled(bool(self._chosen_facility()))

    def _add_roads(self) -> None:
        self.workspace.solving.finish()
        drawing = self.workspace.snapshot.lines.drawing
        form = FanForm(self, self.workspace.document.project, drawing, self.canvas.part, is_new=False)
        if edited := form.ask(form.read):
            change_yard(self.workspace, "Add roads", lambda *_: edited)
            self.canvas.fit()
            _, warnings = edited
            if not warnings:  # the offer would take their place
                offer_room_for_buildings(self.workspace)

    @Slot(str, bool)
    def _add_facility(self, track: str, crew: bool) -> None:
        self._edit_facility(_suggested_facility(self.workspace.snapshot.scenario, track, crew=crew))

    def _edit_facility(self, facility: Facility | None) -> None:
        scenario = self.workspace.document.project.scenario
        if facility and (yard := ask_facility(self, scenario.yard, facility)):
            self.workspace.day_editing.change_scenario("Edit a facility", replace(scenario, yard=yard))
            offer_room_for_buildings(self.workspace)

    @Slot()
    def _remove_facility(self) -> None:
        scenario = self.workspace.document.project.scenario
        if facility := self._chosen_facility():
            self.workspace.day_editing.change_scenario(
                "Remove a facility", replace(scenario, yard=with_facility(scenario.yard, facility.id, None))
            )

    def _redraw(self) -> None:
        """A yard from a map keeps the order that its tracks have on the ground."""
        redraw(self.workspace, keep_order=bool(self.workspace.snapshot.scenario.yard.credit))
