"""A plan as the search sees it: a list of moves, and what came of each."""

from typing import Annotated

from tusp_core.solver.kernel.runtime.records import Bits, Flag, Int8, Int16, Int32, Int64, Real, Record
from tusp_core.solver.kernel.state.cost_kinds import COST_KIND_COUNT
from tusp_core.solver.kernel.state.limits import MAX_MOVES, MAX_TRAIN

SHUNT = 0
ARRIVAL = 1
DEPARTURE = 2
REMAIN = 3  # goes nowhere: its units are a train that must remain
STAY = 4  # goes nowhere: its unit is left over


class Move(Record):
    kind: Int8
    size: Int8
    event: Int16
    target: Int32  # the track end it comes in by
    units: Annotated[list[Int16], MAX_TRAIN]  # an arrival's from A to B; otherwise in any order
    wished_start: Int32  # a planner's wish to start later than possible
    wished_service: Int32
    skips: Bits  # tasks that it does not wait for, and that are not done at its target
    # The survey derives the rest.
    held_until: Int32
    due: Int32
    can_wait: Bits  # tasks that every unit can still get at a later stop


class Note(Record):
    """What pins and the plan under repair say about a move. Apart from it, so that a move fits in 64 bytes."""

    timed_for: Int32  # its pinned start, or NEVER
    known_start: Int32  # in the plan under repair, or NEVER
    known_seconds: Int32
    driver: Int16  # who is pinned to it, or NONE
    is_contested: Int16  # its units are pinned to different drivers


class MoveList(Record):
    """Its matching, splits, combines, services, routes and times all follow from this order."""

    count: Int64
    moves: Annotated[list[Move], MAX_MOVES]


class Outcome(Record):
    """What became of a move; operators use it to aim."""

    lasting_energy: Real  # of the plan up to and including this move
    length: Int32  # of the train, or 0 if it goes nowhere
    start: Int32
    end: Int32
    ready: Int32  # when the services on arrival are done
    served: Bits
    origin: Int16
    beside: Annotated[list[Int16], 2]  # the units it left on either side
    subject: Int16  # that its conflicts are held against
    culprit: Int16
    troubles: Int16  # a bit for each kind of conflict
    concedes: Flag
    is_at_risk: Flag  # of being late on a bad day
    driver: Int8


class Tally(Record):
    energy: Real  # the cost as the annealing weighs it
    lasting_energy: Real  # the part of it that is for conflicts and backlog, which most changes leave as it is
    conflicts: Int64
    price: Real  # of the concessions
    costs: Annotated[list[Real], COST_KIND_COUNT]


class Solution(Record):
    """A plan that has been evaluated."""

    tally: Tally
    troubled_count: Int64
    plan: MoveList
    outcomes: Annotated[list[Outcome], MAX_MOVES]
    notes: Annotated[list[Note], MAX_MOVES]
    # The moves with a conflict; without any, those with a concession or a risk.
    troubled: Annotated[list[Int32], MAX_MOVES]
