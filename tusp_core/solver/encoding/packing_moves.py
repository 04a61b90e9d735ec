"""Writes an outline as the kernel's list of moves."""

import numpy as np

from tusp_core.model import Departure
from tusp_core.model.errors import require
from tusp_core.solver.encoding.numbering import Numbering
from tusp_core.solver.kernel.runtime.records import dtype_of
from tusp_core.solver.kernel.state.limits import LONG_AGO, MAX_MOVES, MAX_TRAIN, NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, REMAIN, SHUNT, STAY, Move
from tusp_core.solver.outline import Leg, Outline


def _kind_and_event(numbers: Numbering, leg: Leg) -> tuple[int, int]:
    if leg.arrival is not None:
        return ARRIVAL, numbers.arrivals.get(leg.arrival, NONE)
    if leg.departure is None:
        return STAY if leg.left_over else SHUNT, NONE
    train = numbers.scenario.timetable.outgoing_by_id.get(leg.departure)
    return DEPARTURE if isinstance(train, Departure) else REMAIN, numbers.departures.get(leg.departure, NONE)


def _or_long_ago(time: int | None) -> int:
    return LONG_AGO if time is None else time


def pack_moves(numbers: Numbering, outline: Outline) -> np.ndarray:
    require(len(outline) <= MAX_MOVES, f"the solver takes plans of at most {MAX_MOVES} moves")
    moves = np.zeros(len(outline), dtype_of(Move))
    if not outline:
        return moves
    trains = [[numbers.units[unit] for unit in leg.units[:MAX_TRAIN]] for leg in outline]
    moves["kind"], moves["event"] = zip(*(_kind_and_event(numbers, leg) for leg in outline), strict=True)
    moves["size"] = [len(train) for train in trains]
    moves["units"] = [train + [0] * (MAX_TRAIN - len(train)) for train in trains]
    moves["target"] = [numbers.end(leg.target) for leg in outline]
    moves["wished_start"] = [_or_long_ago(leg.wished_start) for leg in outline]
    moves["wished_service"] = [_or_long_ago(leg.wished_service) for leg in outline]
    moves["skips"] = [numbers.task_bits(leg.skips) for leg in outline]
    return moves
