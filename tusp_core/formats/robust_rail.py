"""Builds a scenario from a Robust-Rail schema-1 location and scenario."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from tusp_core.formats import robust_rail_schema as schema
from tusp_core.formats.files import Json, PathLike, located, read_json, validate
from tusp_core.model import (
    Arrival,
    Departure,
    End,
    Facility,
    Gateway,
    InputError,
    Part,
    PartKind,
    Period,
    Position,
    RemainingTrain,
    Scenario,
    SiteRules,
    StandingTrain,
    Subtype,
    Task,
    Timetable,
    Unit,
    Yard,
)
from tusp_core.model.errors import require

_Source = TypeVar("_Source")
_Built = TypeVar("_Built")

_KINDS = {
    "RailRoad": PartKind.CONNECTOR,
    "Switch": PartKind.SWITCH,
    "EnglishSwitch": PartKind.ENGLISH_SWITCH,
    "Intersection": PartKind.CROSSING,
    "Bumper": PartKind.BUFFER_STOP,
}
# The files do not mark crews. A platform or a wash has a track on each side at most.
_MOST_TRACKS_OF_A_BUILDING = 2


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]  # what the files hold that planning does not act on


def _each(key: str, records: Iterable[_Source], build: Callable[[_Source], _Built]) -> tuple[_Built, ...]:
    built = []
    for index, record in enumerate(records):
        with located(f"{key}[{index}]"):
            built.append(build(record))
    return tuple(built)


def _require_schema_1(content: Json, kind: str, key: str) -> None:
    require(key in content or "trackParts" not in content, "a location, where a scenario is expected")
    require(key in content or "trainUnitTypes" not in content, "a scenario, where a location is expected")
    require(key in content, f'not a Robust-Rail {kind}: it has no "{key}"')
    require("schemaVersion" in content, "schemaVersion: is missing; only Robust-Rail schema 1 can be read")
    version = content["schemaVersion"]
    require(version in (1, "1"), f"schemaVersion: is {str(version)[:20]}; only Robust-Rail schema 1 can be read")


def _yard(location: schema.Location, gateways: set[str], main_lines: set[str | None]) -> Yard:
    def part(record: schema.TrackPart) -> Part | None:
        if record.type == "Building":
            return None
        require(record.type in _KINDS, f"{record.name} is a {record.type}, whose connections are not defined")
        kind = _KINDS[record.type]
        if kind is PartKind.CONNECTOR and (record.length or record.id in gateways):
            flags = (record.parking_allowed, record.saw_movement_allowed, record.is_electrified)
            return Part(record.id, PartKind.TRACK, record.name, record.a_side, record.b_side, record.length, *flags)
        if kind is PartKind.BUFFER_STOP and record.id in main_lines:
            kind = PartKind.MAIN_LINE
        return Part(record.id, kind, record.name, record.a_side, record.b_side)

    parts = tuple(filter(None, _each("trackParts", location.track_parts, part)))
    track_names = {part.id: part.name for part in parts if part.kind is PartKind.TRACK}
    known = {record.id for record in location.track_parts}

    def facility(record: schema.Facility) -> Facility:
        for part_id in record.parts:
            require(part_id in known, f"lies on part {part_id}, which does not exist")
        tracks = tuple(dict.fromkeys(track_names[part_id] for part_id in record.parts if part_id in track_names))
        window = record.time_window
        return Facility(
            id=record.id,
            name=record.type or f"Facility {record.id}",
            tracks=tracks,
            tasks=tuple(task.name for task in record.task_types),
            capacity=record.simultaneous_usage_count,
            crew=record.type == "Unknown" or len(tracks) > _MOST_TRACKS_OF_A_BUILDING,
            hours=(Period(window.start, window.end),) if window else (),
        )

    return Yard(parts, _each("facilities", location.facilities, facility))


def _rules(location: schema.Location) -> SiteRules:
    times = (location.movement_track_coefficient, location.movement_switch_coefficient)
    return SiteRules() if times == (None, None) else SiteRules(times[0] or 0, times[1] or 0)


def _subtype(record: schema.UnitType) -> Subtype:
    return Subtype(
        type=record.type_prefix,
        carriages=record.carriages,
        length=record.length,
        reversal_base=record.back_norm_time,
        reversal_per_carriage=record.back_addition_time,
        split_time=record.split_duration,
        combine_time=record.combine_duration,
        electric=record.needs_electricity,
    )


def _unit(member: schema.Member) -> Unit:
    work: Counter[str] = Counter()
    for task in member.tasks:
        require(task.duration >= 0, f"task {task.type.name} has a negative duration")
        work[task.type.name] += task.duration
    return Unit(member.id, member.subtype, tuple(Task(name, seconds) for name, seconds in work.items() if seconds))


def _positions(train: schema.OutgoingTrain) -> tuple[Position, ...]:
    return tuple(Position(request.subtype, request.id or None) for request in train.train_units)


def _name(train: schema.OutgoingTrain) -> str:
    name = train.display_name or train.id
    if not name:
        raise InputError("has neither id nor displayName")
    return name


def _time(key: str, wanted: int | None, otherwise: int | None) -> int:
    time = otherwise if wanted is None else wanted
    if time is None:
        raise InputError(f"{key}: is missing")
    return time


def _timetable(file: schema.Scenario, yard: Yard) -> Timetable:
    def track(train: schema.IncomingTrain | schema.OutgoingTrain) -> Part:
        require(train.track in yard.part_by_id, f"uses part {train.track}, which the location does not have")
        part = yard.part_by_id[train.track]
        require(part.kind is PartKind.TRACK, f"uses {part.label}, which is not a track")
        return part

    def gateway(train: schema.IncomingTrain | schema.OutgoingTrain) -> Gateway:
        part = track(train)
        require(train.bumper is not None, "names no entry or leave track part")
        require(train.bumper in part.a_side + part.b_side, f"part {train.bumper} does not adjoin {part.label}")
        return Gateway(part.name, End.B if train.bumper in part.a_side else End.A)

    def arrival(train: schema.IncomingTrain) -> Arrival:
        time = _time("arrival", train.arrival, train.departure)
        return Arrival(train.id, time, gateway(train), _each("members", train.members, _unit))

    def departure(train: schema.OutgoingTrain) -> Departure:
        time = _time("departure", train.departure, train.arrival)
        return Departure(_name(train), time, gateway(train), _positions(train))

    def standing(train: schema.IncomingTrain) -> tuple[float, StandingTrain]:
        units = _each("members", train.members, _unit)
        return train.standing_index or 0, StandingTrain(train.id, track(train).name, units)

    indexes = sorted({train.standing_index for train in file.out_standing if train.standing_index is not None})

    def remaining(train: schema.OutgoingTrain) -> RemainingTrain:
        rank = None if train.standing_index is None else indexes.index(train.standing_index)
        return RemainingTrain(_name(train), track(train).name, _positions(train), rank)

    arrivals, departures = _each("in", file.arrivals, arrival), _each("out", file.departures, departure)
    times = [train.time for train in arrivals] + [train.time for train in departures]
    indexed = sorted(_each("inStanding", file.in_standing, standing), key=lambda pair: pair[0])
    return Timetable(
        start=min(times, default=0) if file.start_time is None else file.start_time,
        end=max(times, default=0) if file.end_time is None else file.end_time,
        arrivals=arrivals,
        departures=departures,
        standing=tuple(train for _, train in indexed),
        remaining=_each("outStanding", file.out_standing, remaining),
    )


def _notes(location: schema.Location, file: schema.Scenario) -> Iterator[str]:
    tasks = [task for train in file.arrivals + file.in_standing for member in train.members for task in member.tasks]
    types = file.train_unit_types
    unused = {
        "movementConstant": location.movement_constant,
        "distanceEntries": location.distance_entries,
        "buildings": any(part.type == "Building" for part in location.track_parts),
        "startUpTime": any(subtype.start_up_time for subtype in types),
        "needsLoco": any(subtype.needs_loco for subtype in types),
        "requiredSkills": any(task.required_skills for task in tasks),
        "canDepartFromAnyTrack": any(train.can_depart_from_any_track for train in file.out_standing),
        "nonServiceTraffic": file.non_service_traffic,
        "disabledTrackPart": file.disabled_track_part,
        "workers": file.workers,
    }
    if any(unused.values()):
        yield f"Not used for planning: {', '.join(key for key, present in unused.items() if present)}."
    if any(task.optional for task in tasks):
        yield "Optional tasks are planned like any other."
    if any(task.duration == 0 for task in tasks):
        yield "Tasks that take no time are left out."
    if location.movement_track_coefficient is None and location.movement_switch_coefficient is None:
        yield "The location gives no movement times; 60 s per track and 30 s per switch are used."


def import_robust_rail(location_path: PathLike, scenario_path: PathLike) -> Imported:
    with located(location_path):
        content = read_json(location_path)
        _require_schema_1(content, "location", "trackParts")
        location = validate(schema.Location, content)
    with located(scenario_path):
        content = read_json(scenario_path)
        _require_schema_1(content, "scenario", "in")
        file = validate(schema.Scenario, content)
    with located(location_path):
        passing = file.arrivals + file.departures
        yard = _yard(location, {train.track for train in passing}, {train.bumper for train in passing})
        rules = _rules(location)
    with located(scenario_path):
        fleet = tuple(dict.fromkeys(_each("trainUnitTypes", file.train_unit_types, _subtype)))
        scenario = Scenario(yard, fleet, _timetable(file, yard), rules)
    return Imported(scenario, tuple(_notes(location, file)))


def read_robust_rail(location: PathLike, scenario: PathLike) -> Scenario:
    return import_robust_rail(location, scenario).scenario
