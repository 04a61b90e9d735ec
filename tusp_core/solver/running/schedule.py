"""Steers one annealer between its steps: the temperature, the weight of moves, and the weight of lasting conflicts."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from tusp_core.solver.running.annealer import Annealer
from tusp_core.solver.settings import Annealing

_URGENCY_RISE = 0.5  # per step, for a unit, departure or track that is in a conflict
_REPAIR_URGENCY_RISE = 1.5  # a repair is cold, so a conflict has to push harder
_URGENCY_FADE = 0.02
_COLD_STEPS = 100
_TIDINESS = 4.0  # needless moves use up the driver's time, which mending a conflict needs


class Heat(NamedTuple):
    temperature: float
    tidiness: float = 1.0  # multiplies the cost of moves
    thrift: float = 1.0  # multiplies the price of concessions


def sweep(first: Heat, last: Heat, steps: int) -> Iterator[Heat]:
    for step in range(steps):
        yield Heat(*(start * (end / start) ** (step / steps) for start, end in zip(first, last, strict=True)))


def _sweeps(first: Heat, last: Heat, steps: int, growth: float) -> Iterator[Heat]:
    """From the first heat to the last, again and again, each time more slowly. A time limit can fall anywhere."""
    for number in count():
        yield from sweep(first, last, round(steps * min(growth**number, 40)))


def _cooling(annealing: Annealing, scale: float, tidiness: float = 1.0) -> Iterator[Heat]:
    while True:
        temperature = annealing.hottest
        while temperature >= annealing.coldest:
            yield Heat(temperature * scale, tidiness)
            temperature *= annealing.cooling


def raise_urgency(annealer: Annealer, rise: float, fade: float) -> None:
    """A conflict that persists comes to weigh more, until trading it for another is a gain.

    Only that kind does, or the way out would rise with it: it mostly leads through the same unit's conflicts.
    """
    urgency = annealer.urgency
    urgency -= (urgency - 1) * fade
    urgency[annealer.troubles()] += rise


class Schedule:
    """For the search for a valid plan."""

    def __init__(self, annealer: Annealer, annealing: Annealing, repairing: bool) -> None:
        self.annealer = annealer
        self._annealing = annealing
        self._repairing = repairing
        tidiness = _TIDINESS if annealing.adaptive else 1.0
        self._heats = self._repair() if repairing else _cooling(annealing, 1.0, tidiness)
        if not repairing:
            annealer.forget_wishes()
        self.temperature = annealing.hottest

    def _repair(self) -> Iterator[Heat]:
        """Cold at first, to stay close to the plan. If that does not mend it, the search is given more freedom."""
        yield from islice(_cooling(self._annealing, 0.35), _COLD_STEPS)
        self.annealer.forget_wishes()
        yield from _cooling(self._annealing, 1.0)

    def start_tidying(self) -> None:
        """A valid plan is known. Moves now weigh enough to count beside conflicts, which remain a way through."""
        hot = self._annealing.hottest
        if self._repairing:
            self._heats = _sweeps(Heat(0.35 * hot), Heat(0.08 * hot), 15, 1.5)
        elif self._annealing.adaptive:
            self._heats = _sweeps(Heat(0.9 * hot, 6), Heat(0.4 * hot, 14), 40, 1.5)

    def run(self, evaluations: int, until_valid: bool) -> None:
        step = self._annealing.step
        for done in range(0, evaluations, step):
            self._step(min(step, evaluations - done), until_valid)
            if until_valid and not self.annealer.score.conflicts:
                return

    def _step(self, evaluations: int, until_valid: bool) -> None:
        heat = next(self._heats)
        self.temperature = heat.temperature
        self.annealer.set_heat(*heat)
        self.annealer.anneal(evaluations, until_valid=until_valid)
        if self._annealing.adaptive:
            raise_urgency(self.annealer, _REPAIR_URGENCY_RISE if self._repairing else _URGENCY_RISE, _URGENCY_FADE)
