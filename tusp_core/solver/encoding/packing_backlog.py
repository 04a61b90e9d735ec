"""Writes what the kernel needs to weigh a backlog: how much work has come by each train, and how full the site is."""

from typing import Any

import numpy as np

from tusp_core.model import Scenario, Unit
from tusp_core.model.words import DAY
from tusp_core.solver.encoding.numbering import Numbering

_ROOMY = 0.2  # of the most metres that are ever on the site; below it a backlog does no harm


def _fixed_tasks(scenario: Scenario) -> set[str]:
    """Those that no crew brings to a parked train."""
    facilities = scenario.yard.facilities
    offered = {task for facility in facilities for task in facility.tasks}
    return offered - {task for facility in facilities if facility.crew for task in facility.tasks}


def _totals_by(times: np.ndarray, changes: list[tuple[int, float]]) -> np.ndarray:
    """For each time, the sum of the amounts that change up to and including it."""
    moments, amounts = np.array(sorted(changes)).T
    totals: np.ndarray = np.append(0, np.cumsum(amounts))[np.searchsorted(moments, times, side="right")]
    return totals


def pack_backlog(numbers: Numbering, problem: Any) -> None:
    """The events must have their times."""
    scenario = numbers.scenario
    timetable = scenario.timetable
    events = problem["events"][: problem["event_count"]]
    tasks = _fixed_tasks(scenario)
    problem["fixed_tasks"] = numbers.task_bits(tasks)
    if not timetable.units or not len(events):
        return

    def fixed_work(unit: Unit) -> int:
        return sum(task.duration for task in unit.tasks if task.name in tasks)

    coming = [(timetable.time_of(train), unit) for train in timetable.incoming for unit in train.units]
    events["fixed_work"] = _totals_by(events["time"], [(time, fixed_work(unit)) for time, unit in coming])
    changes = [(time, scenario.subtypes[unit.subtype].length) for time, unit in coming]
    for train in timetable.departures:
        changes += [(train.time, -scenario.subtypes[place.subtype].length) for place in train.positions]
    metres = _totals_by(events["time"], changes)
    crowding = np.maximum(0, metres - _ROOMY * metres.max())
    if crowding.any():
        days = max(1, round(np.ptp(events["time"]) / DAY))
        events["crowding"] = days * crowding / crowding.sum()
