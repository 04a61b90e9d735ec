"""Shares the cores among the teams of a search, one to each period, and decides when the search is over."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, replace

import numpy as np

from tusp_core.check import Report
from tusp_core.model import Plan
from tusp_core.solver.progress import OperatorCounts, Progress, Score
from tusp_core.solver.running.parallel_search import ParallelSearch
from tusp_core.solver.running.periods import pins_within, split_into_periods
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.settings import OperatorShares, Settings


def _total(scores: Sequence[Score]) -> Score:
    costs = zip(*(score.costs for score in scores), strict=True)
    return Score(sum(score.conflicts for score in scores), tuple(map(sum, costs)))


class PeriodSearches:
    def __init__(self, request: SearchRequest, settings: Settings) -> None:
        self._started = time.perf_counter()
        self._request, self._settings = request, settings
        periods = [request.scenario] if request.known else split_into_periods(request.scenario, request.pins)
        parts = [replace(request, scenario=period, pins=pins_within(period, request.pins)) for period in periods]
        self._teams = [ParallelSearch(part, settings) for part in (parts if len(parts) > 1 else [request])]
        self._retired: list[ParallelSearch] = []
        self._running = self._teams[0]
        self.seconds_to_feasible: float | None = None
        self.report = self._joint_report()
        self._note_validity()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def _evaluations_left(self) -> float:
        allowed = math.inf if self._settings.iterations is None else self._settings.iterations
        return allowed - sum(team.spent for team in (*self._retired, *self._teams))

    def _joint_report(self) -> Report:
        self._joined = [team.report for team in self._teams]
        if len(self._teams) == 1:
            return self._joined[0]
        return self._request.judge(Plan(tuple(each for report in self._joined for each in report.plan.activities)))

    def _note_validity(self) -> None:
        if self.report.valid and self.seconds_to_feasible is None:
            self.seconds_to_feasible = self.seconds
        elif len(self._teams) > 1 and not self.report.valid and all(team.report.valid for team in self._teams):
            # The periods clash where they meet, so one team takes over the whole.
            self._retired += self._teams
            self._teams = [ParallelSearch(replace(self._request, known=self.report, is_repair=True), self._settings)]

    def refresh_report(self) -> None:
        for team in self._teams:
            team.refresh_report()
        if any(team.report is not joined for team, joined in zip(self._teams, self._joined, strict=False)):
            report = self._joint_report()
            if report.valid or not self.report.valid:
                self.report = report
            self._note_validity()

    def run_round(self, pool: ThreadPoolExecutor) -> None:
        self._running = min(self._teams, key=lambda team: (team.has_valid_plan, team.has_settled, team.spent))
        self._running.run_round(pool, self._evaluations_left)
        if self.seconds_to_feasible is None and all(team.has_valid_plan for team in self._teams):
            self.refresh_report()

    def is_over(self) -> bool:
        settings, valid = self._settings, self.seconds_to_feasible is not None
        may_settle = settings.until_settled or settings.is_open_ended
        return (
            (valid and settings.first_feasible)
            or (valid and may_settle and all(team.has_settled for team in self._teams))
            or self._evaluations_left <= 0
            or self.seconds >= settings.seconds_allowed
        )

    def progress(self) -> Progress:
        annealers = [annealer for team in (*self._retired, *self._teams) for annealer in team.annealers]
        totals = [
            np.sum([annealer.search["operators"][column] for annealer in annealers], axis=0).tolist()
            for column in ("evaluated", "accepted", "improved")
        ]
        names = [field.name.replace("_", " ") for field in fields(OperatorShares)]
        return Progress(
            seconds=self.seconds,
            evaluations=sum(annealer.evaluations for annealer in annealers),
            temperature=self._running.temperature,
            current=_total([team.annealers[0].score for team in self._teams]),
            best=_total([team.best for team in self._teams]),
            report=self.report,
            seconds_to_feasible=self.seconds_to_feasible,
            operators=tuple(OperatorCounts(*row) for row in zip(names, *totals, strict=True)),
        )
