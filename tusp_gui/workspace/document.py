"""The open project. Views read it, and change it only through `edit`, which can be undone."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from tusp_core.analysis.day_differences import day_differences
from tusp_core.check import Report
from tusp_core.editing.exercise import with_setting_kept
from tusp_core.editing.staffing import with_drivers_named
from tusp_core.model import Project
from tusp_gui.workspace.refreshes import Refreshes
from tusp_gui.workspace.snapshot import Snapshot


class _Edit(QUndoCommand):
    """Projects are immutable, so one command serves every edit: it swaps the one before for the one after."""

    def __init__(self, document: "Document", verb: str, before: Snapshot, after: Snapshot, joins: bool) -> None:
        super().__init__(verb)
        self._joins = joins
        self._document = document
        self._before = before
        self._after = after

    def id(self) -> int:
        return 0  # Qt only tries to merge commands that have one

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or not other._joins:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.show_committed(self._after)

    def undo(self) -> None:
        self._document.show_committed(self._before)


class Document(QObject):
    changed = Signal()  # `snapshot` is another
    committed = Signal()  # `project` is another
    opened = Signal()
    saved = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.refreshes = Refreshes()
        self.path: Path | None = None
        self.snapshot = self.committed_snapshot = Snapshot.of(with_drivers_named(project))
        self.before_last_edit = self.snapshot
        self.prepared: Snapshot | None = None  # by another thread, and used if its project comes to be shown
        self.notes: tuple[str, ...] = ()  # on the files that it was imported from
        self.held = False  # during a drag a search may not change what is under the pointer
        self.is_being_written = False  # a trainer is at work on the project's lesson

    @property
    def is_exercise(self) -> bool:
        """A trainee is to mend the plan by hand."""
        return self.project.lesson is not None and not self.is_being_written

    @property
    def project(self) -> Project:
        return self.committed_snapshot.project

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None, *, modified: bool = False, notes: tuple[str, ...] = ()) -> None:
        snapshot = Snapshot.of(with_drivers_named(project))
        self.path = path
        self.notes = notes
        self.is_being_written = False
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.show_committed(snapshot)
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def snapshot_of(
        self, project: Project, report: Report | None = None, *, compare: bool = False, joins: bool = False
    ) -> Snapshot:
        """With `compare`, it shows what differs from the present plan; with `joins`, from that before the last edit."""
        present = self.committed_snapshot
        snapshot = self.prepared
        if snapshot is None or snapshot.report is not report or snapshot.project != project:
            snapshot = Snapshot.of(project, report, like=present)
        if compare and joins and self.before_last_edit.has_plan:
            return snapshot.compared_with(self.before_last_edit.compared_with(None))
        is_same_day = not compare or not day_differences(
            present.scenario.timetable, project.scenario.timetable, project.scenario.yard
        )
        if project.plan == present.project.plan and is_same_day:
            return snapshot.compared_with(present.before)
        if compare and present.has_plan:
            return snapshot.compared_with(present.compared_with(None))
        return snapshot

    def edit(
        self, verb: str, project: Project, report: Report | None = None, *, compare: bool = False, joins: bool = False
    ) -> None:
        """With `joins`, this edit and the one before it are one step of Undo."""
        if self.is_exercise:
            project = with_setting_kept(self.project, project)
        if project != self.project:
            after = self.snapshot_of(project, report, compare=compare, joins=joins)
            if not joins:
                self.before_last_edit = self.committed_snapshot
            self.undo_stack.push(_Edit(self, verb, self.committed_snapshot, after, joins))
        else:
            self.preview(self.committed_snapshot)

    def preview(self, snapshot: Snapshot) -> None:
        """Show a plan that is not, or not yet, the project's."""
        if snapshot is not self.snapshot:
            self.snapshot = snapshot
            self.changed.emit()

    def show_committed(self, snapshot: Snapshot) -> None:
        self.committed_snapshot = snapshot
        self.preview(snapshot)
        self.committed.emit()
