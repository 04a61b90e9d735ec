"""Runs the solver in a QThread, shows its best plan as it goes, and makes its result one undo step."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from tusp_core.analysis.concessions import open_price
from tusp_core.analysis.summary import improvement, search_summary
from tusp_core.check import ImpossibleError, Report
from tusp_core.editing.happened import past_of
from tusp_core.model import InputError, Plan, Project
from tusp_core.model.words import clock
from tusp_core.solver.progress import Progress, Result
from tusp_core.solver.search import solve
from tusp_core.solver.settings import Settings
from tusp_gui.workspace.cost_history import CostHistory
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.previews import Preview, Previews
from tusp_gui.workspace.storage import preferences
from tusp_gui.workspace.stored_settings import load_solver_settings, save_solver_settings

_AUTO_REPAIR = "solver/auto_repair"
_BREATH = 20  # milliseconds between a search's last news and its result, which together would stall the window


class Goal(Enum):
    SOLVE = "Solve"
    REPAIR = "Repair"
    IMPROVE = "Improve"
    ROBUST = "Make robust"


def _starting_plan(project: Project, goal: Goal) -> Plan | None:
    """To solve afresh is to forget all that has not begun."""
    if goal is not Goal.SOLVE:
        return project.plan
    return None if project.plan is None or project.now is None else Plan(tuple(past_of(project.plan, project.now)))


def _is_dearer(after: Report, before: Report) -> bool:
    return before.price is not None and (after.price is None or after.price > before.price)


class Solving(QObject):
    state_changed = Signal()
    progressed = Signal(object)
    ended = Signal()  # with a result, which is now the project's plan
    refused = Signal(str)  # the reason why no search can start
    failed = Signal(str)  # an unexpected error, in words for the planner

    def __init__(self, document: Document, kernel: KernelLoader, messages: Messages) -> None:
        super().__init__(document)
        self._document = document
        self._kernel = kernel
        self._messages = messages
        self.settings = load_solver_settings(Settings(time_limit=30, until_settled=True))
        self.repairs_automatically = bool(preferences().value(_AUTO_REPAIR, False, bool))
        self.goal: Goal | None = None  # of the search that runs, or that waits for the kernel
        self.progress: Progress | None = None
        self.history = CostHistory()
        self._job: Job | None = None
        self._unfinished_edit: Project | None = None
        self._remark = ""
        self._previews = Previews(document)
        kernel.changed.connect(self._start_if_ready)

    def use_settings(self, settings: Settings) -> None:
        self.settings = settings
        save_solver_settings(settings)

    def toggle_automatic_repair(self) -> None:
        self.repairs_automatically = not self.repairs_automatically
        preferences().setValue(_AUTO_REPAIR, self.repairs_automatically)

    @property
    def repairs_after_edits(self) -> bool:
        return self.repairs_automatically and not self._document.is_exercise

    def start(self, goal: Goal, *, ends_edit: bool = False, remark: str = "") -> None:
        """With `ends_edit`, the last edit and the search are one step of Undo. The remark opens the final message."""
        self.finish()
        if self._document.is_exercise and not (ends_edit and self._document.committed_snapshot.may_concede):
            self._messages.inform("In an exercise the plan is mended by hand. The Hint button helps.")
            return
        self._unfinished_edit = self._document.project if ends_edit else None
        self._remark = remark
        self.goal = goal if self._document.project.plan else Goal.SOLVE
        self._messages.clear()
        self._start_if_ready()
        self.state_changed.emit()

    @Slot()
    def _start_if_ready(self) -> None:
        if self.goal and self._kernel.failure:
            self.cancel()
            self.failed.emit(
                f"The solver could not be started: {self._kernel.failure}. Save your work and restart; "
                "Help › Log file has the details."
            )
        if not self.goal or self._job or not self._kernel.ready:
            return
        project = self._document.project
        settings = self.settings
        goal = self.goal

        previews = self._previews = Previews(self._document)

        def search(job: Job) -> tuple[Result, Preview]:
            def report_progress(progress: Progress) -> None:
                job.progressed.emit((job, progress, previews.prepare_if_due(progress.report)))

            result = solve(
                project.scenario,
                settings,
                pins=project.pins,
                start_from=_starting_plan(project, goal),
                stay_close=goal is Goal.REPAIR,
                fixed_before=project.now,
                against=project.disturbances if goal is Goal.ROBUST else None,
                concede=True,
                on_progress=report_progress,
                should_stop=job.isInterruptionRequested,
            )
            return result, previews.prepare(result.report)

        self._job = Job(search, self)
        self.progress = None
        self.history = CostHistory()
        self._job.progressed.connect(self._show_progress)
        self._job.finished.connect(self._finish_soon)
        self._job.start()

    @Slot(object)
    def _show_progress(self, news: tuple[Job, Progress, Preview | None]) -> None:
        job, progress, preview = news
        if job is not self._job:
            return
        self.progress = progress
        self.history.add(progress)
        self.progressed.emit(progress)  # first, because the progress bar paints at once whatever has changed
        if preview and not job.isFinished():
            self._previews.show(preview, progress.report, compare=self._compares(self.goal), joins=self._ends_edit)

    @Slot()
    def _finish_soon(self) -> None:
        QTimer.singleShot(_BREATH, self, self._on_finished)

    @Slot()
    def _on_finished(self) -> None:
        if self._job and self._job.isFinished() and not self._document.held:
            self.finish()

    @Slot()
    def release(self) -> None:
        """A drag has ended without an edit, so a result that waited for it can be shown."""
        self._document.held = False
        self._on_finished()

    @Slot()
    def stop(self) -> None:
        """Ask the search to end, without waiting for it."""
        if self._job:
            self._job.requestInterruption()
        else:
            self.cancel()

    def _end(self) -> Job | None:
        job = self._job
        self._job = None
        self.goal = None
        if job:
            job.stop()
            job.deleteLater()
        self.state_changed.emit()
        return job

    def cancel(self) -> None:
        """End the search and forget what it found."""
        self._end()
        self._document.preview(self._document.committed_snapshot)

    @property
    def _ends_edit(self) -> bool:
        return self._document.project is self._unfinished_edit

    def _compares(self, goal: Goal | None) -> bool:
        """In the middle of a shift, even a fresh plan is a change to the one that people are working from."""
        return goal is not Goal.SOLVE or self._document.project.now is not None

    def _commit(self, goal: Goal, report: Report) -> None:
        project = replace(self._document.project, plan=report.plan)
        self._document.edit(goal.value, project, report, compare=self._compares(goal), joins=self._ends_edit)

    def _is_less_robust(self, report: Report) -> bool:
        """The search goes by an estimate of the risk, and the simulation has the last word."""
        before = self._document.committed_snapshot
        if before.report.price is None or (report.price is not None and report.price < before.report.price):
            return False
        after = self._document.snapshot_of(replace(before.project, plan=report.plan), report)
        return after.risk.good_days < before.risk.good_days

    def _keep_result(self, goal: Goal, result: Result) -> None:
        before = self._document.committed_snapshot
        if goal is Goal.ROBUST and self._is_less_robust(result.report):
            self._document.preview(before)
            self._messages.inform(f"No more robust plan was found, so this one stays. {before.risk.summary}")
            return
        self._commit(goal, result.report)
        after = self._document.snapshot
        if goal is Goal.ROBUST and result.drivable:
            lines = [after.risk.summary, f"Before, that was {before.risk.good_days:,}."]
        else:
            start_from = before.project.plan if self._compares(goal) else None
            lines = search_summary(result, before.pins, start_from, conceded=after.may_concede, now=after.now)
            if goal is Goal.IMPROVE and before.report.drivable and not result.everything_pinned:
                lines[0] = improvement(before.report, after.report)
        is_setback = goal is Goal.SOLVE and before.has_plan and _is_dearer(after.report, before.report)
        if is_setback:
            lines.append("The plan before this search gave up less; Undo brings it back.")
        if after.now is not None:
            lines.append(f"All that began before {clock(after.now)} is as it was.")
        words = " ".join([self._remark, f"{after.headline}.", *lines]).strip()
        if after.conflicts or self._remark or is_setback:
            self._messages.warn(words)
        else:
            self._messages.inform(words)
        self.ended.emit()

    def finish(self) -> None:
        """End the search and keep its best plan."""
        with self._document.refreshes.gathered():
            goal = self.goal
            job = self._end()
            if not goal or not job:
                return
            if isinstance(job.result, tuple):
                result, preview = job.result
                self._document.prepared = preview.snapshot
                self._keep_result(goal, result)
            else:
                self._report_failure(goal, job.error)

    def _report_failure(self, goal: Goal, error: Exception | None) -> None:
        if isinstance(error, ImpossibleError | InputError):
            self.refused.emit(str(error))
        else:
            if self._previews.shown:
                self._commit(goal, self._previews.shown)
            self.failed.emit(
                f"The search ended on an unexpected error ({error!r}). Its best plan so far is kept, and Undo "
                "brings back the one before. Save your work; Help › Log file has the details."
            )

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For an edit: it is made to the plan on screen, and a running search then goes on from the result."""
        goal = self.goal
        shown = self._previews.shown if self._job else None
        self._end()
        if goal and shown:
            self._commit(goal, shown)
        before = self._document.project
        price_before = open_price(self._document.committed_snapshot.report)
        try:
            yield
        finally:
            edited = self._document.project is not before
            in_conflict = bool(self._document.committed_snapshot.conflicts)
            gives_up_more = open_price(self._document.committed_snapshot.report) > price_before
            if goal and not shown:
                self._resume(Goal.REPAIR if edited and before.plan else goal)
            elif goal in (Goal.REPAIR, Goal.ROBUST):
                self._resume(goal)
            elif goal:
                self._resume(Goal.REPAIR if in_conflict else Goal.IMPROVE)
            elif edited and (in_conflict or gives_up_more) and self.repairs_after_edits:
                self._resume(Goal.REPAIR)

    def _resume(self, goal: Goal) -> None:
        self.goal = goal
        self._start_if_ready()
        self.state_changed.emit()
