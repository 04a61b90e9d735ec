"""The shape of Robust-Rail schema-1 files, early and late."""

from typing import Any, Literal

from pydantic import AliasChoices, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel

from tusp_core.formats.fields import Name, Number, Record, Whole


class _Record(Record):
    model_config = ConfigDict(alias_generator=to_camel)

    @model_validator(mode="before")
    @classmethod
    def _null_means_absent(cls, content: Any) -> Any:
        if isinstance(content, dict):
            return {key: value for key, value in content.items() if value is not None}
        return content


class TrackPart(_Record):
    id: Name
    type: Literal["RailRoad", "Switch", "EnglishSwitch", "HalfEnglishSwitch", "Intersection", "Bumper", "Building"]
    name: Name = ""
    a_side: tuple[Name, ...] = ()
    b_side: tuple[Name, ...] = ()
    length: Number = 0.0
    parking_allowed: bool = False
    saw_movement_allowed: bool = False
    is_electrified: bool = True


class TaskType(_Record):
    other: Name | None = None
    predefined: Name | None = None

    @model_validator(mode="after")
    def _has_a_name(self) -> "TaskType":
        if not self.name:
            raise ValueError('needs a name under "other"')
        return self

    @property
    def name(self) -> str:
        return self.other or self.predefined or ""


class TimeWindow(_Record):
    start: Whole = 0
    end: Whole


class Facility(_Record):
    id: Name
    type: Name = ""
    parts: tuple[Name, ...] = Field(validation_alias=AliasChoices("relatedTrackParts", "relatedTrackPartIDs"))
    task_types: tuple[TaskType, ...] = ()
    simultaneous_usage_count: Whole = 1
    time_window: TimeWindow | None = None


class Location(_Record):
    track_parts: tuple[TrackPart, ...]
    facilities: tuple[Facility, ...] = ()
    movement_constant: Whole = 0
    movement_track_coefficient: Whole | None = None
    movement_switch_coefficient: Whole | None = None
    distance_entries: tuple[Any, ...] = ()


class Typed(_Record):
    type_prefix: Name
    carriages: Whole

    @property
    def subtype(self) -> str:
        return f"{self.type_prefix}-{self.carriages}"


class UnitType(Typed):
    length: Number
    combine_duration: Whole
    split_duration: Whole
    back_norm_time: Whole = 0
    back_addition_time: Whole = 0
    needs_electricity: bool = False
    start_up_time: Whole = 0
    needs_loco: bool = False


class Task(_Record):
    type: TaskType
    duration: Whole
    optional: bool = False
    required_skills: tuple[Any, ...] = ()


class Member(Typed):
    id: Name
    tasks: tuple[Task, ...] = ()


class Request(Typed):
    id: Name | None = None


class Train(_Record):
    arrival: Whole | None = None
    departure: Whole | None = None
    standing_index: Number | None = None


class IncomingTrain(Train):
    id: Name
    bumper: Name | None = Field(None, alias="entryTrackPart")
    track: Name = Field(alias="firstParkingTrackPart")
    members: tuple[Member, ...]


class OutgoingTrain(Train):
    id: Name | None = None
    display_name: Name | None = None
    bumper: Name | None = Field(None, alias="leaveTrackPart")
    track: Name = Field(alias="lastParkingTrackPart")
    train_units: tuple[Request, ...]
    can_depart_from_any_track: bool = False


class Scenario(_Record):
    train_unit_types: tuple[UnitType, ...]
    arrivals: tuple[IncomingTrain, ...] = Field(alias="in")
    departures: tuple[OutgoingTrain, ...] = Field(alias="out")
    in_standing: tuple[IncomingTrain, ...] = ()
    out_standing: tuple[OutgoingTrain, ...] = ()
    start_time: Whole | None = None
    end_time: Whole | None = None
    non_service_traffic: tuple[Any, ...] = ()
    disabled_track_part: tuple[Any, ...] = ()
    workers: tuple[Any, ...] = ()
