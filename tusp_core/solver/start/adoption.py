"""Turns any plan into an outline for today's timetable, keeping as much of it as still applies."""

import random
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby

from tusp_core.check import Report
from tusp_core.check.matching import Matching, Slot
from tusp_core.check.rules.drivers import Job, last_track
from tusp_core.model import Arrival, End, Move, Outgoing, Pin, RemainingTrain, Service, TrackEnd
from tusp_core.solver.outline import Leg, Outline, in_order
from tusp_core.solver.start.berths import Berths, tasks_on_arrival
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import nearest_matching
from tusp_core.solver.start.partial_day import construct_partly, partial_matching

_JUST = 1 / 64  # of a second; it settles the order of two legs


def _driver_there_at(report: Report, last_jobs: dict[int, Job], index: int) -> int:
    """For the move with this index."""
    scenario = report.scenario
    if index not in report.driver_of or report.driver_of[index] not in last_jobs:
        return scenario.timetable.start
    last = last_jobs[report.driver_of[index]]
    return last.end + scenario.walk_time(last_track(last), report.driven[index].origin)


def _wishes(report: Report) -> tuple[dict[int, int], dict[int, int]]:
    """By index of a move: its start, and that of the service it leads to, where those are later than need be."""
    scenario = report.scenario
    activities = report.plan.activities
    starts: dict[int, int] = {}
    services: dict[int, int] = {}
    last_jobs: dict[int, Job] = {}
    reserved_until: dict[str, int] = {}
    ready: dict[str, int] = {}
    came_by: dict[str, int] = {}
    freed: dict[str, set[int]] = defaultdict(set)
    for facility in scenario.yard.facilities:
        freed[facility.id] = {hours.start for hours in facility.hours}
    for index, activity in enumerate(activities):
        units = [unit for unit in activity.units if unit in scenario.timetable.units]
        earliest = max((ready.get(unit, scenario.timetable.start) for unit in units), default=0)
        if isinstance(activity, Service):
            last = max((came_by[unit] for unit in units if unit in came_by), default=None)
            waited = activity.start > earliest and activity.start not in freed[activity.facility]
            if waited and last is not None and earliest == activities[last].end:
                services[last] = activity.start
            freed[activity.facility].add(activity.end)
        else:
            if isinstance(activity, Move):
                if turn := report.turns.get(index):
                    earliest = max(earliest, activities[turn.came_by].end + turn.seconds)
                earliest = max(earliest, _driver_there_at(report, last_jobs, index))
                for part in report.reservations.get(index, ()):
                    earliest = max(earliest, reserved_until.get(part, earliest))
                    reserved_until[part] = activity.end
                # With several drivers the kernel may pick another, so only its own time keeps a move where it is.
                if activity.start > earliest or scenario.rules.drivers > 1:
                    starts[index] = activity.start
                came_by.update(dict.fromkeys(units, index))
            if index in report.driver_of:
                last_jobs[report.driver_of[index]] = activity
        ready.update(dict.fromkeys(units, activity.end))
    return starts, services


def _skips(report: Report) -> dict[int, frozenset[str]]:
    """By index of a move: the tasks that the plan does not start after it, or never does, although it could."""
    scenario = report.scenario
    skipped: dict[str, set[str]] = defaultdict(set)
    for concession in report.concessions:
        if concession.task is not None:
            skipped[concession.units[0]].add(concession.task)
    skips = {}
    done_later: dict[str, set[str]] = defaultdict(set)
    done_at_stop: dict[str, set[str]] = defaultdict(set)
    for index, activity in reversed(list(enumerate(report.plan.activities))):
        if isinstance(activity, Service):
            for unit in activity.units:
                done_at_stop[unit].add(activity.task)
        elif index in report.driven and isinstance(activity, Move):
            never = {task for unit in activity.units for task in skipped[unit]}
            later = {task for unit in activity.units for task in done_later[unit]}
            here = {task for unit in activity.units for task in done_at_stop[unit]}
            on_offer = scenario.yard.tasks_on(activity.origin) | scenario.yard.tasks_on(activity.destination)
            put_off = later & tasks_on_arrival(scenario, activity.destination)
            skips[index] = frozenset(((never & on_offer) | put_off) - here)
            for unit in activity.units:
                done_later[unit] |= done_at_stop.pop(unit, set())
    return skips


def legs_of(report: Report, *, conceding: bool = False) -> dict[int, Leg]:
    """The plan's moves by index, less the units and tracks that no longer exist."""
    scenario = report.scenario
    starts, services = _wishes(report)
    skips = _skips(report) if conceding else {}
    legs = {}
    for index, move in enumerate(report.plan.activities):
        if not isinstance(move, Move) or not move.path or move.destination not in scenario.yard.tracks:
            continue
        arrival = scenario.timetable.arrival_by_id.get(move.arrival or "")
        side = move.path[-1].enter or (arrival.gateway.yard_end.other if arrival else End.A)
        units = tuple(dict.fromkeys(unit for unit in move.units if unit in scenario.timetable.units))
        leg = Leg(move.start, units, TrackEnd(move.destination, side), move.arrival, move.departure)
        legs[index] = replace(
            leg,
            wished_start=starts.get(index) if leg.is_shunt else None,
            wished_service=services.get(index),
            skips=skips.get(index, frozenset()),
            seconds=move.end - move.start,
        )
    return legs


def _may_fill(report: Report, unit: str, train: Outgoing, position: int) -> bool:
    _, own = report.matching.get(unit, (train.id, position))
    is_in_its_place = own < len(train.positions) and train.positions[own].subtype == train.positions[position].subtype
    return own == position or not is_in_its_place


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
            if len(members.get(train.id, ())) < len(train.positions):  # a short train has left some positions out
                fitting = [unit for unit in fitting if _may_fill(report, unit, train, position)]
            if fitting:
                matching[Slot(train.id, position)] = fitting[0]
                offered.remove(fitting[0])
                taken.add(fitting[0])
    return matching


def hand_over_tails(report: Report, shunts: list[Leg], matching: Matching) -> list[Leg]:
    """A unit with a new departure takes over the moves that its predecessor made after its last service."""
    scenario = report.scenario
    known = known_matching(report)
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
    return [
        leg.with_units(units)
        for _, units in groupby(leg.units, key=lambda unit: scenario.subtype_of[unit].coupling_group)
    ]


def _with_old_tracks(old: Sequence[Leg], fresh: Outline) -> list[Leg]:
    """Today's arrivals and departures, going where the old plan sent them."""
    before = {(leg.arrival, leg.departure): leg for leg in old if not leg.is_shunt}
    legs = []
    for leg in fresh:
        if leg.is_shunt:
            continue
        if known := before.get((leg.arrival, leg.departure)):
            leg = replace(leg, skips=known.skips)
            if leg.arrival is not None:
                leg = replace(leg, target=known.target, wished_service=known.wished_service)
        legs.append(leg)
    return legs


def _with_old_delays(report: Report, legs: Sequence[Leg]) -> list[Leg]:
    """As long as that keeps the timetable's order."""
    starts = {
        (move.arrival, move.departure): move.start for move in report.plan.moves if move.arrival or move.departure
    }
    delayed = [replace(leg, time=max(leg.time, starts.get((leg.arrival, leg.departure), leg.time))) for leg in legs]
    times = [leg.time for leg in delayed]
    return delayed if times == sorted(times) else list(legs)


def _in_old_order(report: Report, legs: Sequence[Leg]) -> list[Leg]:
    """A train that the old plan does not have too early keeps its place, as far as those that it waits for allow."""
    timetable = report.scenario.timetable
    moves = {(move.arrival, move.departure): move for move in report.plan.moves if move.arrival or move.departure}
    comes_at: dict[str, float] = {}
    for queue in timetable.queues.values():
        time = -1.0
        for train in queue:
            old = moves.get((train.id, None))
            time = comes_at[train.id] = max(train.time, old.start if old else 0, time + _JUST)

    def time_of(leg: Leg) -> float:
        if leg.arrival is not None:
            return comes_at[leg.arrival]
        old = moves.get((None, leg.departure))
        sources = (timetable.source_of[unit] for unit in leg.units)
        there = max((comes_at[source.id] + _JUST for source in sources if isinstance(source, Arrival)), default=0)
        keeps_its_place = old and old.end >= leg.time and set(old.units) >= set(leg.units)
        return max(there, old.start if old and keeps_its_place else leg.time)

    return [replace(leg, time=time_of(leg)) for leg in legs]


def _shunts(report: Report, old: Sequence[Leg], fresh: Outline, matching: Matching) -> list[Leg]:
    """The old plan's, and fresh ones for the units that it did not have."""
    present = {unit for leg in fresh for unit in leg.units}
    planned = {unit for leg in old for unit in leg.units} | set(known_matching(report).values())
    shunts = hand_over_tails(report, [leg for leg in old if leg.is_shunt], matching)
    shunts = [leg.with_units(unit for unit in leg.units if unit in present) for leg in shunts]
    shunts = [typed for leg in shunts for typed in _by_type(report, leg)]
    return shunts + [leg.with_units(unit for unit in leg.units if unit not in planned) for leg in fresh if leg.is_shunt]


def adopt(report: Report, berths: Berths, pins: Sequence[Pin], rng: random.Random) -> Outline:
    """With every unit and every position in it."""
    old = list(legs_of(report).values())
    matching = nearest_matching(report.scenario, pins, known_matching(report))
    fresh = construct(report.scenario, berths, matching, rng)
    timetabled = _with_old_delays(report, _with_old_tracks(old, fresh))
    return in_order(timetabled + _shunts(report, old, fresh, matching))


def adopt_with_concessions(
    report: Report, berths: Berths, pins: Sequence[Pin], wanted: Collection[str], rng: random.Random
) -> Outline:
    """What the plan gives up stays given up, except that the units wanted are brought in if they can be."""
    old = list(legs_of(report, conceding=True).values())
    matching = partial_matching(report.scenario, pins, known_matching(report), wanted)
    fresh = construct_partly(report.scenario, berths, pins, matching, rng)
    timetabled = _in_old_order(report, _with_old_tracks(old, fresh))
    return in_order(timetabled + _shunts(report, old, fresh, matching))
