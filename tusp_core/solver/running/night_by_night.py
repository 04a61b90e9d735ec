"""Plans a site that never empties one night after the other, so that the work grows with the length of the timetable.

Each night starts from where the one before has left the yard. A search over the whole then mends and tidies the result.
"""

import random
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from tusp_core.check import Report
from tusp_core.check.matching import why_no_matching
from tusp_core.model import InputError, Pin, Plan, Scenario
from tusp_core.model.errors import require
from tusp_core.solver.past import Past
from tusp_core.solver.progress import Score
from tusp_core.solver.running.nights import night_ends, night_of
from tusp_core.solver.running.period_searches import PeriodSearches
from tusp_core.solver.running.periods import LONG_TIMETABLE, split_into_periods
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.running.schedule import Schedule
from tusp_core.solver.running.workers import Workers
from tusp_core.solver.settings import Settings
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import few_splits_matching
from tusp_core.solver.start.pinned_stops import with_pinned_stops

_FEWEST_NIGHTS = 3
_PATIENCE = 4_000  # evaluations per unit and per worker, before a night is planned again with the one before it
_LAST_PATIENCE = 40_000  # before its conflicts are left to the search over the whole


def never_empties(request: SearchRequest) -> bool:
    if request.known or len(request.scenario.timetable.units) <= LONG_TIMETABLE:
        return False
    periods = split_into_periods(request.scenario, request.pins)
    return any(
        len(period.timetable.units) > LONG_TIMETABLE and len(night_ends(period)) + 1 >= _FEWEST_NIGHTS
        for period in periods
    )


@dataclass(frozen=True, kw_only=True)
class _NightRequest(SearchRequest):
    night: Scenario
    night_pins: Sequence[Pin]

    @property
    def open_scenario(self) -> Scenario:
        return self.night

    @property
    def open_pins(self) -> Sequence[Pin]:
        return self.night_pins

    @property
    def open_report(self) -> None:
        return None


class NightByNight:
    _workers: Workers
    _schedules: list[Schedule]

    def __init__(self, request: SearchRequest, settings: Settings) -> None:
        self._request = request
        self._settings = settings
        self._rng = random.Random(settings.seed)
        self._berths = Berths(request.scenario)
        self._ends = night_ends(request.scenario)
        self._night = 0
        self._is_second_try = False
        self._past = Past(request.scenario, Plan(), 0)
        self._night_workers: list[Workers] = []
        self._whole: PeriodSearches | None = None
        self._is_done = False
        self._start_night()

    def _start_night(self) -> None:
        past = self._past
        night, pins = past.rest, past.open_pins(self._request.pins)
        try:
            if self._night < len(self._ends):
                night, pins = night_of(night, pins, self._ends[self._night])
            require(
                why_no_matching(night, pins) is None, "the nights before have used up the units that this one needs"
            )
        except InputError:
            self._hand_over(Plan(past.activities))
            return
        base = self._request
        request = _NightRequest(base.scenario, base.pins, None, False, base.against, past, night=night, night_pins=pins)
        outline = construct(night, self._berths, few_splits_matching(night, pins, self._rng), self._rng)
        self._workers = Workers(request, self._settings, self._berths, self._rng)
        self._workers.start_from(with_pinned_stops(night, self._berths, outline, pins))
        self._schedules = [Schedule(annealer, self._settings.annealing, False) for annealer in self._workers.annealers]
        self._night_workers.append(self._workers)

    def _hand_over(self, plan: Plan) -> None:
        known = self._request.judge(plan)
        self._whole = PeriodSearches(replace(self._request, known=known, is_repair=not known.valid), self._settings)
        self._is_done = True

    def _end_night(self) -> None:
        self._workers.drop_detours()
        plan = self._workers.best_plan()
        self._workers.retire()
        self._is_second_try = False
        if self._night == len(self._ends):
            self._hand_over(self._past.followed_by(plan))
            return
        self._past.go_on(plan, self._ends[self._night])
        self._night += 1
        self._start_night()

    def _try_with_the_night_before(self) -> None:
        self._workers.retire()
        self._is_second_try = True
        start = self._ends[self._night - 2] if self._night > 1 else 0
        self._past = Past(self._request.scenario, Plan(self._past.activities), start)
        self._start_night()

    def _work(self, worker: int, evaluations: int) -> None:
        self._schedules[worker].run(evaluations, until_valid=True)

    def run_round(self, pool: ThreadPoolExecutor, most_evaluations: float) -> None:
        if self._is_done:
            self._search_of_the_whole().run_round(pool, most_evaluations)
            return
        workers = self._workers
        workers.run_round(pool, self._work, most_evaluations)
        effort = workers.per_unit(workers.spent)
        if not workers.best.conflicts or effort > _LAST_PATIENCE:
            self._end_night()
        elif effort > _PATIENCE and self._night and not self._is_second_try:
            self._try_with_the_night_before()

    def _search_of_the_whole(self) -> PeriodSearches:
        """Until the last night is planned, its first plan is the only one that has every train and every pin."""
        if self._whole is None:
            self._whole = PeriodSearches(self._request, self._settings)
        return self._whole

    def refresh_report(self) -> None:
        self._search_of_the_whole().refresh_report()

    def finish(self) -> None:
        """A search that is stopped early keeps the nights that it has planned."""
        if not self._is_done and self._past.activities:
            self._hand_over(Plan(self._past.activities))
        self._search_of_the_whole().finish()

    @property
    def all_workers(self) -> list[Workers]:
        return self._night_workers + (self._whole.all_workers if self._whole else [])

    @property
    def report(self) -> Report:
        return self._search_of_the_whole().report

    @property
    def is_valid(self) -> bool:
        return self._whole is not None and self._whole.is_valid

    @property
    def has_settled(self) -> bool:
        return self._is_done and self._search_of_the_whole().has_settled

    @property
    def temperature(self) -> float:
        return self._search_of_the_whole().temperature if self._is_done else self._schedules[0].temperature

    @property
    def current(self) -> Score:
        return self._search_of_the_whole().current if self._is_done else self._workers.annealers[0].score

    @property
    def best(self) -> Score:
        return self._search_of_the_whole().best if self._is_done else self._workers.best
