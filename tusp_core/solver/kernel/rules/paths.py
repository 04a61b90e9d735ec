"""Rules about a move's own sections: reservations, switch positions and overhead line (thesis 6.4 and 6.5)."""

from tusp_core.solver.kernel.rules.clear_way import reverses_at
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.limits import LONG_AGO, NONE
from tusp_core.solver.kernel.state.moment import Extras
from tusp_core.solver.kernel.state.problem import Problem, Span
from tusp_core.solver.kernel.state.run import Path, Run, SectionSet, Way
from tusp_core.solver.kernel.state.tracks import has_room


@compiled
def _add_section(sections: SectionSet, section: int) -> None:
    if not sections.holds[section]:
        sections.holds[section] = True
        sections.members[sections.count] = section
        sections.count += 1


@compiled
def _add_passages(problem: Problem, sections: SectionSet, span: Span) -> None:
    for index in range(span.first, span.first + span.count):
        _add_section(sections, problem.passages[index].section)


@compiled
def list_sections(problem: Problem, run: Run, path: Path, sections: SectionSet) -> None:
    """Every section that the moving train takes on this path."""
    for index in range(sections.count):
        sections.holds[sections.members[index]] = False
    sections.count = 0
    _add_section(sections, run.train.track)
    for step in range(path.size):
        entry = problem.links[path.links[step]].end
        _add_passages(problem, sections, problem.link_passages[path.links[step]])
        if reverses_at(problem, path, step) and not has_room(problem, run.now, track_of(entry), run.train.length):
            _add_passages(problem, sections, problem.beyond[entry].sections)


@compiled
def throw_switches(problem: Problem, run: Run, way: Way) -> int:
    """Set the switches on the path, and return the move's duration."""
    states = run.extras.sections
    seconds = problem.track_time * (way.path.size + 1 + way.route.reversals)
    for step in range(way.path.size - 1, -1, -1):
        span = problem.link_passages[way.path.links[step]]
        for index in range(span.first, span.first + span.count):
            passage = problem.passages[index]
            if passage.setting != NONE and states[passage.section].setting != passage.setting:
                states[passage.section].setting = passage.setting
                seconds += problem.rules.throw_time
    return seconds + way.route.reversals * run.train.reversal_time


@compiled
def are_free_at(extras: Extras, sections: SectionSet) -> int:
    free = LONG_AGO
    for index in range(sections.count):
        free = max(free, extras.sections[sections.members[index]].free)
    return free


@compiled
def reserve(extras: Extras, sections: SectionSet, until: int) -> None:
    for index in range(sections.count):
        extras.sections[sections.members[index]].free = until


@compiled
def lacks_wires(problem: Problem, path: Path) -> bool:
    for step in range(path.size):
        if not problem.tracks[track_of(problem.links[path.links[step]].end)].electrified:
            return True
    return False
