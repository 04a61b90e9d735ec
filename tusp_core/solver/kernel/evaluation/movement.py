"""Plays one move: its train is made up, driven, and then parked or handed over (thesis 4.4 and 4.5)."""

from tusp_core.solver.kernel.evaluation.routing import log_route
from tusp_core.solver.kernel.evaluation.site_rules import finish_move, note_hindrances
from tusp_core.solver.kernel.evaluation.timing import duration_of, schedule
from tusp_core.solver.kernel.evaluation.way_out import choose_way, clear_way
from tusp_core.solver.kernel.rules.backlog import charge_backlog
from tusp_core.solver.kernel.rules.changing_ends import reversal_time
from tusp_core.solver.kernel.rules.clear_way import charge_blockers, charge_crossings, count_crossings
from tusp_core.solver.kernel.rules.closures import charge_closed_stop
from tusp_core.solver.kernel.rules.composition import charge_rank, is_in_order
from tusp_core.solver.kernel.rules.coupling import assemble
from tusp_core.solver.kernel.rules.omissions import charge_undone_tasks
from tusp_core.solver.kernel.rules.paths import path_of, throw_switches
from tusp_core.solver.kernel.rules.punctuality import charge_delay, charge_lateness
from tusp_core.solver.kernel.rules.servicing import serve
from tusp_core.solver.kernel.rules.standing import charge_waiting, park
from tusp_core.solver.kernel.runtime.compiler import compiled, hot, inlined
from tusp_core.solver.kernel.state.bits import end_of, track_of
from tusp_core.solver.kernel.state.charges import charge, charge_driving
from tusp_core.solver.kernel.state.cost_kinds import COMPOSITION, LATE_PIN
from tusp_core.solver.kernel.state.limits import LONG_AGO, NEVER, NONE, A, B
from tusp_core.solver.kernel.state.logbook import log_move
from tusp_core.solver.kernel.state.move_list import begins_a_stop
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, REMAIN, STAY, Move, Outcome
from tusp_core.solver.kernel.state.problem import Event, Problem
from tusp_core.solver.kernel.state.run import Run, Train, Way
from tusp_core.solver.kernel.state.search import Survey
from tusp_core.solver.kernel.state.subjects import subject_of_move
from tusp_core.solver.kernel.state.tracks import head_of, set_ready, take

GATEWAY_STOP_MOVES = 3  # what standing on a gateway counts as; planners would rather keep it free


@hot
def _appear(train: Train, event: Event, move: Move, outcome: Outcome) -> None:
    train.size = move.size
    train.track = event.track
    train.ready = event.time
    train.entry = NONE
    train.blockers[A] = train.blockers[B] = 0
    outcome.beside[A] = outcome.beside[B] = NONE
    for place in range(move.size):
        train.units[place] = move.units[place]


@hot
def _measure(problem: Problem, train: Train) -> None:
    train.reversal_time = reversal_time(problem, train)
    train.length = 0
    for place in range(train.size):
        train.length += problem.units[train.units[place]].length


@compiled
def _mirror(train: Train) -> None:
    for place in range(train.size // 2):
        opposite = train.size - 1 - place
        train.units[place], train.units[opposite] = train.units[opposite], train.units[place]


@inlined
def _drive(problem: Problem, run: Run, move: Move, index: int, way: Way, outcome: Outcome) -> None:
    if problem.rules.has_hindrances:
        note_hindrances(problem, run, move)
    choose_way(problem, run, move, way)
    if run.train.hindrances.are_any:
        way.route.crossings = count_crossings(problem, run, path_of(run.cache, way.route))
    charge_blockers(problem, run, outcome, way.side)
    charge_crossings(problem, run, move, outcome, way.route, index % 2)
    if way.route.seconds == NEVER:
        seconds = 2 * problem.track_time
    elif problem.rules.throw_time != NONE:
        seconds = throw_switches(problem, run, way)
    else:
        seconds = duration_of(run.train, way.route)
    schedule(problem, run, move, way, seconds, outcome)
    charge_driving(run, problem.weights.move_per_minute * seconds / 60)
    if run.log.enabled:
        log_route(problem, run, log_move(run, index, outcome), way, move.target)
    if way.route.mirrors:
        _mirror(run.train)


@hot
def _stays_on_gateway(problem: Problem, train: Train, move: Move) -> bool:
    if not problem.gateway_stops or not problem.tracks[train.track].parking:
        return False
    if move.kind == ARRIVAL:
        return move.target == end_of(train.track, 1 - problem.events[move.event].yard_side)
    return move.kind == DEPARTURE and track_of(move.target) == train.track


@compiled
def _use_gateway(problem: Problem, run: Run, move: Move, index: int, way: Way, outcome: Outcome) -> None:
    main_line_side = 1 - problem.events[move.event].yard_side
    clear_way(problem, run, way, main_line_side)
    charge_blockers(problem, run, outcome, main_line_side)
    schedule(problem, run, move, way, 0, outcome)
    charge_driving(run, problem.weights.move * GATEWAY_STOP_MOVES)
    if run.log.enabled:
        log_move(run, index, outcome)


@hot
def _hand_over(problem: Problem, run: Run, survey: Survey, move: Move, outcome: Outcome) -> None:
    train = run.train
    for place in range(train.size):
        charge_undone_tasks(problem, run, survey, outcome, train.units[place])
        charge_lateness(problem, run, outcome, LATE_PIN, 60 * run.now.units[train.units[place]].minutes_off_pin)
    if move.kind != STAY and not is_in_order(problem, train, problem.events[move.event], False):
        charge(run, outcome, COMPOSITION, problem.weights.wrong_order, NONE)


@compiled
def _remain(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    train = run.train
    event = problem.events[move.event]
    outcome.start = outcome.end = event.time
    if train.track != event.track:
        charge(run, outcome, COMPOSITION, 2 * problem.weights.unassembled, NONE)
    charge_delay(problem, run, move, outcome, train.ready - event.time)
    charge_closed_stop(problem, run, outcome, problem.rules.day_end)
    if event.rank != NONE:
        charge_rank(problem, run, outcome, event.rank)
    for place in range(train.size):
        run.now.units[train.units[place]].rank = event.rank
    set_ready(run.now, train.units[0], train.ready)


@compiled
def _stay(problem: Problem, run: Run, move: Move, outcome: Outcome) -> None:
    """A spare, or a unit that is left over, stands as it is, with the work that can be done there."""
    unit = move.units[0]
    train = run.train
    train.size = 1
    train.units[0] = unit
    train.track = run.now.units[unit].track
    outcome.start = outcome.end = problem.rules.horizon
    outcome.beside[A] = outcome.beside[B] = NONE
    outcome.concedes = move.kind == STAY
    head = head_of(run.now, unit)
    offers = problem.tracks[train.track].offers
    serve(problem, run, head, offers & problem.units[unit].timed_tasks, LONG_AGO, NEVER)
    serve(problem, run, head, offers, LONG_AGO, problem.rules.horizon)
    if move.kind == REMAIN:
        charge_delay(problem, run, move, outcome, run.now.units[unit].ready - problem.rules.horizon)
    charge_closed_stop(problem, run, outcome, problem.rules.day_end)


@inlined
def play(problem: Problem, run: Run, survey: Survey, move: Move, index: int) -> None:
    outcome = run.outcomes[index]
    outcome.subject = subject_of_move(problem, move)
    outcome.troubles = 0
    outcome.concedes = outcome.is_at_risk = False
    outcome.culprit = NONE
    outcome.served = 0
    outcome.length = 0
    train = run.train
    train.coupling_time = train.walk = 0
    stays_as_it_is = move.kind == STAY or (move.kind == REMAIN and problem.events[move.event].track == NONE)
    if move.kind == ARRIVAL:
        _appear(train, problem.events[move.event], move, outcome)
    elif stays_as_it_is:
        _stay(problem, run, move, outcome)
    else:
        assemble(problem, run, move, outcome)
    outcome.origin = train.track
    if move.kind == REMAIN and not stays_as_it_is:
        _remain(problem, run, move, outcome)
    elif not stays_as_it_is:
        _measure(problem, train)
        outcome.length = train.length
        if move.kind != ARRIVAL:
            for place in range(train.size):
                take(problem, run.now, train.units[place])
        if _stays_on_gateway(problem, train, move):
            _use_gateway(problem, run, move, index, run.way, outcome)
        else:
            _drive(problem, run, move, index, run.way, outcome)
        if problem.rules.extended:
            finish_move(problem, run, move, run.way, outcome)
    if move.kind != ARRIVAL and problem.tracks[train.track].limits_waiting:
        charge_waiting(problem, run, outcome, outcome.start)
    if begins_a_stop(move):
        park(problem, run, move, outcome)
    else:
        _hand_over(problem, run, survey, move, outcome)
    if run.emphasis.diligence and move.event != NONE:
        charge_backlog(problem, run, problem.events[move.event])
