"""Rules about a move's own sections: reservations, closures and switch positions (thesis 6.2, 6.4, 6.5)."""

import numpy as np

from tusp_core.solver.kernel.chance import scramble
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import LONG_AGO, NONE, Problem, Span
from tusp_core.solver.kernel.search import DEPARTURE, Move, Search
from tusp_core.solver.kernel.tracks import has_room

LIKELY_DURATION = 900  # a move's time is not known before its route, so closures this near are driven round


@compiled
def note_hindrances(problem: Problem, search: Search, move: Move) -> None:
    train, closed = search.train, search.wayfinder.closed
    train.needs_wires = False
    for place in range(train.size):
        train.needs_wires |= problem.units[train.units[place]].needs_wires
    key = scramble(np.uint64(2 * train.length * problem.rules.chain_reversals + train.needs_wires))
    start = max(search.now.clock.driver_free, train.ready, move.held_until)
    if move.kind == DEPARTURE:
        start = problem.events[move.event].time - LIKELY_DURATION
    for index in range(problem.rules.closure_count):
        closed[problem.closures[index].section] = False
    for index in range(problem.rules.closure_count):
        closure = problem.closures[index]
        if closure.start < start + LIKELY_DURATION and start < closure.end:
            closed[closure.section] = True
            key = scramble(key + np.uint64(closure.section + 1))
    train.hindrance_key = key


@compiled
def reverses_at(problem: Problem, search: Search, step: int) -> bool:
    """Whether the train turns back at the end of this link of its path."""
    path = search.train.path
    return step > 0 and path.left_by[step - 1] == problem.links[path.links[step]].end


@compiled
def _list_sections(problem: Problem, search: Search, span: Span) -> None:
    wayfinder = search.wayfinder
    for index in range(span.first, span.first + span.count):
        section = problem.passages[index].section
        if not wayfinder.listed[section]:
            wayfinder.listed[section], wayfinder.sections[wayfinder.section_count] = True, section
            wayfinder.section_count += 1


@compiled
def list_sections(problem: Problem, search: Search) -> None:
    """Every section that the train takes, once."""
    train, wayfinder = search.train, search.wayfinder
    for index in range(wayfinder.section_count):
        wayfinder.listed[wayfinder.sections[index]] = False
    wayfinder.listed[train.track], wayfinder.sections[0], wayfinder.section_count = True, train.track, 1
    for step in range(train.path.size):
        entry = problem.links[train.path.links[step]].end
        _list_sections(problem, search, problem.link_passages[train.path.links[step]])
        if reverses_at(problem, search, step) and not has_room(problem, search.now, entry >> 1, train.length):
            _list_sections(problem, search, problem.beyond[entry].sections)


@compiled
def throw_switches(problem: Problem, search: Search) -> int:
    """Set the switches on the path, and return the move's duration."""
    train, sections = search.train, search.now.extras.sections
    seconds = problem.track_time * (train.path.size + 1 + train.route.reversals)
    for step in range(train.path.size - 1, -1, -1):
        span = problem.link_passages[train.path.links[step]]
        for index in range(span.first, span.first + span.count):
            passage = problem.passages[index]
            if passage.setting != NONE and sections[passage.section].setting != passage.setting:
                sections[passage.section].setting = passage.setting
                seconds += problem.rules.throw_time
    return seconds + train.route.reversals * train.reversal_time


@compiled
def path_is_free_at(problem: Problem, search: Search) -> int:
    free, wayfinder = LONG_AGO, search.wayfinder
    for index in range(wayfinder.section_count if problem.rules.drivers > 1 else 0):
        free = max(free, search.now.extras.sections[wayfinder.sections[index]].free)
    return free


@compiled
def reserve_path(search: Search, end: int) -> None:
    for index in range(search.wayfinder.section_count):
        search.now.extras.sections[search.wayfinder.sections[index]].free = end


@compiled
def path_reopens_at(problem: Problem, search: Search, start: int, end: int) -> int:
    """The end of the last closure that this period meets on the path; `start` if it meets none."""
    reopens = start
    for index in range(problem.rules.closure_count):
        closure = problem.closures[index]
        if search.wayfinder.listed[closure.section] and closure.start < end and start < closure.end:
            reopens = max(reopens, closure.end)
    return reopens


@compiled
def is_closed_between(problem: Problem, track: int, start: int, end: int) -> bool:
    closed = False
    for index in range(problem.rules.closure_count):
        closure = problem.closures[index]
        closed |= closure.section == track and closure.start < end and start < closure.end
    return closed


@compiled
def lacks_wires(problem: Problem, search: Search) -> bool:
    train, lacks = search.train, False
    for step in range(train.path.size if train.needs_wires else 0):
        lacks |= not problem.tracks[problem.links[train.path.links[step]].end >> 1].electrified
    return lacks
