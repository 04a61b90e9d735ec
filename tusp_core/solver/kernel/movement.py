"""Plays one move: when it can start, which way it goes, and what it costs (thesis 4.4 and 4.5)."""

from tusp_core.solver.kernel.compiler import compiled, hot, inlined
from tusp_core.solver.kernel.cost import charge, charge_driving, charge_retiming
from tusp_core.solver.kernel.coupling import assemble
from tusp_core.solver.kernel.driver import occupy_driver
from tusp_core.solver.kernel.extensions import charge_closed_stop, count_crossings, finish_move, wait_for_path
from tusp_core.solver.kernel.log import log_move, log_route
from tusp_core.solver.kernel.paths import note_hindrances, throw_switches
from tusp_core.solver.kernel.problem import LONG_AGO, NEVER, NONE, A, B, Problem, Route
from tusp_core.solver.kernel.records import copy_record
from tusp_core.solver.kernel.routing import CROSSING_SECONDS, UNREACHED, empty_yard_route, find_route
from tusp_core.solver.kernel.search import (
    ARRIVAL,
    COMPOSITION,
    CROSSING,
    DEPARTURE,
    LATE_ARRIVAL,
    LATE_DEPARTURE,
    LATE_PIN,
    OVERFLOW,
    REMAIN,
    UNDONE_TASK,
    Move,
    Outcome,
    Search,
    Train,
)
from tusp_core.solver.kernel.servicing import serve
from tusp_core.solver.kernel.tracks import is_occupied, put, set_ready, take

NO_WAY_CROSSINGS = 4  # what a move between unconnected tracks counts as
GATEWAY_STOP_MOVES = 3  # what standing on a gateway counts as; planners would rather keep it free


@hot
def _measure(problem: Problem, train: Train) -> None:
    base, walking, train.length = 0, 0, 0
    for place in range(train.size):
        unit = problem.units[train.units[place]]
        base, walking = max(base, unit.reversal_base), walking + unit.walking
        train.length += unit.length
    train.reversal_time = base + walking


@hot
def _appear(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    train, event = search.train, problem.events[move.event]
    train.size, train.track, train.ready, train.entry = move.size, event.track, event.time, NONE
    train.blockers[A], train.blockers[B] = 0, 0
    outcome.beside[A], outcome.beside[B] = NONE, NONE
    for place in range(move.size):
        train.units[place] = move.units[place]


@compiled
def _can_leave_at(search: Search, move: Move, side: int) -> int:
    train = search.train
    turned = train.entered + train.reversal_time if side == train.entry else LONG_AGO
    return max(search.now.clock.driver_free, train.ready, move.held_until, turned)


@compiled
def _duration(train: Train, route: Route) -> int:
    return route.seconds + route.reversals * train.reversal_time


@compiled
def _is_in_order(problem: Problem, train: Train, move: Move, mirrored: bool) -> bool:
    """Whether the train is what its departure asks for."""
    for place in range(train.size):
        unit = problem.units[train.units[train.size - 1 - place if mirrored else place]]
        if unit.subtype != problem.events[move.event].subtypes[place]:
            return False
        if unit.match_position != NONE and unit.match_position != place:
            return False
    return True


@hot
def _choose_way_out(problem: Problem, search: Search, move: Move) -> int:
    """The side that gives the fewest faults, and then the earliest end. Its route is left in `train.route`."""
    train = search.train
    train.route.seconds, train.route.reversals, train.route.crossings, train.route.mirrors = NEVER, 0, 0, False
    best, best_side, bounds = UNREACHED, A, (UNREACHED, UNREACHED)
    for side in range(2):
        route = empty_yard_route(problem, 2 * train.track + side, move.target).route
        bound = train.blockers[side] * CROSSING_SECONDS + _can_leave_at(search, move, side) + route.seconds
        if route.seconds == NEVER or (move.kind == ARRIVAL and side != problem.events[move.event].yard_side):
            bound = UNREACHED
        bounds = (bound, bounds[B]) if side == A else (bounds[A], bound)
    likely = B if bounds[B] < bounds[A] else A
    for side in (likely, 1 - likely):
        if bounds[side] < best:
            route = find_route(problem, search, 2 * train.track + side, move.target)
            faults = train.blockers[side] + route.crossings
            if move.kind == DEPARTURE and train.size > 1:  # on a loop, the way out decides the order
                faults += not _is_in_order(problem, train, move, route.mirrors)
            score = faults * CROSSING_SECONDS + _can_leave_at(search, move, side) + _duration(train, route)
            if score < best:
                best, best_side = score, side
                copy_record(train.route, route)
                if problem.rules.follows_paths:
                    copy_record(train.path, search.path_cache[search.wayfinder.last_route])
    return best_side


@compiled
def _charge_lateness(problem: Problem, search: Search, outcome: Outcome, kind: int, seconds: int) -> None:
    weights = problem.weights
    if seconds > 0 and kind == LATE_DEPARTURE:
        charge(search, outcome, kind, weights.late_departure + weights.late_departure_per_second * seconds, NONE)
    elif seconds > 0:
        charge(search, outcome, kind, weights.late_arrival + weights.late_arrival_per_second * seconds, NONE)


@hot
def _schedule(problem: Problem, search: Search, move: Move, outcome: Outcome, side: int, seconds: int) -> None:
    start = _can_leave_at(search, move, side)
    if problem.rules.follows_paths:
        start = wait_for_path(problem, search, move, start, seconds)
    if move.kind == ARRIVAL or move.kind == DEPARTURE:
        due = problem.events[move.event].time - (seconds if move.kind == DEPARTURE else 0)
        _charge_lateness(
            problem, search, outcome, LATE_ARRIVAL if move.kind == ARRIVAL else LATE_DEPARTURE, start - due
        )
        # While searching, a delay is paid for once and the clock is put back, so that it hides nothing after it.
        start = max(start, due) if search.log.enabled else due
    elif move.known_start != NEVER:
        charge_retiming(problem, search, start - move.known_start)
    outcome.start, outcome.end = start, start + seconds
    occupy_driver(problem, search.now, start, start + seconds)


@compiled
def _mirror(train: Train) -> None:
    for place in range(train.size // 2):
        opposite = train.size - 1 - place
        train.units[place], train.units[opposite] = train.units[opposite], train.units[place]


@hot
def _charge_blockers(problem: Problem, search: Search, outcome: Outcome, side: int) -> None:
    blockers = search.train.blockers[side]
    if blockers:
        charge(search, outcome, CROSSING, problem.weights.crossing * (1 + blockers) / 2, outcome.beside[side])


@inlined
def _drive(problem: Problem, search: Search, index: int, outcome: Outcome) -> None:
    now, train, weights, move = search.now, search.train, problem.weights, search.candidate.moves[index]
    if problem.rules.follows_paths:
        note_hindrances(problem, search, move)
    side, route = _choose_way_out(problem, search, move), train.route
    if problem.rules.follows_paths:
        route.crossings = count_crossings(problem, search)
    _charge_blockers(problem, search, outcome, side)
    if route.crossings:
        culprit = now.tracks[route.blocked_track].outermost[index & 1]
        charge(search, outcome, CROSSING, weights.crossing * route.crossings, culprit)
    if move.kind == ARRIVAL or move.kind == DEPARTURE:
        gateway = problem.events[move.event].track
        if is_occupied(now, gateway):
            charge(search, outcome, CROSSING, weights.crossing, now.tracks[gateway].outermost[A])
    seconds = _duration(train, route)
    if route.seconds == NEVER:
        seconds = 2 * problem.track_time
        charge(search, outcome, CROSSING, weights.crossing * NO_WAY_CROSSINGS, NONE)
    elif problem.rules.throw_time != NONE:
        seconds = throw_switches(problem, search)
    _schedule(problem, search, move, outcome, side, seconds)
    charge_driving(search, weights.move_per_minute * seconds / 60)
    if search.log.enabled:
        entry = log_move(search, index, outcome.start, outcome.end)
        log_route(problem, search, entry, 2 * train.track + side, move.target, route.in_empty_yard)
    if route.mirrors:
        _mirror(train)


@hot
def _stays_on_gateway(problem: Problem, search: Search, move: Move) -> bool:
    if not search.gateway_stops or not problem.tracks[search.train.track].parking:
        return False
    if move.kind == ARRIVAL:
        return move.target == 2 * search.train.track + 1 - problem.events[move.event].yard_side
    return move.kind == DEPARTURE and move.target >> 1 == search.train.track


@compiled
def _use_gateway(problem: Problem, search: Search, index: int, outcome: Outcome) -> None:
    move = search.candidate.moves[index]
    main_line_side = 1 - problem.events[move.event].yard_side
    _charge_blockers(problem, search, outcome, main_line_side)
    _schedule(problem, search, move, outcome, main_line_side, 0)
    charge_driving(search, problem.weights.move * GATEWAY_STOP_MOVES)
    if search.log.enabled:
        log_move(search, index, outcome.start, outcome.end)


@hot
def _park(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    now, train, weights = search.now, search.train, problem.weights
    number, side = move.target >> 1, move.target & 1
    track, neighbour = problem.tracks[number], now.tracks[number].outermost[side]
    for step in range(train.size):
        place = step if side == B else train.size - 1 - step
        put(problem, now, train.units[place], number, side)
        state = now.units[train.units[place]]
        state.coupled, state.entry = place < train.size - 1, side
        state.entered, state.ready = outcome.end, outcome.end
    excess = now.tracks[number].used - track.length
    if excess > 0:
        charge(search, outcome, OVERFLOW, weights.overflow + weights.overflow_per_metre * excess / 1000, neighbour)
    _charge_lateness(problem, search, outcome, LATE_PIN, outcome.end - move.due)
    tasks = track.offers if move.wished_service != LONG_AGO else track.offers_on_arrival
    if tasks:
        outcome.served = serve(problem, search, train.units[0], tasks, move.wished_service, NEVER)
    outcome.ready = now.units[train.units[0]].ready
    if not track.parking and not outcome.served:
        charge(search, outcome, OVERFLOW, weights.overflow, NONE)


@hot
def _hand_over(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    train = search.train
    for place in range(train.size):
        todo = search.now.units[train.units[place]].todo
        while todo:
            charge(search, outcome, UNDONE_TASK, problem.weights.undone_task, train.units[place])
            todo &= todo - 1
    if not _is_in_order(problem, train, move, False):
        charge(search, outcome, COMPOSITION, problem.weights.wrong_order, NONE)


@compiled
def _remain(problem: Problem, search: Search, move: Move, outcome: Outcome) -> None:
    now, train, event = search.now, search.train, problem.events[move.event]
    outcome.start, outcome.end = event.time, event.time
    if train.track != event.track:
        charge(search, outcome, COMPOSITION, 2 * problem.weights.unassembled, NONE)
    _charge_lateness(problem, search, outcome, LATE_DEPARTURE, train.ready - event.time)
    charge_closed_stop(problem, search, outcome, problem.rules.day_end)
    if event.rank != NONE:
        # Remaining trains close the list in order of rank, so every ranked unit so far belongs towards A.
        unit = outcome.beside[B]
        while unit != NONE and (now.units[unit].rank == NONE or now.units[unit].rank == event.rank):
            unit = now.units[unit].beside[B]
        if unit != NONE:
            charge(search, outcome, COMPOSITION, problem.weights.wrong_order, unit)
    for place in range(train.size):
        now.units[train.units[place]].rank = event.rank
    set_ready(now, train.units[0], train.ready)


@inlined
def play(problem: Problem, search: Search, index: int) -> None:
    move, outcome, train = search.candidate.moves[index], search.candidate_outcomes[index], search.train
    outcome.troubles, outcome.culprit, outcome.served = 0, NONE, 0
    train.coupling_time, train.path.size = 0, 0
    if move.kind == ARRIVAL:
        _appear(problem, search, move, outcome)
    else:
        assemble(problem, search, move, outcome)
    outcome.origin = train.track
    if move.kind == REMAIN:
        _remain(problem, search, move, outcome)
    else:
        _measure(problem, train)
        if move.kind != ARRIVAL:
            for place in range(train.size):
                take(problem, search.now, train.units[place])
        if _stays_on_gateway(problem, search, move):
            _use_gateway(problem, search, index, outcome)
        else:
            _drive(problem, search, index, outcome)
        if problem.rules.extended:
            finish_move(problem, search, move, outcome)
    if move.kind == DEPARTURE or move.kind == REMAIN:
        _hand_over(problem, search, move, outcome)
    else:
        _park(problem, search, move, outcome)
