"""Searches for the drivable plan with the lowest price."""

import math
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from tusp_core.check import Report
from tusp_core.check.matching import Matching, why_no_matching
from tusp_core.solver.outline import Outline
from tusp_core.solver.progress import COST_KINDS, Score
from tusp_core.solver.running.conceding_schedule import ConcedingSchedule
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.running.workers import Workers
from tusp_core.solver.settings import Settings
from tusp_core.solver.start.adoption import adopt_with_concessions
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.first_matching import few_splits_matching
from tusp_core.solver.start.partial_day import construct_partly, partial_matching
from tusp_core.solver.start.pinned_stops import with_pinned_stops

# What a price of 1 is worth beside the other costs. No number of moves makes up for it, but in a repair changes do.
_WORTH = 100.0
_REPAIR_WORTH = 1.0
_PER_METRE_FACTOR = 3
# Evaluations per unit and per worker:
_PATIENCE = 120_000  # without a lower price
_REPAIR_PATIENCE = 20_000
_GATEWAY_PATIENCE = 2_000  # without a drivable plan, before trains may stand on gateways


def rank_of(report: Report) -> tuple[int, float]:
    """The lower the better."""
    return len(report.faults), round(sum(concession.weight for concession in report.concessions), 6)


def _with_weights_for_room(settings: Settings) -> Settings:
    """On a full site it matters much whether a track is over-full by a little or by a whole unit."""
    annealing = settings.annealing
    weights = replace(annealing.weights, overflow_per_metre=_PER_METRE_FACTOR * annealing.weights.overflow_per_metre)
    return replace(settings, annealing=replace(annealing, weights=weights))


def _as_shown(score: Score) -> Score:
    """With the concessions at their price, and not at what they are worth in ranking plans."""
    costs = (score.price if kind == "concessions" else cost for kind, cost in zip(COST_KINDS, score.costs, strict=True))
    return replace(score, costs=tuple(costs))


class CheapestSearch:
    def __init__(self, request: SearchRequest, settings: Settings) -> None:
        self._request = request
        self._step = settings.annealing.step
        self._rng = random.Random(settings.seed)
        self._berths = Berths(request.open_scenario)
        self.workers = Workers(request, _with_weights_for_room(settings), self._berths, self._rng, conceding=True)
        self.all_workers = [self.workers]
        self.workers.problem.record["concessions"]["worth"] = _REPAIR_WORTH if request.is_repair else _WORTH
        self.workers.start_from(self._with_pins(self._first_outline()))
        # Turning away all that may be turned away gives a drivable plan at once.
        self.workers.offer(self._with_pins(self._outline_for(self._partial_matching(()))))
        self._schedules = [
            ConcedingSchedule(annealer, settings.annealing.shares, number, request.is_repair)
            for number, annealer in enumerate(self.workers.annealers)
        ]
        self._most_units_coming = self._units_that_can_leave()
        self._told: Score | None = None
        self._lowest_price = math.inf
        self._cheaper_at = 0
        self._checked = self.workers.best
        self.report = self.workers.judge_best()
        if request.known and request.known.drivable and rank_of(request.known) <= rank_of(self.report):
            self.report = request.known

    def _units_that_can_leave(self) -> int:
        """Of those that arrive, going by their subtypes alone."""
        timetable = self._request.open_scenario.timetable
        asked = Counter(place.subtype for train in timetable.outgoing for place in train.positions)
        asked -= Counter(unit.subtype for train in timetable.standing for unit in train.units)
        return (asked & Counter(unit.subtype for train in timetable.arrivals for unit in train.units)).total()

    def _partial_matching(self, wanted: tuple[str, ...]) -> Matching:
        return partial_matching(self._request.open_scenario, self._request.open_pins, {}, wanted)

    def _outline_for(self, matching: Matching) -> Outline:
        return construct_partly(self._request.open_scenario, self._berths, self._request.open_pins, matching, self._rng)

    def _with_pins(self, outline: Outline) -> Outline:
        return with_pinned_stops(self._request.open_scenario, self._berths, outline, self._request.open_pins)

    def _first_outline(self) -> Outline:
        scenario = self._request.open_scenario
        pins = self._request.open_pins
        if self._request.open_report:
            return adopt_with_concessions(self._request.open_report, self._berths, pins, (), self._rng)
        units = tuple(scenario.timetable.units)
        positions = sum(len(train.positions) for train in scenario.timetable.outgoing)
        if positions == len(units) and why_no_matching(scenario, pins) is None:
            return self._outline_for(few_splits_matching(scenario, pins, self._rng))
        return self._outline_for(self._partial_matching(units))

    def refresh_report(self) -> None:
        if self._checked is self.workers.best:
            return
        self._checked = self.workers.best
        report = self.workers.judge_best()
        # A repair weighs the price against its changes, and the kernel has done that already.
        is_trusted = report.drivable and self._request.is_repair and self.report is not self._request.known
        if is_trusted or rank_of(report) <= rank_of(self.report):
            self.report = report

    def finish(self) -> None:
        self.workers.drop_detours()
        self.refresh_report()

    @property
    def is_valid(self) -> bool:
        return self.report.valid

    def _work(self, worker: int, evaluations: int) -> None:
        for done in range(0, evaluations, self._step):
            self._schedules[worker].step(min(self._step, evaluations - done))

    def run_round(self, pool: ThreadPoolExecutor, most_evaluations: float) -> None:
        workers = self.workers
        if not workers.best.conflicts and self._told is not workers.best:
            self._told = workers.best
            is_short_of_room = workers.best_moves.units_coming < self._most_units_coming
            for schedule in self._schedules:
                schedule.tell_best(workers.best_moves, is_short_of_room)
        workers.run_round(pool, self._work, most_evaluations)
        if not workers.best.conflicts and workers.best.price < self._lowest_price - 1e-6:
            self._lowest_price = workers.best.price
            self._cheaper_at = workers.spent
            if workers.best.price == 0:
                self.refresh_report()
        if workers.best.conflicts and workers.per_unit(workers.spent) > _GATEWAY_PATIENCE:
            self.refresh_report()
            workers.allow_gateway_stops(True)

    @property
    def has_settled(self) -> bool:
        """Its price has stopped falling."""
        workers = self.workers
        is_brief = self._request.is_repair or workers.best.price == 0
        patience = _REPAIR_PATIENCE if is_brief else _PATIENCE
        return not workers.best.conflicts and workers.per_unit(workers.spent - self._cheaper_at) > patience

    @property
    def temperature(self) -> float:
        return self._schedules[0].temperature

    @property
    def current(self) -> Score:
        return _as_shown(self.workers.annealers[0].score)

    @property
    def best(self) -> Score:
        return _as_shown(self.workers.best)
