"""Steers one annealer of the search for the cheapest drivable plan, in sweeps that start from the best plan so far.

A sweep begins leniently: delays weigh little and conflicts are let be, so that all work can find a place. Then delays
come to weigh their price, and conflicts weigh more for as long as there are any. While units are turned away, every
other sweep squeezes one more in: left to itself, the search would turn it away again before it had made room.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from tusp_core.solver.running.annealer import Annealer, Snapshot
from tusp_core.solver.running.schedule import raise_urgency
from tusp_core.solver.settings import OperatorShares


@dataclass(frozen=True)
class Sweep:
    hottest: float
    coldest: float
    thrift: float  # multiplies the price of concessions
    tidiness: float  # multiplies the cost of moves
    first_haste: float  # multiplies the price of delays as well; it ends at 1
    lenient_share: float  # of the steps
    keeps_units: bool = False  # no more units are turned away, and none is brought back


class _Step(NamedTuple):
    sweep: Sweep
    done: float  # the share of the sweep
    steps: int  # in the whole sweep


# Where time binds, a skipped task has to weigh more than a conflict, or it is dropped at the first difficulty.
_SHORT_OF_TIME = Sweep(hottest=3.0, coldest=1.8, thrift=1.0, tidiness=3.0, first_haste=0.15, lenient_share=0.6)
# Where room binds, the same weights would let every unit in, and no conflict would ever be mended.
_SHORT_OF_ROOM = Sweep(hottest=2.5, coldest=1.0, thrift=0.3, tidiness=1.5, first_haste=0.3, lenient_share=0.55)
_IN_BETWEEN = Sweep(hottest=2.7, coldest=1.4, thrift=0.55, tidiness=2.0, first_haste=0.2, lenient_share=0.55)
_REPAIR = Sweep(hottest=1.5, coldest=0.5, thrift=1.0, tidiness=1.0, first_haste=0.4, lenient_share=0.3)
_ROTA_FOR_TIME = (_SHORT_OF_TIME, _SHORT_OF_TIME, _IN_BETWEEN)
# Once it is settled how many units come in, it is time that binds again.
_WITH_THESE_UNITS = replace(_SHORT_OF_TIME, keeps_units=True)
# One more unit is let in and kept. All else is cheap until there is room for it.
_SQUEEZE = Sweep(
    hottest=2.5, coldest=2.0, thrift=0.15, tidiness=3.0, first_haste=1.0, lenient_share=1.0, keeps_units=True
)
# The room that was so hard to find would be lost again in a lenient sweep.
_AFTER_A_SQUEEZE = replace(_IN_BETWEEN, first_haste=0.4, lenient_share=0.1, keeps_units=True)
_ROTA_FOR_ROOM = (_SHORT_OF_ROOM, _SQUEEZE, _WITH_THESE_UNITS, _SQUEEZE)
# The first sweep only has to give a plan that is much better than turning everything away.
_OPENING = replace(_SHORT_OF_ROOM, first_haste=1.0, lenient_share=0.0)

_OPENING_STEPS = 12
_FIRST_STEPS = 40
_FIRST_REPAIR_STEPS = 15
_COLD_REPAIRS = 4  # sweeps, before a repair is given the freedom of a fresh search
_GROWTH = 2.2
_MOST_STEPS = 900
_QUENCH_SHARE = 0.07  # of the steps, at the end, in which the last minutes and moves are shed
_QUENCHED = 0.2  # of the coldest temperature
_STRICTER_OVER_A_SWEEP = 1e7  # if there were a conflict at every step
_MOST_STRICT = 100.0
_RELAXATION = 0.9
_EAGERNESS = 100  # multiplies the share of taking a unit in, and the gain, so that no conflict keeps it out
_TRIES_TO_TAKE_IN = 50
_URGENCY_RISE = 0.5
_URGENCY_FADE = 0.02


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** min(1.0, share))


class ConcedingSchedule:
    def __init__(self, annealer: Annealer, shares: OperatorShares, worker: int, repairing: bool) -> None:
        self._shares = shares
        self._annealer = annealer
        self._worker = worker
        self._repairing = repairing
        self._best: Snapshot | None = None
        self._is_short_of_room = False
        self._strictness = 1.0  # multiplies the weight of every conflict
        self._course = self._steps()
        self.temperature = _OPENING.hottest

    def tell_best(self, moves: Snapshot, is_short_of_room: bool) -> None:
        self._best = moves
        self._is_short_of_room = is_short_of_room

    def _sweep(self, number: int) -> tuple[Sweep, int]:
        """With its number of steps."""
        if self._repairing and number < _COLD_REPAIRS:
            return _REPAIR, round(_FIRST_REPAIR_STEPS * _GROWTH**number)
        rota = _ROTA_FOR_ROOM if self._is_short_of_room else _ROTA_FOR_TIME
        steps = min(_MOST_STEPS, round(_FIRST_STEPS * _GROWTH ** min(number, 20)))
        return rota[(number + self._worker) % len(rota)], steps

    def _steps(self) -> Iterator[_Step]:
        if not self._repairing:
            self._annealer.forget_wishes()
            yield from self._steps_of(_OPENING, _OPENING_STEPS)
        for number in count():
            sweep, steps = self._sweep(number)
            if self._best and number:
                self._annealer.restore(self._best)
                self._annealer.forget_wishes()
            yield from self._squeeze(steps) if sweep is _SQUEEZE else self._steps_of(sweep, steps)

    def _steps_of(self, sweep: Sweep, steps: int) -> Iterator[_Step]:
        self._annealer.set_shares(replace(self._shares, take_in=0, turn_away=0) if sweep.keeps_units else self._shares)
        for step in range(steps):
            yield _Step(sweep, step / steps, steps)

    def _squeeze(self, steps: int) -> Iterator[_Step]:
        """Ends as soon as the extra unit fits, and then brings the price down."""
        self._take_one_in()
        for step in self._steps_of(_SQUEEZE, steps):
            yield step
            if not self._annealer.score.conflicts:
                yield from self._steps_of(_AFTER_A_SQUEEZE, steps)
                return

    def _take_one_in(self) -> None:
        annealer = self._annealer
        units = annealer.current().units_coming
        annealer.urgency[:] = self._strictness = 1.0
        annealer.set_heat(_SQUEEZE.coldest, thrift=_EAGERNESS)
        annealer.set_shares(replace(self._shares, take_in=_EAGERNESS * self._shares.take_in))
        for _ in range(_TRIES_TO_TAKE_IN):
            annealer.anneal(1)
            if annealer.current().units_coming > units:
                return

    def _set_heat(self, sweep: Sweep, done: float) -> None:
        warm_share = 1 - _QUENCH_SHARE
        self.temperature = _between(sweep.hottest, sweep.coldest, done / warm_share)
        if done > warm_share:
            self.temperature *= _between(1, _QUENCHED, (done - warm_share) / _QUENCH_SHARE)
        haste = _between(sweep.first_haste, 1, done / (warm_share - _QUENCH_SHARE))
        self._annealer.set_heat(self.temperature, sweep.tidiness, sweep.thrift, haste)

    def _next_strictness(self, step: _Step) -> float:
        if step.done < step.sweep.lenient_share:
            return 1.0
        if self._annealer.score.conflicts:
            return min(_MOST_STRICT, self._strictness * _STRICTER_OVER_A_SWEEP ** (1 / step.steps))
        return max(1.0, self._strictness * _RELAXATION)

    def step(self, evaluations: int) -> None:
        step = next(self._course)
        self._set_heat(step.sweep, step.done)
        self._annealer.anneal(evaluations)
        urgency = self._annealer.urgency
        urgency /= self._strictness
        raise_urgency(self._annealer, _URGENCY_RISE, _URGENCY_FADE)
        self._strictness = self._next_strictness(step)
        urgency *= self._strictness
