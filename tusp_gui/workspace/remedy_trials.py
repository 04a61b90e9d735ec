"""Tries remedies for the plan's concessions in the background, whenever the solver has nothing else to do."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from tusp_core.editing import rulings
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.remedies import Remedy, Trial, remedies_for, try_remedy
from tusp_core.model import Pin, Plan, Scenario
from tusp_core.solver.settings import available_cores
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.jobs import Inquiry, Job
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.solving import Solving

_REST_MILLISECONDS = 1500  # so that a run of edits does not start a search after each


@dataclass(frozen=True)
class _Question:
    """All that the trials depend on. Accepting a concession changes no price, so it is not part of this."""

    scenario: Scenario
    plan: Plan | None
    pins: tuple[Pin, ...]
    now: int | None


class RemedyTrials(QObject):
    changed = Signal()

    def __init__(self, document: Document, solving: Solving, kernel: KernelLoader, messages: Messages) -> None:
        super().__init__(document)
        self._document = document
        self._solving = solving
        self._kernel = kernel
        self._messages = messages
        self.trials: list[Trial] = []
        self.waiting: list[Remedy] = []
        self.has_failed = False
        self._question: _Question | None = None
        self._is_listed = False
        self._is_asked_for = False
        self._is_closing = False
        self._inquiry = Inquiry(self)
        self._timer = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._timer.timeout.connect(self._start)
        self._inquiry.progressed.connect(self._note)
        self._inquiry.answered.connect(self._end)
        for signal in (document.committed, solving.state_changed, kernel.changed):
            signal.connect(self._review)
        self._review()

    @property
    def applies(self) -> bool:
        snapshot = self._document.committed_snapshot
        return bool(snapshot.concessions) and snapshot.report.drivable

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive() or self._inquiry.is_busy

    @property
    def is_done(self) -> bool:
        return self._is_listed and not self.waiting

    @property
    def price_without_remedy(self) -> float:
        """What a remedy has to beat: the present price, or what the same search reaches with nothing changed."""
        controls = [trial.report.price for trial in self.trials if trial.remedy.changes_nothing]
        prices = [self._document.committed_snapshot.report.price, *controls]
        return min((price for price in prices if price is not None), default=0.0)

    def ask(self) -> None:
        """A plan whose concessions are all accepted is only looked at on request."""
        self._is_asked_for = True
        self.has_failed = False
        self._review()

    def shut_down(self) -> None:
        self._is_closing = True
        self._stop()

    def _stop(self) -> None:
        self._timer.stop()
        self._inquiry.cancel()

    @Slot()
    def _review(self) -> None:
        snapshot = self._document.committed_snapshot
        question = _Question(
            rulings.without_acceptances(snapshot.scenario), snapshot.project.plan, snapshot.pins, snapshot.now
        )
        if question != self._question or not self.applies:
            self._stop()
            self._question = question
            self.trials = []
            self.waiting = []
            self.has_failed = False
            self._is_listed = False
            self._is_asked_for = False
        is_wanted = self.applies and (self._is_asked_for or bool(snapshot.open_concessions))
        if self._solving.goal or not self._kernel.ready or self._is_closing or not is_wanted:
            self._stop()
        elif not (self.is_busy or self.is_done or self.has_failed):
            self._timer.start()
        self.changed.emit()

    @Slot()
    def _start(self) -> None:
        snapshot = self._document.committed_snapshot
        if not self._is_listed:
            self.waiting = remedies_for(snapshot.report, snapshot.pins)
            self._is_listed = True
        remedies = list(self.waiting)
        workers = max(1, available_cores() // 2)

        def try_all(job: Job) -> bool:
            for remedy in remedies:
                trial = try_remedy(
                    snapshot.report,
                    remedy,
                    workers=workers,
                    fixed_before=snapshot.now,
                    should_stop=job.isInterruptionRequested,
                )
                if job.isInterruptionRequested():
                    break
                job.progressed.emit(trial)
            return True

        self._inquiry.ask(try_all)
        self.changed.emit()

    @Slot(object)
    def _note(self, trial: Trial | None) -> None:
        del self.waiting[0]
        if trial:
            self.trials.append(trial)
        self.changed.emit()

    @Slot(object)
    def _end(self, has_finished: bool | None) -> None:
        self.has_failed = not has_finished
        self.changed.emit()

    def apply(self, trial: Trial) -> None:
        """The remedy and the plan that it led to are one step of Undo."""
        self._solving.cancel()
        project = self._document.project
        scenario = rulings.with_acceptances_of(trial.remedy.scenario, project.scenario)
        carried, _ = with_scenario(project, scenario)
        remedied = replace(carried, pins=trial.remedy.pins, plan=trial.report.plan)
        self._document.edit(trial.remedy.description, remedied, compare=True)
        self._messages.inform(f"{trial.remedy.description}. {self._document.snapshot.headline}.")
