"""Steers one annealer of the search for the cheapest drivable plan."""

from dataclasses import replace

from tusp_core.solver.progress import Score
from tusp_core.solver.running.annealer import Annealer, Snapshot
from tusp_core.solver.settings import OperatorShares

P = {
    "t0": 3.0,
    "t1": 2.0,
    "th0": 1,
    "th1": 1,
    "h0": 0.2,
    "h1": 1,
    "tidy": 1.0,
    "rise": 0.5,
    "fade": 0.02,
    "steps": 750,
    "up": 1.05,
    "down": 0.9,
    "s0": 1,
    "s1": 1,
    "hard": 0.7,
    "tk": 1,
    "a0": 1,
    "a1": 1,
}


class ConcedingSchedule:
    def __init__(self, annealer: Annealer, repairing: bool, number: int) -> None:
        self._annealer = annealer
        self._repairing = repairing
        self.temperature = 1.0
        self._strictness = 1.0
        self._step = 0
        self._shares = OperatorShares()

    def tell_best(self, score: Score, moves: Snapshot) -> None:
        pass

    def step(self, evaluations: int) -> None:
        steps = P["steps"] if self._step >= 30 else 30.0
        x = (self._step if self._step < 30 else self._step - 30) % steps / steps
        self._step += 1
        self._annealer.set_shares(self._shares if x < P["tk"] or self._step < 30 else replace(self._shares, take_in=0))

        def ramp(a: str, b: str, x: float = x) -> float:
            return float(P[a] * (P[b] / P[a]) ** min(1, x))

        self.temperature = ramp("t0", "t1") * (0.3 if self._repairing else 1)
        self._annealer.set_heat(
            self.temperature, P["tidy"], ramp("th0", "th1"), ramp("h0", "h1", x / 0.9), ramp("a0", "a1")
        )
        self._annealer.anneal(evaluations)
        before = self._strictness
        self._strictness = ramp("s0", "s1")
        if x > P["hard"] or self._step < 30:
            up = 1.3 if self._step < 30 else P["up"]
            self._strictness = min(
                200, max(self._strictness, before * (up if self._annealer.score.conflicts else P["down"]))
            )
        urgency = self._annealer.urgency
        urgency *= self._strictness / before
        urgency -= (urgency - self._strictness) * P["fade"]
        urgency[self._annealer.troubles()] += P["rise"] * self._strictness
