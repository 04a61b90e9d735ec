"""Steers one walker: its temperature, and what it leans on."""

import json
import os

from tusp_core.solver.settings import Annealing
from tusp_core.solver.walker import Walker

P = json.loads(os.environ.get("P", "{}"))


class Schedule:
    def __init__(self, walker: Walker, annealing: Annealing, repairing: bool) -> None:
        self.walker, self._annealing = walker, annealing
        self.temperature = annealing.hottest
        self.tidying = False
        self.steps = 0
        self.phase = 0.0
        self.cycle = P.get("cycle", 50)

    def step(self, evaluations: int, until_valid: bool) -> None:
        annealing, search = self._annealing, self.walker.search
        search["temperature"] = self.temperature
        self.walker.anneal(evaluations, until_valid=until_valid)
        self.steps += 1
        if self.tidying:
            self.phase += 1 / self.cycle
            if self.phase >= 1:
                self.phase = 0
                self.cycle *= P.get("grow", 1.5)
            self.temperature = P.get("th", 2.2) * (P.get("tc", 1.0) / P.get("th", 2.2)) ** self.phase
            search["tidiness"] = P.get("tidy0", 5) * (P.get("tidy1", 10) / P.get("tidy0", 5)) ** self.phase
        else:
            self.temperature *= annealing.cooling
            if self.temperature < annealing.coldest:
                self.temperature = annealing.hottest
        if annealing.adaptive:
            urgency = search["urgency"][: len(self.walker.problem.units)]
            urgency -= (urgency - 1) * P.get("decay", 0.02)
            urgency[self.walker.troubled_units()] += P.get("bump", 0.0)

    def start_tidying(self) -> None:
        self.tidying = self._annealing.adaptive
