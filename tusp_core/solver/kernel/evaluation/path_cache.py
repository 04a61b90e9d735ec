"""Keeps the paths of cached routes. Many routes share a path, so it is kept once, and found by what it takes."""

import numpy as np

from tusp_core.solver.kernel.rules.paths import copy_path, path_of, stay_on
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.dice import scramble
from tusp_core.solver.kernel.state.problem import Problem, Route
from tusp_core.solver.kernel.state.run import Path, RouteCache


@hot
def has_its_path(cache: RouteCache, route: Route) -> bool:
    """Another path may have taken its place."""
    return bool(path_of(cache, route).key == route.path_key)


@compiled
def _key_of(path: Path) -> np.uint64:
    key = np.uint64(1)
    for index in range(path.section_count):
        key = scramble(key + np.uint64(path.sections[index]))
    for step in range(path.size):
        key = scramble(key + np.uint64(path.links[step]))
    return key


@compiled
def keep_path(problem: Problem, cache: RouteCache, route: Route, path: Path) -> None:
    route.path_key = _key_of(path)
    route.path_slot = 1 + int(route.path_key >> np.uint64(40)) % (cache.paths.length - 1)
    kept = path_of(cache, route)
    kept.key = route.path_key
    copy_path(problem, kept, path)


@hot
def keep_standstill(cache: RouteCache, route: Route, track: int) -> None:
    """Gives the route a path that takes this track alone. The first slot is kept for it."""
    route.path_slot = 0
    stay_on(path_of(cache, route), track)
