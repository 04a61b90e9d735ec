"""Named plans kept in the project, side by side with the present one."""

from PySide6.QtCore import QPoint, Qt, Slot
from PySide6.QtWidgets import QAbstractItemView, QMenu

from tusp_core.analysis.summary import price_words
from tusp_core.editing.cases import day_name
from tusp_core.model import Project, Variant
from tusp_gui.dialogs.questions import ask_text, window_of
from tusp_gui.widgets.basics import button, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.comparing import project_of
from tusp_gui.workspace.snapshot import Snapshot

_COLUMNS = {
    "Plan": "The variant's name",
    "Day": "The day that it was made for, and on which it is judged",
    "Conflicts": "Conflicts on its own day",
    "Price": "The price of its concessions, if it can be driven",
    "Risk": "The share of simulated days on which a departure is late",
    "Moves": "Moves",
    "Reversals": "Reversals within moves",
    "Splits": "Times that a train is uncoupled",
    "Driver": "The drivers' time, in hours and minutes",
}


def _figures(snapshot: Snapshot) -> list[str]:
    report = snapshot.report
    plan = report.plan
    hours, minutes = divmod(plan.driver_time // 60, 60)
    price = "" if report.price is None else price_words(report.price)
    risk = "" if report.faults else f"{1 - snapshot.risk.holds:.0%}"
    counts = map(str, (len(plan.moves), plan.reversals, plan.splits))
    return [str(len(report.faults)), price, risk, *counts, f"{hours}:{minutes:02}"]


def ask_to_keep_variant(workspace: Workspace) -> None:
    project = workspace.document.project
    names = [variant.name for variant in project.variants]
    suggestion = project.case.name if project.case and project.case.name not in names else f"Variant {len(names) + 1}"
    introduction = "It is kept with this what-if's delays and closures." if project.case else ""
    if name := ask_text(window_of(workspace), "Keep as a variant", "&Name", suggestion, introduction=introduction):
        workspace.variants.keep(name)


class VariantsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Variants", list(_COLUMNS), "No plan yet.")
        self.table.row_model.header_tips = list(_COLUMNS.values())
        self.keep_button = button("Keep this plan…", "Keep the present plan and pins under a name (Ctrl+K)")
        self.use_button = button("Use", "Make the selected variant the present plan, on the day that it was made for")
        self.compare_button = button(
            "Compare",
            "List and draw what differs from the selected variant. Of two, the upper becomes the present plan",
        )
        self._rename = button("Rename…", "Rename the selected variant")
        self._delete = button("Delete", "Delete the selected variant")
        self._judged: list[Snapshot] = []
        self.column.addWidget(self.table)
        self.column.addLayout(
            row_of(self.keep_button, self.use_button, self.compare_button, self._rename, self._delete)
        )
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._pop_up)
        self.table.chosen_changed.connect(self.show_selection)
        self.table.activated.connect(self._use)
        self.keep_button.clicked.connect(lambda: ask_to_keep_variant(workspace))
        self.use_button.clicked.connect(self._use)
        self.compare_button.clicked.connect(self._compare)
        self._rename.clicked.connect(self._rename_chosen)
        self._delete.clicked.connect(self._delete_chosen)

    def _snapshot_of(self, project: Project) -> Snapshot:
        """Judging a plan takes time, so that is only done again when something about it has changed."""
        known = (snapshot for snapshot in self._judged if snapshot.project == project)
        return next(known, None) or Snapshot.of(project, like=self.workspace.snapshot)

    def refresh(self) -> None:
        present = self.workspace.snapshot
        project = present.project
        self._judged = [self._snapshot_of(project_of(project, variant)) for variant in project.variants]
        day = f"What if: {project.case.name}" if project.case else "Base day"
        rows = [Row(None, ["Present plan", day, *_figures(present)])] if present.has_plan else []
        for variant, snapshot in zip(project.variants, self._judged, strict=True):
            rows.append(Row(variant, [variant.name, day_name(project, variant), *_figures(snapshot)], variant.name))
        self.table.fill(rows)
        self.table.setColumnWidth(0, min(max(self.table.columnWidth(0), 140), 320))

    @Slot()
    def show_selection(self) -> None:
        count = len(self._chosen())
        self.keep_button.setEnabled(self.workspace.snapshot.has_plan)
        self.compare_button.setEnabled(count in (1, 2))
        for widget in (self.use_button, self._rename, self._delete):
            widget.setEnabled(count == 1)

    def _chosen(self) -> list[Variant]:
        chosen = self.table.chosen()
        return [variant for variant in self.workspace.snapshot.project.variants if variant in chosen]

    @Slot(QPoint)
    def _pop_up(self, position: QPoint) -> None:
        menu = QMenu(self)
        for each in (self.use_button, self.compare_button, self._rename, self._delete, self.keep_button):
            if each.isEnabled():
                menu.addAction(each.text(), each.click)
        chosen = self._chosen()
        if len(chosen) == 1 and chosen[0].timetable:
            menu.addSeparator()
            menu.addAction("Try it on the present day", lambda: self.workspace.variants.use_on_present_day(chosen[0]))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.table.viewport().mapToGlobal(position))

    @Slot()
    def _rename_chosen(self) -> None:
        for variant in self._chosen()[:1]:
            if name := ask_text(self, "Rename the variant", "&Name", variant.name):
                self.workspace.variants.rename(variant, name)

    @Slot()
    def _delete_chosen(self) -> None:
        for variant in self._chosen()[:1]:
            self.workspace.variants.delete(variant)

    @Slot()
    def _use(self) -> None:
        for variant in self._chosen()[:1]:
            self.workspace.variants.use(variant)

    @Slot()
    def _compare(self) -> None:
        """The chart always shows the present plan, so of two variants one has to be that."""
        plan = self.workspace.document.project.plan
        *shown, other = sorted(
            self._chosen(), key=lambda variant: variant.plan != plan or variant.timetable is not None
        )
        for variant in shown:
            self.workspace.variants.use(variant)
        self.workspace.comparing.with_variant(other)
