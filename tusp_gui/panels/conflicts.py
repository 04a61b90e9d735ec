"""The list of conflicts, and the list of what the last edit or repair changed."""

from tusp_core.analysis.changes import Change
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace

_MOST_LISTED = 200  # wrapped rows are slow to lay out, and nobody mends this many one by one


class ConflictsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Conflicts", ["Conflict"])
        self.column.addWidget(self.table)
        self.table.picked.connect(self._pick)

    def _pick(self, conflict: object) -> None:
        for listed in self.workspace.snapshot.conflicts:
            if listed is conflict:
                self.workspace.selector.pick_conflict(listed)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        symbol = icon("conflict", current_theme().conflict)
        self.table.when_empty = "No conflicts: this plan is valid." if snapshot.has_plan else "No plan yet."
        rows = [Row(None, [f"Impossible: {reason}"], icon=symbol) for reason in snapshot.impossible]
        rows += [Row(conflict, [conflict.message], icon=symbol) for conflict in snapshot.conflicts[:_MOST_LISTED]]
        if len(snapshot.conflicts) > _MOST_LISTED:
            rows.append(Row(None, [f"And {len(snapshot.conflicts) - _MOST_LISTED} more."]))
        notes = (*snapshot.report.warnings, *self.workspace.document.notes)
        self.table.fill(rows + [Row(None, [note], icon=icon("info")) for note in notes])

    def show_selection(self) -> None:
        self.table.mark(self.workspace.selector.selection.conflict)


class ChangesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Changes", ["Change"], "After an edit or a repair, what changed is listed here.")
        self.column.addWidget(self.table)
        self.table.picked.connect(self._pick)

    def _pick(self, change: Change) -> None:
        self.workspace.playhead.seek(change.time)
        self.workspace.selector.pick_units(change.units, change.time + 1)

    def refresh(self) -> None:
        changes = self.workspace.snapshot.changes[:_MOST_LISTED]
        self.table.fill(Row(change, [change.message], change.kind.value) for change in changes)
