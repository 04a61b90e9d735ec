"""The parts of the application that have no widgets. Every view gets this one object."""

from PySide6.QtCore import QObject, QPoint, Signal

from tusp_core.model import Project
from tusp_gui.attention import Attention
from tusp_gui.document import Document
from tusp_gui.editing import Editing
from tusp_gui.jobs import Job
from tusp_gui.kernel_loader import KernelLoader
from tusp_gui.messages import Messages
from tusp_gui.picture import Picture
from tusp_gui.pinning import Pinning
from tusp_gui.playback import Playback
from tusp_gui.solving import Solving


class Workspace(QObject):
    menu_requested = Signal(QPoint)  # for the selection, at this place on the screen

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.document = Document(project, self)
        self.attention = Attention(self.document)
        self.messages = Messages(self)
        self.kernel = KernelLoader(self)
        self.solving = Solving(self.document, self.kernel, self.messages)
        self.editing = Editing(self.document, self.attention, self.solving, self.kernel, self.messages)
        self.pinning = Pinning(self.document, self.attention, self.editing, self.messages)
        self.playback = Playback(self.document, self.attention)

    @property
    def picture(self) -> Picture:
        return self.document.picture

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
