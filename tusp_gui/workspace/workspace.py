"""The parts of the application that have no widgets. Every view gets this one object."""

from PySide6.QtCore import QObject, QPoint, Signal

from tusp_core.model import Project
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.pin_editing import PinEditing
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.playback import Playback
from tusp_gui.workspace.selection import Attention
from tusp_gui.workspace.snapshot import Snapshot
from tusp_gui.workspace.solving import Solving


class Workspace(QObject):
    menu_requested = Signal(QPoint)  # for the selection, at this place on the screen

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.document = Document(project, self)
        self.attention = Attention(self.document)
        self.messages = Messages(self)
        self.kernel = KernelLoader(self)
        self.solving = Solving(self.document, self.kernel, self.messages)
        self.plan_editing = PlanEditing(self.document, self.attention, self.solving, self.kernel, self.messages)
        self.pin_editing = PinEditing(self.document, self.attention, self.plan_editing, self.messages)
        self.playback = Playback(self.document, self.attention)

    @property
    def snapshot(self) -> Snapshot:
        return self.document.snapshot

    def undo(self) -> None:
        """During a search, the search itself is the step to undo."""
        if self.solving.goal:
            self.solving.cancel()
        else:
            self.document.undo_stack.undo()

    def redo(self) -> None:
        self.solving.cancel()
        self.document.undo_stack.redo()

    def shut_down(self) -> None:
        self.playback.pause()
        self.solving.cancel()
        for job in self.findChildren(Job):
            job.requestInterruption()
        self.kernel.shut_down()
        for job in self.findChildren(Job):
            job.wait()
