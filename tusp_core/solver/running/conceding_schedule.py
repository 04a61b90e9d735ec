"""Steers one annealer of the search for the cheapest drivable plan."""

from collections.abc import Iterator

from tusp_core.solver.progress import Score
from tusp_core.solver.running.annealer import Annealer, Snapshot
from tusp_core.solver.running.schedule import Heat, sweep

P = {
    "t0": 8.0,
    "t1": 2.0,
    "th0": 1,
    "th1": 1,
    "tidy": 1.0,
    "rise": 0.5,
    "fade": 0.02,
    "steps": 100,
    "growth": 1.5,
    "most": 2000,
    "back": 0,
    "up": 1.1,
    "down": 0.9,
    "low": 1.0,
    "soft": 0,
    "haste": 0.0,
    "ts": 2.25,
    "ths": 1.3,
}


class ConcedingSchedule:
    def __init__(self, annealer: Annealer, repairing: bool, number: int) -> None:
        self._annealer = annealer
        self._heats = self._course()
        self._best: Snapshot | None = None
        self._repairing = repairing
        self.temperature = 1.0
        self._strictness = 1.0
        self._soft = False

    def tell_best(self, score: Score, moves: Snapshot) -> None:
        if not score.conflicts:
            self._best = moves

    def _course(self) -> Iterator[Heat]:
        steps = P["steps"]
        while True:
            self._soft = True
            for _ in range(int(steps * P["soft"])):
                yield Heat(P["ts"], 1, P["ths"])
            self._soft = False
            scale = 0.15 if self._repairing else 1
            yield from sweep(
                Heat(P["t0"] * scale, P["tidy"], P["th0"]), Heat(P["t1"] * scale, P["tidy"], P["th1"]), int(steps)
            )
            steps = min(steps * P["growth"], P["most"])
            if P["back"] and self._best:
                self._annealer.restore(self._best)

    def step(self, evaluations: int) -> None:
        heat = next(self._heats)
        self.temperature = heat.temperature
        self._annealer.set_heat(*heat, P["haste"] if self._soft else 1)
        self._annealer.anneal(evaluations)
        before = self._strictness
        self._strictness = min(200, max(P["low"], before * (P["up"] if self._annealer.score.conflicts else P["down"])))
        if self._soft:
            self._strictness = 1
        urgency = self._annealer.urgency
        urgency *= self._strictness / before
        urgency -= (urgency - self._strictness) * P["fade"]
        urgency[self._annealer.troubles()] += P["rise"] * self._strictness
