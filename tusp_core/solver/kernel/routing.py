"""The quickest route among those with the fewest crossings (thesis 4.4)."""

import numpy as np

from tusp_core.solver.kernel.chance import scramble
from tusp_core.solver.kernel.compiler import compiled, hot
from tusp_core.solver.kernel.problem import NEVER, NONE, EmptyYardRoute, Problem, Route
from tusp_core.solver.kernel.search import MAX_PATH, ROUTE_CACHE_SIZE, Path, Search, Wayfinder
from tusp_core.solver.kernel.tracks import has_room, is_occupied

CROSSING_SECONDS = 2**32  # outweighs any duration
UNREACHED = 2**62


@compiled
def _is_barred(problem: Problem, search: Search, link: int) -> bool:
    """By a closure, or for want of an overhead line."""
    span = problem.link_passages[link]
    barred = search.train.needs_wires and not problem.tracks[problem.links[link].end >> 1].electrified
    for index in range(span.first, span.first + span.count):
        barred |= search.wayfinder.closed[problem.passages[index].section] != 0
    return barred


@compiled
def _drive_on(problem: Problem, search: Search, node: int, way_out: int, distance: int, empty_yard: bool) -> None:
    wayfinder, hindered = search.wayfinder, problem.rules.follows_paths and not empty_yard
    for index in range(problem.first_link[way_out], problem.first_link[way_out + 1]):
        link = problem.links[index]
        reached = distance + link.seconds + (CROSSING_SECONDS if hindered and _is_barred(problem, search, index) else 0)
        if reached < wayfinder.distance[link.end]:
            if wayfinder.distance[link.end] == UNREACHED:
                wayfinder.frontier[wayfinder.frontier_size] = link.end
                wayfinder.frontier_size += 1
            wayfinder.distance[link.end] = reached
            wayfinder.link[link.end] = index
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
def _has_room_beyond(problem: Problem, search: Search, entry: int) -> bool:
    beyond = problem.beyond[entry]
    for index in range(beyond.chain_count):
        usable = beyond.chains[index].length >= search.train.length
        for place in range(beyond.chains[index].size):
            usable &= not is_occupied(search.now, beyond.chains[index].tracks[place])
        if usable:
            return True
    return False


@compiled
def obstructs(problem: Problem, search: Search, entry: int, reversing: bool) -> bool:
    if not reversing:
        return is_occupied(search.now, entry >> 1)
    if has_room(problem, search.now, entry >> 1, search.train.length):
        return False
    return not (problem.rules.chain_reversals and _has_room_beyond(problem, search, entry))


@compiled
def explore(problem: Problem, search: Search, origin: int, target: int, empty_yard: bool) -> None:
    """Dijkstra's search from a track end, until it reaches the target; with target NONE, everywhere."""
    wayfinder = search.wayfinder
    for end in range(2 * problem.track_count):
        wayfinder.distance[end] = UNREACHED
    wayfinder.frontier_size = 0
    _drive_on(problem, search, NONE, origin, problem.track_time, empty_yard)
    while wayfinder.frontier_size:
        node = _pop_nearest(wayfinder)
        if node == target:
            return
        track, distance = node >> 1, wayfinder.distance[node]
        blocked = not empty_yard and obstructs(problem, search, node, False)
        _drive_on(problem, search, node, node ^ 1, distance + blocked * CROSSING_SECONDS, empty_yard)
        if problem.tracks[track].reversing:
            # One reversal time for all trains lets them share cached routes, as in the thesis.
            distance += problem.track_time + problem.usual_reversal_time
            blocked = not empty_yard and obstructs(problem, search, node, True)
            _drive_on(problem, search, node, node, distance + blocked * CROSSING_SECONDS, empty_yard)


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
            if not empty_yard and obstructs(problem, search, previous, way_out == previous):
                route.blocked_track = previous >> 1
        node = previous
    route.crossings = wayfinder.distance[target] // CROSSING_SECONDS
    route.seconds = wayfinder.distance[target] % CROSSING_SECONDS - route.reversals * problem.usual_reversal_time


@compiled
def _note_path(wayfinder: Wayfinder, target: int, route: Route, path: Path) -> None:
    path.size, node = 0, NONE if route.seconds == NEVER else target
    while node != NONE and path.size < MAX_PATH:
        path.links[path.size], path.left_by[path.size] = wayfinder.link[node], wayfinder.left_by[node]
        path.size, node = path.size + 1, wayfinder.previous[node]
    if node != NONE:
        route.seconds, route.reversals, path.size = NEVER, 0, 0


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


@hot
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
    if not problem.rules.follows_paths and _is_clear(problem, search, known):
        return known.route
    key = search.now.clock.occupied_key + search.train.hindrance_key + np.uint64(origin << 16 | target)
    for track in range(problem.track_count):
        too_full = not has_room(problem, search.now, track, search.train.length)
        key += problem.tracks[track].fullness_key * np.uint64(too_full)
    key = scramble(key) | np.uint64(1)
    slot = search.wayfinder.last_route = int(key >> np.uint64(40)) & (ROUTE_CACHE_SIZE - 1)
    route = search.route_cache[slot]
    if route.key != key:
        explore(problem, search, origin, target, False)
        _summarise(problem, search, target, False, route)
        route.key = key
        if problem.rules.follows_paths:
            _note_path(search.wayfinder, target, route, search.path_cache[slot])
    return route
