"""Holds the parts together. Every view and every command gets this one object."""

from PySide6.QtCore import QObject, Signal, Slot

from tusp_core.model import Project
from tusp_gui.workspace.autosave import Autosave
from tusp_gui.workspace.coach import Coach
from tusp_gui.workspace.comparing import Comparing
from tusp_gui.workspace.conceding import Conceding
from tusp_gui.workspace.day_editing import DayEditing
from tusp_gui.workspace.diagnosis import Diagnosis
from tusp_gui.workspace.display import Display
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.driver_count import DriverCount
from tusp_gui.workspace.driver_editing import DriverEditing
from tusp_gui.workspace.files import Files
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.now import Now
from tusp_gui.workspace.pin_editing import PinEditing
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.playback import Playback
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.plot_loader import PlotLoader
from tusp_gui.workspace.remedy_trials import RemedyTrials
from tusp_gui.workspace.selection import Selector
from tusp_gui.workspace.snapshot import Snapshot
from tusp_gui.workspace.solving import Solving
from tusp_gui.workspace.variants import Variants
from tusp_gui.workspace.what_if import WhatIf


class Workspace(QObject):
    state_changed = Signal()  # in anything that a command's conditions may ask about, other than the time

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        """The parent is the window over which the commands' dialogs open."""
        super().__init__(parent)
        self.document = Document(project, self)
        self.playhead = Playhead(self.document)
        self.selector = Selector(self.document, self.playhead)
        # Connected first, so that no view meets a selection or a time of the plan before.
        self.document.changed.connect(self.selector.follow_plan)
        self.document.changed.connect(self.playhead.keep_within_day)
        self.document.opened.connect(self.start_over)

        self.display = Display(self)
        self.messages = Messages(self)
        self.document.committed.connect(self.messages.clear)  # what was said is about the project before
        self.kernel = KernelLoader(self)
        self.plotting = PlotLoader(self)
        self.kernel.changed.connect(self.plotting.start)
        self.solving = Solving(self.document, self.kernel, self.messages)
        self.now = Now(self.document, self.playhead, self.solving, self.messages)
        self.plan_editing = PlanEditing(self.document, self.selector, self.solving, self.kernel, self.messages)
        self.day_editing = DayEditing(self.document, self.solving, self.kernel, self.plan_editing, self.messages)
        self.pin_editing = PinEditing(self.document, self.selector, self.playhead, self.plan_editing, self.messages)
        self.driver_editing = DriverEditing(self.document, self.solving, self.plan_editing, self.messages)
        self.driver_count = DriverCount(self.document, self.solving, self.kernel, self.messages)
        self.diagnosis = Diagnosis(self.document, self.solving, self.day_editing, self.messages)
        self.conceding = Conceding(self.document, self.selector, self.solving, self.messages)
        self.remedies = RemedyTrials(self.document, self.solving, self.kernel, self.messages)
        self.variants = Variants(self.document, self.solving, self.plan_editing, self.messages)
        self.what_if = WhatIf(self.document, self.selector, self.playhead, self.solving, self.messages)
        self.comparing = Comparing(self.document, self.display)
        self.playback = Playback(self.document, self.selector, self.playhead)
        self.coach = Coach(self.document, self.selector, self.playhead, self.playback, self.display, self.messages)
        self.solving.ended.connect(self.coach.hush_search)
        self.autosave = Autosave(self.document, self.messages)
        self.files = Files(self.document, self.solving, self.diagnosis, self.autosave, self.messages)

        for signal in (
            self.document.changed,
            self.document.saved,
            self.document.undo_stack.indexChanged,
            self.document.undo_stack.cleanChanged,
            self.selector.changed,
            self.solving.state_changed,
            self.playback.changed,
            self.display.mode_changed,
            self.display.overlays_changed,
            self.display.showing_changed,
            self.display.panes_changed,
            self.coach.changed,
            self.display.compared_changed,
        ):
            signal.connect(self.state_changed)
        self.start_over()
        self.coach.begin()

    @property
    def snapshot(self) -> Snapshot:
        return self.document.snapshot

    @Slot()
    def start_over(self) -> None:
        """Begin at now, or else where the yard is at its fullest."""
        snapshot = self.snapshot
        self.selector.clear()
        if snapshot.now is not None:
            self.playhead.seek(snapshot.now)
        else:
            self.playhead.seek(max(snapshot.fullest_moment, self.playhead.hours[0]))

    def undo(self) -> None:
        """During a search, the search itself is the step to undo."""
        with self.document.refreshes.gathered():
            if self.solving.goal:
                self.solving.cancel()
            else:
                self.document.undo_stack.undo()

    def redo(self) -> None:
        with self.document.refreshes.gathered():
            self.solving.cancel()
            self.document.undo_stack.redo()

    def shut_down(self) -> None:
        self.playback.pause()
        self.solving.cancel()
        self.remedies.shut_down()
        self.plotting.shut_down()
        for job in self.findChildren(Job):
            job.requestInterruption()
        self.kernel.shut_down()
        for job in self.findChildren(Job):
            job.wait()
        self.autosave.discard()
