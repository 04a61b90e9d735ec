"""Rules about a move's own sections: reservations, switch positions and overhead line (thesis 6.4 and 6.5)."""

from tusp_core.solver.kernel.rules.clear_way import reverses_at
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.limits import LONG_AGO, MAX_PATH_SECTIONS, NONE
from tusp_core.solver.kernel.state.moment import Extras
from tusp_core.solver.kernel.state.problem import Problem, Route, Span
from tusp_core.solver.kernel.state.run import Path, RouteCache, Run, Way
from tusp_core.solver.kernel.state.tracks import has_room


@hot
def path_of(cache: RouteCache, route: Route) -> Path:
    """For a route from `find_route`, if the rules follow paths."""
    return cache.paths[route.path_slot]


@compiled
def _add_sections(problem: Problem, path: Path, span: Span) -> bool:
    if path.section_count + span.count > MAX_PATH_SECTIONS:
        return False
    for index in range(span.first, span.first + span.count):
        path.sections[path.section_count] = problem.passages[index].section
        path.section_count += 1
    return True


@hot
def stay_on(path: Path, track: int) -> None:
    """Makes it a path that takes this track alone."""
    path.size = 0
    path.section_count = 1
    path.sections[0] = track


@compiled
def list_sections(problem: Problem, run: Run, path: Path) -> bool:
    """Adds those of its links, and those that the moving train needs to reverse. False if they are too many."""
    for step in range(path.size):
        entry = problem.links[path.links[step]].end
        if not _add_sections(problem, path, problem.link_passages[path.links[step]]):
            return False
        runs_on = reverses_at(problem, path, step) and not has_room(problem, run.now, track_of(entry), run.train.length)
        if runs_on and not _add_sections(problem, path, problem.beyond[entry].sections):
            return False
    return True


@compiled
def copy_path(problem: Problem, target: Path, source: Path) -> None:
    target.size = source.size
    target.section_count = source.section_count
    for index in range(source.section_count):
        target.sections[index] = source.sections[index]
    if problem.rules.follows_links:
        for step in range(source.size):
            target.links[step] = source.links[step]
            target.left_by[step] = source.left_by[step]


@compiled
def throw_switches(problem: Problem, run: Run, way: Way) -> int:
    """Set the switches on the path, and return the move's duration."""
    settings = run.extras.settings
    path = path_of(run.cache, way.route)
    seconds = problem.track_time * (path.size + 1 + way.route.reversals)
    for step in range(path.size - 1, -1, -1):
        span = problem.link_passages[path.links[step]]
        for index in range(span.first, span.first + span.count):
            passage = problem.passages[index]
            if passage.setting != NONE and settings[passage.section] != passage.setting:
                settings[passage.section] = passage.setting
                seconds += problem.rules.throw_time
    return seconds + way.route.reversals * run.train.reversal_time


@hot
def is_free_at(extras: Extras, path: Path) -> int:
    free = LONG_AGO
    for index in range(path.section_count):
        free = max(free, extras.free[path.sections[index]])
    return free


@hot
def reserve(extras: Extras, path: Path, until: int) -> None:
    for index in range(path.section_count):
        extras.free[path.sections[index]] = until


@compiled
def lacks_wires(problem: Problem, path: Path) -> bool:
    for step in range(path.size):
        if not problem.tracks[track_of(problem.links[path.links[step]].end)].electrified:
            return True
    return False
