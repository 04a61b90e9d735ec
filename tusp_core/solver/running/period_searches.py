"""Shares the cores among the periods of a timetable, and joins their plans."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from tusp_core.check import Report
from tusp_core.model import Plan
from tusp_core.solver.progress import Score
from tusp_core.solver.running.periods import pins_within, split_into_periods
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.running.valid_search import ValidSearch
from tusp_core.solver.running.workers import Workers
from tusp_core.solver.settings import Settings


def _total(scores: Sequence[Score]) -> Score:
    costs = zip(*(score.costs for score in scores), strict=True)
    return Score(sum(score.conflicts for score in scores), tuple(map(sum, costs)))


class PeriodSearches:
    def __init__(self, request: SearchRequest, settings: Settings) -> None:
        self._request = request
        self._settings = settings
        periods = [request.scenario] if request.known else split_into_periods(request.scenario, request.pins)
        parts = [request]
        if len(periods) > 1:
            parts = [replace(request, scenario=period, pins=pins_within(period, request.pins)) for period in periods]
        self._searches = [ValidSearch(part, settings) for part in parts]
        self._running = self._searches[0]
        self.all_workers: list[Workers] = [search.workers for search in self._searches]
        self.report = self._joint_report()
        self._mend_clashes()

    def _joint_report(self) -> Report:
        self._joined = [search.report for search in self._searches]
        if len(self._searches) == 1:
            return self._joined[0]
        return self._request.judge(Plan(tuple(each for report in self._joined for each in report.plan.activities)))

    def _mend_clashes(self) -> None:
        """If the periods' plans are valid but clash where they meet, one search takes over the whole."""
        if len(self._searches) > 1 and not self.report.valid and all(search.report.valid for search in self._searches):
            whole = ValidSearch(replace(self._request, known=self.report, is_repair=True), self._settings)
            for search in self._searches:
                search.workers.retire()
            self._searches = [whole]
            self._running = whole
            self.all_workers.append(whole.workers)

    def refresh_report(self) -> None:
        for search in self._searches:
            search.refresh_report()
        if any(search.report is not joined for search, joined in zip(self._searches, self._joined, strict=False)):
            report = self._joint_report()
            if report.valid or not self.report.valid:
                self.report = report
            self._mend_clashes()

    def finish(self) -> None:
        self.refresh_report()
        for search in self._searches:
            search.workers.drop_detours()
        self.refresh_report()

    @property
    def is_valid(self) -> bool:
        return self.report.valid

    def run_round(self, pool: ThreadPoolExecutor, most_evaluations: float) -> None:
        self._running = min(
            self._searches, key=lambda each: (each.has_valid_plan, each.has_settled, each.workers.spent)
        )
        self._running.run_round(pool, most_evaluations)
        if not self.report.valid and all(search.has_valid_plan for search in self._searches):
            self.refresh_report()

    @property
    def has_settled(self) -> bool:
        return self.report.valid and all(search.has_settled for search in self._searches)

    @property
    def temperature(self) -> float:
        return self._running.temperature

    @property
    def current(self) -> Score:
        return _total([search.workers.annealers[0].score for search in self._searches])

    @property
    def best(self) -> Score:
        return _total([search.workers.best for search in self._searches])
