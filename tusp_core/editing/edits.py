"""A planner's changes to a plan's outline. Each takes a draft and returns a new one; nothing here sets a time."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from tusp_core.check import Report, Stop
from tusp_core.check.matching import Matching
from tusp_core.model import Move, Service, TrackEnd
from tusp_core.model.errors import require
from tusp_core.model.words import clock, train_name
from tusp_core.solver.outline import Leg, Outline, closing_leg, in_order, left_over_legs, units_in
from tusp_core.solver.past import Past
from tusp_core.solver.start.adoption import hand_over_tails, known_matching, legs_of

_JUST = 0.25  # a leg put at another's time goes before it


@dataclass(frozen=True)
class Draft:
    """A checked plan's legs, by the index of their move; new legs have negative keys. What has begun is left out."""

    report: Report
    legs: dict[int, Leg]
    now: int | None = None

    @classmethod
    def of(cls, report: Report, past: Past | None = None) -> "Draft":
        legs = legs_of(report, conceding=bool(report.concessions))
        if past is None:
            scenario = report.scenario
            draft = cls(report, legs)
        else:
            scenario = past.rest
            draft = cls(report, {index: leg for index, leg in legs.items() if leg.time >= past.time}, past.time)
        staying = (*report.scenario.timetable.remaining, *report.scenario.timetable.spares)
        if not staying and not scenario.timetable.standing:
            return draft
        matching = known_matching(report)
        remaining = [closing_leg(report.scenario, train, matching) for train in staying]
        taken = {unit for leg in (*draft.legs.values(), *remaining) if leg.is_closing for unit in leg.units}
        return draft.plus([*remaining, *left_over_legs(scenario, taken)])

    def leg_to(self, stop: Stop) -> Leg | None:
        """None if the unit stands there from the start, or has set off for it already."""
        return None if stop.came_by is None else self.legs.get(stop.came_by)

    def plus(self, legs: Iterable[Leg]) -> "Draft":
        first = min(0, min(self.legs, default=0)) - 1
        return replace(self, legs=self.legs | {first - count: leg for count, leg in enumerate(legs)})

    def changed(self, index: int, leg: Leg) -> "Draft":
        return replace(self, legs=self.legs | {index: leg})

    def without(self, index: int, units: Sequence[str]) -> "Draft":
        return self.changed(index, self.legs[index].with_units(u for u in self.legs[index].units if u not in units))

    def outline(self) -> Outline:
        return in_order(self.legs.values())


def _by_move(stops: Iterable[Stop]) -> dict[int | None, list[Stop]]:
    grouped: dict[int | None, list[Stop]] = {}
    for stop in stops:
        grouped.setdefault(stop.came_by, []).append(stop)
    return grouped


def send_to(draft: Draft, stops: Sequence[Stop], berth: TrackEnd) -> Draft:
    """The stops are made on another track, or entered by another end."""
    for index, group in _by_move(stops).items():
        units = tuple(stop.unit for stop in group)
        leg = draft.leg_to(group[0])
        if index is None or leg is None or (not leg.is_shunt and len(units) < len(leg.units)):
            draft = draft.plus([Leg(max(group[0].start, draft.now or 0) - _JUST, units, berth)])
        elif len(units) == len(leg.units):
            draft = draft.changed(index, replace(leg, target=berth, skips=frozenset()))
        else:
            draft = draft.without(index, units).plus([Leg(leg.time + _JUST, units, berth)])
    return draft


def insert_stop(draft: Draft, units: Sequence[str], time: int, berth: TrackEnd) -> Draft:
    """From this time the units stand elsewhere, until their next move."""
    return draft.plus([Leg(time - _JUST, tuple(units), berth, wished_start=time)])


def delete_stop(draft: Draft, stops: Sequence[Stop]) -> Draft:
    """The units stay where they were; just after an arrival, they go straight on to their next track."""
    for index, group in _by_move(stops).items():
        units = [stop.unit for stop in group]
        require(index is not None, f"{train_name(units)} stands there when the day begins.")
        leg = draft.leg_to(group[0])
        require(leg, f"{train_name(units)} has set off for that track already.")
        assert index is not None and leg is not None
        if leg.is_shunt:
            draft = draft.without(index, units)
            continue
        onward = group[0].left_by
        following = None if onward is None else draft.legs[onward]
        require(following and following.is_shunt, f"This is the only stop of {train_name(units)}.")
        assert onward is not None and following is not None
        draft = draft.changed(index, replace(leg, target=following.target)).without(onward, leg.units)
    return draft


def _due(draft: Draft, leg: Leg) -> float:
    timetable = draft.report.scenario.timetable
    train = timetable.arrival_by_id.get(leg.arrival or "") or timetable.outgoing_by_id.get(leg.departure or "")
    return timetable.time_of(train) if train else math.inf


def retime_move(draft: Draft, index: int, start: int) -> Draft:
    """The move starts at this time, or as soon after it as it can. Its train's moves that it would pass go along."""
    leg = draft.legs[index]
    require(leg.is_shunt, f"The timetable sets the time of {train_name(leg.units)} at {clock(int(leg.time))}.")
    # A train that is due by then, and late because of this move perhaps, goes first.
    overdue = [
        other.time + _JUST for other in draft.legs.values() if leg.time < other.time and _due(draft, other) <= start
    ]
    time = max([start - _JUST, *overdue])
    shift = time - leg.time
    units = set(leg.units)
    front = time
    for key, other in sorted(draft.legs.items(), key=lambda item: item[1].time * shift):
        in_the_way = 0 < (other.time - leg.time) * shift <= (front - leg.time) * shift
        if in_the_way and other.is_shunt and units & set(other.units):
            front = other.time + shift
            units |= set(other.units)
            draft = draft.changed(key, replace(other, time=front, wished_start=None, wished_service=None))
    return draft.changed(index, replace(leg, time=time, wished_start=start, wished_service=None))


def as_soon_as_possible(draft: Draft, index: int) -> Draft:
    return draft.changed(index, replace(draft.legs[index], wished_start=None))


def retime_service(draft: Draft, service: Service, start: int) -> Draft:
    """The stop's services begin no sooner than this; the move there comes forward if it has to."""
    stops = [stop for unit in service.units if (stop := draft.report.stop_at(unit, service.start))]
    index = max((stop.came_by for stop in stops if stop.came_by is not None), default=None)
    if index is None or index not in draft.legs:
        return draft
    move = draft.report.plan.activities[index]
    if start < move.end and isinstance(move, Move) and draft.legs[index].is_shunt:
        draft = retime_move(draft, index, max(draft.now or 0, start - (move.end - move.start)))
    return draft.changed(index, replace(draft.legs[index], wished_service=start if start > move.end else None))


def _after_arrivals(legs: Sequence[Leg]) -> list[Leg]:
    """A departure waits for a unit that comes in after it is due."""
    comes = {unit: leg.time for leg in legs if leg.arrival is not None for unit in leg.units}

    def waiting(leg: Leg) -> Leg:
        last = max((comes[unit] for unit in leg.units if unit in comes), default=-math.inf)
        return replace(leg, time=last + _JUST) if leg.is_closing and leg.time <= last else leg

    return list(map(waiting, legs))


def rematch(draft: Draft, matching: Matching) -> Draft:
    report = draft.report
    shunts = hand_over_tails(report, [leg for leg in draft.legs.values() if leg.is_shunt], matching)
    others = []
    for leg in draft.legs.values():
        if leg.departure is not None:
            others.append(leg.with_units(units_in(report.scenario.timetable.outgoing_by_id[leg.departure], matching)))
        elif not leg.is_shunt:
            others.append(leg)
    return replace(draft, legs={}).plus(_after_arrivals(others) + shunts)


def ways_to_rematch(draft: Draft, matching: Matching) -> Iterator[Draft]:
    """The least disturbing way first. Two units that trade departures can also trade their moves from earlier on."""
    yield rematch(draft, matching)
    known = known_matching(draft.report)
    trade = {known[slot]: unit for slot, unit in matching.items() if known.get(slot, unit) != unit}
    if len(trade) != 2:
        return
    own = sorted((leg for leg in draft.legs.values() if trade.keys() & set(leg.units)), key=lambda leg: -leg.time)
    last_to_come = max((leg.time for leg in own if leg.arrival is not None), default=-1.0)
    first_to_go = min((leg.time for leg in own if leg.is_closing), default=-1.0)
    for cut in (leg.time for leg in own if last_to_come < leg.time <= first_to_go):
        legs = {
            index: leg.with_units(trade.get(unit, unit) for unit in leg.units) if leg.time >= cut else leg
            for index, leg in draft.legs.items()
        }
        yield replace(draft, legs=legs)
