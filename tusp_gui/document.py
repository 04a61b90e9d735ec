"""The open project. Views read it, and change it only through `edit`, which can be undone."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from tusp_core.check import Report
from tusp_core.model import Project
from tusp_gui.picture import Picture


class _Edit(QUndoCommand):
    """Projects are immutable, so one command serves every edit: it swaps the one before for the one after."""

    def __init__(self, document: "Document", verb: str, before: Picture, after: Picture) -> None:
        super().__init__(verb)
        self._document, self._before, self._after = document, before, after

    def redo(self) -> None:
        self._document.show_committed(self._after)

    def undo(self) -> None:
        self._document.show_committed(self._before)


class Document(QObject):
    changed = Signal()  # `picture` is another
    committed = Signal()  # `project` is another
    opened = Signal()
    saved = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.path: Path | None = None
        self.picture = self.committed_picture = Picture.of(project)
        self.notes: tuple[str, ...] = ()  # on the files that it was imported from
        self.held = False  # during a drag a search may not change what is under the pointer

    @property
    def project(self) -> Project:
        return self.committed_picture.project

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None, *, modified: bool = False, notes: tuple[str, ...] = ()) -> None:
        picture = Picture.of(project)
        self.path, self.notes = path, notes
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.show_committed(picture)
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def picture_of(self, project: Project, report: Report | None = None, *, compare: bool = False) -> Picture:
        """With `compare`, the picture shows what differs from the present plan."""
        present = self.committed_picture
        picture = Picture.of(project, report, like=present)
        if project.plan == present.project.plan:
            return picture.compared_with(present.before)
        return picture.compared_with(present.compared_with(None)) if compare and present.has_plan else picture

    def edit(self, verb: str, project: Project, report: Report | None = None, *, compare: bool = False) -> None:
        if project != self.project:
            after = self.picture_of(project, report, compare=compare)
            self.undo_stack.push(_Edit(self, verb, self.committed_picture, after))
        else:
            self.preview(self.committed_picture)

    def preview(self, picture: Picture) -> None:
        """Show a plan that is not, or not yet, the project's."""
        if picture is not self.picture:
            self.picture = picture
            self.changed.emit()

    def show_committed(self, picture: Picture) -> None:
        self.committed_picture = picture
        self.preview(picture)
        self.committed.emit()
