"""The list of conflicts, after the diagnosis and before the notes."""

from tusp_core.analysis.notes import group_notes
from tusp_core.check import Conflict
from tusp_core.check.diagnosis.findings import Finding
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import concession_icon, current_theme, icon
from tusp_gui.workspace import Workspace

_MOST_LISTED = 200  # wrapped rows are slow to lay out, and nobody mends this many one by one


class ConflictsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Conflicts", ["Conflict"])
        self.column.addWidget(self.table)
        self.table.picked.connect(self._pick)

    def _pick(self, subject: object) -> None:
        if isinstance(subject, Conflict):
            self.workspace.selector.pick_conflict(subject)
        elif isinstance(subject, Finding):
            self.workspace.selector.pick_finding(subject)

    def _finding_rows(self) -> list[Row]:
        """They stop warning once no concession is left to decide on."""
        snapshot = self.workspace.snapshot
        is_settled = snapshot.has_plan and snapshot.report.drivable and not snapshot.open_concessions
        symbol = icon("info") if is_settled else concession_icon(settled=False)
        tip = "Proof that every plan needs concessions. Select it to see its trains, and what can be done."
        return [Row(finding, [finding.message], tip, symbol) for finding in snapshot.findings[:_MOST_LISTED]]

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        if not snapshot.has_plan:
            self.table.when_empty = "No plan yet."
        else:
            self.table.when_empty = (
                f"No conflicts: this plan {'can be driven' if snapshot.concessions else 'is valid'}."
            )
        symbol = icon("conflict", current_theme().conflict)
        rows = self._finding_rows()
        rows += [Row(conflict, [conflict.message], icon=symbol) for conflict in snapshot.conflicts[:_MOST_LISTED]]
        if len(snapshot.conflicts) > _MOST_LISTED:
            rows.append(Row(None, [f"And {len(snapshot.conflicts) - _MOST_LISTED} more."]))
        for group in group_notes((*snapshot.report.warnings, *self.workspace.document.notes)):
            rows.append(Row(None, [group.text], " ".join(group.notes[1:]), icon("info")))
        self.table.fill(rows)

    def show_selection(self) -> None:
        selection = self.workspace.selector.selection
        self.table.mark(selection.conflict or selection.finding)
