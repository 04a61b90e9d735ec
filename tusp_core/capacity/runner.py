"""Runs the trials of a study that have no outcome yet."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import AbstractContextManager

from tusp_core.capacity.findings import Findings
from tusp_core.capacity.reliefs import relieved
from tusp_core.capacity.study import Outcome, Study, Trial
from tusp_core.check import ImpossibleError
from tusp_core.model import InputError
from tusp_core.solver.search import solve
from tusp_core.solver.settings import Settings

_MOST_SUBMITTED = 512
_MOST_RESTARTS = 3  # in a row, without an outcome between them
_POLL_SECONDS = 0.1


def run_trial(study: Study, trial: Trial) -> Outcome:
    settings = Settings(
        seed=study.seed + (trial.relief is not None),
        time_limit=study.time_limit,
        workers=1,
        first_feasible=True,
        annealing=study.cases[trial.case].annealing,
    )
    try:
        result = solve(relieved(study.project(trial).scenario, trial.relief), settings)
    except ImpossibleError as error:
        return Outcome(trial, False, 0.0, impossible=True, obstacle=error.reasons[0])
    obstacle = "" if result.feasible else result.conflicts[0].message
    return Outcome(trial, result.feasible, round(result.seconds, 3), len(result.plan.moves), obstacle=obstacle)


def run_study(
    findings: Findings,
    workers: Callable[[], AbstractContextManager[Executor]],
    on_outcome: Callable[[Findings], None],
    should_stop: Callable[[], bool] = lambda: False,
) -> Findings:
    """`on_outcome` hears of outcomes as they come. The days of a worker that is lost are solved again."""
    study, restarts = findings.study, 0
    while findings.open_trials and not should_stop():
        running: dict[Trial, Future[Outcome]] = {}
        try:
            with workers() as executor:
                while findings.open_trials and not should_stop():
                    for trial in findings.open_trials[:_MOST_SUBMITTED]:
                        if trial not in running:
                            running[trial] = executor.submit(run_trial, study, trial)
                    done, _ = wait(running.values(), _POLL_SECONDS, FIRST_COMPLETED)
                    good = [future for future in done if not future.cancelled() and not future.exception()]
                    if outcomes := [future.result() for future in good]:
                        findings, restarts = Findings(study, [*findings.outcomes.values(), *outcomes]), 0
                        on_outcome(findings)
                    for future in done:
                        del running[future.result().trial]  # raises what went wrong, now that the rest is safe
        except (BrokenExecutor, CancelledError):
            restarts += 1
            if restarts > _MOST_RESTARTS:
                raise InputError("the workers keep stopping; see that they have enough memory, and resume") from None
    return findings
