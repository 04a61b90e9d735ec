"""Named plans kept in the project, side by side with the present one."""

from dataclasses import replace

from PySide6.QtCore import Qt, Slot

from tusp_core.check import Report, check
from tusp_core.model import Variant
from tusp_core.model.errors import require
from tusp_gui.dialogs.questions import Form
from tusp_gui.widgets.basics import button, row_of, tooltip
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace

_COLUMNS = {
    "Plan": "The variant's name",
    "Conflicts": "Conflicts, under today's timetable",
    "Moves": "Moves",
    "Reversals": "Reversals within moves",
    "Splits": "Splits",
    "Driver": "The driver's time, in hours and minutes",
}


def _figures(report: Report) -> list[str]:
    plan = report.plan
    hours, minutes = divmod(plan.driver_time // 60, 60)
    return [*map(str, (len(report.conflicts), len(plan.moves), plan.reversals, plan.splits)), f"{hours}:{minutes:02}"]


class VariantsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Variants", list(_COLUMNS), "No plan yet.")
        for column, tip in enumerate(_COLUMNS.values()):
            self.table.headerItem().setToolTip(column, tooltip(tip))
        self.keep_button = button("Keep this plan…", "Keep the present plan and pins under a name (Ctrl+K)")
        self.use_button = button("Use", "Make the selected variant the present plan, and show what differs")
        self._rename, self._delete = button("Rename…", "Rename the selected variant"), button("Delete", "Delete it")
        self._figures: dict[int, tuple[object, Variant, list[str]]] = {}
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(self.keep_button, self.use_button, self._rename, self._delete))
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.table.itemSelectionChanged.connect(self.show_selection)
        self.table.itemActivated.connect(self._use)
        self.keep_button.clicked.connect(self.keep)
        self.use_button.clicked.connect(self._use)
        self._rename.clicked.connect(self._rename_chosen)
        self._delete.clicked.connect(self._delete_chosen)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        rows = [Row(None, ["Present plan", *_figures(snapshot.report)])] if snapshot.has_plan else []
        for index, variant in enumerate(snapshot.project.variants):
            known = self._figures.get(index)
            if not known or known[0] is not snapshot.scenario or known[1] is not variant:
                known = snapshot.scenario, variant, _figures(check(snapshot.scenario, variant.plan, variant.pins))
            self._figures[index] = known
            rows.append(Row(variant, [variant.name, *known[2]], variant.name))
        self.table.fill(rows)
        self.table.setColumnWidth(0, min(max(self.table.columnWidth(0), 160), 320))

    @Slot()
    def show_selection(self) -> None:
        self.keep_button.setEnabled(self.workspace.snapshot.has_plan)
        for widget in (self.use_button, self._rename, self._delete):
            widget.setEnabled(self._chosen() is not None)

    def _chosen(self) -> Variant | None:
        return self.table.first_chosen(Variant)

    def _ask_name(self, title: str, suggestion: str) -> str:
        form = Form(self, title)
        name = form.text("&Name", suggestion)
        name.selectAll()
        return form.ask(lambda: name.text().strip()) or ""

    def _store(self, verb: str, old: Variant | None, name: str | None) -> None:
        """Add the present plan, rename a variant, or without a name delete it."""
        with self.workspace.plan_editing.attempt():
            project = self.workspace.document.project
            require(
                all(other is old or other.name != name for other in project.variants),
                f"A variant is called {name} already.",
            )
            variants = [
                replace(each, name=name) if each is old and name else each
                for each in project.variants
                if name or each is not old
            ]
            if old is None and name and project.plan:
                variants.append(Variant(name, project.plan, project.pins))
            self.workspace.document.edit(verb, replace(project, variants=tuple(variants)))

    @Slot()
    def keep(self) -> None:
        if name := self._ask_name("Keep as a variant", f"Variant {len(self.workspace.document.project.variants) + 1}"):
            self._store(f"Keep variant {name}", None, name)

    @Slot()
    def _rename_chosen(self) -> None:
        if (variant := self._chosen()) and (name := self._ask_name("Rename the variant", variant.name)):
            self._store("Rename a variant", variant, name)

    @Slot()
    def _delete_chosen(self) -> None:
        if variant := self._chosen():
            self._store(f"Delete variant {variant.name}", variant, None)

    @Slot()
    def _use(self) -> None:
        if variant := self._chosen():
            self.workspace.solving.finish()
            project = replace(self.workspace.document.project, plan=variant.plan, pins=variant.pins)
            self.workspace.document.edit(f"Use variant {variant.name}", project, compare=True)
