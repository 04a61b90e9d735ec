"""Builds a fleet and a timetable from a Robust-Rail scenario."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import TypeVar

from tusp_core.formats.robust_rail import schema
from tusp_core.formats.robust_rail.approaches import approach_of
from tusp_core.model import (
    Arrival,
    Closure,
    Departure,
    End,
    Gateway,
    InputError,
    Part,
    PartKind,
    Position,
    RemainingTrain,
    StandingTrain,
    Subtype,
    Task,
    Timetable,
    Unit,
    Yard,
)
from tusp_core.model.errors import require
from tusp_core.model.formation import leading_first
from tusp_core.model.words import listing

_Member = TypeVar("_Member")
HEAD_FIRST_SCHEMA = 3
_ANY_UNIT = (None, "", "****")
_LONGEST_LIKELY_UNIT = 1000.0
OPTIONAL_TASK_PRICE = 10.0  # of skipping it; a third of an ordinary task's


def _subtype(record: schema.UnitType, *, embedded: bool = False) -> Subtype:
    # A listed type's display name ends in its carriages, SLT4 or SLT-4; an embedded one's is the prefix itself.
    ending = f"-{record.carriages}" if embedded else str(record.carriages)
    prefix = record.type_prefix or record.display_name.removesuffix(ending).rstrip("- ")
    require(prefix, "has neither typePrefix nor displayName")
    return Subtype(
        type=prefix,
        carriages=record.carriages,
        length=record.length,
        reversal_base=record.back_norm_time,
        reversal_per_carriage=record.back_addition_time,
        split_time=record.split_duration,
        combine_time=record.combine_duration,
        electric=embedded if record.needs_electricity is None else record.needs_electricity,
    )


class ScenarioReader:
    def __init__(self, location: schema.Location, file: schema.Scenario, yard: Yard) -> None:
        self._location, self._file, self._yard = location, file, yard
        listed = schema.each("trainUnitTypes", file.train_unit_types, _subtype)
        self._named = {
            record.display_name: subtype for record, subtype in zip(file.train_unit_types, listed, strict=True)
        }
        self._fleet = dict.fromkeys(listed)

    @property
    def fleet(self) -> tuple[Subtype, ...]:
        """Complete once the timetable has been read, since some dialects give each member its own type."""
        return tuple(self._fleet)

    def _subtype_name(self, member: schema.Member) -> str:
        if member.type:
            self._fleet[subtype := _subtype(member.type, embedded=True)] = None
            return subtype.name
        if member.type_display_name:
            require(member.type_display_name in self._named, f"trainUnitTypes has no {member.type_display_name}")
            return self._named[member.type_display_name].name
        require(member.type_prefix, "has no unit type")
        return f"{member.type_prefix}-{member.carriages}"

    def _is_optional(self, task: schema.Task) -> bool:
        """A priority says so only in the solver's dialect. Elsewhere ordinary cleaning has one too."""
        return task.optional or (task.priority != 0 and self._file.solver_arrivals is not None)

    def _unit(self, member: schema.Member) -> Unit:
        require(member.id not in _ANY_UNIT, "id: is missing")
        work: Counter[str] = Counter()
        for task in member.tasks:
            require(task.type.name, 'a task has no name under "type"')
            require(task.duration >= 0, f"task {task.type.name} has a negative duration")
            work[task.type.name] += task.duration
        required = {task.type.name for task in member.tasks if not self._is_optional(task)}
        tasks = tuple(
            Task(name, seconds, price=None if name in required else OPTIONAL_TASK_PRICE)
            for name, seconds in work.items()
            if seconds
        )
        return Unit(member.id or "", self._subtype_name(member), tasks)

    def _position(self, member: schema.Member) -> Position:
        return Position(self._subtype_name(member), None if member.id in _ANY_UNIT else member.id)

    def _track(self, part_id: str) -> Part:
        require(part_id in self._yard.part_by_id, f"uses part {part_id}, which the location does not have")
        part = self._yard.part_by_id[part_id]
        require(part.kind is PartKind.TRACK, f"uses {part.label}, which is not a track")
        return part

    def _gateway(self, train: schema.Train) -> Gateway:
        approach = approach_of(self._location, train)
        bumper = approach.beside
        track = self._track(approach.track)
        side = self._yard.part_by_id.get(bumper)
        named = side.label if side else f"part {bumper}"
        require(bumper in track.a_side + track.b_side, f"its way in or out, {named}, does not adjoin {track.label}")
        return Gateway(track.name, End.B if bumper in track.a_side else End.A)

    def _time(self, key: str, *times: int | None) -> int:
        given = [time for time in times if time is not None]
        require(given or not self._file.schema_version, f"{key}: is missing")
        return given[0] if given else 0

    @staticmethod
    def _name(train: schema.Train) -> str:
        if name := train.display_name or train.id:
            return name
        raise InputError("id: is missing")

    def _a_to_b(self, members: tuple[_Member, ...], gateway: Gateway, *, arriving: bool) -> tuple[_Member, ...]:
        return (
            leading_first(members, gateway, arriving=arriving)
            if self._file.schema_version >= HEAD_FIRST_SCHEMA
            else members
        )

    def _arrival(self, train: schema.Train) -> Arrival:
        gateway, time = self._gateway(train), self._time("arrival", train.time, train.arrival, train.departure)
        units = self._a_to_b(schema.each("members", train.members, self._unit), gateway, arriving=True)
        return Arrival(self._name(train), time, gateway, units)

    def _departure(self, train: schema.Train) -> Departure:
        gateway, time = self._gateway(train), self._time("departure", train.time, train.departure, train.arrival)
        positions = self._a_to_b(schema.each("units", train.members, self._position), gateway, arriving=False)
        return Departure(self._name(train), time, gateway, positions)

    def _standing(self, train: schema.Train) -> tuple[float, StandingTrain]:
        units = schema.each("members", train.members, self._unit)
        return train.standing_index or 0, StandingTrain(self._name(train), self._track(train.track or "0").name, units)

    def _remaining(self, train: schema.Train) -> RemainingTrain:
        sharing = [other.standing_index for other in self._file.remaining if other.track == train.track]
        indexes = sorted({index for index in sharing if index is not None})
        rank = indexes.index(train.standing_index) if train.standing_index is not None and len(indexes) > 1 else None
        positions = schema.each("units", train.members, self._position)
        return RemainingTrain(self._name(train), self._track(train.track or "0").name, positions, rank)

    def _closures(self, record: schema.Disturbance, end_of_day: int) -> list[Closure]:
        end = record.departure or max(record.arrival, end_of_day)
        parts = record.members or (record.track_part or "0",)
        return [Closure(part, record.arrival, end, for_traffic=bool(record.members)) for part in parts]

    def timetable(self) -> Timetable:
        file = self._file
        arrivals, departures = (
            schema.each("in", file.arrivals, self._arrival),
            schema.each("out", file.departures, self._departure),
        )
        times = [train.time for train in arrivals] + [train.time for train in departures]
        indexed = sorted(schema.each("inStanding", file.standing, self._standing), key=lambda pair: pair[0])
        start = file.start_time or (min(times, default=0) if file.start_time is None and file.end_time is None else 0)
        end = max([start, *times]) if file.end_time is None else file.end_time
        read_closures = partial(self._closures, end_of_day=end)
        closures = schema.each("disabledTrackPart", file.disabled_track_part, read_closures)
        closures += schema.each("nonServiceTraffic", file.non_service_traffic, read_closures)
        return Timetable(
            start=start,
            end=end,
            arrivals=arrivals,
            departures=departures,
            standing=tuple(train for _, train in indexed),
            remaining=schema.each("outStanding", file.remaining, self._remaining),
            closures=tuple(closure for group in closures for closure in group),
        )

    def notes(self) -> Iterator[str]:
        file = self._file
        if long := [subtype.name for subtype in self._fleet if subtype.length > _LONGEST_LIKELY_UNIT]:
            yield f"The lengths of {listing(long[:3])}{' and more' * (len(long) > 3)} look like centimetres."
        astray = (
            train
            for train in file.arrivals + file.departures
            if train.bumper not in (None, approach_of(self._location, train).bumper)
        )
        if names := [self._name(train) for train in astray]:
            yield f"The bumper of train {listing(names)} does not adjoin its track; the track's own dead end is used."
        approaches = [approach_of(self._location, train) for train in file.arrivals + file.departures]
        if far := dict.fromkeys(each.track for each in approaches if each.beside != each.bumper):
            tracks = listing(self._yard.part_by_id[track].name for track in far if track in self._yard.part_by_id)
            yield f"Other parts lie between the main line and track {tracks}. Trains are planned from that track on."
        if any(not record.departure for record in file.disabled_track_part + file.non_service_traffic):
            yield "A closure that ends at 0 is read as lasting until the end of the day."
        if any(
            task.duration == 0
            for train in file.arrivals + file.standing
            for unit in train.members
            for task in unit.tasks
        ):
            yield "Tasks that take no time are left out."
        if any(unit.tasks for train in file.departures + file.remaining for unit in train.members):
            yield "Tasks on requested units are not used; only arriving and standing units bring tasks."
        if any(
            None not in (at := (train.arrival, train.departure)) and at[0] != at[1]
            for train in file.arrivals + file.departures
        ):
            yield "Where a train has two times, an incoming train's arrival and an outgoing train's departure are used."
