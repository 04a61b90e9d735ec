"""Makes a move's units into one train: split from the others, serviced by the crews, and combined."""

from tusp_core.solver.kernel.compiler import compiled, hot
from tusp_core.solver.kernel.cost import charge
from tusp_core.solver.kernel.driver import book_coupling, first_idle_spell
from tusp_core.solver.kernel.log import log_standing
from tusp_core.solver.kernel.move_list import carries
from tusp_core.solver.kernel.problem import LONG_AGO, NEVER, NONE, A, B, Problem
from tusp_core.solver.kernel.search import COMPOSITION, CROSSING, LOG_COMBINE, LOG_SPLIT, Move, Outcome, Search
from tusp_core.solver.kernel.servicing import serve
from tusp_core.solver.kernel.tracks import head_of, next_coupled, set_ready


@compiled
def _require_couplable(problem: Problem, search: Search, head: int, outcome: Outcome) -> None:
    allowed, unit = problem.tracks[search.now.units[head].track].parking, head
    while unit != NONE:
        allowed &= problem.units[unit].type == problem.units[head].type
        unit = next_coupled(search.now, unit)
    if not allowed:
        charge(search, outcome, COMPOSITION, problem.weights.unassembled, NONE)


@compiled
def _split_off(problem: Problem, search: Search, move: Move, head: int, outcome: Outcome) -> None:
    """Uncouple the train with this head wherever a unit that moves meets one that stays."""
    now = search.now
    cuts, couplings, place, unit = 0, 0, 0, head
    while now.units[unit].coupled:
        if carries(move, unit) != carries(move, now.units[unit].beside[B]):
            cuts |= 1 << place
            couplings += 1
        place, unit = place + 1, now.units[unit].beside[B]
    if not cuts:
        return

    seconds = couplings * problem.units[head].split_time
    if first_idle_spell(now.clock, now.units[head].ready, seconds) == NONE:
        # The split has to wait for the driver, so the crews may as well work meanwhile.
        serve(problem, search, head, problem.tracks[search.train.track].offers, LONG_AGO, now.clock.driver_free)
    start = book_coupling(problem, search, now.units[head].ready, seconds)
    set_ready(now, head, start + seconds)
    _require_couplable(problem, search, head, outcome)
    if search.log.enabled:
        log_standing(search, LOG_SPLIT, head, start, start + seconds).cuts = cuts
    unit = head
    while cuts:
        now.units[unit].coupled = not cuts & 1
        cuts, unit = cuts >> 1, now.units[unit].beside[B]


@hot
def _line_up(search: Search, move: Move, outcome: Outcome) -> int:
    """List the move's units on its track from A to B, count who stands around them, and return how many between."""
    now, train = search.now, search.train
    train.size, train.track = 0, now.units[move.units[0]].track
    passed, between, unit = 0, 0, now.tracks[train.track].outermost[A]
    while unit != NONE:
        if not carries(move, unit):
            passed += 1
        else:
            if train.size:
                between += passed
            else:
                train.blockers[A] = passed
            train.units[train.size] = unit
            train.size, passed = train.size + 1, 0
        unit = now.units[unit].beside[B]
    train.blockers[B] = passed
    outcome.beside[A] = now.units[train.units[0]].beside[A]
    outcome.beside[B] = now.units[train.units[train.size - 1]].beside[B]
    return between


@hot
def _combine(problem: Problem, search: Search, outcome: Outcome) -> None:
    now, train = search.now, search.train
    cuts, couplings = 0, 0
    for place in range(train.size - 1):
        if not now.units[train.units[place]].coupled:
            now.units[train.units[place]].coupled = True
            cuts |= 1 << place
            couplings += 1
    if cuts:
        head = train.units[0]
        seconds = couplings * problem.units[head].combine_time
        start = book_coupling(problem, search, train.ready, seconds)
        train.ready = start + seconds
        _require_couplable(problem, search, head, outcome)
        if search.log.enabled:
            log_standing(search, LOG_COMBINE, head, start, start + seconds).cuts = cuts


@hot
def assemble(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    """Fill `search.train`. Units that stand apart are charged for, and taken along all the same."""
    now, train = search.now, search.train
    between = _line_up(search, move, outcome)
    offers = problem.tracks[train.track].offers
    train.ready, train.entered, train.entry = LONG_AGO, LONG_AGO, NONE
    for place in range(train.size):
        unit = train.units[place]
        state = now.units[unit]
        if place == 0 or next_coupled(now, train.units[place - 1]) != unit:
            head = head_of(now, unit)
            if now.units[head].coupled:
                _split_off(problem, search, move, head, outcome)
        if state.todo & offers:
            head = head_of(now, unit)
            leaving = max(now.clock.driver_free, move.held_until)
            serve(problem, search, head, offers & ~move.can_wait, LONG_AGO, NEVER)
            serve(problem, search, head, offers & move.can_wait, LONG_AGO, leaving)
        train.ready = max(train.ready, state.ready)
        if (state.entered, state.entry) > (train.entered, train.entry):
            train.entered, train.entry = state.entered, state.entry

    if between:
        charge(search, outcome, CROSSING, problem.weights.crossing * between, now.units[train.units[0]].beside[B])
    elif train.size == move.size:
        _combine(problem, search, outcome)
    if train.size < move.size:
        for place in range(move.size):
            unit = move.units[place]
            if now.units[unit].track != train.track:
                charge(search, outcome, COMPOSITION, problem.weights.unassembled, unit)
                train.units[train.size] = unit
                train.size += 1
                train.ready = max(train.ready, now.units[unit].ready)
