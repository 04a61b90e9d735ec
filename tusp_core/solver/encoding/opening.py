"""Writes the kernel's first moment: the trains that stand there, and what a fixed past has left running."""

from typing import Any

from tusp_core.solver.encoding.packing import SIDES, PackedProblem
from tusp_core.solver.encoding.packing_rules import section_numbers
from tusp_core.solver.kernel.problem import NONE, A, B
from tusp_core.solver.past import Past


def _place_standing_trains(problem: PackedProblem, moment: Any) -> None:
    record, units, tracks, clock = problem.record, moment["units"], moment["tracks"], moment["clock"]
    reach, lengths = moment["extras"]["units"]["reach"], record["units"]["length"]
    for train in problem.scenario.timetable.standing:
        track = problem.tracks[train.track]
        for member in train.units:
            unit, neighbour = problem.units[member.id], tracks["outermost"][track, B]
            if neighbour == NONE:
                tracks["outermost"][track, A] = unit
                clock["occupied_key"] ^= record["tracks"]["key"][track]
                clock["occupied"][track >> 5] |= 1 << (track & 31)
            else:
                units["beside"][neighbour, B] = unit
            reach[units["track"] == track, B] += lengths[unit]
            units["track"][unit], units["beside"][unit, A], reach[unit, A] = track, neighbour, tracks["used"][track]
            units["coupled"][unit] = member is not train.units[-1]
            tracks["outermost"][track, B] = unit
            tracks["used"][track] += lengths[unit]


def _resume(problem: PackedProblem, moment: Any, past: Past) -> None:
    state, units, extras = past.state, moment["units"], moment["extras"]
    for name, stood in state.standing.items():
        unit = units[problem.units[name]]
        unit["entered"], unit["entry"] = stood.since, NONE if stood.entry is None else SIDES.index(stood.entry)
        unit["ready"] = max(past.time, state.doing[name].end if name in state.doing else 0)
    for driver, last in enumerate(state.drivers):
        extras["drivers_free"][driver] = max(past.time, last.end)
    moment["clock"]["driver_free"] = extras["drivers_free"][: problem.scenario.rules.drivers].min()
    for facility, record in zip(problem.facilities, problem.record["facilities"], strict=False):
        for service in (service for service in state.services[facility.id] if service.end > past.time):
            for first, count in ((record["first_place"], record["capacity"]), (record["first_team"], record["teams"])):
                places = moment["place_free"][first : first + count]
                places[places.argmin() if count else slice(0)] = service.end
    for part, number in section_numbers(problem).items() if problem.record["rules"]["follows_paths"] else ():
        extras["sections"][number]["free"] = state.reserved[part].end if part in state.reserved else 0
        extras["sections"][number]["setting"] = state.switch_settings.get(part, NONE)


def write_opening(problem: PackedProblem, moment: Any, past: Past | None) -> None:
    timetable, count = problem.scenario.timetable, len(problem.units)
    units, extras = moment["units"], moment["extras"]
    moment["tracks"]["outermost"] = extras["sections"]["setting"] = NONE
    units["track"] = units["entry"] = units["rank"] = units["beside"] = NONE
    units["todo"][:count] = problem.record["units"]["tasks"][:count]
    units["entered"] = units["ready"] = timetable.start
    moment["clock"]["driver_free"] = extras["drivers_free"] = timetable.start if timetable.standing or past else 0
    _place_standing_trains(problem, moment)
    if past:
        _resume(problem, moment, past)
