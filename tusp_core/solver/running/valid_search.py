"""Searches for a valid plan of one period, and then for a tidier one."""

import random
from concurrent.futures import ThreadPoolExecutor

from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.running.schedule import Schedule
from tusp_core.solver.running.workers import Workers
from tusp_core.solver.settings import Settings
from tusp_core.solver.start.adoption import adopt
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import few_splits_matching
from tusp_core.solver.start.pinned_stops import with_pinned_stops

# Evaluations per unit and per worker:
_PATIENCE = 30_000  # without a better valid plan
_REPAIR_PATIENCE = 5_000
_GATEWAY_PATIENCE = 10_000  # before trains may stand on gateways


class ValidSearch:
    def __init__(self, request: SearchRequest, settings: Settings) -> None:
        self._patience = _REPAIR_PATIENCE if request.is_repair else _PATIENCE
        scenario = request.open_scenario
        pins = request.open_pins
        rng = random.Random(settings.seed)
        berths = Berths(scenario)
        if request.open_report:
            outline = adopt(request.open_report, berths, pins, rng)
        else:
            outline = construct(scenario, berths, few_splits_matching(scenario, pins, rng), rng)
        self.workers = Workers(request, settings, berths, rng)
        self.workers.start_from(with_pinned_stops(scenario, berths, outline, pins))
        self._schedules = [
            Schedule(annealer, settings.annealing, request.is_repair) for annealer in self.workers.annealers
        ]
        self._checked = self.workers.best
        self.report = request.known if request.known and request.known.valid else self.workers.judge_best()
        self.has_valid_plan = False
        self._note_validity()

    @property
    def temperature(self) -> float:
        return self._schedules[0].temperature

    @property
    def has_settled(self) -> bool:
        """Its valid plan has stopped improving."""
        workers = self.workers
        return self.has_valid_plan and workers.per_unit(workers.spent - workers.improved_at) > self._patience

    def _note_validity(self) -> None:
        if self.report.valid and not self.has_valid_plan:
            self.has_valid_plan = True
            for schedule in self._schedules:
                if schedule.annealer.best_score.conflicts and not self.workers.best.conflicts:
                    schedule.annealer.restore(self.workers.best_moves)
                schedule.start_tidying()

    def refresh_report(self) -> None:
        if self._checked is not self.workers.best:
            self._checked = self.workers.best
            report = self.workers.judge_best()
            if report.valid or not self.report.valid:
                self.report = report
            self._note_validity()

    def _work(self, worker: int, evaluations: int) -> None:
        self._schedules[worker].run(evaluations, until_valid=not self.has_valid_plan)

    def run_round(self, pool: ThreadPoolExecutor, most_evaluations: float) -> None:
        workers = self.workers
        workers.run_round(pool, self._work, most_evaluations)
        if not self.has_valid_plan and not workers.best.conflicts:
            self.refresh_report()
        if not self.has_valid_plan and workers.per_unit(workers.spent) > _GATEWAY_PATIENCE:
            self.refresh_report()
            workers.allow_gateway_stops(True)
