"""Random numbers from a worker's own state (SplitMix64); numba's generators are per thread or need allocation."""

import numpy as np

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.records import Key, Record

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIXER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIXER = np.uint64(0x94D049BB133111EB)


class Dice(Record):
    state: Key


@hot
def scramble(key: np.uint64) -> np.uint64:
    key = (key ^ (key >> np.uint64(30))) * _FIRST_MIXER
    key = (key ^ (key >> np.uint64(27))) * _SECOND_MIXER
    return key ^ (key >> np.uint64(31))


@hot
def uniform(dice: Dice) -> float:
    dice.state += _GOLDEN
    return float(np.int64(scramble(dice.state) >> np.uint64(11))) / 2.0**53


@hot
def chance(dice: Dice, probability: float) -> bool:
    return uniform(dice) < probability


@hot
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)


@compiled
def between(dice: Dice, lowest: int, highest: int) -> int:
    return lowest + below(dice, highest - lowest + 1)


@compiled
def small(dice: Dice) -> int:
    """1, 2, 3 and so on, each less likely than the last."""
    steps = 1
    while chance(dice, 0.6):
        steps += 1
    return steps


@compiled
def small_either_way(dice: Dice) -> int:
    return small(dice) if chance(dice, 0.5) else -small(dice)
