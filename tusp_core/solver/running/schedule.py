"""Steers one annealer between its steps: the temperature, the weight of moves, and the weight of lasting conflicts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

from tusp_core.solver.kernel.state.cost_kinds import LATE_ARRIVAL, OVERFLOW, UNDONE_TASK
from tusp_core.solver.running.annealer import Annealer
from tusp_core.solver.settings import Annealing

_URGENCY_RISE = 0.5  # per step, for a unit, departure or track that is in a conflict
_REPAIR_URGENCY_RISE = 1.5  # a repair is cold, so a conflict has to push harder
_URGENCY_FADE = 0.02
_COLD_STEPS = 100
_TIDINESS = 4.0  # needless moves use up the driver's time, which mending a conflict needs

# A day that is not solved soon is mostly short of room, and is searched in another way. That way leaves more moves to
# tidy away, so it is kept from easier days.
_EASY_DAY = 1200  # evaluations per unit
_HARD_DAY_DILIGENCE = 55.0
_HARD_DAY_GRAVITY = {OVERFLOW: 1.7, UNDONE_TASK: 1.75, LATE_ARRIVAL: 0.7}
_HARD_DAY_TIDINESS = 2.0
_HARD_DAY_URGENCY_RISE = 2.8  # shared among the conflicts, since the last ones are the hardest to shift
_HARD_DAY_URGENCY_FADE = 0.03
_HARD_DAY_FAVOUR = {  # multiplies an operator's share
    "movement_shift": 0.8,
    "movement_merge": 1.9,
    "parking_swap": 0.35,
    "parking_reposition": 1.8,
    "resource_order_swap": 0.5,
    "train_order_swap": 2.0,
    "train_unit_swap": 1.25,
    "shunt_train_swap": 1.5,
    "detach_unit": 0.7,
    "attach_unit": 0.7,
    "track_swap": 0.35,
}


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
        self._is_hard_day = False
        if repairing:
            self._heats = self._repair()
        else:
            annealer.forget_wishes()
            self._heats = self._fresh_search() if annealing.adaptive else _cooling(annealing, 1.0)
        self.temperature = annealing.hottest

    def _fresh_search(self) -> Iterator[Heat]:
        units = len(self.annealer.problem.numbers.units)
        yield from islice(_cooling(self._annealing, 1.0, _TIDINESS), _EASY_DAY * units // self._annealing.step)
        self._take_for_a_hard_day()
        yield from _cooling(self._annealing, 1.0, _HARD_DAY_TIDINESS)

    def _take_for_a_hard_day(self) -> None:
        shares = self._annealing.shares
        favoured = {name: factor * getattr(shares, name) for name, factor in _HARD_DAY_FAVOUR.items()}
        self.annealer.set_shares(replace(shares, **favoured))
        self.annealer.set_priorities(_HARD_DAY_DILIGENCE, _HARD_DAY_GRAVITY)
        self._is_hard_day = True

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
            self.annealer.set_shares(self._annealing.shares)
            self.annealer.set_priorities()
            self._is_hard_day = False
            self._heats = _sweeps(Heat(0.9 * hot, 6), Heat(0.4 * hot, 14), 40, 1.5)

    def _raise_urgency(self) -> None:
        if self._is_hard_day:
            share = _HARD_DAY_URGENCY_RISE / max(1, self.annealer.score.conflicts)
            raise_urgency(self.annealer, max(_URGENCY_RISE, share), _HARD_DAY_URGENCY_FADE)
        else:
            raise_urgency(self.annealer, _REPAIR_URGENCY_RISE if self._repairing else _URGENCY_RISE, _URGENCY_FADE)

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
            self._raise_urgency()
