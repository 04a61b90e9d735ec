"""Builds a plan from Robust-Rail actions. They do not say how units are ordered, so a replay runs alongside."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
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
from tusp_core.model.timetable import MAX_TIME
from tusp_core.model.words import listing

_RESOURCES = ("trackPart", "facility", "staff")
_REVERSALS = ("Reverse", "Walking", "Setback")
_WORK = ("Split", "Combine", "Service")
_UNDERSTOOD = ("Move", "Arrive", "Exit", "Wait", "StandIn", "StandOut", *_WORK, *_REVERSALS)


@dataclass
class _Trip:
    start: int
    end: int
    units: tuple[str, ...]
    parts: list[str]
    arrival: Arrival | None = None
    departure: Departure | None = None


def _parts(action: schema.Action) -> list[str]:
    if action.path:
        return list(action.path)
    driven_over = [resource.id for resource in action.resources if resource.kind in (None, "trackPart")]
    return [action.location, *driven_over]


def _cut_into_parts(units: tuple[str, ...], groups: Sequence[Sequence[str]]) -> tuple[tuple[str, ...], ...]:
    """Neighbours stay together where they are in the same groups."""
    runs = groupby(units, key=lambda unit: [unit in group for group in groups])
    return tuple(tuple(run) for _, run in runs)


class _TripFinder:
    """A move, a reversal and a move that follow one another at once are one trip."""

    def __init__(self, scenario: Scenario, actions: Sequence[schema.Action]) -> None:
        self._timetable = scenario.timetable
        self._yard = scenario.yard
        self._actions = actions
        self._last_trip: dict[frozenset[str], _Trip] = {}
        self._reversed_at: dict[frozenset[str], int] = {}
        self._has_stopped: set[frozenset[str]] = set()
        self._waiting = list(scenario.timetable.departures)
        self.trips: list[_Trip] = []
        for action in actions:
            if action.kind in _REVERSALS:
                self._reverse(action)
            elif action.kind == "Wait":
                self._wait(action)
            elif action.kind == "Move":
                self._drive(action)
            elif action.kind == "Exit":
                self._leave(action)
        for arrival in scenario.timetable.arrivals:
            self._arrive(arrival)

    def _wait(self, action: schema.Action) -> None:
        """Even for no time at all, this makes a stop of what would be a reversal within a trip."""
        train = frozenset(action.units)
        before = self._last_trip.get(train)
        if before and before.end == action.start:
            self._has_stopped.add(train)

    def _reverse(self, action: schema.Action) -> None:
        train = frozenset(action.units)
        before = self._last_trip.get(train)
        if before and before.end == action.start and train not in self._has_stopped:
            self._reversed_at[train] = action.end

    def _drive(self, action: schema.Action) -> None:
        train = frozenset(action.units)
        parts = _parts(action)
        if len(parts) < 2 or not train:
            return
        before = self._last_trip.get(train)
        self._has_stopped.discard(train)
        has_just_reversed = self._reversed_at.pop(train, None) == action.start
        if has_just_reversed and before and before.parts[-1] == parts[0]:
            before.end = action.end
            before.parts += parts[1:]
        else:
            self._last_trip[train] = _Trip(action.start, action.end, action.units, parts)
            self.trips.append(self._last_trip[train])

    def _leave(self, action: schema.Action) -> None:
        departure = self._departure_for(action)
        if departure is None:
            return
        self._waiting.remove(departure)
        gateway = self._yard.tracks[departure.gateway.track]
        trip = self._last_trip.get(frozenset(action.units))
        if trip is None or (gateway.parking and trip.end < action.start):  # it has been standing on the gateway
            trip = _Trip(action.start, action.start, action.units, [gateway.id])
            self.trips.append(trip)
        trip.departure = departure

    def _arrive(self, arrival: Arrival) -> None:
        units = tuple(unit.id for unit in arrival.units)
        gateway = self._yard.tracks[arrival.gateway.track]
        first = next((trip for trip in self.trips if set(trip.units) & set(units)), None)
        if first and set(first.units) == set(units) and (first.start <= arrival.time or not gateway.parking):
            first.arrival = arrival
        elif any(set(action.units) & set(units) for action in self._actions):  # it stays on the gateway at first
            self.trips.insert(0, _Trip(arrival.time, arrival.time, units, [gateway.id], arrival))

    def _departure_for(self, action: schema.Action) -> Departure | None:
        """The files do not name the departure: it is the one of these subtypes, from this track, nearest in time."""
        if action.shunting_unit.standing_type or not action.units:
            return None
        units = self._timetable.units
        subtypes = Counter(units[unit].subtype for unit in action.units if unit in units)
        fitting = [train for train in self._waiting if Counter(place.subtype for place in train.positions) == subtypes]
        if track := self._yard.part_by_id.get(action.location):
            from_here = [train for train in fitting if train.gateway.track == track.name]
            may_remain_here = any(train.track == track.name for train in self._timetable.remaining)
            if from_here or may_remain_here:
                fitting = from_here
        return min(fitting, key=lambda train: abs(train.time - action.start), default=None)


class PlanReader:
    def __init__(self, scenario: Scenario, file: schema.Plan) -> None:
        self._scenario = scenario
        self._yard = scenario.yard
        self._actions = sorted(file.actions, key=lambda action: (action.start, action.end, action.kind != "Arrive"))
        self._members = {action.shunting_unit.id: action.units for action in file.actions}
        self._state = YardState(scenario)
        schema.each("actions", file.actions, self._require_usable)

    def _require_part(self, part: str) -> None:
        require(part in self._yard.part_by_id, f"uses part {part}, which the location does not have")

    def _require_usable(self, action: schema.Action) -> None:
        for time in (action.start, action.end):
            # The limits of the plan file; a project with another time could be saved, but not opened again.
            require(-MAX_TIME <= time <= 2 * MAX_TIME, f"the time {time} s lies more than a year outside any timetable")
        for resource in action.resources:
            complaint = f'a resource is of the kind "{resource.kind}", and not one of {", ".join(_RESOURCES)}'
            require(resource.kind is None or resource.kind in _RESOURCES, complaint)
        if action.kind == "Move":
            for part in _parts(action):
                self._require_part(part)
        elif action.kind in _WORK:
            self._require_part(action.location)
            require(action.units, "names no units")

    def _path(self, part_ids: list[str]) -> tuple[Step, ...]:
        steps = []
        padded = [None, *part_ids, None]
        for previous, part_id, following in zip(padded, part_ids, padded[2:], strict=False):
            part = self._yard.part_by_id[part_id]
            if part.kind is PartKind.TRACK:
                # On a loop one part lies at both ends, and the train is taken to run from A to B.
                enter = next((end for end in (End.A, End.B) if previous in part.side(end)), None)
                leave = next((end for end in (End.B, End.A) if following in part.side(end)), None)
                steps.append(Step(part.name, enter, leave))
        return tuple(steps)

    def _in_order(self, units: Sequence[str]) -> tuple[str, ...]:
        standing = self._state.standing
        row = self._state.units_on(standing[units[0]].track) if units[0] in standing else []
        return tuple(sorted(dict.fromkeys(units), key=lambda unit: row.index(unit) if unit in row else len(row)))

    def _move(self, trip: _Trip) -> Move | None:
        path = self._path(trip.parts)
        if not path:
            return None
        departure = trip.departure.id if trip.departure else None
        if trip.arrival:
            units = tuple(unit.id for unit in trip.arrival.units)
            return Move(trip.start, trip.end, units, path, trip.arrival.id, departure)
        return Move(trip.start, trip.end, self._in_order(trip.units), path, departure=departure)

    def _service(self, action: schema.Action, track: str) -> Service:
        task = action.task_type.name if action.task_type else ""
        named = [resource.id for resource in action.resources if resource.kind in (None, "facility")]
        offering = [facility.id for facility in self._yard.facilities_on(track) if task in facility.tasks]
        facilities = named or offering or ["none"]
        return Service(action.start, action.end, self._in_order(action.units), track, task, facilities[0])

    def _split(self, action: schema.Action, track: str) -> Split:
        units = self._in_order(action.units)
        children = [self._members.get(child, ()) for child in action.shunting_unit.child_ids]
        parts = _cut_into_parts(units, children or [action.task_unit_ids])
        return Split(action.start, action.end, units, track, parts)

    def _combine(self, action: schema.Action, track: str) -> Combine | None:
        """Each part has an action of its own. The first stands for them all, and the others give None."""
        together = [
            other
            for other in self._actions
            if other.kind == "Combine" and other.start == action.start and other.location == action.location
        ]
        if action is not together[0]:
            return None
        units = self._in_order([unit for other in together for unit in other.units + other.task_unit_ids])
        trains = [train for row in self._state.rows.values() for train in row]
        return Combine(action.start, action.end, units, track, _cut_into_parts(units, trains))

    def _activity(self, step: _Trip | schema.Action) -> Activity | None:
        if isinstance(step, _Trip):
            return self._move(step)
        track = self._yard.part_by_id[step.location].name
        if step.kind == "Service":
            return self._service(step, track)
        if step.kind == "Split":
            return self._split(step, track)
        return self._combine(step, track)

    def plan(self) -> Plan:
        trips = _TripFinder(self._scenario, self._actions).trips
        work = [action for action in self._actions if action.kind in _WORK]
        steps: list[_Trip | schema.Action] = [*trips, *work]
        activities: list[Activity] = []
        for step in sorted(steps, key=lambda step: (step.start, step.end > step.start)):
            if activity := self._activity(step):
                self._state.index = len(activities)
                replay_activity(self._state, activity)
                activities.append(activity)
        return Plan(tuple(activities))

    def notes(self) -> Iterator[str]:
        if unknown := dict.fromkeys(action.kind for action in self._actions if action.kind not in _UNDERSTOOD):
            yield f"These kinds of action are left out: {listing(unknown)}."
        if any(resource.kind == "staff" for action in self._actions for resource in action.resources):
            yield "The staff of actions is not used."
