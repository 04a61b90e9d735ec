"""Named plans kept in the project, side by side with the present one."""

from PySide6.QtCore import Qt, Slot

from tusp_core.analysis.summary import price_words
from tusp_core.check import Report, check
from tusp_core.model import Scenario, Variant
from tusp_gui.dialogs.questions import ask_text, window_of
from tusp_gui.widgets.basics import button, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import as_judged

_COLUMNS = {
    "Plan": "The variant's name",
    "Conflicts": "Conflicts, under today's timetable",
    "Price": "The price of its concessions, if it can be driven",
    "Moves": "Moves",
    "Reversals": "Reversals within moves",
    "Splits": "Splits",
    "Driver": "The driver's time, in hours and minutes",
}


def _figures(report: Report) -> list[str]:
    plan = report.plan
    hours, minutes = divmod(plan.driver_time // 60, 60)
    price = "" if report.price is None else price_words(report.price)
    counts = map(str, (len(plan.moves), plan.reversals, plan.splits))
    return [str(len(report.faults)), price, *counts, f"{hours}:{minutes:02}"]


def ask_to_keep_variant(workspace: Workspace) -> None:
    suggestion = f"Variant {len(workspace.document.project.variants) + 1}"
    if name := ask_text(window_of(workspace), "Keep as a variant", "&Name", suggestion):
        workspace.variants.keep(name)


class VariantsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Variants", list(_COLUMNS), "No plan yet.")
        self.table.row_model.header_tips = list(_COLUMNS.values())
        self.keep_button = button("Keep this plan…", "Keep the present plan and pins under a name (Ctrl+K)")
        self.use_button = button("Use", "Make the selected variant the present plan, and show what differs")
        self._rename = button("Rename…", "Rename the selected variant")
        self._delete = button("Delete", "Delete it")
        self._checked_for: Scenario | None = None
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(self.keep_button, self.use_button, self._rename, self._delete))
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.table.chosen_changed.connect(self.show_selection)
        self.table.activated.connect(self._use)
        self.keep_button.clicked.connect(lambda: ask_to_keep_variant(workspace))
        self.use_button.clicked.connect(self._use)
        self._rename.clicked.connect(self._rename_chosen)
        self._delete.clicked.connect(self._delete_chosen)

    def _row_of(self, variant: Variant, scenario: Scenario) -> Row:
        """Checking a plan takes time, so a row is kept for as long as its variant and the scenario stay."""
        if scenario is self._checked_for:
            for row in self.table.rows:
                if row.subject is variant:
                    return row
        report = as_judged(self.workspace.snapshot.project, check(scenario, variant.plan, variant.pins))
        return Row(variant, [variant.name, *_figures(report)], variant.name)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        rows = [Row(None, ["Present plan", *_figures(snapshot.report)])] if snapshot.has_plan else []
        rows += [self._row_of(variant, snapshot.scenario) for variant in snapshot.project.variants]
        self._checked_for = snapshot.scenario
        self.table.fill(rows)
        self.table.setColumnWidth(0, min(max(self.table.columnWidth(0), 160), 320))

    @Slot()
    def show_selection(self) -> None:
        self.keep_button.setEnabled(self.workspace.snapshot.has_plan)
        for widget in (self.use_button, self._rename, self._delete):
            widget.setEnabled(self._chosen() is not None)

    def _chosen(self) -> Variant | None:
        return self.table.first_chosen(Variant)

    @Slot()
    def _rename_chosen(self) -> None:
        variant = self._chosen()
        if variant and (name := ask_text(self, "Rename the variant", "&Name", variant.name)):
            self.workspace.variants.rename(variant, name)

    @Slot()
    def _delete_chosen(self) -> None:
        if variant := self._chosen():
            self.workspace.variants.delete(variant)

    @Slot()
    def _use(self) -> None:
        if variant := self._chosen():
            self.workspace.variants.use(variant)
