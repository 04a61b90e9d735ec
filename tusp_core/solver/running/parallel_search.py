"""Runs an annealer on every core, in rounds, and keeps the best plan that the checker has seen."""

import random
from concurrent.futures import ThreadPoolExecutor

from tusp_core.check import Report
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.running.annealer import Annealer
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.running.schedule import Schedule
from tusp_core.solver.settings import Settings, available_cores
from tusp_core.solver.start.adoption import adopt, legs_of
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import few_splits_matching
from tusp_core.solver.start.pinned_stops import with_pinned_stops

# Rounds are counted in evaluations, never in seconds, so that the same seed gives the same plan on any machine.
_ROUND_WORK = 300_000  # evaluations times units: a few hundredths of a second
_PATIENCE = 30_000  # evaluations per unit, per worker, without a better valid plan
_REPAIR_PATIENCE = 5_000
_GATEWAY_PATIENCE = 10_000  # evaluations per unit, per worker, before trains may stand on gateways


class ParallelSearch:
    def __init__(self, request: SearchRequest, settings: Settings) -> None:
        self._request, self._settings = request, settings
        scenario, pins, known, repairing = (
            request.open_scenario,
            request.open_pins,
            request.open_report,
            request.is_repair,
        )
        self._units = max(4, len(scenario.timetable.units))
        self.spent = 0  # evaluations handed out, used or not
        self._improved_at, self._patience = 0, _REPAIR_PATIENCE if repairing else _PATIENCE
        self.has_valid_plan = False

        rng, berths = random.Random(settings.seed), Berths(scenario)
        problem = PackedProblem(scenario, berths, pins, settings.annealing.weights, request.against)
        self._scribe = Annealer(problem, past=request.past)
        self._scribe.prepare_routes()
        if known:
            outline = adopt(known, berths, pins, rng)
            if repairing:
                self._scribe.stay_close_to(list(legs_of(known).values()))
        else:
            outline = construct(scenario, berths, few_splits_matching(scenario, pins, rng), rng)
        outline = with_pinned_stops(scenario, berths, outline, pins)

        count = settings.workers or available_cores()
        self.annealers = [
            Annealer(problem, rng.getrandbits(64), settings.annealing.shares, request.past) for _ in range(count)
        ]
        self._schedules = [Schedule(annealer, settings.annealing, repairing) for annealer in self.annealers]
        self._allow_gateway_stops(known is not None and any(len(move.path) == 1 for move in known.plan.moves))
        for annealer in self.annealers:
            annealer.load(outline)
        self.best = self._checked = self.annealers[0].best_score
        self._best_moves = self.annealers[0].best_moves()
        self.report = request.known if request.known and request.known.valid else self._check_best()
        self._note_validity()

    @property
    def temperature(self) -> float:
        return self._schedules[0].temperature

    @property
    def has_settled(self) -> bool:
        """Its valid plan has stopped improving."""
        return self.has_valid_plan and self.spent - self._improved_at > self._patience * self._units * len(
            self.annealers
        )

    def _allow_gateway_stops(self, allowed: bool) -> None:
        for annealer in (self._scribe, *self.annealers):
            annealer.search["gateway_stops"] = allowed

    def _check_best(self) -> Report:
        self._scribe.load_moves(*self._best_moves)
        self._checked = self.best
        return self._request.judge(self._scribe.plan())

    def _note_validity(self) -> None:
        if self.report.valid and not self.has_valid_plan:
            self.has_valid_plan = True
            for schedule in self._schedules:
                if schedule.annealer.best_score.conflicts and not self.best.conflicts:
                    schedule.annealer.load_moves(*self._best_moves)
                schedule.start_tidying()

    def refresh_report(self) -> None:
        if self._checked is not self.best:
            report = self._check_best()
            if report.valid or not self.report.valid:
                self.report = report
            self._note_validity()

    def _walk(self, schedule: Schedule, evaluations: int) -> None:
        until_valid = not self.has_valid_plan
        step = self._settings.annealing.step
        for done in range(0, evaluations, step):
            schedule.step(min(step, evaluations - done), until_valid)
            if until_valid and not schedule.annealer.score.conflicts:
                return

    def run_round(self, pool: ThreadPoolExecutor, most_evaluations: float) -> None:
        count, step = len(self.annealers), self._settings.annealing.step
        budget = int(min(most_evaluations, count * step * max(1, min(5, _ROUND_WORK // self._units // step))))
        list(pool.map(self._walk, self._schedules, [(budget + index) // count for index in range(count)]))
        self.spent += budget

        leader = min(self.annealers, key=lambda annealer: annealer.best_score.rank)
        if leader.best_score.rank < self.best.rank:
            self.best, self._best_moves, self._improved_at = leader.best_score, leader.best_moves(), self.spent
        if not self.has_valid_plan and not self.best.conflicts:
            self.refresh_report()
        if not self.has_valid_plan and self.spent > _GATEWAY_PATIENCE * self._units * count:
            self.refresh_report()
            self._allow_gateway_stops(True)
