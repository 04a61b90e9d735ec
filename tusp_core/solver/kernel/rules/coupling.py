"""Makes a move's units into one train: split from the others, serviced by the crews, and combined."""

from tusp_core.solver.kernel.rules.drivers import book_coupling, first_pause
from tusp_core.solver.kernel.rules.servicing import serve
from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.bits import has_bit, without
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import COMPOSITION, CROSSING
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER, NONE, A, B
from tusp_core.solver.kernel.state.logbook import log_standing
from tusp_core.solver.kernel.state.moment import Moment
from tusp_core.solver.kernel.state.move_list import carries
from tusp_core.solver.kernel.state.plan import Move, Outcome
from tusp_core.solver.kernel.state.problem import PINS_SERVICE, Problem
from tusp_core.solver.kernel.state.run import LOG_COMBINE, LOG_SPLIT, Run, Train
from tusp_core.solver.kernel.state.tracks import head_of, next_coupled, set_ready


@compiled
def _require_couplable(problem: Problem, run: Run, head: int, outcome: Outcome) -> None:
    is_allowed = problem.tracks[run.now.units[head].track].parking
    unit = head
    while unit != NONE:
        is_allowed &= problem.units[unit].type == problem.units[head].type
        unit = next_coupled(run.now, unit)
    if not is_allowed:
        charge(run, outcome, COMPOSITION, problem.weights.unassembled, NONE)


@compiled
def _split_off(problem: Problem, run: Run, move: Move, head: int, outcome: Outcome) -> None:
    """Uncouple the train with this head wherever a unit that moves meets one that stays."""
    now = run.now
    cuts = couplings = place = 0
    unit = head
    while now.units[unit].coupled:
        neighbour = now.units[unit].beside[B]
        if carries(move, unit) != carries(move, neighbour):
            cuts |= 1 << place
            couplings += 1
        place += 1
        unit = neighbour
    if not cuts:
        return
    seconds = couplings * problem.units[head].split_time
    if first_pause(problem, run, now.units[head].ready, seconds) == NONE:
        # The split has to wait for the driver, so the crews may as well work meanwhile.
        serve(problem, run, head, problem.tracks[run.train.track].offers, LONG_AGO, now.clock.driver_free)
    driver, start = book_coupling(problem, run, now.units[head].ready, seconds)
    set_ready(now, head, start + seconds)
    _require_couplable(problem, run, head, outcome)
    if run.log.enabled:
        entry = log_standing(run, LOG_SPLIT, head, start, start + seconds)
        entry.cuts = cuts
        entry.driver = driver
    unit = head
    while cuts:
        now.units[unit].coupled = not has_bit(cuts, 0)
        cuts >>= 1
        unit = now.units[unit].beside[B]


@hot
def _line_up(now: Moment, train: Train, move: Move, outcome: Outcome) -> int:
    """List the move's units on its track from A to B, count who stands around them, and return how many between."""
    train.size = 0
    train.track = now.units[move.units[0]].track
    passed = in_between = 0
    unit = now.tracks[train.track].outermost[A]
    while unit != NONE:
        if not carries(move, unit):
            passed += 1
        else:
            if train.size:
                in_between += passed
            else:
                train.blockers[A] = passed
            train.units[train.size] = unit
            train.size += 1
            passed = 0
        unit = now.units[unit].beside[B]
    train.blockers[B] = passed
    outcome.beside[A] = now.units[train.units[0]].beside[A]
    outcome.beside[B] = now.units[train.units[train.size - 1]].beside[B]
    return in_between


@compiled
def _pinned_here(problem: Problem, run: Run, head: int) -> int:
    """The tasks of this train whose pinned time on this track has to be waited for."""
    tasks = 0
    number = head
    while number != NONE:
        unit = problem.units[number]
        for index in range(unit.first_pin, unit.first_pin + unit.pin_count):
            pin = problem.pins[index]
            if pin.kind == PINS_SERVICE and pin.track == run.train.track:
                tasks |= 1 << pin.detail
        number = next_coupled(run.now, number)
    return tasks


@hot
def _finish_work(problem: Problem, run: Run, move: Move, head: int, offers: int) -> None:
    """The move waits for tasks that no later stop offers. The others are done only if they end in time."""
    optional = without(
        offers & (move.can_wait | move.skips), _pinned_here(problem, run, head) if problem.pin_count else 0
    )
    leaving = max(run.now.clock.driver_free, move.held_until)
    if optional != offers:
        serve(problem, run, head, without(offers, optional), LONG_AGO, NEVER)
    if optional:
        serve(problem, run, head, optional, LONG_AGO, leaving)


@hot
def _combine(problem: Problem, run: Run, outcome: Outcome) -> None:
    train = run.train
    cuts = couplings = 0
    for place in range(train.size - 1):
        state = run.now.units[train.units[place]]
        if not state.coupled:
            state.coupled = True
            cuts |= 1 << place
            couplings += 1
    if cuts:
        head = train.units[0]
        seconds = couplings * problem.units[head].combine_time
        driver, start = book_coupling(problem, run, train.ready, seconds)
        train.ready = start + seconds
        _require_couplable(problem, run, head, outcome)
        if run.log.enabled:
            entry = log_standing(run, LOG_COMBINE, head, start, start + seconds)
            entry.cuts = cuts
            entry.driver = driver


@compiled
def _fetch_strays(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    train = run.train
    for place in range(move.size):
        unit = move.units[place]
        if run.now.units[unit].track != train.track:
            charge(run, outcome, COMPOSITION, problem.weights.unassembled, unit)
            train.units[train.size] = unit
            train.size += 1
            train.ready = max(train.ready, run.now.units[unit].ready)


@hot
def assemble(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    """Makes the move's units the moving train. Units that stand apart are charged for, and taken along all the same."""
    now = run.now
    train = run.train
    in_between = _line_up(now, train, move, outcome)
    offers = problem.tracks[train.track].offers
    train.ready = train.entered = LONG_AGO
    train.entry = NONE
    for place in range(train.size):
        unit = train.units[place]
        state = now.units[unit]
        if place == 0 or next_coupled(now, train.units[place - 1]) != unit:
            head = head_of(now, unit)
            if now.units[head].coupled:
                _split_off(problem, run, move, head, outcome)
        if state.todo & offers:
            _finish_work(problem, run, move, head_of(now, unit), offers)
        train.ready = max(train.ready, state.ready)
        if (state.entered, state.entry) > (train.entered, train.entry):
            train.entered, train.entry = state.entered, state.entry
    if in_between:
        charge(run, outcome, CROSSING, problem.weights.crossing * in_between, now.units[train.units[0]].beside[B])
    elif train.size == move.size:
        _combine(problem, run, outcome)
    if train.size < move.size:
        _fetch_strays(problem, run, move, outcome)
