"""What the site rules put a price on: moving trains up (thesis 6.1), and noise (6.3)."""

from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.cost import charge_price
from tusp_core.solver.kernel.problem import NONE, Problem, Rules
from tusp_core.solver.kernel.search import Outcome, Search
from tusp_core.solver.kernel.tracks import is_occupied

DAY = 86_400


@compiled
def _quiet_until(rules: Rules, time: int) -> int:
    """Quiet seconds from some moment long ago."""
    return (time - rules.quiet_from) // DAY * rules.quiet_length + min(
        (time - rules.quiet_from) % DAY, rules.quiet_length
    )


@compiled
def charge_open_screen(problem: Problem, search: Search, track: int, until: int) -> None:
    """For the time that the track has stood empty, if it is a screen."""
    rules = problem.rules
    if problem.tracks[track].is_screen and not is_occupied(search.now, track):
        since, until = max(search.now.extras.sections[track].empty_since, rules.day_start), min(until, rules.day_end)
        charge_price(search, rules.open_screen_price * max(0, _quiet_until(rules, until) - _quiet_until(rules, since)))


@compiled
def charge_night_move(problem: Problem, search: Search, outcome: Outcome) -> None:
    if (outcome.start - problem.rules.quiet_from) % DAY < problem.rules.quiet_length:
        charge_price(search, problem.rules.night_move_price)


@compiled
def _stretch(problem: Problem, search: Search, track: int, side: int, length: int, afresh: bool) -> None:
    """Let every unit on the track know of a chain of this length that reaches in from this side."""
    now, unit = search.now, search.now.tracks[track].outermost[side]
    while unit != NONE:
        reach = now.extras.units[unit].reach
        reach[side] = length if afresh else max(reach[side], length)
        length, unit = reach[side] + problem.units[unit].length, now.units[unit].beside[1 - side]


@compiled
def make_room(problem: Problem, search: Search, entry: int) -> int:
    """Equation 6.1, kept up as trains come. When a chain of neighbours gets too long, the trains there move up.

    That is as late as can be, where equation 6.2 may find cheaper moments. Returns the chain beside the new train.
    """
    now, track, side, length = search.now, entry >> 1, entry & 1, search.train.length
    unit = neighbour = now.tracks[track].outermost[side]
    if neighbour == NONE:
        return 0
    beside = problem.units[neighbour].length + now.extras.units[neighbour].reach[1 - side]
    if length + beside > problem.tracks[track].length:
        while unit != NONE:
            charge_price(search, 0.0 if now.units[unit].coupled else problem.rules.repositioning_price)
            unit = now.units[unit].beside[1 - side]
        _stretch(problem, search, track, 1 - side, 0, True)
        _stretch(problem, search, track, side, 0, True)
        beside = now.tracks[track].used
    _stretch(problem, search, track, side, length, False)
    return beside


@compiled
def note_reach(problem: Problem, search: Search, entry: int, beside: int) -> None:
    """For the train that is about to stand there."""
    train, side, from_a = search.train, entry & 1, 0
    for place in range(train.size):
        reach, length = search.now.extras.units[train.units[place]].reach, problem.units[train.units[place]].length
        reach[0], reach[1] = from_a, train.length - from_a - length
        reach[1 - side] += beside
        from_a += length
