"""An annealer for each core, on one problem, and the best list of moves that any of them has seen."""

import random
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from tusp_core.check import Report
from tusp_core.model import Plan
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.outline import Outline
from tusp_core.solver.progress import Score
from tusp_core.solver.running.annealer import Annealer, Snapshot
from tusp_core.solver.running.request import SearchRequest
from tusp_core.solver.settings import Settings, available_cores
from tusp_core.solver.start.adoption import legs_of
from tusp_core.solver.start.berths import Berths

# Rounds are counted in evaluations, never in seconds, so that the same seed gives the same plan on any machine.
_ROUND_WORK = 300_000  # evaluations times units: a few hundredths of a second
_MOST_STEPS_A_ROUND = 5
_TASTE_IN_A_REPAIR = 0.03  # of the prices on where trains wait: they guide a change, but are no reason for one


class Workers:
    best: Score
    best_moves: Snapshot

    def __init__(
        self, request: SearchRequest, settings: Settings, berths: Berths, rng: random.Random, *, conceding: bool = False
    ) -> None:
        self._request = request
        self._step = settings.annealing.step
        self.problem = PackedProblem(
            request.open_scenario,
            berths,
            request.open_pins,
            settings.annealing.weights,
            against=request.against,
            past=request.past,
            conceding=conceding,
        )
        self._scribe = Annealer(self.problem)
        self._scribe.prepare_routes()
        known = request.open_report
        if known and request.is_repair:
            self._scribe.stay_close_to(list(legs_of(known).values()))
            for price in ("waiting_price", "stop_price"):
                self.problem.record["tracks"][price] *= _TASTE_IN_A_REPAIR
        self.allow_gateway_stops(known is not None and any(len(move.path) == 1 for move in known.plan.moves))
        count = settings.workers or available_cores()
        self.annealers = [Annealer(self.problem, rng.getrandbits(64), settings.annealing.shares) for _ in range(count)]
        self.units = max(4, len(request.open_scenario.timetable.units))
        self._count = count
        self._retired_counts = np.zeros_like(self._scribe.operator_counts)
        self.spent = 0  # evaluations handed out, used or not
        self.improved_at = 0

    def allow_gateway_stops(self, allowed: bool) -> None:
        self.problem.record["gateway_stops"] = allowed

    def start_from(self, outline: Outline) -> None:
        for annealer in self.annealers:
            annealer.load(outline)
        self.best = self.annealers[0].best_score
        self.best_moves = self.annealers[0].best()

    def offer(self, outline: Outline) -> None:
        """A plan that becomes the best one if it is, without any worker going on from it."""
        self._scribe.forget_best()
        self._scribe.load(outline)
        self._keep_if_best(self._scribe)

    def _keep_if_best(self, annealer: Annealer) -> None:
        if annealer.best_score.rank < self.best.rank:
            self.best = annealer.best_score
            self.best_moves = annealer.best()
            self.improved_at = self.spent

    def per_unit(self, evaluations: int) -> float:
        """Effort is measured per unit and per worker."""
        return evaluations / (self.units * self._count)

    def run_round(self, pool: ThreadPoolExecutor, work: Callable[[int, int], None], most_evaluations: float) -> None:
        """The work is given a worker's number and its evaluations."""
        count = self._count
        steps = max(1, min(_MOST_STEPS_A_ROUND, _ROUND_WORK // self.units // self._step))
        budget = int(min(most_evaluations, count * steps * self._step))
        list(pool.map(work, range(count), [(budget + number) // count for number in range(count)]))
        self.spent += budget
        self._keep_if_best(min(self.annealers, key=lambda annealer: annealer.best_score.rank))

    def drop_detours(self) -> None:
        """Only at the end of a search, as it takes the first worker off its own plan."""
        if not self.best.conflicts:
            self.annealers[0].restore(self.best_moves)
            self.annealers[0].drop_detours()
            self._keep_if_best(self.annealers[0])

    def best_plan(self) -> Plan:
        """For the open part of the day."""
        self._scribe.restore(self.best_moves)
        return self._scribe.plan()

    def judge_best(self) -> Report:
        return self._request.judge(self.best_plan())

    def retire(self) -> None:
        """Frees the kernel's memory. What has been counted stays."""
        self._retired_counts = self.operator_counts
        self.annealers = []
        del self._scribe, self.problem

    @property
    def operator_counts(self) -> np.ndarray:
        """By operator: how many of its plans were evaluated, accepted, and better."""
        return sum((annealer.operator_counts for annealer in self.annealers), self._retired_counts)

    @property
    def evaluations(self) -> int:
        return int(self.operator_counts[:, 0].sum())
