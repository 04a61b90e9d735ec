"""What one worker changes as it searches."""

from typing import Annotated

from tusp_core.solver.kernel.problem import (
    MAX_DRIVERS,
    MAX_ENDS,
    MAX_MOVES,
    MAX_PINS,
    MAX_PLACES,
    MAX_SECTIONS,
    MAX_TRACKS,
    MAX_TRAIN,
    MAX_UNITS,
    REFERENCE_SLOTS,
    TRACK_WORDS,
    Route,
)
from tusp_core.solver.kernel.records import Bits, Flag, Int8, Int16, Int32, Int64, Key, Real, Record

SHUNT, ARRIVAL, DEPARTURE, REMAIN = range(4)
CROSSING, OVERFLOW, LATE_ARRIVAL, LATE_DEPARTURE, COMPOSITION, UNDONE_TASK, LATE_PIN, MOVES, STRAYING, PRICES, RISK = (
    range(11)
)
CONFLICT_KINDS, COST_KINDS = MOVES, 11
LOG_MOVE, LOG_SPLIT, LOG_COMBINE, LOG_SERVICE = range(4)

OPERATORS = 15
CHECKPOINTS = 64
IDLE_SPELLS = 8
ROUTE_CACHE_SIZE = 2**15
MAX_PATH = 62
MAX_LOG = 2**17
MAX_STEPS = 2**20


class Move(Record):
    kind: Int8
    size: Int8
    event: Int16
    target: Int32  # the track end it comes in by
    units: Annotated[list[Int16], MAX_TRAIN]  # an arrival's from A to B; otherwise in any order
    wished_start: Int32  # a planner's wish to start later than possible
    wished_service: Int32
    # The survey derives the rest.
    held_until: Int32
    due: Int32
    known_start: Int32  # in the plan under repair, or NEVER
    can_wait: Bits  # tasks that every unit can still get at a later stop


class MoveList(Record):
    """A plan. Its matching, splits, combines, services, routes and times all follow from this order."""

    count: Int64
    moves: Annotated[list[Move], MAX_MOVES]


class Outcome(Record):
    """What became of a move; operators use it to aim."""

    start: Int32
    end: Int32
    ready: Int32  # when the services on arrival are done
    served: Bits
    origin: Int16
    beside: Annotated[list[Int16], 2]  # the units it left on either side
    culprit: Int16
    troubles: Int8  # a bit for each kind of conflict


class Spell(Record):
    start: Int32
    end: Int32


class Tally(Record):
    energy: Real  # the cost as the annealing weighs it
    conflicts: Int64
    costs: Annotated[list[Real], COST_KINDS]


class Clock(Record):
    tally: Tally
    driver_free: Int64  # of the first driver to become free
    spell_count: Int64
    idle: Annotated[list[Spell], IDLE_SPELLS]  # a ring of the driver's last pauses
    occupied_key: Key
    occupied: Annotated[list[Bits], TRACK_WORDS]


class TrackState(Record):
    used: Int64
    outermost: Annotated[list[Int16], 2]


class UnitState(Record):
    track: Int16
    beside: Annotated[list[Int16], 2]
    entry: Int8
    coupled: Flag  # to its neighbour on the B side
    entered: Int32
    ready: Int32
    todo: Bits
    rank: Int32  # once it is part of a remaining train


class SectionState(Record):
    free: Int32
    empty_since: Int32
    setting: Int32


class UnitExtras(Record):
    stressed_ready: Int64  # when it would be ready on a bad day
    reach: Annotated[list[Int64], 2]  # the longest chain of neighbours that it has had on either side


class Extras(Record):
    """The part of a moment that only the extended rules use."""

    stressed_driver: Int64
    drivers_free: Annotated[list[Int32], MAX_DRIVERS]
    sections: Annotated[list[SectionState], MAX_SECTIONS]
    units: Annotated[list[UnitExtras], MAX_UNITS]
    stressed_place_free: Annotated[list[Int32], MAX_PLACES]


class Path(Record):
    """The links of a route, last first, each with the end that it is left by."""

    size: Int32
    links: Annotated[list[Int32], MAX_PATH]
    left_by: Annotated[list[Int16], MAX_PATH]


class Moment(Record):
    """The yard between two moves."""

    clock: Clock
    tracks: Annotated[list[TrackState], MAX_TRACKS]
    units: Annotated[list[UnitState], MAX_UNITS]
    place_free: Annotated[list[Int32], MAX_PLACES]
    extras: Extras


class Train(Record):
    """The train that is moving, from A to B."""

    size: Int64
    length: Int64
    reversal_time: Int64
    track: Int64
    ready: Int64
    entry: Int64
    entered: Int64
    coupling_time: Int64  # spent on splitting and combining it
    blockers: Annotated[list[Int64], 2]
    route: Route
    units: Annotated[list[Int16], MAX_TRAIN]
    needs_wires: Flag
    hindrance_key: Key  # of all that obstructs its routes besides other trains
    path: Path


class Wayfinder(Record):
    """Dijkstra's working memory; a node is a track end that a train comes in by."""

    distance: Annotated[list[Int64], MAX_ENDS]
    previous: Annotated[list[Int16], MAX_ENDS]
    left_by: Annotated[list[Int16], MAX_ENDS]
    frontier: Annotated[list[Int16], MAX_ENDS]
    frontier_size: Int64
    link: Annotated[list[Int32], MAX_ENDS]
    closed: Annotated[list[Int8], MAX_SECTIONS]
    last_route: Int64  # where in the cache
    section_count: Int64  # the sections of the chosen path
    sections: Annotated[list[Int16], MAX_SECTIONS]
    listed: Annotated[list[Int8], MAX_SECTIONS]


class LogEntry(Record):
    kind: Int8
    size: Int8
    start: Int32
    end: Int32
    track: Int16
    task: Int16
    facility: Int16
    move: Int32
    cuts: Bits  # bit k: a coupling after the k-th unit is made or undone
    first_step: Int32
    step_count: Int32
    units: Annotated[list[Int16], MAX_TRAIN]


class LogStep(Record):
    """A leg of a route; a route's legs are logged last first."""

    left_by: Int16
    entered_by: Int16


class Log(Record):
    enabled: Flag
    count: Int64
    step_count: Int64
    entries: Annotated[list[LogEntry], MAX_LOG]
    steps: Annotated[list[LogStep], MAX_STEPS]


class OperatorCounts(Record):
    share: Real  # cumulative
    evaluated: Int64
    accepted: Int64
    improved: Int64


class PinnedStop(Record):
    overlap: Int64
    came_by: Int32
    left_by: Int32


class Search(Record):
    random_state: Key
    temperature: Real
    tidiness: Real  # how much heavier moves weigh than their stated cost
    gateway_stops: Flag  # trains may stand on their gateway after arriving and before leaving
    evaluations: Int64
    operators: Annotated[list[OperatorCounts], OPERATORS]
    tally: Tally
    best_tally: Tally
    surveyed_straying: Real
    surveyed_undone: Int64
    checkpoint_step: Int64
    checkpoints_valid: Int64
    troubled_count: Int64
    aim: Int64  # the troubled move that the present proposal is about, or NONE
    train: Train
    spare: Move
    other_spare: Move
    wayfinder: Wayfinder
    now: Moment
    current: MoveList
    candidate: MoveList
    best: MoveList
    outcomes: Annotated[list[Outcome], MAX_MOVES]
    candidate_outcomes: Annotated[list[Outcome], MAX_MOVES]
    best_starts: Annotated[list[Int32], MAX_MOVES]
    troubled: Annotated[list[Int32], MAX_MOVES]
    urgency: Annotated[list[Real], MAX_UNITS * CONFLICT_KINDS]  # multiplies the weight of such a conflict
    offered_later: Annotated[list[Bits], MAX_UNITS]
    next_move: Annotated[list[Int32], MAX_UNITS]
    pinned_stops: Annotated[list[PinnedStop], MAX_PINS]
    reference_seen: Annotated[list[Int32], REFERENCE_SLOTS]
    checkpoints: Annotated[list[Moment], CHECKPOINTS]
    route_cache: Annotated[list[Route], ROUTE_CACHE_SIZE]
    path_cache: Annotated[list[Path], ROUTE_CACHE_SIZE]
    log: Log
