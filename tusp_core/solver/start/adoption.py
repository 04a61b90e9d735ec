"""Turns any plan into an outline for today's timetable, keeping as much of it as still applies."""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from tusp_core.check import Report
from tusp_core.check.matching import Matching, Slot
from tusp_core.model import Departure, End, Move, Pin, RemainingTrain, Service, TrackEnd
from tusp_core.solver.outline import Leg, Outline, in_order
from tusp_core.solver.start.berths import Berths, tasks_on_arrival
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import nearest_matching


def _wishes(report: Report) -> tuple[dict[int, int], dict[int, int]]:
    """By index of a move: its start, and that of the service it leads to, where those are later than need be."""
    scenario = report.scenario
    starts, services = {}, {}
    driver_free = scenario.timetable.start
    ready: dict[str, int] = {}
    came_by: dict[str, tuple[int, Move]] = {}
    freed: dict[str, set[int]] = defaultdict(set)
    for facility in scenario.yard.facilities:
        freed[facility.id] = {hours.start for hours in facility.hours}
    for index, activity in enumerate(report.plan.activities):
        units = [unit for unit in activity.units if unit in scenario.timetable.units]
        earliest = max((ready.get(unit, scenario.timetable.start) for unit in units), default=0)
        last = max((came_by[unit] for unit in units if unit in came_by), key=lambda pair: pair[0], default=None)
        if isinstance(activity, Service):
            waited = activity.start > earliest and activity.start not in freed[activity.facility]
            if waited and last and earliest == last[1].end:
                services[last[0]] = activity.start
            freed[activity.facility].add(activity.end)
        else:
            if isinstance(activity, Move):
                if last and last[1].path[-1].enter is activity.path[0].leave:
                    earliest = max(earliest, last[1].end + scenario.reversal_time(units))
                if activity.start > max(earliest, driver_free):
                    starts[index] = activity.start
                came_by.update(dict.fromkeys(units, (index, activity)))
            driver_free = max(driver_free, activity.end)
        ready.update(dict.fromkeys(units, activity.end))
    return starts, services


def legs_of(report: Report) -> dict[int, Leg]:
    """The plan's moves by index, less the units and tracks that no longer exist."""
    scenario, (starts, services) = report.scenario, _wishes(report)
    legs = {}
    for index, move in enumerate(report.plan.activities):
        if not isinstance(move, Move) or not move.path or move.destination not in scenario.yard.tracks:
            continue
        arrival = scenario.timetable.arrival_by_id.get(move.arrival or "")
        side = move.path[-1].enter or (arrival.gateway.yard_end.other if arrival else End.A)
        units = tuple(dict.fromkeys(unit for unit in move.units if unit in scenario.timetable.units))
        leg = Leg(move.start, units, TrackEnd(move.destination, side), move.arrival, move.departure)
        wish = starts.get(index) if leg.is_shunt else None
        legs[index] = replace(leg, wished_start=wish, wished_service=services.get(index))
    return legs


def known_matching(report: Report) -> Matching:
    """Each departure's units, put at positions of their subtype even where the plan has them in the wrong order."""
    timetable = report.scenario.timetable
    members: dict[str, list[str]] = defaultdict(list)
    for unit, (departure, _) in sorted(report.matching.items(), key=lambda item: item[1]):
        members[departure].append(unit)
    taken = set(report.matching)
    for move in report.plan.moves:
        if move.departure is not None and move.departure not in members:
            members[move.departure] = [unit for unit in move.units if unit in timetable.units and unit not in taken]
            taken.update(move.units)
    last_stops = [stops[-1] for stops in report.stops_of.values() if stops and stops[-1].left_by is None]
    matching: Matching = {}
    for train in timetable.outgoing:
        offered = members.get(train.id, [])
        if not offered and isinstance(train, RemainingTrain):
            nearest_first = sorted(last_stops, key=lambda stop: stop.track != train.track)
            offered = [stop.unit for stop in nearest_first if stop.unit not in taken]
        for position, place in enumerate(train.positions):
            fitting = [unit for unit in offered if timetable.units[unit].subtype == place.subtype]
            if fitting:
                matching[Slot(train.id, position)] = fitting[0]
                offered.remove(fitting[0])
                taken.add(fitting[0])
    return matching


def hand_over_tails(report: Report, shunts: list[Leg], matching: Matching) -> list[Leg]:
    """A unit with a new departure takes over the moves that its predecessor made after its last service."""
    scenario, known = report.scenario, known_matching(report)
    old_departure = {unit: slot.departure for slot, unit in known.items()}
    staying = {unit for slot, unit in matching.items() if old_departure.get(unit) == slot.departure}
    heir = {known[slot]: unit for slot, unit in matching.items() if slot in known and not {unit, known[slot]} & staying}
    busy_until = {
        unit: float(scenario.timetable.time_of(train)) for unit, train in scenario.timetable.source_of.items()
    }
    for leg in shunts:
        offered = tasks_on_arrival(scenario, leg.target.track)
        for unit in leg.units:
            if any(task.name in offered for task in scenario.timetable.units[unit].tasks):
                busy_until[unit] = leg.time

    def carried(leg: Leg, unit: str) -> str | None:
        if leg.time <= busy_until[unit] or (unit not in heir and unit not in heir.values()):
            return unit
        return heir[unit] if unit in heir and leg.time > busy_until[heir[unit]] else None

    return [leg.with_units(dict.fromkeys(filter(None, (carried(leg, unit) for unit in leg.units)))) for leg in shunts]


def _by_type(report: Report, leg: Leg) -> list[Leg]:
    """A move of different types is kept only for a train that arrives that way."""
    scenario = report.scenario
    if len({id(scenario.timetable.source_of[unit]) for unit in leg.units}) == 1:
        return [leg]
    return [leg.with_units(units) for _, units in groupby(leg.units, key=lambda unit: scenario.subtype_of[unit].type)]


def _timetabled(report: Report, old: Sequence[Leg], fresh: Outline) -> list[Leg]:
    """Today's arrivals and departures, with the old plan's tracks and, if that keeps their order, its delays."""
    timetable = report.scenario.timetable
    before = {(leg.arrival, leg.departure): leg for leg in old}
    on_time, as_planned = [], []
    for leg in fresh:
        if leg.is_shunt:
            continue
        known = before.get((leg.arrival, leg.departure))
        if known and leg.arrival is not None:
            leg = replace(leg, target=known.target, wished_service=known.wished_service)
        on_time.append(leg)
        moves = leg.departure is None or isinstance(timetable.outgoing_by_id[leg.departure], Departure)
        as_planned.append(replace(leg, time=max(leg.time, known.time)) if known and moves else leg)
    times = [leg.time for leg in as_planned]
    return as_planned if times == sorted(times) else on_time


def adopt(report: Report, berths: Berths, pins: Sequence[Pin], rng: random.Random) -> Outline:
    scenario, old = report.scenario, list(legs_of(report).values())
    known = known_matching(report)
    matching = nearest_matching(scenario, pins, known)
    fresh = construct(scenario, berths, matching, rng)
    planned = {unit for leg in old for unit in leg.units} | set(known.values())

    shunts = hand_over_tails(report, [leg for leg in old if leg.is_shunt], matching)
    shunts = [typed for leg in shunts for typed in _by_type(report, leg)]
    shunts += [leg.with_units(unit for unit in leg.units if unit not in planned) for leg in fresh if leg.is_shunt]
    return in_order(_timetabled(report, old, fresh) + shunts)
