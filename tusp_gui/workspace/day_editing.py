"""Changes to the timetable, the yard or the rules, and what then becomes of the plan."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from tusp_core.analysis.concessions import topic_of
from tusp_core.check import Report, check, diagnose
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.new_timetable import with_imported
from tusp_core.model import Drawing, Project, Scenario
from tusp_core.model.memory import SiteMemory
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.solving import Goal, Solving

_CarryOver = Callable[[Project, Scenario], tuple[Project, list[str]]]


def _refitted(project: Project, earlier: Report | None) -> Report | None:
    """The project's plan, brought in line with its timetable; None if it is about other units altogether.

    What the earlier report gave up stays given up.
    """
    from tusp_core.editing.editor import Editor

    if project.plan is None:
        return None
    planned_units = {unit for move in project.plan.moves for unit in move.units}
    if planned_units.isdisjoint(project.scenario.timetable.units):
        return None
    report = check(project.scenario, project.plan, project.pins)
    editor = Editor(project.scenario, project.plan, project.now)
    if not earlier or not earlier.concessions:
        return editor.editable(report, project.pins, strictly=True)
    if report.drivable and set(map(topic_of, report.concessions)) <= set(map(topic_of, earlier.concessions)):
        return report
    return editor.adopt(report, project.pins, earlier)


class DayEditing(QObject):
    made_impossible = Signal(str)  # an edit has left a day without a valid plan; with what else there is to say

    def __init__(
        self, document: Document, solving: Solving, kernel: KernelLoader, editing: PlanEditing, messages: Messages
    ) -> None:
        super().__init__(document)
        self._document = document
        self._solving = solving
        self._kernel = kernel
        self._editing = editing
        self._messages = messages

    def change_scenario(
        self,
        verb: str,
        scenario: Scenario,
        drawing: Drawing | None = None,
        *,
        refit: bool = False,
        making_good: bool = False,
    ) -> str:
        """Returns what became of pins that no longer apply.

        With `refit`, the plan is brought in line with the new timetable, keeping all that still applies.
        What it gave up stays given up, unless the change is one that is `making_good`.
        """
        self._solving.finish()
        remark = ""
        with self._editing.attempt():
            project, notes = with_scenario(self._document.committed_snapshot.project, scenario, drawing)
            remark = " ".join(notes)
            self._change_day(verb, project, remark, refit=refit, making_good=making_good)
        return remark

    def edit_timetable(self, verb: str, scenario: Scenario, memory: SiteMemory) -> None:
        """For changes by hand, which leave it the same night."""
        self._use_timetable(verb, scenario, memory, with_scenario)

    def import_timetable(self, verb: str, scenario: Scenario, memory: SiteMemory) -> None:
        """For a sheet, which may be another night's."""
        self._use_timetable(verb, scenario, memory, with_imported)

    def _use_timetable(self, verb: str, scenario: Scenario, memory: SiteMemory, carry_over: _CarryOver) -> None:
        """The timetable and what the site has learnt from it are one step to undo."""
        self._solving.finish()
        with self._editing.attempt():
            before = self._document.committed_snapshot.project
            project, notes = carry_over(replace(before, memory=memory), scenario)
            if project not in (before, replace(before, memory=before.memory.learning(scenario))):
                self._change_day(verb, project, " ".join(notes), refit=True)

    def _change_day(self, verb: str, project: Project, remark: str, *, refit: bool, making_good: bool = False) -> None:
        before = self._document.committed_snapshot
        is_impossible = refit and bool(diagnose(project.scenario, project.pins))
        report = None
        # A valid plan is not cut down for what may be a slip of the pen.
        if refit and self._kernel.ready and (before.concessions or not is_impossible):
            report = _refitted(project, None if making_good else before.report)
            project = replace(project, plan=report.plan) if report else replace(project, plan=None, now=None)
        self._document.edit(verb, project, report, compare=project.plan is not None)
        snapshot = self._document.snapshot
        if before.has_plan and not snapshot.has_plan:
            needs = "It will need concessions." if is_impossible else ""
            solve = Offer("Solve", lambda: self._solving.start(Goal.SOLVE))
            self._messages.warn(f"{remark} This timetable has no plan yet. {needs}".strip(), solve)
        elif is_impossible and snapshot.findings and snapshot.findings != before.findings:
            self.made_impossible.emit(remark)
        elif remark:
            repair = Offer("Repair", lambda: self._solving.start(Goal.REPAIR))
            self._messages.warn(remark, repair if snapshot.conflicts else None)
        elif (refit or not before.conflicts) and (trouble := self._editing.trouble_since(before)):
            self._editing.offer_repair(f"The plan is kept, and now has {trouble}.")
        elif refit and snapshot.has_plan:
            self._messages.inform("The plan is kept, and has no conflicts.")
