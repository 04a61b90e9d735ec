"""Random numbers from a worker's own state (SplitMix64); numba's generators are per thread or need allocation."""

import numpy as np

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.search import Search

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIXER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIXER = np.uint64(0x94D049BB133111EB)


@compiled
def scramble(key: np.uint64) -> np.uint64:
    key = (key ^ (key >> np.uint64(30))) * _FIRST_MIXER
    key = (key ^ (key >> np.uint64(27))) * _SECOND_MIXER
    return key ^ (key >> np.uint64(31))


@compiled
def uniform(search: Search) -> float:
    search.random_state += _GOLDEN
    return float(np.int64(scramble(search.random_state) >> np.uint64(11))) / 2.0**53


@compiled
def chance(search: Search, probability: float) -> bool:
    return uniform(search) < probability


@compiled
def below(search: Search, count: int) -> int:
    return int(uniform(search) * count)


@compiled
def between(search: Search, lowest: int, highest: int) -> int:
    return lowest + below(search, highest - lowest + 1)


@compiled
def small(search: Search) -> int:
    """1, 2, 3 and so on, each less likely than the last."""
    steps = 1
    while chance(search, 0.6):
        steps += 1
    return steps
