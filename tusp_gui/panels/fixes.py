"""Looks for fixes to the selected conflict in the background, and offers each as a button."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from tusp_core.check import Conflict
from tusp_core.editing.fixes import MOST_FIXES, Fix, find_fixes
from tusp_core.model.words import counted
from tusp_gui.widgets.basics import label
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.snapshot import Snapshot


class FixOffers(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._asked: tuple[Snapshot, Conflict] | None = None
        self._job: Job | None = None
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
            button.clicked.connect(lambda _=False, index=index: self._apply(index))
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
                left = len(fixes[index].report.conflicts)
                text.setText(
                    f"{fixes[index].description} ({counted(left, 'conflict') if left else 'no conflicts'} left)."
                )

    @Slot()
    def look(self) -> None:
        workspace = self._workspace
        snapshot, conflict = workspace.snapshot, workspace.attention.selection.conflict
        able = workspace.kernel.ready and not workspace.solving.goal
        if able and self._asked and self._asked[0] is snapshot and self._asked[1] == conflict:
            return
        if self._job:
            self._job.requestInterruption()
        self._asked = self._job = None
        self._show("Looking for fixes…" if able else "Fixes are suggested when the solver is free.", [])
        if not conflict or not able:
            return

        def search(job: Job) -> list[Fix]:
            from tusp_core.editing.editor import Editor

            return find_fixes(
                Editor(snapshot.scenario), snapshot.report, conflict, snapshot.pins, job.isInterruptionRequested
            )

        self._asked, self._job = (snapshot, conflict), Job(search, workspace)
        self._job.finished.connect(self._found)
        self._job.finished.connect(self._job.deleteLater)
        self._job.start()

    @Slot()
    def _found(self) -> None:
        if self._job and self.sender() is self._job:
            fixes, self._job = self._job.result if isinstance(self._job.result, list) else [], None
            self._show("" if fixes else "No single change helps. Repair (F6) can make several at once.", fixes)

    def _apply(self, index: int) -> None:
        fix, plan_editing = self.fixes[index], self._workspace.plan_editing
        with plan_editing.attempt():
            plan_editing.commit(fix.description, fix.report, self._workspace.document.project.pins)
