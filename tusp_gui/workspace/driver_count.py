"""Finds out in the background how many drivers the night needs."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal, Slot

from tusp_core.analysis.summary import price_words
from tusp_core.check import ImpossibleError
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.staffing import Staffing, try_driver_counts
from tusp_core.model import InputError, Project
from tusp_core.model.words import counted
from tusp_core.solver.settings import Settings
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.jobs import Inquiry, Job
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.solving import Solving

_AS_GOOD = 1.05  # times the lowest price


def _question(project: Project) -> object:
    """All that the answers depend on."""
    scenario = project.scenario
    return replace(scenario, rules=replace(scenario.rules, drivers=1)), project.pins, project.now


class DriverCount(QObject):
    changed = Signal()

    def __init__(self, document: Document, solving: Solving, kernel: KernelLoader, messages: Messages) -> None:
        super().__init__(document)
        self._document = document
        self._solving = solving
        self._kernel = kernel
        self._messages = messages
        self.settings: Settings | None = None  # None gives each number of drivers an effort that suits the day
        self.answers: list[Staffing] = []
        self._question: object = None
        self._waits_for_kernel = False
        self._ending = ""  # why it was cut short
        self._inquiry = Inquiry(self)
        self._inquiry.progressed.connect(self._note)
        self._inquiry.answered.connect(self._end)
        kernel.changed.connect(self._start_if_ready)
        document.committed.connect(self._drop_if_outdated)

    @property
    def is_busy(self) -> bool:
        return self._waits_for_kernel or self._inquiry.is_busy

    @property
    def advised(self) -> Staffing | None:
        """The fewest drivers for a valid plan; failing that, the fewest who come close to the lowest price."""
        if valid := next((answer for answer in self.answers if answer.report.valid), None):
            return valid
        priced = [(answer.report.price, answer) for answer in self.answers if answer.report.price is not None]
        lowest = min((price for price, _ in priced), default=0.0)
        return next((answer for price, answer in priced if price <= _AS_GOOD * lowest), None)

    @property
    def conclusion(self) -> str:
        if self._waits_for_kernel:
            return "Waiting for the solver, which is being prepared…"
        if self.is_busy:
            return f"Trying {counted(self.answers[-1].drivers + 1, 'driver')}…" if self.answers else "Trying…"
        if self._ending:
            return self._ending
        advised = self.advised
        if advised is None:
            return "No plan that can be driven was found, however many drivers. Look at the pins and the closures."
        drivers = counted(advised.drivers, "driver")
        if advised.report.valid:
            fewer = " With fewer, no such plan was found." if advised is not self.answers[0] else ""
            return f"With {drivers}, this night can be worked without giving anything up.{fewer}"
        return (
            f"Drivers alone do not mend this night. With {drivers} it gives up things worth "
            f"{price_words(advised.report.price or 0)}, and more drivers hardly helped."
        )

    def ask(self) -> None:
        self._solving.finish()
        self._inquiry.cancel()
        self.answers = []
        self._ending = ""
        self._question = _question(self._document.project)
        self._waits_for_kernel = True
        self._start_if_ready()
        self.changed.emit()

    def stop(self, reason: str = "Stopped before the answer was known.") -> None:
        if self.is_busy:
            self._inquiry.cancel()
            self._waits_for_kernel = False
            self._ending = reason
            self.changed.emit()

    @Slot()
    def _start_if_ready(self) -> None:
        if self._waits_for_kernel and self._kernel.failure:
            self.stop(f"The solver could not be started: {self._kernel.failure}.")
        if not self._waits_for_kernel or not self._kernel.ready:
            return
        self._waits_for_kernel = False
        project = self._document.project
        settings = self.settings

        def try_all(job: Job) -> str:
            """Gives the reason why no search can start, if there is one."""
            try:
                for answer in try_driver_counts(
                    project.scenario,
                    project.pins,
                    settings,
                    job.isInterruptionRequested,
                    start_from=project.plan,
                    fixed_before=project.now,
                ):
                    job.progressed.emit(answer)
            except (ImpossibleError, InputError) as refusal:
                return str(refusal)
            return ""

        self._inquiry.ask(try_all)
        self.changed.emit()

    @Slot(object)
    def _note(self, answer: Staffing) -> None:
        self.answers.append(answer)
        self.changed.emit()

    @Slot(object)
    def _end(self, refusal: str | None) -> None:
        self._ending = "The search ended on an error; Help › Log file has the details." if refusal is None else refusal
        self.changed.emit()

    @Slot()
    def _drop_if_outdated(self) -> None:
        if (self.answers or self.is_busy) and _question(self._document.project) != self._question:
            self.stop()
            self.answers = []
            self._ending = "The day or its pins have changed since you asked. Ask again."
            self.changed.emit()

    def apply(self, answer: Staffing) -> None:
        """The number of drivers and the plan for them are one step of Undo."""
        self._solving.cancel()
        project, notes = with_scenario(self._document.project, answer.report.scenario)
        drivers = counted(answer.drivers, "driver")
        self._document.edit(f"Work with {drivers}", replace(project, plan=answer.report.plan), compare=True)
        self._messages.inform(" ".join([f"With {drivers}: {self._document.snapshot.headline}.", *notes]))
