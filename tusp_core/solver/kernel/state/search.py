"""All that one worker changes as it searches, divided by purpose."""

from typing import Annotated

from tusp_core.solver.kernel.runtime.records import Bits, Flag, Int8, Int16, Int32, Int64, Real, Record, Table
from tusp_core.solver.kernel.shares import OPERATOR_COUNT
from tusp_core.solver.kernel.state.limits import MAX_ENDS, MAX_EVENTS, MAX_MOVES, MAX_PINS, MAX_UNITS
from tusp_core.solver.kernel.state.moment import Extras, Moment
from tusp_core.solver.kernel.state.plan import MoveList, Note, Tally
from tusp_core.solver.kernel.state.problem import Number
from tusp_core.solver.kernel.state.proposal import Proposal
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.subjects import MAX_SUBJECTS


class PinnedStop(Record):
    fit: Int64
    came_by: Int32
    left_by: Int32


class Survey(Record):
    """What is known of a candidate before it is played."""

    straying: Real
    unserved_units: Int64  # that make no stop where some task of theirs is offered
    price: Real  # of the units, positions and tasks that it leaves out
    refusals: Int64  # units and positions that it leaves out although that is forbidden
    first_altered: Int64  # the first move whose derived fields it has changed
    reference_seen: Table[Number]
    offered: Annotated[list[Bits], MAX_UNITS]  # the tasks that a unit can get at some stop
    next_move: Annotated[list[Int32], MAX_UNITS]
    filled: Annotated[list[Int8], MAX_EVENTS]
    next_in_queue: Annotated[list[Int32], MAX_ENDS]
    pinned_stops: Annotated[list[PinnedStop], MAX_PINS]
    notes: Annotated[list[Note], MAX_MOVES]  # only if `has_notes`


class Checkpoints(Record):
    """The yard before every so many moves of the current plan."""

    step: Int64
    valid: Int64
    moments: Table[Moment]
    extras: Table[Extras]  # as many, or none without site rules


class Best(Record):
    tally: Tally
    plan: MoveList
    starts: Annotated[list[Int32], MAX_MOVES]


class OperatorCounts(Record):
    share: Real  # cumulative
    evaluated: Int64
    accepted: Int64
    improved: Int64


class Search(Record):
    temperature: Real
    evaluations: Int64
    drops_detours: Flag
    operators: Annotated[list[OperatorCounts], OPERATOR_COUNT]
    checkpoints: Checkpoints
    survey: Survey
    proposal: Proposal
    run: Run
    best: Best
    subject_count: Int64
    troubles: Annotated[list[Int16], MAX_SUBJECTS]  # a bit for each kind of conflict; see `mark_troubles`
