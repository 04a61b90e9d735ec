"""Steers one annealer of the search for the cheapest drivable plan, in sweeps that start from the best plan so far.

A sweep begins leniently: delays weigh little and conflicts are let be, so that all work can find a place. Then delays
come to weigh their price, and conflicts weigh more for as long as there are any.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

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
    takes_in: bool = True  # units that are turned away may be brought back
    steps: int = 0


# Where time binds, a skipped task has to weigh more than a conflict, or it is dropped at the first difficulty.
_SHORT_OF_TIME = Sweep(hottest=3.0, coldest=1.8, thrift=1.0, tidiness=3.0, first_haste=0.15, lenient_share=0.6)
# Where room binds, the same weights would let every unit in, and no conflict would ever be mended.
_SHORT_OF_ROOM = Sweep(hottest=2.5, coldest=1.0, thrift=0.3, tidiness=1.5, first_haste=0.3, lenient_share=0.55)
_IN_BETWEEN = Sweep(hottest=2.7, coldest=1.4, thrift=0.55, tidiness=2.0, first_haste=0.2, lenient_share=0.55)
_REPAIR = Sweep(hottest=1.5, coldest=0.5, thrift=1.0, tidiness=1.0, first_haste=0.4, lenient_share=0.3)
_ROTA_FOR_TIME = (_SHORT_OF_TIME, _SHORT_OF_TIME, _IN_BETWEEN)
# Once it is settled how many units come in, it is time that binds again.
_WITH_THESE_UNITS = replace(_SHORT_OF_TIME, takes_in=False)
_ROTA_FOR_ROOM = (_SHORT_OF_ROOM, _WITH_THESE_UNITS, _WITH_THESE_UNITS)
# The first sweep only has to give a plan that is much better than turning everything away.
_OPENING = replace(_SHORT_OF_ROOM, first_haste=1.0, lenient_share=0.0, steps=12)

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

    def _sweep(self, number: int) -> Sweep:
        if self._repairing and number < _COLD_REPAIRS:
            return replace(_REPAIR, steps=round(_FIRST_REPAIR_STEPS * _GROWTH**number))
        rota = _ROTA_FOR_ROOM if self._is_short_of_room else _ROTA_FOR_TIME
        sweep = rota[(number + self._worker) % len(rota)]
        return replace(sweep, steps=min(_MOST_STEPS, round(_FIRST_STEPS * _GROWTH ** min(number, 20))))

    def _steps(self) -> Iterator[tuple[Sweep, float]]:
        """Each with the share of its sweep that is done."""
        if not self._repairing:
            self._annealer.forget_wishes()
            yield from ((_OPENING, step / _OPENING.steps) for step in range(_OPENING.steps))
        for number in count():
            sweep = self._sweep(number)
            self._annealer.set_shares(self._shares if sweep.takes_in else replace(self._shares, take_in=0))
            if self._best and number:
                self._annealer.restore(self._best)
                self._annealer.forget_wishes()
            yield from ((sweep, step / sweep.steps) for step in range(sweep.steps))

    def _set_heat(self, sweep: Sweep, done: float) -> None:
        warm_share = 1 - _QUENCH_SHARE
        self.temperature = _between(sweep.hottest, sweep.coldest, done / warm_share)
        if done > warm_share:
            self.temperature *= _between(1, _QUENCHED, (done - warm_share) / _QUENCH_SHARE)
        haste = _between(sweep.first_haste, 1, done / (warm_share - _QUENCH_SHARE))
        self._annealer.set_heat(self.temperature, sweep.tidiness, sweep.thrift, haste)

    def _next_strictness(self, sweep: Sweep, done: float) -> float:
        if done < sweep.lenient_share:
            return 1.0
        if self._annealer.score.conflicts:
            return min(_MOST_STRICT, self._strictness * _STRICTER_OVER_A_SWEEP ** (1 / sweep.steps))
        return max(1.0, self._strictness * _RELAXATION)

    def step(self, evaluations: int) -> None:
        sweep, done = next(self._course)
        self._set_heat(sweep, done)
        self._annealer.anneal(evaluations)
        urgency = self._annealer.urgency
        urgency /= self._strictness
        raise_urgency(self._annealer, _URGENCY_RISE, _URGENCY_FADE)
        self._strictness = self._next_strictness(sweep, done)
        urgency *= self._strictness
