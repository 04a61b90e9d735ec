"""Reads the kernel's log of an evaluation as a plan."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tusp_core.model import Activity, Combine, Move, Plan, Service, Split, Step
from tusp_core.solver.encoding.numbering import SIDES, Numbering
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE
from tusp_core.solver.kernel.state.run import LOG_MOVE, LOG_SERVICE, LOG_SPLIT


def _path(tracks: Sequence[str], origin: int, legs: Sequence[tuple[int, int]]) -> tuple[Step, ...]:
    """Each leg is the end that one track is left by, and the end that the next is entered by."""
    steps = []
    track, enter = tracks[origin], None
    for left_by, entered_by in legs:
        steps.append(Step(track, enter, SIDES[left_by % 2]))
        track, enter = tracks[entered_by // 2], SIDES[entered_by % 2]
    return (*steps, Step(track, enter))


def _parts(units: tuple[str, ...], cuts: int) -> tuple[tuple[str, ...], ...]:
    bounds = [0, *(place + 1 for place in range(len(units)) if cuts >> place & 1), len(units)]
    return tuple(units[first:last] for first, last in pairwise(bounds))


def _rows(records: np.ndarray) -> list[dict[str, Any]]:
    """Plain Python values are much quicker to read than numpy's."""
    names = records.dtype.names or ()
    return [dict(zip(names, row, strict=True)) for row in zip(*(records[name].tolist() for name in names), strict=True)]


def read_log(numbers: Numbering, moves: np.ndarray, entries: np.ndarray, steps: np.ndarray) -> Plan:
    tracks = list(numbers.tracks)
    units = list(numbers.units)
    tasks = list(numbers.tasks)
    events = [*numbers.arrivals, *numbers.departures]
    purposes = moves[["kind", "event"]].tolist()
    legs = steps.tolist()
    activities: list[Activity] = []
    for entry in _rows(entries):
        start, end = entry["start"], entry["end"]
        train = tuple(units[unit] for unit in entry["units"][: entry["size"]])
        track = tracks[entry["track"]]
        driver = None if entry["driver"] == NONE else entry["driver"] + 1
        if entry["kind"] == LOG_MOVE:
            own_legs = legs[entry["first_step"] : entry["first_step"] + entry["step_count"]]
            kind, event = purposes[entry["move"]]
            arrival = events[event] if kind == ARRIVAL else None
            departure = events[event] if kind == DEPARTURE else None
            activities.append(
                Move(
                    start,
                    end,
                    train,
                    _path(tracks, entry["track"], own_legs[::-1]),
                    arrival,
                    departure,
                    driver if own_legs else None,
                )
            )
        elif entry["kind"] == LOG_SERVICE:
            facility = numbers.facilities[entry["facility"]]
            activities.append(Service(start, end, train, track, tasks[entry["task"]], facility.id))
        else:
            regrouping = Split if entry["kind"] == LOG_SPLIT else Combine
            activities.append(regrouping(start, end, train, track, _parts(train, entry["cuts"]), driver))
    return Plan(tuple(activities))
