"""The shape of Robust-Rail files. Each field lists its keys in all dialects, so that errors name the file's own."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, TypeVar

from pydantic import AliasChoices, AliasPath, BaseModel, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel

from tusp_core.formats.fields import Name, Number, Record, Whole
from tusp_core.formats.files import Json, located
from tusp_core.model.errors import require

NEWEST_SCHEMA = 3
_Source = TypeVar("_Source")
_Built = TypeVar("_Built")

# Keys that only repeat, or wrap, what is read elsewhere.
_REDUNDANT = {"trainUnit", "schemaVersion", "kind", "parentIDs"}


def _keys(*keys: str, default: Any = None) -> Any:
    return Field(default, validation_alias=AliasChoices(*(AliasPath(*key.split(".")) for key in keys)))


class _Record(Record):
    model_config = ConfigDict(alias_generator=to_camel, extra="allow")

    @model_validator(mode="before")
    @classmethod
    def _empty_means_absent(cls, content: Any) -> Any:
        if isinstance(content, dict):
            return {key: value for key, value in content.items() if value is not None and value != {}}
        return content


def unused_keys(record: object) -> Iterator[str]:
    """The keys that hold something and that no field reads."""
    if isinstance(record, BaseModel):
        extra = record.model_extra or {}
        yield from (key for key in extra if extra[key] and extra[key] != "0" and key not in _REDUNDANT)
        record = tuple(vars(record).values())
    for item in record if isinstance(record, tuple) else ():
        yield from unused_keys(item)


def each(key: str, records: Iterable[_Source], build: Callable[[_Source], _Built]) -> tuple[_Built, ...]:
    built = []
    for index, record in enumerate(records):
        with located(f"{key}[{index}]"):
            built.append(build(record))
    return tuple(built)


def _side_file(content: Json) -> str | None:
    """Their other JSON files lie in the same folders, and share some keys with a plan or a run."""
    if content.keys() & {"format", "activities", "trackParts", "in", "out"}:
        return None
    if isinstance(content.get("tracks"), dict):
        return "a layout for the Robust-Rail viewer"
    if content.keys() & {"businessRules", "business_rules"} or isinstance(content.get("actions"), dict):
        return "a configuration of the Robust-Rail evaluator"
    if content.keys() & {"trains_given", "use_default_material", "custom_trains", "number_of_trains"}:
        return "a configuration of the Robust-Rail scenario generator"
    names_files = any(isinstance(content.get(key), str) for key in ("data folder", "location", "scenario"))
    return "a Robust-Rail configuration" if names_files and "actions" not in content else None


def kind_of(content: Json) -> Literal["location", "scenario", "plan", "run"] | None:
    side_file = _side_file(content)
    require(not side_file, f"{side_file}, which holds no yard, trains or plan; open a location and a scenario instead")
    if "scenario" in content and "plan" in content:
        return "run"
    if "actions" in content:
        return "plan"
    if "trackParts" in content:
        return "location"
    return "scenario" if content.keys() & {"in", "out", "inStanding", "outStanding", "trainUnitTypes"} else None


class File(_Record):
    schema_version: Whole = 0  # 0 for the protobuf dialects, which leave out zeros

    @model_validator(mode="after")
    def _is_known(self) -> "File":
        known = 0 <= self.schema_version <= NEWEST_SCHEMA
        require(known, f"schemaVersion: is {self.schema_version}; this program reads up to {NEWEST_SCHEMA}")
        return self


class TrackPart(_Record):
    id: Name = "0"
    type: Literal["RailRoad", "Switch", "EnglishSwitch", "HalfEnglishSwitch", "Intersection", "Bumper", "Building"] = (
        "RailRoad"
    )
    name: Name = ""
    a_side: tuple[Name, ...] = ()
    b_side: tuple[Name, ...] = ()
    length: Number = 0.0
    parking_allowed: bool = False
    saw_movement_allowed: bool = False
    is_electrified: bool | None = None


class TaskType(_Record):
    other: Name | None = None
    predefined: Name | None = None

    @property
    def name(self) -> str:
        return self.other or self.predefined or ""


class TimeWindow(_Record):
    start: Whole = 0
    end: Whole = 0


class Facility(_Record):
    id: Name | None = None
    type: Name = ""
    parts: tuple[Name, ...] = _keys("relatedTrackParts", "relatedTrackPartIDs", default=())
    task_types: tuple[TaskType, ...] = ()
    simultaneous_usage_count: Whole = 0
    time_window: TimeWindow | None = None


class Distance(_Record):
    from_track_part_id: Name = "0"
    to_track_part_id: Name = "0"
    distance_in_seconds: Number = 0


class Location(File):
    track_parts: tuple[TrackPart, ...]
    facilities: tuple[Facility, ...] = ()
    task_types: tuple[TaskType, ...] = ()
    movement_track_coefficient: Whole | None = None
    movement_switch_coefficient: Whole | None = None
    distance_entries: tuple[Distance, ...] = ()


class UnitType(_Record):
    display_name: Name = ""
    type_prefix: Name = ""
    carriages: Whole = 0
    length: Number
    combine_duration: Whole = 0
    split_duration: Whole = 0
    back_norm_time: Whole = 0
    back_addition_time: Whole = 0
    needs_electricity: bool | None = None


class Task(_Record):
    type: TaskType
    duration: Whole = 0
    optional: bool = False
    priority: Whole = 0


class Member(_Record):
    id: Name | None = _keys("id", "trainUnit.id")
    type: UnitType | None = _keys("type", "trainUnit.type")
    type_display_name: Name | None = None
    type_prefix: Name | None = None
    carriages: Whole = 0
    tasks: tuple[Task, ...] = ()


class Train(_Record):
    id: Name | None = None
    display_name: Name | None = None
    time: Whole | None = None
    arrival: Whole | None = None
    departure: Whole | None = None
    bumper: Name | None = _keys("entryTrackPart", "leaveTrackPart", "sideTrackPart")
    track: Name | None = _keys("firstParkingTrackPart", "lastParkingTrackPart", "parkingTrackPart")
    members: tuple[Member, ...] = _keys("members", "trainUnits", default=())
    standing_index: Number | None = None


class Disturbance(_Record):
    id: Name | None = None
    track_part: Name | None = None
    members: tuple[Name, ...] = _keys("members", "memberIDs", default=())
    arrival: Whole = 0
    departure: Whole = 0


class Span(_Record):
    start: Number = 0
    end: Number = 0


class Worker(_Record):
    id: Name | None = None
    name: Name = ""
    can_move_trains: bool = False
    shifts: tuple[Span, ...] = ()
    break_windows: tuple[Span, ...] = ()
    break_duration: Number = 0


class Scenario(File):
    train_unit_types: tuple[UnitType, ...] = ()
    arrivals: tuple[Train, ...] = _keys("in.trains", "in", default=())
    departures: tuple[Train, ...] = _keys("out.trainRequests", "out", default=())
    standing: tuple[Train, ...] = _keys("inStanding.trains", "inStanding", default=())
    remaining: tuple[Train, ...] = _keys("outStanding.trainRequests", "outStanding", default=())
    start_time: Whole | None = None
    end_time: Whole | None = None
    non_service_traffic: tuple[Disturbance, ...] = ()
    disabled_track_part: tuple[Disturbance, ...] = ()
    workers: tuple[Worker, ...] = ()
    solver_arrivals: Any = _keys("in.trains", "inStanding.trains")  # only the solver's own dialect wraps its lists


class Resource(_Record):
    name: Name | None = None
    kind: Name | None = None
    id: Name = _keys("id", "trackPartId", "facilityId", default="0")


class ShuntingUnit(_Record):
    id: Name = "0"
    members: tuple[Member, ...] = ()
    member_ids: tuple[Name, ...] = _keys("memberIDs", default=())
    child_ids: tuple[Name, ...] = _keys("childIDs", default=())
    standing_type: Name | None = None

    @property
    def units(self) -> tuple[str, ...]:
        return self.member_ids or tuple(member.id or "0" for member in self.members)


class Action(_Record):
    """An evaluator run's action has its train at the top, and the rest under `movement`, `task` or `break`."""

    start: Whole = _keys("startTime", "suggestedStartingTime", default=0)
    end: Whole = _keys("endTime", "suggestedFinishingTime", default=0)
    task_type: TaskType | None = _keys("taskType", "task.type")
    shunting_unit: ShuntingUnit = Field(default_factory=ShuntingUnit)
    location: Name = _keys("location", "task.location", default="0")
    resources: tuple[Resource, ...] = _keys("resources", "task.facilities", default=())
    train_unit_ids: tuple[Name, ...] = ()
    task_unit_ids: tuple[Name, ...] = _keys("task.trainUnitIds", default=())
    path: tuple[Name, ...] = _keys("movement.path", default=())

    @property
    def units(self) -> tuple[str, ...]:
        return self.shunting_unit.units or self.train_unit_ids

    @property
    def kind(self) -> str:
        """A predefined task's name, or Service. Protobuf leaves out the first of them, Move."""
        if self.task_type and self.task_type.other:
            return "Service"
        if self.task_type and self.task_type.predefined:
            return self.task_type.predefined
        return "Move" if self.path or self.resources else "Wait"


class Plan(File):
    actions: tuple[Action, ...] = ()
