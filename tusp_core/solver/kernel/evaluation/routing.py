"""The quickest route among those with the fewest crossings (thesis 4.4)."""

import numpy as np

from tusp_core.solver.kernel.evaluation.path_cache import has_its_path, keep_path
from tusp_core.solver.kernel.rules.clear_way import obstructs
from tusp_core.solver.kernel.rules.paths import list_sections, stay_on
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.runtime.dice import scramble
from tusp_core.solver.kernel.state.bits import end_of, other_end, side_of, track_of
from tusp_core.solver.kernel.state.limits import MAX_PATH, NEVER, NONE
from tusp_core.solver.kernel.state.problem import EmptyYardRoute, Problem, Route
from tusp_core.solver.kernel.state.run import Exploration, Hindrances, LogEntry, Path, RouteCache, Run, Way
from tusp_core.solver.kernel.state.tracks import has_room

CROSSING_SECONDS = 2**32  # outweighs any duration
UNREACHED = 2**62
_OBSTRUCTED = np.uint64(2**40)  # keeps the key of a route round obstacles from that of the clear one


@compiled
def _is_barred(problem: Problem, hindrances: Hindrances, link: int) -> bool:
    """By a closure, or for want of an overhead line."""
    span = problem.link_passages[link]
    barred = hindrances.needs_wires and not problem.tracks[track_of(problem.links[link].end)].electrified
    for index in range(span.first, span.first + span.count):
        barred |= hindrances.closed[problem.passages[index].section] != 0
    return barred


@compiled
def _drive_on(problem: Problem, run: Run, node: int, way_out: int, distance: int, empty_yard: bool) -> None:
    found = run.exploration
    is_hindered = run.train.hindrances.are_any and not empty_yard
    for index in range(problem.first_link[way_out], problem.first_link[way_out + 1]):
        link = problem.links[index]
        reached = distance + link.seconds
        if is_hindered and _is_barred(problem, run.train.hindrances, index):
            reached += CROSSING_SECONDS
        if reached < found.distance[link.end]:
            if found.distance[link.end] == UNREACHED:
                found.frontier[found.frontier_size] = link.end
                found.frontier_size += 1
            found.distance[link.end] = reached
            found.link[link.end] = index
            found.previous[link.end] = node
            found.left_by[link.end] = way_out


@compiled
def _pop_nearest(found: Exploration) -> int:
    nearest = 0
    for index in range(1, found.frontier_size):
        if found.distance[found.frontier[index]] < found.distance[found.frontier[nearest]]:
            nearest = index
    node = found.frontier[nearest]
    found.frontier_size -= 1
    found.frontier[nearest] = found.frontier[found.frontier_size]
    return node


@compiled
def explore(problem: Problem, run: Run, origin: int, target: int, empty_yard: bool) -> Exploration:
    """Dijkstra's search from a track end, until it reaches the target; with target NONE, everywhere."""
    found = run.exploration
    for end in range(2 * problem.track_count):
        found.distance[end] = UNREACHED
    found.frontier_size = 0
    _drive_on(problem, run, NONE, origin, problem.track_time, empty_yard)
    while found.frontier_size:
        node = _pop_nearest(found)
        if node == target:
            break
        through = found.distance[node]
        if not empty_yard and obstructs(problem, run, node, False):
            through += CROSSING_SECONDS
        _drive_on(problem, run, node, other_end(node), through, empty_yard)
        if problem.tracks[track_of(node)].reversing:
            # One reversal time for all trains lets them share cached routes, as in the thesis.
            back = found.distance[node] + problem.track_time + problem.usual_reversal_time
            if not empty_yard and obstructs(problem, run, node, True):
                back += CROSSING_SECONDS
            _drive_on(problem, run, node, node, back, empty_yard)
    return found


@compiled
def _summarise(problem: Problem, run: Run, found: Exploration, target: int, empty_yard: bool, route: Route) -> None:
    route.seconds = NEVER
    route.crossings = 0
    route.reversals = 0
    route.mirrors = False
    route.blocked_track = NONE
    route.in_empty_yard = empty_yard
    if found.distance[target] == UNREACHED:
        return
    node = target
    while node != NONE:
        way_out = found.left_by[node]
        previous = found.previous[node]
        if side_of(way_out) == side_of(node):
            route.mirrors = not route.mirrors
        if previous != NONE:
            reverses = way_out == previous
            if reverses:
                route.reversals += 1
            if not empty_yard and obstructs(problem, run, previous, reverses):
                route.blocked_track = track_of(previous)
        node = previous
    route.crossings = found.distance[target] // CROSSING_SECONDS
    route.seconds = found.distance[target] % CROSSING_SECONDS - route.reversals * problem.usual_reversal_time


@compiled
def _note_path(problem: Problem, run: Run, found: Exploration, target: int, route: Route, path: Path) -> None:
    """A route that is too long to note counts as none."""
    stay_on(path, run.train.track)
    node = NONE if route.seconds == NEVER else target
    while node != NONE and path.size < MAX_PATH:
        path.links[path.size] = found.link[node]
        path.left_by[path.size] = found.left_by[node]
        path.size += 1
        node = found.previous[node]
    if node != NONE or not list_sections(problem, run, path):
        route.seconds = NEVER
        route.reversals = 0
        stay_on(path, run.train.track)


@hot
def empty_yard_route(problem: Problem, origin: int, target: int) -> EmptyYardRoute:
    return problem.empty_yard_routes[origin * 2 * problem.track_count + target]


@compiled
def map_empty_yard(problem: Problem, run: Run) -> None:
    for origin in range(2 * problem.track_count):
        found = explore(problem, run, origin, NONE, True)
        for target in range(2 * problem.track_count):
            known = empty_yard_route(problem, origin, target)
            _summarise(problem, run, found, target, True, known.route)
            node = target
            while known.route.seconds != NEVER and found.previous[node] != NONE:
                track = track_of(found.previous[node])
                if found.left_by[node] == found.previous[node]:
                    known.reversal_track = track
                else:
                    known.passes[track >> 5] |= 1 << (track & 31)
                node = found.previous[node]


@hot
def _is_clear(problem: Problem, run: Run, known: EmptyYardRoute) -> bool:
    for word in range((problem.track_count + 31) >> 5):
        if known.passes[word] & run.now.clock.occupied[word]:
            return False
    if known.route.reversals == 1:
        return has_room(problem, run.now, known.reversal_track, run.train.length)
    return known.route.reversals == 0


@compiled
def _slot_of_route(cache: RouteCache, key: np.uint64) -> int:
    return int(key >> np.uint64(40)) & (cache.routes.length - 1)


@compiled
def _key_of_obstacles(problem: Problem, run: Run) -> np.uint64:
    key = run.now.clock.occupied_key + run.train.hindrances.key + _OBSTRUCTED
    for track in range(problem.track_count):
        is_too_full = not has_room(problem, run.now, track, run.train.length)
        key += problem.tracks[track].fullness_key * np.uint64(is_too_full)  # a branch would be mispredicted
    return key


@compiled
def _work_out(problem: Problem, run: Run, origin: int, target: int, empty_yard: bool, route: Route) -> None:
    found = explore(problem, run, origin, target, empty_yard)
    _summarise(problem, run, found, target, empty_yard, route)
    if problem.rules.follows_paths:
        _note_path(problem, run, found, target, route, run.cache.new_path)
        keep_path(problem, run.cache, route, run.cache.new_path)


@hot
def find_route(problem: Problem, run: Run, origin: int, target: int) -> Route:
    """The moving train's route between two track ends. The next call may overwrite it."""
    known = empty_yard_route(problem, origin, target)
    is_clear = not run.train.hindrances.are_any and _is_clear(problem, run, known)
    if is_clear and not problem.rules.follows_paths:
        return known.route
    key = np.uint64(origin << 16 | target)
    if not is_clear:
        key += _key_of_obstacles(problem, run)
    key = scramble(key) | np.uint64(1)
    route = run.cache.routes[_slot_of_route(run.cache, key)]
    if route.key != key or (problem.rules.follows_paths and not has_its_path(run.cache, route)):
        route.key = key
        _work_out(problem, run, origin, target, is_clear, route)
    return route


@compiled
def log_route(problem: Problem, run: Run, entry: LogEntry, way: Way, target: int) -> None:
    """Without a way, the train is shown to jump."""
    log = run.log
    origin = end_of(run.train.track, way.side)
    found = explore(problem, run, origin, target, way.route.in_empty_yard)
    if found.distance[target] == UNREACHED:
        found.previous[target] = NONE
        found.left_by[target] = origin
    node = target
    while node != NONE:
        log.step_count += 1
        entry.step_count += 1
        step = log.steps[min(log.step_count, log.steps.length) - 1]
        step.left_by = found.left_by[node]
        step.entered_by = node
        node = found.previous[node]
