"""Writes a scenario and its plan in the current Robust-Rail schema, which knows only numbers as ids."""

from collections.abc import Iterable, Iterator
from itertools import count, pairwise

from tusp_core.formats.files import Json
from tusp_core.formats.robust_rail.location import KINDS, looks_like_a_crew
from tusp_core.formats.robust_rail.scenario import head_first
from tusp_core.formats.robust_rail.schema import NEWEST_SCHEMA
from tusp_core.model import (
    Activity,
    Arrival,
    Departure,
    End,
    Incoming,
    Move,
    Outgoing,
    PartKind,
    Plan,
    Position,
    Scenario,
    Service,
    SiteRules,
    Split,
    StandingTrain,
    TrackEnd,
    Unit,
)
from tusp_core.model.words import listing

_TYPES = {kind: name for name, kind in KINDS.items()} | {PartKind.TRACK: "RailRoad", PartKind.MAIN_LINE: "Bumper"}


def _numbers(names: Iterable[str]) -> dict[str, int]:
    """A name that is a number keeps it; the others get the lowest that are free."""
    names = list(dict.fromkeys(names))
    kept = {
        name: int(name)
        for name in names
        if name.isascii() and name.isdigit() and len(name) < 12 and str(int(name)) == name
    }
    free = (number for number in count(1) if str(number) not in kept)
    return {name: kept[name] if name in kept else next(free) for name in names}


class Writer:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._yard, self._timetable = scenario, scenario.yard, scenario.timetable
        self._parts, self._facilities = _numbers(self._yard.part_by_id), _numbers(self._yard.facility_by_id)
        self._units = _numbers(self._timetable.units)
        self._trains = _numbers(train.id for train in (*self._timetable.incoming, *self._timetable.outgoing))
        self._shunting_units: dict[frozenset[str], Json] = {}
        self._serial = count()

    def _track(self, name: str) -> int:
        return self._parts[self._yard.tracks[name].id]

    def _beyond(self, track: str, end: End) -> int | None:
        return next((self._parts[part] for part in self._yard.tracks[track].side(end)), None)

    def location(self) -> Json:
        parts = [
            {
                "id": self._parts[part.id],
                "type": _TYPES[part.kind],
                "name": part.name,
                "aSide": [self._parts[other] for other in part.a_side],
                "bSide": [self._parts[other] for other in part.b_side],
                "length": part.length,
                "parkingAllowed": part.parking,
                "sawMovementAllowed": part.reversing,
                "isElectrified": part.electrified,
            }
            for part in self._yard.parts
        ]
        facilities = [
            {
                "id": self._facilities[facility.id],
                "type": facility.name,
                "relatedTrackPartIDs": [self._track(track) for track in facility.tracks],
                "taskTypes": [{"other": task} for task in facility.tasks],
                "simultaneousUsageCount": facility.capacity,
                "timeWindow": vars(facility.hours[0]) if facility.hours else None,
            }
            for facility in self._yard.facilities
        ]
        return {
            "schemaVersion": NEWEST_SCHEMA,
            "trackParts": parts,
            "facilities": facilities,
            "movementConstant": 0,
            "movementTrackCoefficient": self._scenario.rules.track_time,
            "movementSwitchCoefficient": self._scenario.rules.switch_time,
        }

    def _member(self, member: Unit | Position) -> Json:
        subtype = self._scenario.subtypes[member.subtype]
        record: Json = {"typePrefix": subtype.type, "carriages": subtype.carriages}
        if isinstance(member, Position):
            return record | {"id": self._units.get(member.unit or "")}
        usual_price = self._scenario.rules.prices.skipped_task
        tasks = [
            {
                "type": {"other": task.name},
                "duration": task.duration,
                "optional": not task.essential and task.price is not None and task.price < usual_price,
            }
            for task in member.tasks
        ]
        return record | {"id": self._units[member.id], "tasks": tasks}

    def _train(self, train: Incoming | Outgoing) -> Json:
        members: tuple[Unit | Position, ...] = (
            train.units if isinstance(train, Arrival | StandingTrain) else train.positions
        )
        incoming, index = isinstance(train, Arrival | StandingTrain), None
        if isinstance(train, Arrival | Departure):
            track, side = train.gateway.track, train.gateway.yard_end.other
            members = head_first(members, train.gateway, arriving=incoming)
        else:
            track, side = train.track, End.A
            index = self._timetable.standing.index(train) if isinstance(train, StandingTrain) else train.rank
        keys = (
            ("entryTrackPart", "firstParkingTrackPart", "members")
            if incoming
            else ("leaveTrackPart", "lastParkingTrackPart", "trainUnits")
        )
        values = (self._beyond(track, side), self._track(track), [self._member(member) for member in members])
        time = self._timetable.time_of(train)
        return {
            "id": self._trains[train.id],
            "arrival": time,
            "departure": time,
            **dict(zip(keys, values, strict=True)),
            "standingIndex": index,
        }

    def scenario(self) -> Json:
        timetable = self._timetable
        types = [
            {
                "typePrefix": subtype.type,
                "carriages": subtype.carriages,
                "length": subtype.length,
                "combineDuration": subtype.combine_time,
                "splitDuration": subtype.split_time,
                "backNormTime": subtype.reversal_base,
                "backAdditionTime": subtype.reversal_per_carriage,
                "needsElectricity": subtype.electric,
            }
            for subtype in self._scenario.fleet
        ]
        trains: dict[str, Iterable[Incoming | Outgoing]] = {
            "in": timetable.arrivals,
            "inStanding": timetable.standing,
            "out": timetable.departures,
            "outStanding": timetable.remaining,
        }
        closures = [
            (closure.for_traffic, self._parts[closure.part], {"arrival": closure.start, "departure": closure.end})
            for closure in timetable.closures
        ]
        return {
            "schemaVersion": NEWEST_SCHEMA,
            "trainUnitTypes": types,
            **{key: [self._train(train) for train in group] for key, group in trains.items()},
            "startTime": timetable.start,
            "endTime": timetable.end,
            "disabledTrackPart": [{"trackPart": part, **times} for traffic, part, times in closures if not traffic],
            "nonServiceTraffic": [{"memberIDs": [part], **times} for traffic, part, times in closures if traffic],
        }

    def _shunting_unit(self, units: tuple[str, ...], parents: Iterable[Json] = ()) -> Json:
        """With parents it is a new one, made by a split or a combine."""
        parents = list(parents)
        if parents or frozenset(units) not in self._shunting_units:
            record = {"id": next(self._serial), "memberIDs": [self._units[unit] for unit in units], "childIDs": []}
            self._shunting_units[frozenset(units)] = record | {"parentIDs": [parent["id"] for parent in parents]}
            for parent in parents:
                parent["childIDs"].append(record["id"])
        return self._shunting_units[frozenset(units)]

    def _action(
        self,
        kind: str,
        times: tuple[int, int],
        units: tuple[str, ...],
        location: int | None,
        parts: Iterable[int | None] = (),
    ) -> Json:
        return {
            "startTime": times[0],
            "endTime": times[1],
            "taskType": {"predefined": kind},
            "shuntingUnit": self._shunting_unit(units),
            "location": location,
            "resources": [{"kind": "trackPart", "id": part} for part in parts],
        }

    def _move_actions(self, move: Move) -> Iterator[Json]:
        """The schema has no reversals inside a move, so a saw move is cut at each."""
        arrival, departure = (
            self._timetable.arrival_by_id.get(move.arrival or ""),
            self._timetable.outgoing_by_id.get(move.departure or ""),
        )
        if arrival:
            bumper = self._beyond(arrival.gateway.track, arrival.gateway.yard_end.other)
            yield self._action("Arrive", (arrival.time,) * 2, move.units, bumper, [self._track(arrival.gateway.track)])
        runs, rules = [[self._track(move.origin)]], self._scenario.rules
        seconds = [rules.track_time]
        for here, there in pairwise(move.path):
            link = self._yard.links[TrackEnd(here.track, here.leave or End.A)].get(
                TrackEnd(there.track, there.enter or End.A)
            )
            runs[-1] += [self._parts[port.part] for port in link.entered] if link else [self._track(there.track)]
            seconds[-1] += rules.track_time + rules.switch_time * (link.switches if link else 0)
            if there.reverses and there is not move.path[-1]:
                runs.append([self._track(there.track)])
                seconds.append(rules.track_time)
        time = move.start
        for run, driving in zip(runs, seconds, strict=True) if len(move.path) > 1 else ():
            end = move.end if run is runs[-1] else min(move.end, time + driving)
            yield self._action("Move", (time, end), move.units, run[0], run[1:])
            if run is not runs[-1]:
                time = min(move.end, end + self._scenario.reversal_time(move.units))
                yield self._action("Reverse", (end, time), move.units, run[-1])
        if isinstance(departure, Departure):
            bumper = self._beyond(departure.gateway.track, departure.gateway.yard_end.other)
            yield self._action("Exit", (move.end,) * 2, move.units, self._track(move.destination), [bumper])

    def _actions(self, activity: Activity) -> Iterator[Json]:
        if isinstance(activity, Move):
            yield from self._move_actions(activity)
            return
        times, track = (activity.start, activity.end), self._track(activity.track)
        if isinstance(activity, Service):
            resource = {"kind": "facility", "id": self._facilities[activity.facility]}
            yield self._action("", times, activity.units, track) | {
                "taskType": {"other": activity.task},
                "resources": [resource],
            }
        elif isinstance(activity, Split):
            yield (action := self._action("Split", times, activity.units, track))
            for part in activity.parts:
                self._shunting_unit(part, [action["shuntingUnit"]])
        else:
            actions = [self._action("Combine", times, part, track) for part in activity.parts]
            self._shunting_unit(activity.units, [action["shuntingUnit"] for action in actions])
            yield from actions

    def plan(self, plan: Plan, *, valid: bool) -> Json:
        actions = [action for activity in plan.activities for action in self._actions(activity)]
        # A part that never moves again still has to be named somewhere.
        named = {action["shuntingUnit"]["id"] for action in actions}
        for split in (activity for activity in plan.activities if isinstance(activity, Split)):
            idle = [part for part in split.parts if self._shunting_unit(part)["id"] not in named]
            actions += [self._action("Wait", (split.end,) * 2, part, self._track(split.track)) for part in idle]
        return {
            "schemaVersion": NEWEST_SCHEMA,
            "feasibility": "Feasible" if valid else "Infeasible",
            "actions": actions,
        }

    def notes(self) -> Iterator[str]:
        """What the format cannot hold."""
        for what, numbers in (("unit", self._units), ("train", self._trains)):
            if renamed := [f"{name} is {number}" for name, number in numbers.items() if name != str(number)]:
                yield f"The schema needs numbers as {what} ids: {listing(renamed)}."
        facilities, rules = self._yard.facilities, self._scenario.rules
        if several := [facility.name for facility in facilities if len(facility.hours) > 1]:
            yield f"Only the first opening period of {listing(several)} is written."
        if mistaken := [each.name for each in facilities if each.crew != looks_like_a_crew(each.name, each.tracks)]:
            yield f"The schema does not mark crews, so {listing(mistaken)} will be read as the other kind."
        if rules != SiteRules(rules.track_time, rules.switch_time) or self._yard.crews:
            yield "Site rules other than the movement times, and shared crews, are not written."
