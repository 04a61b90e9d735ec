"""Builds a plan from Robust-Rail actions. They do not say how units are ordered, so a replay runs alongside."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from tusp_core.check.replay import replay_activity
from tusp_core.check.state import YardState
from tusp_core.formats.robust_rail import schema
from tusp_core.model import (
    Activity,
    Arrival,
    Combine,
    Departure,
    End,
    Move,
    PartKind,
    Plan,
    Scenario,
    Service,
    Split,
    Step,
)
from tusp_core.model.errors import require
from tusp_core.model.words import listing

_RESOURCES = ("trackPart", "facility", "staff")
_REVERSALS = ("Reverse", "Walking", "Setback")
_UNDERSTOOD = ("Move", "Arrive", "Exit", "Wait", "Split", "Combine", "Service", "StandIn", "StandOut", *_REVERSALS)


@dataclass
class _Trip:
    start: int
    end: int
    units: tuple[str, ...]
    parts: list[str]
    arrival: Arrival | None = None
    departure: Departure | None = None


class PlanReader:
    def __init__(self, scenario: Scenario, file: schema.Plan) -> None:
        self._scenario, self._yard = scenario, scenario.yard
        self._actions = sorted(file.actions, key=lambda action: (action.start, action.end, action.kind != "Arrive"))
        self._members = {action.shunting_unit.id: action.units for action in file.actions}
        self._state = YardState(scenario)
        schema.each("actions", file.actions, self._require_known_parts)

    @staticmethod
    def _parts(action: schema.Action) -> list[str]:
        return list(action.path) or [
            action.location,
            *(resource.id for resource in action.resources if resource.kind in (None, "trackPart")),
        ]

    def _require_known_parts(self, action: schema.Action) -> None:
        for kind in (resource.kind for resource in action.resources if resource.kind is not None):
            require(kind in _RESOURCES, f'a resource is of the kind "{kind}", and not one of {", ".join(_RESOURCES)}')
        is_work = action.kind in ("Split", "Combine", "Service")
        for part in self._parts(action) if action.kind == "Move" else [action.location] * is_work:
            require(part in self._yard.part_by_id, f"uses part {part}, which the location does not have")
        require(action.units or not is_work, "names no units")

    def _trips(self) -> list[_Trip]:
        """A move, a reversal and a move that follow one another at once are one move here."""
        trips: list[_Trip] = []
        last: dict[frozenset[str], _Trip] = {}
        turned_until: dict[frozenset[str], int] = {}
        waiting = list(self._scenario.timetable.departures)
        for action in self._actions:
            train, parts = frozenset(action.units), self._parts(action)
            before = last.get(train)
            if action.kind in _REVERSALS and before and before.end == action.start:
                turned_until[train] = action.end
            elif action.kind == "Move" and len(parts) > 1 and train:
                if turned_until.pop(train, None) == action.start and before and before.parts[-1] == parts[0]:
                    before.end, before.parts = action.end, before.parts + parts[1:]
                else:
                    last[train] = _Trip(action.start, action.end, action.units, parts)
                    trips.append(last[train])
            elif action.kind == "Exit" and (departure := self._departure_for(action, waiting)):
                waiting.remove(departure)
                gateway = self._yard.tracks[departure.gateway.track]
                if not before or (gateway.parking and before.end < action.start):
                    trips.append(before := _Trip(action.start, action.start, action.units, [gateway.id]))
                before.departure = departure
        for arrival in self._scenario.timetable.arrivals:
            units, gateway = tuple(unit.id for unit in arrival.units), self._yard.tracks[arrival.gateway.track]
            first = next((trip for trip in trips if set(trip.units) & set(units)), None)
            if first and (first.start <= arrival.time or not gateway.parking) and set(first.units) == set(units):
                first.arrival = arrival
            elif any(set(action.units) & set(units) for action in self._actions):
                trips.insert(0, _Trip(arrival.time, arrival.time, units, [gateway.id], arrival))
        return trips

    def _departure_for(self, action: schema.Action, waiting: Sequence[Departure]) -> Departure | None:
        """The files do not name the departure: it is the one of these subtypes, from this track, nearest in time."""
        units, track = self._scenario.timetable.units, self._yard.part_by_id.get(action.location)
        subtypes = Counter(units[unit].subtype for unit in action.units if unit in units)
        fitting = [train for train in waiting if Counter(place.subtype for place in train.positions) == subtypes]
        if action.shunting_unit.standing_type or not action.units:
            return None
        remains = any(track and train.track == track.name for train in self._scenario.timetable.remaining)
        here = [train for train in fitting if track and train.gateway.track == track.name]
        return min(here or ([] if remains else fitting), key=lambda train: abs(train.time - action.start), default=None)

    def _path(self, parts: list[str]) -> tuple[Step, ...]:
        steps = []
        for index, part in enumerate(map(self._yard.part_by_id.__getitem__, parts)):
            if part.kind is PartKind.TRACK:
                enter = next((end for end in End if index and parts[index - 1] in part.side(end)), None)
                leave = [end for end in End if parts[index + 1 : index + 2] and parts[index + 1] in part.side(end)]
                steps.append(Step(part.name, enter, leave[-1] if leave else None))
        return tuple(steps)

    def _in_order(self, units: Sequence[str]) -> tuple[str, ...]:
        standing = self._state.standing
        row = self._state.units_on(standing[units[0]].track) if units[0] in standing else []
        return tuple(sorted(dict.fromkeys(units), key=lambda unit: row.index(unit) if unit in row else len(row)))

    def _move(self, trip: _Trip) -> Activity | None:
        units = tuple(unit.id for unit in trip.arrival.units) if trip.arrival else self._in_order(trip.units)
        move = Move(trip.start, trip.end, units, self._path(trip.parts), trip.arrival.id if trip.arrival else None)
        return replace(move, departure=trip.departure.id if trip.departure else None) if move.path else None

    def _work(self, action: schema.Action) -> Activity | None:
        track, units = self._yard.part_by_id[action.location].name, self._in_order(action.units)
        if action.kind == "Service":
            task = action.task_type.name if action.task_type else ""
            named = [resource.id for resource in action.resources if resource.kind in (None, "facility")]
            offering = [facility.id for facility in self._yard.facilities_on(track) if task in facility.tasks]
            return Service(action.start, action.end, units, track, task, [*named, *offering, "none"][0])
        if action.kind == "Split":
            groups = [self._members.get(child, ()) for child in action.shunting_unit.child_ids] or [
                action.task_unit_ids
            ]
            parts = groupby(units, key=lambda unit: [unit in group for group in groups])
            return Split(action.start, action.end, units, track, tuple(tuple(part) for _, part in parts))
        together = [
            other
            for other in self._actions
            if (other.kind, other.start, other.location) == ("Combine", action.start, action.location)
        ]
        if action is not together[0]:
            return None
        units = self._in_order([unit for other in together for unit in other.units + other.task_unit_ids])
        trains = [train for row in self._state.rows.values() for train in row]
        parts = groupby(units, key=lambda unit: [unit in train for train in trains])
        return Combine(action.start, action.end, units, track, tuple(tuple(part) for _, part in parts))

    def plan(self) -> Plan:
        work = [action for action in self._actions if action.kind in ("Split", "Combine", "Service")]
        steps: list[_Trip | schema.Action] = [*self._trips(), *work]
        activities: list[Activity] = []
        for step in sorted(steps, key=lambda step: (step.start, step.end > step.start)):
            if activity := self._move(step) if isinstance(step, _Trip) else self._work(step):
                self._state.index = len(activities)
                replay_activity(self._state, activity)
                activities.append(activity)
        return Plan(tuple(activities))

    def notes(self) -> Iterator[str]:
        if unknown := dict.fromkeys(action.kind for action in self._actions if action.kind not in _UNDERSTOOD):
            yield f"These kinds of action are left out: {listing(unknown)}."
        if any(resource.kind == "staff" for action in self._actions for resource in action.resources):
            yield "The staff of actions is not used."
