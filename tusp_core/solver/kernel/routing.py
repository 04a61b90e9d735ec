"""The quickest route among those with the fewest crossings (thesis 4.4)."""

import numpy as np

from tusp_core.solver.kernel.chance import scramble
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import NEVER, NONE, EmptyYardRoute, Problem, Route
from tusp_core.solver.kernel.search import ROUTE_CACHE_SIZE, Search, Wayfinder
from tusp_core.solver.kernel.tracks import has_room, is_occupied

CROSSING_SECONDS = 2**32  # outweighs any duration
UNREACHED = 2**62


@compiled
def _drive_on(problem: Problem, wayfinder: Wayfinder, node: int, way_out: int, distance: int) -> None:
    for index in range(problem.first_link[way_out], problem.first_link[way_out + 1]):
        link = problem.links[index]
        if distance + link.seconds < wayfinder.distance[link.end]:
            if wayfinder.distance[link.end] == UNREACHED:
                wayfinder.frontier[wayfinder.frontier_size] = link.end
                wayfinder.frontier_size += 1
            wayfinder.distance[link.end] = distance + link.seconds
            wayfinder.previous[link.end] = node
            wayfinder.left_by[link.end] = way_out


@compiled
def _pop_nearest(wayfinder: Wayfinder) -> int:
    nearest = 0
    for index in range(1, wayfinder.frontier_size):
        if wayfinder.distance[wayfinder.frontier[index]] < wayfinder.distance[wayfinder.frontier[nearest]]:
            nearest = index
    node = wayfinder.frontier[nearest]
    wayfinder.frontier_size -= 1
    wayfinder.frontier[nearest] = wayfinder.frontier[wayfinder.frontier_size]
    return node


@compiled
def _obstructs(problem: Problem, search: Search, track: int, reversing: bool) -> bool:
    if reversing:
        return not has_room(problem, search.now, track, search.train.length)
    return is_occupied(search.now, track)


@compiled
def explore(problem: Problem, search: Search, origin: int, target: int, empty_yard: bool) -> None:
    """Dijkstra's search from a track end, until it reaches the target; with target NONE, everywhere."""
    wayfinder = search.wayfinder
    for end in range(2 * problem.track_count):
        wayfinder.distance[end] = UNREACHED
    wayfinder.frontier_size = 0
    _drive_on(problem, wayfinder, NONE, origin, problem.track_time)
    while wayfinder.frontier_size:
        node = _pop_nearest(wayfinder)
        if node == target:
            return
        track, distance = node >> 1, wayfinder.distance[node]
        blocked = not empty_yard and _obstructs(problem, search, track, False)
        _drive_on(problem, wayfinder, node, node ^ 1, distance + blocked * CROSSING_SECONDS)
        if problem.tracks[track].reversing:
            # One reversal time for all trains lets them share cached routes, as in the thesis.
            distance += problem.track_time + problem.usual_reversal_time
            blocked = not empty_yard and _obstructs(problem, search, track, True)
            _drive_on(problem, wayfinder, node, node, distance + blocked * CROSSING_SECONDS)


@compiled
def _summarise(problem: Problem, search: Search, target: int, empty_yard: bool, route: Route) -> None:
    wayfinder = search.wayfinder
    route.reversals, route.mirrors, route.blocked_track, route.in_empty_yard = 0, False, NONE, empty_yard
    if wayfinder.distance[target] == UNREACHED:
        route.seconds, route.crossings = NEVER, 0
        return
    node = target
    while node != NONE:
        way_out, previous = wayfinder.left_by[node], wayfinder.previous[node]
        route.mirrors ^= (way_out & 1) == (node & 1)
        if previous != NONE:
            route.reversals += way_out == previous
            if not empty_yard and _obstructs(problem, search, previous >> 1, way_out == previous):
                route.blocked_track = previous >> 1
        node = previous
    route.crossings = wayfinder.distance[target] // CROSSING_SECONDS
    route.seconds = wayfinder.distance[target] % CROSSING_SECONDS - route.reversals * problem.usual_reversal_time


@compiled
def empty_yard_route(problem: Problem, origin: int, target: int) -> EmptyYardRoute:
    return problem.empty_yard_routes[origin * 2 * problem.track_count + target]


@compiled
def map_empty_yard(problem: Problem, search: Search) -> None:
    wayfinder = search.wayfinder
    for origin in range(2 * problem.track_count):
        explore(problem, search, origin, NONE, True)
        for target in range(2 * problem.track_count):
            known = empty_yard_route(problem, origin, target)
            _summarise(problem, search, target, True, known.route)
            node = target
            while known.route.seconds != NEVER and wayfinder.previous[node] != NONE:
                track = wayfinder.previous[node] >> 1
                if wayfinder.left_by[node] == wayfinder.previous[node]:
                    known.reversal_track = track
                else:
                    known.passes[track >> 5] |= 1 << (track & 31)
                node = wayfinder.previous[node]


@compiled
def _is_clear(problem: Problem, search: Search, known: EmptyYardRoute) -> bool:
    for word in range((problem.track_count + 31) >> 5):
        if known.passes[word] & search.now.clock.occupied[word]:
            return False
    if known.route.reversals == 1:
        return has_room(problem, search.now, known.reversal_track, search.train.length)
    return known.route.reversals == 0


@compiled
def find_route(problem: Problem, search: Search, origin: int, target: int) -> Route:
    """The moving train's route between two track ends. The next call may overwrite it."""
    known = empty_yard_route(problem, origin, target)
    if _is_clear(problem, search, known):
        return known.route
    key = search.now.clock.occupied_key + np.uint64(origin << 16 | target)
    for track in range(problem.track_count):
        too_full = not has_room(problem, search.now, track, search.train.length)
        key += problem.tracks[track].fullness_key * np.uint64(too_full)
    key = scramble(key) | np.uint64(1)
    route = search.route_cache[int(key >> np.uint64(40)) & (ROUTE_CACHE_SIZE - 1)]
    if route.key != key:
        explore(problem, search, origin, target, False)
        _summarise(problem, search, target, False, route)
        route.key = key
    return route
