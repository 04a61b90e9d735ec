"""Changing the drivers, and giving a move to one of them. No time in the plan changes."""

from dataclasses import replace

from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.happened import why_activity_is_fixed
from tusp_core.editing.staffing import driver_pins, with_drivers_afresh
from tusp_core.model import Activity, DriverPin, InputError, Move, Project, Scenario
from tusp_core.model.errors import require
from tusp_core.model.words import clock, counted, train_name
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.snapshot import Snapshot
from tusp_gui.workspace.solving import Goal, Solving


def _shared_out_again(project: Project) -> Project:
    if project.plan is None:
        return project
    return replace(project, plan=with_drivers_afresh(project.scenario, project.plan, project.pins, project.now))


def _kept_plans_shared_out_again(project: Project) -> Project:
    """The variants and the base day of a what-if are worked by the same drivers."""
    scenario = project.scenario
    variants = tuple(
        replace(variant, plan=with_drivers_afresh(scenario, variant.plan, variant.pins, variant.now))
        for variant in project.variants
    )
    case = project.case
    if case and case.base_plan:
        case = replace(case, base_plan=with_drivers_afresh(scenario, case.base_plan, case.base_pins, case.base_now))
    return replace(project, variants=variants, case=case)


def _jobs_handed_over(before: Snapshot, after: Snapshot) -> int:
    had = before.report.driver_of
    return sum(had.get(index, driver) != driver for index, driver in after.report.driver_of.items())


class DriverEditing:
    def __init__(self, document: Document, solving: Solving, plan_editing: PlanEditing, messages: Messages) -> None:
        self._document = document
        self._solving = solving
        self._plan_editing = plan_editing
        self._messages = messages

    def _tell(self, sentences: list[str]) -> None:
        conflicts = self._document.snapshot.conflicts
        if conflicts and not self._solving.repairs_automatically:
            words = " ".join([*sentences, f"The plan has {counted(len(conflicts), 'conflict')}."])
            repair = Offer("Repair", lambda: self._solving.start(Goal.REPAIR))
            self._messages.inform(words, None if self._document.is_exercise else repair)
        elif sentences:
            self._messages.inform(" ".join(sentences))

    def change_staff(self, scenario: Scenario) -> None:
        """The scenario differs from the present one in its drivers and their walks alone."""
        self._solving.finish()
        with self._plan_editing.attempt():
            before = self._document.committed_snapshot
            project, notes = with_scenario(before.project, scenario)
            project = _kept_plans_shared_out_again(_shared_out_again(project))
            self._document.edit("Change the drivers", project, compare=True)
            if handed_over := _jobs_handed_over(before, self._document.snapshot):
                notes.append(f"Another driver takes {counted(handed_over, 'job')}; all times stay.")
            self._tell(notes)

    def given(self, job: Activity, driver: int) -> Project:
        """The project as it would be with the job pinned to this driver, from 1. Raises if that is refused."""
        project = self._document.snapshot.project
        if not isinstance(job, Move):
            raise InputError("Only a move can be given to a driver. Coupling and uncoupling go to whoever is free.")
        require(project.scenario.needs_driver(job), f"{train_name(job.units)} needs no shunting driver for this move.")
        if reason := why_activity_is_fixed(job, project.now):
            raise InputError(reason)
        plan = self._document.snapshot.report.plan
        held = [pin for pin in project.pins if not (isinstance(pin, DriverPin) and pin.move_in(plan) == job)]
        new = driver_pins(job, driver)
        if reason := why_pins_cannot_hold(project.scenario, new, held, concede=True):
            raise InputError(reason)
        return _shared_out_again(replace(project, pins=(*held, *new)))

    def give(self, job: Activity, driver: int) -> None:
        """Other jobs change hands where that makes room for it."""
        with self._plan_editing.attempt():
            before = self._document.committed_snapshot
            name = before.scenario.rules.driver_name(driver)
            project = self.given(job, driver)
            self._document.edit(f"Give {train_name(job.units)} to {name}", project, compare=True)
            sentences = [f"The move of {train_name(job.units)} at {clock(job.start)} is pinned to {name}."]
            others = _jobs_handed_over(before, self._document.snapshot) - 1
            if others > 0:
                sentences.append(f"To make room, another driver takes {counted(others, 'other job')}.")
            self._tell(sentences)
