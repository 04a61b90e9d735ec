"""One call of `solve`: divides the rounds between its two goals, keeps the time, and decides when it is over."""

import math
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from tusp_core.check import Report
from tusp_core.solver.kernel.shares import OPERATOR_NAMES
from tusp_core.solver.progress import OperatorCounts, Progress
from tusp_core.solver.running.cheapest_search import CheapestSearch
from tusp_core.solver.running.night_by_night import NightByNight, never_empties
from tusp_core.solver.running.period_searches import PeriodSearches
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.running.workers import Workers
from tusp_core.solver.settings import Settings

# Evaluations per unit and per worker. With both goals, the search for a valid plan has these to itself at first.
_HEAD_START = 4_000
_FIRST_LOOK = 2_500  # after this the other gets its opening, so that its first plan is soon a useful one
_OPENING = 1_000
# After that its rounds depend on how near it has come: up to so many conflicts, so many for each round of the other.
_ROUNDS_BY_CONFLICTS = ((1, 3.0), (2, 1.0), (4, 0.2))
_FEWEST_ROUNDS = 0.02
_HOPE = 60_000  # it has half as many rounds once it has used this

_ValidGoal = PeriodSearches | NightByNight


class SearchRun:
    def __init__(self, request: SearchRequest, settings: Settings, *, valid: bool, cheapest: bool) -> None:
        self._started = time.perf_counter()
        self._request = request
        self._settings = settings
        self._valid: _ValidGoal | None = None
        if valid:
            self._valid = (NightByNight if never_empties(request) else PeriodSearches)(request, settings)
        self._may_concede = cheapest
        self._cheapest: CheapestSearch | None = None
        self._rounds_owed = 0.0  # to the search for a valid plan
        self.seconds_to_feasible: float | None = None
        self._note_validity()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def _cheapest_search(self) -> CheapestSearch:
        """It is made only once it is needed, so that a day which is soon valid does not pay for it."""
        if self._cheapest is None:
            self._cheapest = CheapestSearch(self._request, self._settings)
        return self._cheapest

    @property
    def _leader(self) -> _ValidGoal | CheapestSearch:
        if self._valid and (self._valid.is_valid or not self._may_concede):
            return self._valid
        return self._cheapest_search()

    @property
    def report(self) -> Report:
        return self._leader.report

    def valid_report(self) -> Report | None:
        return next((search.report for search in self._searches() if search.is_valid), None)

    def _searches(self) -> list[_ValidGoal | CheapestSearch]:
        return [search for search in (self._valid, self._cheapest) if search]

    def _all_workers(self) -> list[Workers]:
        return [workers for search in self._searches() for workers in search.all_workers]

    @property
    def _evaluations_left(self) -> float:
        allowed = math.inf if self._settings.iterations is None else self._settings.iterations
        return allowed - sum(workers.spent for workers in self._all_workers())

    def _note_validity(self) -> None:
        if self.seconds_to_feasible is None and self.valid_report():
            self.seconds_to_feasible = self.seconds

    def refresh_report(self) -> None:
        self._leader.refresh_report()
        self._note_validity()

    def finish(self) -> None:
        self.refresh_report()
        self._leader.finish()
        self._note_validity()

    def _has_the_turn(self, valid: _ValidGoal) -> bool:
        if valid.is_valid or not self._may_concede:
            return True
        if self._cheapest and self._cheapest.is_valid:
            return False
        effort = min(workers.per_unit(workers.spent) for workers in valid.all_workers if workers.annealers)
        if effort >= _FIRST_LOOK and self._is_opening(self._cheapest_search()):
            return False
        if effort < _HEAD_START and self._leaves_enough_to_concede():
            return True
        if self._rounds_owed >= 1:
            self._rounds_owed -= 1
            return True
        conflicts = valid.best.conflicts
        rounds = next((rounds for most, rounds in _ROUNDS_BY_CONFLICTS if conflicts <= most), _FEWEST_ROUNDS)
        self._rounds_owed += rounds / (1 + (effort / _HOPE) ** 2)
        return False

    @staticmethod
    def _is_opening(cheapest: CheapestSearch) -> bool:
        return cheapest.workers.per_unit(cheapest.workers.spent) < _OPENING

    def _leaves_enough_to_concede(self) -> bool:
        return self._evaluations_left > (self._settings.iterations or 0) * 0.75

    def run_round(self, pool: ThreadPoolExecutor) -> None:
        search = self._valid if self._valid and self._has_the_turn(self._valid) else self._cheapest_search()
        search.run_round(pool, self._evaluations_left)
        self._note_validity()

    def is_over(self) -> bool:
        settings = self._settings
        if self._evaluations_left <= 0 or self.seconds >= settings.seconds_allowed:
            return True
        if settings.first_feasible and self.seconds_to_feasible is not None:
            return True
        may_settle = settings.until_settled or settings.is_open_ended
        return may_settle and any(search.has_settled and search is self._leader for search in self._searches())

    def progress(self) -> Progress:
        leader = self._leader
        all_workers = self._all_workers()
        counts = np.sum([workers.operator_counts for workers in all_workers], axis=0).tolist()
        return Progress(
            seconds=self.seconds,
            evaluations=sum(workers.evaluations for workers in all_workers),
            temperature=leader.temperature,
            current=leader.current,
            best=leader.best,
            report=leader.report,
            seconds_to_feasible=self.seconds_to_feasible,
            operators=tuple(
                OperatorCounts(name.replace("_", " "), *row) for name, row in zip(OPERATOR_NAMES, counts, strict=True)
            ),
            conceding=leader is self._cheapest,
        )
