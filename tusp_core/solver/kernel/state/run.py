"""The working memory of one pass over a plan."""

from typing import Annotated

from tusp_core.solver.kernel.runtime.records import Bits, Flag, Int8, Int16, Int32, Int64, Key, Real, Record, Table
from tusp_core.solver.kernel.state.cost_kinds import CONFLICT_KIND_COUNT
from tusp_core.solver.kernel.state.limits import (
    MAX_ENDS,
    MAX_MOVES,
    MAX_PATH,
    MAX_PATH_SECTIONS,
    MAX_SECTIONS,
    MAX_TRAIN,
)
from tusp_core.solver.kernel.state.moment import Extras, Moment
from tusp_core.solver.kernel.state.plan import Note, Outcome
from tusp_core.solver.kernel.state.problem import Route
from tusp_core.solver.kernel.state.subjects import MAX_SUBJECTS

LOG_MOVE = 0
LOG_SPLIT = 1
LOG_COMBINE = 2
LOG_SERVICE = 3


class Emphasis(Record):
    """How much heavier than their stated cost the annealing weighs things at present."""

    tidiness: Real  # moves and the site's prices
    thrift: Real  # concessions
    haste: Real  # delays, besides their weight as concessions
    diligence: Real  # for an hour of backlog
    gravity: Annotated[list[Real], CONFLICT_KIND_COUNT]  # by kind of conflict
    urgency: Annotated[list[Real], MAX_SUBJECTS * CONFLICT_KIND_COUNT]  # by subject and kind of conflict


class Hindrances(Record):
    """All that obstructs a train's routes besides other trains."""

    are_any: Flag
    key: Key
    needs_wires: Flag
    closed: Annotated[list[Int8], MAX_SECTIONS]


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
    walk: Int64  # that its driver has made to get to it
    blockers: Annotated[list[Int64], 2]
    units: Annotated[list[Int16], MAX_TRAIN]
    hindrances: Hindrances


class Path(Record):
    """The links of a route, last first, each with the end that it is left by; and every section that it takes."""

    key: Key  # only in the cache
    size: Int32
    section_count: Int32
    sections: Annotated[list[Int16], MAX_PATH_SECTIONS]
    links: Annotated[list[Int32], MAX_PATH]
    left_by: Annotated[list[Int16], MAX_PATH]


class Way(Record):
    """How the moving train goes."""

    side: Int64
    route: Route


class Exploration(Record):
    """Dijkstra's working memory; a node is a track end that a train comes in by."""

    frontier_size: Int64
    distance: Annotated[list[Int64], MAX_ENDS]
    previous: Annotated[list[Int16], MAX_ENDS]
    left_by: Annotated[list[Int16], MAX_ENDS]
    link: Annotated[list[Int32], MAX_ENDS]
    frontier: Annotated[list[Int16], MAX_ENDS]


class RouteCache(Record):
    routes: Table[Route]  # a power of two of them
    paths: Table[Path]  # likewise, or none if the rules do not follow paths
    new_path: Path


class LogEntry(Record):
    kind: Int8
    size: Int8
    start: Int32
    end: Int32
    track: Int16
    driver: Int16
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
    entries: Table[LogEntry]
    steps: Table[LogStep]


class Run(Record):
    log: Log
    cache: RouteCache
    note: Note  # on the move that is being played
    train: Train
    way: Way
    exploration: Exploration
    emphasis: Emphasis
    now: Moment
    extras: Extras
    outcomes: Annotated[list[Outcome], MAX_MOVES]
