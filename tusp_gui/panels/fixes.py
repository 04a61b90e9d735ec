"""Looks for fixes to the selected conflict or delay in the background, and offers each as a button."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from tusp_core.analysis.concessions import conflict_behind
from tusp_core.check import Conflict
from tusp_core.editing.fixes import MOST_FIXES, Fix, find_fixes
from tusp_core.model import Project
from tusp_core.model.words import counted
from tusp_gui.widgets.basics import label
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Inquiry, Job
from tusp_gui.workspace.snapshot import Snapshot, as_judged


def _describe(fix: Fix, project: Project) -> str:
    report = as_judged(project, fix.report)
    if report.faults:
        left = counted(len(report.faults), "conflict")
    elif report.concessions:
        left = counted(len(report.concessions), "concession")
    else:
        left = "no conflicts"
    return f"{fix.description} ({left} left)."


class FixOffers(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._asked: tuple[Snapshot, Conflict] | None = None
        self._inquiry = Inquiry(workspace)
        self.fixes: list[Fix] = []
        self._status = label(wrap=True, faint=True)
        self.buttons = [QPushButton("Apply") for _ in range(MOST_FIXES)]
        self._texts = [label(wrap=True) for _ in range(MOST_FIXES)]
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._status)
        for index, (text, button) in enumerate(zip(self._texts, self.buttons, strict=True)):
            row = QHBoxLayout()
            row.addWidget(text, stretch=1)
            row.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
            column.addLayout(row)
            button.setToolTip("Make this change; it can be undone")
            button.setFixedWidth(button.fontMetrics().horizontalAdvance("Apply") + 22)
            button.clicked.connect(partial(self._apply, index))
        self._inquiry.answered.connect(self._found)
        workspace.kernel.changed.connect(self.look)
        workspace.solving.state_changed.connect(self.look)

    def _show(self, status: str, fixes: list[Fix]) -> None:
        self.fixes = fixes
        self._status.setText(status)
        self._status.setVisible(bool(status))
        for index, (text, button) in enumerate(zip(self._texts, self.buttons, strict=True)):
            text.setVisible(index < len(fixes))
            button.setVisible(index < len(fixes))
            if index < len(fixes):
                text.setText(_describe(fixes[index], self._workspace.document.project))

    def _selected_conflict(self) -> Conflict | None:
        selection = self._workspace.selector.selection
        if selection.concession and not selection.concession.accepted:
            return conflict_behind(self._workspace.snapshot.report, selection.concession)
        return selection.conflict

    @Slot()
    def look(self) -> None:
        workspace = self._workspace
        snapshot = workspace.snapshot
        conflict = None if workspace.document.is_exercise else self._selected_conflict()
        self.setVisible(conflict is not None)
        able = workspace.kernel.ready and not workspace.solving.goal
        if able and self._asked and self._asked[0] is snapshot and self._asked[1] == conflict:
            return
        self._inquiry.cancel()
        self._asked = None
        self._show("Looking for fixes…" if able else "Fixes are suggested when the solver is free.", [])
        if not conflict or not able:
            return

        def search(job: Job) -> list[Fix]:
            from tusp_core.editing.editor import Editor

            editor = Editor(snapshot.scenario, snapshot.project.plan, snapshot.now)
            return find_fixes(editor, snapshot.report, conflict, snapshot.pins, job.isInterruptionRequested)

        self._asked = snapshot, conflict
        self._inquiry.ask(search)

    @Slot(object)
    def _found(self, fixes: list[Fix] | None) -> None:
        if fixes:
            self._show("", fixes)
        elif self._asked and self._asked[1].time < (self._asked[0].now or 0):
            self._show("This lies before now. Move now back, or release it (Shift+H), to change it.", [])
        elif self._workspace.selector.selection.concession:
            self._show("No single change avoids it.", [])
        else:
            self._show("No single change helps. Repair (F6) can make several at once.", [])

    def _apply(self, index: int) -> None:
        fix = self.fixes[index]
        plan_editing = self._workspace.plan_editing
        with plan_editing.attempt():
            plan_editing.commit(fix.description, fix.report, self._workspace.document.project.pins)
