"""Reads the kernel's log of an evaluation as a plan."""

from itertools import pairwise
from typing import Any

from tusp_core.model import Activity, Combine, Move, Plan, Service, Split, Step
from tusp_core.solver.encoding.packing import SIDES, PackedProblem
from tusp_core.solver.kernel.search import ARRIVAL, DEPARTURE, LOG_MOVE, LOG_SERVICE, LOG_SPLIT


def _path(tracks: list[str], origin: int, legs: list[tuple[int, int]]) -> tuple[Step, ...]:
    ways_out = [SIDES[left_by & 1] for left_by, _ in legs] + [None]
    steps = [Step(tracks[origin], None, ways_out[0])]
    steps += [Step(tracks[end >> 1], SIDES[end & 1], out) for (_, end), out in zip(legs, ways_out[1:], strict=True)]
    return tuple(steps)


def _parts(units: tuple[str, ...], cuts: int) -> tuple[tuple[str, ...], ...]:
    bounds = [0, *(place + 1 for place in range(len(units)) if cuts >> place & 1), len(units)]
    return tuple(units[first:last] for first, last in pairwise(bounds))


def read_log(problem: PackedProblem, search: Any) -> Plan:
    tracks, units, tasks = list(problem.tracks), list(problem.units), list(problem.tasks)
    events = [*problem.arrivals, *problem.departures]
    log, moves = search["log"], search["current"]["moves"][: search["current"]["count"]]
    kinds, event_numbers = moves["kind"].tolist(), moves["event"].tolist()
    steps = log["steps"][: log["step_count"]].tolist()
    activities: list[Activity] = []
    for entry in log["entries"][: log["count"]].tolist():
        kind, size, start, end, track, task, facility, move, cuts, first_step, step_count, members = entry
        train = tuple(units[unit] for unit in members[:size])
        if kind == LOG_MOVE:
            path = _path(tracks, track, steps[first_step : first_step + step_count][::-1])
            arrival = events[event_numbers[move]] if kinds[move] == ARRIVAL else None
            departure = events[event_numbers[move]] if kinds[move] == DEPARTURE else None
            activities.append(Move(start, end, train, path, arrival, departure))
        elif kind == LOG_SERVICE:
            activities.append(Service(start, end, train, tracks[track], tasks[task], problem.facilities[facility].id))
        else:
            regrouping = Split if kind == LOG_SPLIT else Combine
            activities.append(regrouping(start, end, train, tracks[track], _parts(train, cuts)))
    return Plan(tuple(activities))
