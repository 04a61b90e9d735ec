"""Where the extended rules join a move: before its time is set, and once it is."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.cost import charge
from tusp_core.solver.kernel.paths import (
    is_closed_between,
    lacks_wires,
    list_sections,
    path_is_free_at,
    path_reopens_at,
    reserve_path,
    reverses_at,
)
from tusp_core.solver.kernel.prices import charge_night_move, charge_open_screen, make_room, note_reach
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.routing import obstructs
from tusp_core.solver.kernel.search import ARRIVAL, CROSSING, DEPARTURE, OVERFLOW, SHUNT, Move, Outcome, Search
from tusp_core.solver.kernel.stress import stress_move


@compiled
def wait_for_path(problem: Problem, search: Search, move: Move, start: int, seconds: int) -> int:
    """Until no other move has it. A shunting move also waits for closures to end."""
    list_sections(problem, search)
    start = max(start, path_is_free_at(problem, search))
    while move.kind == SHUNT and path_reopens_at(problem, search, start, start + seconds) > start:
        start = path_reopens_at(problem, search, start, start + seconds)
    return start


@compiled
def count_crossings(problem: Problem, search: Search) -> int:
    """By other trains alone; a route's own count includes closures that may turn out not to matter."""
    crossings, path = 0, search.train.path
    for step in range(1, path.size):
        crossings += obstructs(problem, search, problem.links[path.links[step]].end, reverses_at(problem, search, step))
    return crossings


@compiled
def charge_closed_stop(problem: Problem, search: Search, outcome: Outcome, until: int) -> None:
    train = search.train
    for place in range(train.size if problem.rules.closure_count else 0):
        if is_closed_between(problem, train.track, search.now.units[train.units[place]].entered, until):
            charge(search, outcome, OVERFLOW, problem.weights.overflow, NONE)
            return


@compiled
def finish_move(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    """The train has left its track and has its times, but does not stand on the next one yet."""
    rules, train = problem.rules, search.train
    if rules.follows_paths:
        reserve_path(search, outcome.end)
        is_closed = train.path.size and path_reopens_at(problem, search, outcome.start, outcome.end) > outcome.start
        if is_closed or lacks_wires(problem, search):
            charge(search, outcome, CROSSING, problem.weights.crossing, NONE)
    if move.kind != ARRIVAL:
        charge_closed_stop(problem, search, outcome, outcome.start)
        search.now.extras.sections[train.track].empty_since = outcome.start
    if move.kind != DEPARTURE:
        charge_open_screen(problem, search, move.target >> 1, outcome.end)
    if rules.repositioning_price:
        for step in range(train.path.size):
            if reverses_at(problem, search, step):
                make_room(problem, search, problem.links[train.path.links[step]].end)
        if move.kind != DEPARTURE:
            note_reach(problem, search, move.target, make_room(problem, search, move.target))
    charge_night_move(problem, search, outcome)
    if rules.risk_price:
        stress_move(problem, search, move, outcome)
