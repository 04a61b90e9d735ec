"""What an operator works with."""

from typing import Annotated

from tusp_core.solver.kernel.runtime.dice import Dice
from tusp_core.solver.kernel.runtime.records import Int8, Int32, Int64, Record
from tusp_core.solver.kernel.state.limits import MAX_EVENTS, MAX_TRACKS, MAX_UNITS
from tusp_core.solver.kernel.state.plan import Move, MoveList, Solution


class Roll(Record):
    """Who is in a plan. See `call_the_roll`."""

    is_in: Annotated[list[Int8], MAX_UNITS]  # it leaves or remains in a train of the timetable
    move_of: Annotated[list[Int32], MAX_EVENTS]  # NONE for a train that the plan leaves out


class Room(Record):
    """By track. See `measure_room`."""

    free: Annotated[list[Int64], MAX_TRACKS]
    least_free: Annotated[list[Int64], MAX_TRACKS]


class Proposal(Record):
    dice: Dice
    aim: Int64  # the troubled move that the proposal is about, or NONE
    # Scratch, whose content counts only within one call.
    spare: Move
    other_spare: Move
    roll: Roll
    room: Room
    current: Solution
    candidate: MoveList
