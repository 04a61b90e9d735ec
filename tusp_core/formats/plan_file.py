"""The plan file. Keys that it does not define are allowed anywhere."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, WrapValidator

from tusp_core.formats.fields import Name, Record, Whole
from tusp_core.formats.files import Json, PathLike, located, read_json, require_format, validate, write_json
from tusp_core.model import Activity, Combine, End, Move, Plan, Service, Split, Step
from tusp_core.model.timetable import MAX_TIME

FORMAT = "tusp-plan"
VERSION = 2


def _is_a_number(value: object) -> bool:
    return str(value).removesuffix(".0").isdecimal()


_End = Annotated[End, BeforeValidator(lambda end: end.strip().upper() if isinstance(end, str) else end)]
_Units = Annotated[tuple[Name, ...], Field(min_length=1)]
_Time = Annotated[Whole, Field(ge=-MAX_TIME, le=2 * MAX_TIME)]
# Before this key had a meaning, other programs were free to put anything under it.
_Driver = Annotated[Whole | None, WrapValidator(lambda value, read: read(value) if _is_a_number(value) else None)]


class _Step(Record):
    track: Name
    enter: _End | None = None
    leave: _End | None = None


class _Activity(Record):
    start: _Time
    end: _Time
    units: _Units


class _Move(_Activity):
    kind: Literal["move"]
    path: list[_Step] = Field(min_length=1)
    arrival: Name | None = None
    departure: Name | None = None
    driver: _Driver = None

    def build(self) -> Activity:
        path = tuple(Step(step.track, step.enter, step.leave) for step in self.path)
        return Move(self.start, self.end, self.units, path, self.arrival, self.departure, self.driver)


class _Regrouping(_Activity):
    kind: Literal["split", "combine"]
    track: Name
    parts: tuple[tuple[Name, ...], ...]
    driver: _Driver = None

    def build(self) -> Activity:
        regrouping = Split if self.kind == "split" else Combine
        return regrouping(self.start, self.end, self.units, self.track, self.parts, self.driver)


class _Service(_Activity):
    kind: Literal["service"]
    track: Name
    task: Name
    facility: Name

    def build(self) -> Activity:
        return Service(self.start, self.end, self.units, self.track, self.task, self.facility)


class PlanRecord(Record):
    activities: list[Annotated[_Move | _Regrouping | _Service, Field(discriminator="kind")]]

    def build(self) -> Plan:
        return Plan(tuple(activity.build() for activity in self.activities))


def _without_none(record: Json) -> Json:
    return {key: value for key, value in record.items() if value is not None}


def _activity_to_json(activity: Activity) -> Json:
    record = {"kind": type(activity).__name__.lower(), **vars(activity)}
    if isinstance(activity, Move):
        record["path"] = [_without_none(vars(step)) for step in activity.path]
    return _without_none(record)


def plan_to_json(plan: Plan) -> Json:
    return {"activities": [_activity_to_json(activity) for activity in plan.activities]}


def read_plan(path: PathLike) -> Plan:
    with located(path):
        content = read_json(path)
        require_format(content, FORMAT, VERSION)
        return validate(PlanRecord, content).build()


def write_plan(plan: Plan, path: PathLike) -> None:
    write_json(path, {"format": FORMAT, "version": VERSION, **plan_to_json(plan)})
