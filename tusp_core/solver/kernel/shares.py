"""Every operator, with how often it is tried. A field's name is that of the operator's file and of its function.

This module does not import numba, so that the settings can name the operators at once.
"""

from dataclasses import dataclass, field, fields
from typing import Any


def _conceding(share: float) -> Any:
    """For an operator that is tried only where concessions are allowed."""
    return field(default=share, metadata={"concedes": True})


@dataclass(frozen=True, kw_only=True)
class Shares:
    movement_shift: float = 22
    visit_shift: float = 4
    movement_merge: float = 10
    reassignment: float = 18
    parking_swap: float = 6
    parking_reposition: float = 10
    resource_order_swap: float = 6
    train_order_swap: float = 4
    train_unit_swap: float = 8
    shunt_train_swap: float = 4
    detach_unit: float = 10
    part_ways: float = 5
    attach_unit: float = 10
    travel_together: float = 4
    track_swap: float = 6
    timetable_shift: float = _conceding(4)
    task_skip: float = _conceding(4)
    visit_handover: float = _conceding(4)
    turn_away: float = _conceding(1)
    take_in: float = _conceding(3)
    unit_exchange: float = _conceding(3)

    def in_use(self, conceding: bool) -> list[float]:
        return [getattr(self, each.name) if conceding or not each.metadata else 0.0 for each in fields(self)]


OPERATOR_NAMES = tuple(each.name for each in fields(Shares))
OPERATOR_COUNT = len(OPERATOR_NAMES)
