"""Runs the trials of a study that have no outcome yet."""

from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import AbstractContextManager
from functools import partial

from tusp_core.capacity.findings import Findings
from tusp_core.capacity.reliefs import CONCEDE, relieved
from tusp_core.capacity.study import Outcome, Study, Trial
from tusp_core.capacity.workers import local_processes
from tusp_core.check import ImpossibleError
from tusp_core.model import ConcessionKind, InputError
from tusp_core.model.errors import require
from tusp_core.solver.progress import Result
from tusp_core.solver.search import solve
from tusp_core.solver.settings import MAX_WORKERS, Settings

_MOST_SUBMITTED = 512
_MOST_RESTARTS = 3  # in a row, without an outcome between them
_POLL_SECONDS = 0.1


def _priced(trial: Trial, result: Result) -> Outcome:
    amounts = Counter[ConcessionKind]()
    for concession in result.concessions:
        amounts[concession.kind] += concession.amount
    seconds = round(result.seconds, 3)
    given_up = tuple(sorted(amounts.items()))
    return Outcome(trial, result.feasible, seconds, len(result.plan.moves), price=result.price, given_up=given_up)


def run_trial(study: Study, trial: Trial) -> Outcome:
    settings = Settings(
        seed=study.seed if trial.relief is None else study.seed + 1,
        time_limit=study.time_limit,
        workers=1,
        first_feasible=True,
        annealing=study.cases[trial.case].annealing,
    )
    day = relieved(study.project(trial).scenario, trial.relief)
    if trial.relief == CONCEDE:
        return _priced(trial, solve(day, settings, concede=True))
    try:
        result = solve(day, settings)
    except ImpossibleError as error:
        return Outcome(trial, solved=False, seconds=0.0, impossible=True, obstacle=error.reasons[0])
    obstacle = "" if result.feasible else result.conflicts[0].message
    return Outcome(trial, result.feasible, round(result.seconds, 3), len(result.plan.moves), obstacle=obstacle)


class _StudyRun:
    def __init__(
        self, findings: Findings, on_outcome: Callable[[Findings], None], should_stop: Callable[[], bool]
    ) -> None:
        self.findings = findings
        self.restarts = 0
        self.is_reported = True
        self._on_outcome = on_outcome
        self._should_stop = should_stop

    def goes_on(self) -> bool:
        return bool(self.findings.open_trials) and not self._should_stop()

    def run_on(self, executor: Executor) -> None:
        running: dict[Trial, Future[Outcome]] = {}
        while self.goes_on():
            for trial in self.findings.open_trials[:_MOST_SUBMITTED]:
                if trial not in running:
                    running[trial] = executor.submit(run_trial, self.findings.study, trial)
            done, _ = wait(running.values(), _POLL_SECONDS, FIRST_COMPLETED)
            outcomes = [future.result() for future in done if not future.cancelled() and not future.exception()]
            if outcomes:
                self._take(outcomes)
            for future in done:
                outcome = future.result()  # raises what went wrong, now that the rest is safe
                del running[outcome.trial]

    def _take(self, outcomes: list[Outcome]) -> None:
        self.findings = Findings(self.findings.study, [*self.findings.outcomes.values(), *outcomes])
        self.restarts = 0
        try:
            self._on_outcome(self.findings)
        except PermissionError:
            self.is_reported = False
        else:
            self.is_reported = True


def run_study(
    findings: Findings,
    workers: Callable[[], AbstractContextManager[Executor]],
    on_outcome: Callable[[Findings], None],
    should_stop: Callable[[], bool] = lambda: False,
) -> Findings:
    """`on_outcome` hears of outcomes as they come. The days of a worker that is lost are solved again.

    A `PermissionError` from `on_outcome` does not end the study: on Windows it means that another program holds the
    study's file for now. If the last call fails in that way, it is made once more at the end.
    """
    run = _StudyRun(findings, on_outcome, should_stop)
    while run.goes_on():
        try:
            with workers() as executor:
                run.run_on(executor)
        except (BrokenExecutor, CancelledError):
            run.restarts += 1
            if run.restarts > _MOST_RESTARTS:
                raise InputError("the workers keep stopping; see that they have enough memory, and resume") from None
    if not run.is_reported:
        on_outcome(run.findings)
    return run.findings


def run_capacity_study(
    study: Study,
    *,
    resume: Findings | None = None,
    workers: int | None = None,
    on_progress: Callable[[Findings], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Findings:
    """Solve the study's days in local processes, by default one per core. Days that `resume` holds are not redone.

    The processes import the calling script again, so it has to call this under `if __name__ == "__main__":`.
    """
    require(workers is None or 1 <= workers <= MAX_WORKERS, f"there must be 1 to {MAX_WORKERS} workers")
    earlier = resume or Findings(study)
    require(study.continues(earlier.study), "the findings to resume are of a study of other sites or settings")
    return run_study(
        Findings(study, earlier.outcomes.values()),
        partial(local_processes, workers),
        on_progress or (lambda _: None),
        should_stop or (lambda: False),
    )
