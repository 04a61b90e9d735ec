"""Writes the kernel's first moment: the trains that stand there, and what a fixed past has left running."""

from typing import Any

from tusp_core.check.rules.drivers import last_track
from tusp_core.solver.encoding.numbering import SIDES, Numbering
from tusp_core.solver.kernel.state.limits import NONE, A, B
from tusp_core.solver.past import Past


def _place_standing_trains(numbers: Numbering, problem: Any) -> None:
    units = problem["opening"]["units"]
    clock = problem["opening"]["clock"]
    reach = problem["opening_extras"]["units"]["reach"]
    for train in numbers.scenario.timetable.standing:
        track = numbers.tracks[train.track]
        row = problem["opening"]["tracks"][track]
        for member in train.units:
            unit = numbers.units[member.id]
            length = problem["units"][unit]["length"]
            neighbour = row["outermost"][B]
            if neighbour == NONE:
                row["outermost"][A] = unit
                clock["occupied_key"] ^= problem["tracks"]["key"][track]
                clock["occupied"][track >> 5] |= 1 << (track & 31)
            else:
                units["beside"][neighbour, B] = unit
            reach[units["track"] == track, B] += length
            reach[unit, A] = row["used"]
            units["track"][unit] = track
            units["beside"][unit, A] = neighbour
            units["coupled"][unit] = member is not train.units[-1]
            row["outermost"][B] = unit
            row["used"] += length


def _resume_units(numbers: Numbering, problem: Any, past: Past) -> None:
    for name, stood in past.state.standing.items():
        unit = problem["opening"]["units"][numbers.units[name]]
        unit["entered"] = stood.since
        unit["entry"] = NONE if stood.entry is None else SIDES.index(stood.entry)
        unit["idle_from"] = stood.since + stood.worked
        if name in past.state.doing:
            unit["ready"] = max(past.time, past.state.doing[name].end)


def _resume_drivers(numbers: Numbering, problem: Any, past: Past) -> None:
    free = problem["opening_extras"]["drivers_free"]
    for driver, last in past.state.drivers.items():
        free[driver] = last.end
        problem["opening_extras"]["drivers_at"][driver] = numbers.tracks[last_track(last)]
    problem["staff"]["earliest"] = past.time
    problem["opening"]["clock"]["driver_free"] = max(past.time, free[: numbers.scenario.rules.drivers].min())


def _resume_services(numbers: Numbering, problem: Any, facilities: Any, past: Past) -> None:
    place_free = problem["opening"]["place_free"]
    for facility, record in zip(numbers.facilities, facilities, strict=True):
        pools = [place_free[record["first_place"] :][: record["capacity"]]]
        if record["teams"]:
            pools.append(place_free[record["first_team"] :][: record["teams"]])
        for service in past.state.services[facility.id]:
            if service.end > past.time:
                for pool in pools:
                    pool[pool.argmin()] = service.end


def _resume_sections(numbers: Numbering, problem: Any, past: Past) -> None:
    extras = problem["opening_extras"]
    for part, number in numbers.sections.items():
        if part in past.state.reserved:
            extras["free"][number] = past.state.reserved[part].end
        extras["settings"][number] = past.state.switch_settings.get(part, NONE)


def write_opening(numbers: Numbering, problem: Any, facilities: Any, past: Past | None) -> None:
    timetable = numbers.scenario.timetable
    moment = problem["opening"]
    extras = problem["opening_extras"]
    units = moment["units"][: len(numbers.units)]
    moment["tracks"]["outermost"] = NONE
    extras["settings"] = extras["drivers_at"] = NONE
    units["track"] = units["entry"] = units["rank"] = units["beside"] = NONE
    units["todo"] = problem["units"]["tasks"][: len(units)]
    units["entered"] = units["ready"] = timetable.start
    if timetable.standing or past:
        moment["clock"]["driver_free"] = extras["drivers_free"] = timetable.start
    _place_standing_trains(numbers, problem)
    if past:
        _resume_units(numbers, problem, past)
        _resume_drivers(numbers, problem, past)
        _resume_services(numbers, problem, facilities, past)
        if problem["rules"]["follows_paths"]:
            _resume_sections(numbers, problem, past)
