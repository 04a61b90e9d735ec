"""The project file. Its yard, fleet, timetable and drawing use the model's own field names."""

from dataclasses import replace

from pydantic import ConfigDict, TypeAdapter

from tusp_core.formats.fields import Record, Whole
from tusp_core.formats.files import Json, PathLike, located, read_json, require_format, validate, write_json
from tusp_core.formats.pins_file import PinRecord, build_pins, pin_to_json
from tusp_core.formats.plan_file import PlanRecord, plan_to_json
from tusp_core.formats.versions import without_usual_values
from tusp_core.model import (
    Case,
    Disturbances,
    Drawing,
    Lesson,
    Note,
    Project,
    Scenario,
    Setting,
    Showing,
    SiteRules,
    Subtype,
    Timetable,
    Variant,
    Yard,
)
from tusp_core.model.errors import require
from tusp_core.model.memory import SiteMemory

FORMAT = "tusp-project"
VERSION = 2
SUFFIX = ".tusp"


class _Strict(Record):
    # A mistyped key would otherwise be dropped, and be gone at the next save.
    model_config = ConfigDict(extra="forbid")


class _Site(_Strict):
    yard: Yard
    drawing: Drawing | None = None
    rules: SiteRules = SiteRules()
    disturbances: Disturbances = Disturbances()
    fleet: tuple[Subtype, ...]
    timetable: Timetable
    memory: SiteMemory = SiteMemory()


class _Variant(_Strict):
    name: str
    pins: tuple[PinRecord, ...] = ()
    plan: PlanRecord
    timetable: Timetable | None = None
    case: str = ""
    now: Whole | None = None

    def build(self, scenario: Scenario) -> Variant:
        with located(f"variant {self.name}"):
            own = replace(scenario, timetable=self.timetable) if self.timetable else scenario
            return Variant(
                self.name, self.plan.build(), build_pins(self.pins, own), self.timetable, self.case, self.now
            )


def _timetable_to_json(timetable: Timetable) -> object:
    return without_usual_values(TypeAdapter(Timetable).dump_python(timetable, mode="json"))


def _variant_to_json(variant: Variant) -> Json:
    day = {
        "timetable": _timetable_to_json(variant.timetable) if variant.timetable else None,
        "case": variant.case or None,
        "now": variant.now,
    }
    return {
        "name": variant.name,
        "pins": [pin_to_json(pin) for pin in variant.pins],
        "plan": plan_to_json(variant.plan),
        **{key: value for key, value in day.items() if value is not None},
    }


class _Case(_Strict):
    name: str
    base_timetable: Timetable
    base_plan: PlanRecord | None = None
    base_pins: tuple[PinRecord, ...] = ()
    base_now: Whole | None = None

    def build(self, scenario: Scenario) -> Case:
        with located("the base day"):
            pins = build_pins(self.base_pins, replace(scenario, timetable=self.base_timetable))
            plan = self.base_plan.build() if self.base_plan else None
            return Case(self.name, self.base_timetable, plan, pins, self.base_now)


def _case_to_json(case: Case) -> Json:
    return {
        "name": case.name,
        "base_timetable": _timetable_to_json(case.base_timetable),
        "base_plan": plan_to_json(case.base_plan) if case.base_plan else None,
        "base_pins": [pin_to_json(pin) for pin in case.base_pins],
        "base_now": case.base_now,
    }


class _Setting(_Strict):
    yard: Yard
    drawing: Drawing | None = None
    rules: SiteRules = SiteRules()
    fleet: tuple[Subtype, ...]
    timetable: Timetable

    def build(self) -> Setting:
        return Setting(Scenario(self.yard, self.fleet, self.timetable, self.rules), self.drawing)


def _setting_to_json(setting: Setting) -> object:
    scenario = setting.scenario
    record = _Setting(
        yard=scenario.yard,
        drawing=setting.drawing,
        rules=scenario.rules,
        fleet=scenario.fleet,
        timetable=scenario.timetable,
    )
    return without_usual_values(record.model_dump(mode="json"))


class _Lesson(_Strict):
    task: str
    notes: tuple[Note, ...] = ()
    hints: tuple[str, ...] = ()
    shows: tuple[Showing, ...] = ()
    price_limit: float | None = None
    exercise: PlanRecord
    solution: PlanRecord | None = None
    setting: _Setting | None = None

    def build(self) -> Lesson:
        return Lesson(
            self.task,
            self.exercise.build(),
            self.solution.build() if self.solution else None,
            self.notes,
            self.hints,
            self.shows,
            self.price_limit,
            self.setting.build() if self.setting else None,
        )


def _lesson_to_json(lesson: Lesson) -> Json:
    return {
        "task": lesson.task,
        "notes": [vars(note) for note in lesson.notes],
        "hints": list(lesson.hints),
        "shows": list(lesson.shows),
        "price_limit": lesson.price_limit,
        "exercise": plan_to_json(lesson.exercise),
        "solution": plan_to_json(lesson.solution) if lesson.solution else None,
        "setting": _setting_to_json(lesson.setting) if lesson.setting else None,
    }


class _ProjectFile(_Site):
    format: str
    version: int
    name: str
    pins: tuple[PinRecord, ...] = ()
    plan: PlanRecord | None = None
    variants: tuple[_Variant, ...] = ()
    lesson: _Lesson | None = None
    now: Whole | None = None
    case: _Case | None = None


def is_project(content: Json) -> bool:
    return bool(content.get("format") == FORMAT)


def read_project_name(path: PathLike) -> str:
    with located(path):
        return str(read_json(path).get("name"))


def read_project(path: PathLike) -> Project:
    with located(path):
        content = read_json(path)
        require("format" in content, f'not a project file: it lacks "format": "{FORMAT}"')
        require_format(content, FORMAT, VERSION)
        file = validate(_ProjectFile, content)
        scenario = Scenario(file.yard, file.fleet, file.timetable, file.rules)
        variants = tuple(kept.build(scenario) for kept in file.variants)
        plan = file.plan.build() if file.plan else None
        lesson = file.lesson.build() if file.lesson else None
        return Project(
            file.name,
            scenario,
            file.drawing,
            build_pins(file.pins, scenario),
            plan,
            variants,
            lesson,
            file.disturbances,
            file.memory,
            file.now,
            file.case.build(scenario) if file.case else None,
        )


def write_project(project: Project, path: PathLike) -> None:
    scenario = project.scenario
    site = _Site(
        yard=scenario.yard,
        drawing=project.drawing,
        rules=scenario.rules,
        disturbances=project.disturbances,
        fleet=scenario.fleet,
        timetable=scenario.timetable,
        memory=project.memory,
    )
    content = {
        "format": FORMAT,
        "version": VERSION,
        "name": project.name,
        **without_usual_values(site.model_dump(mode="json")),
        "pins": [pin_to_json(pin) for pin in project.pins],
        "plan": plan_to_json(project.plan) if project.plan else None,
        "variants": [_variant_to_json(variant) for variant in project.variants],
        "lesson": _lesson_to_json(project.lesson) if project.lesson else None,
        "now": project.now,
        "case": _case_to_json(project.case) if project.case else None,
    }
    write_json(path, content)
