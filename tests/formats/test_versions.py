"""Every version of our files opens whole, and is saved without loss."""

from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path

from tusp_core import read_pins, read_plan, read_project, read_study, write_pins, write_plan, write_project, write_study
from tusp_core.formats.files import read_json
from tusp_core.model import Closure, Disturbances, Note, SiteRules

SAMPLES = Path(__file__).parents[1] / "samples"


def filled_fields(value):
    """Every field of every record within, with whether it differs from its default."""
    if is_dataclass(value):
        for field in fields(value):
            item = getattr(value, field.name)
            default = field.default if field.default_factory is MISSING else field.default_factory()
            yield f"{type(value).__name__}.{field.name}", item != default
            yield from filled_fields(item)
    elif isinstance(value, tuple):
        for item in value:
            yield from filled_fields(item)


def is_within(old, new):
    """Whether all that the old file says is in the new one too."""
    if isinstance(old, dict):
        return all(key in new and is_within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_within, old, new))
    return old == new


def saved(write, value, folder):
    write(value, folder / "saved")
    return read_json(folder / "saved")


def test_a_version_1_project_with_every_key_opens_whole(tmp_path):
    path = SAMPLES / "project-v1-every-key.tusp"
    project = read_project(path)
    assert project.scenario.rules == SiteRules(55, 25, 0.1, 0.5, 79_200, 21_600, 0.2, ("1",), 0.4, 2, True, 20, True)
    assert project.disturbances == Disturbances(0.5, 420, 0.25)
    assert project.scenario.timetable.closures == (Closure("2", 50_400, 51_000), Closure("G", 41_400, 41_700, True))
    assert project.lesson.notes == (Note(43_350, "The train has to be split here."),)
    assert not project.scenario.timetable.keeps_spares
    assert is_within(read_json(path) | {"version": 2}, saved(write_project, project, tmp_path))


def test_the_version_2_project_uses_every_key_and_is_saved_as_it_is(tmp_path):
    path = SAMPLES / "project-v2-every-key.tusp"
    project = read_project(path)
    found = list(filled_fields(project))
    assert {name for name, _ in found} == {name for name, filled in found if filled}
    assert saved(write_project, project, tmp_path) == read_json(path)


def test_version_2_of_plan_pins_and_study(tmp_path):
    project = read_project(SAMPLES / "project-v2-every-key.tusp")
    plan = read_plan(SAMPLES / "plan-v2.json")
    pins = read_pins(SAMPLES / "pins-v2.json", project.scenario)
    findings = read_study(SAMPLES / "study-v2.json")
    assert (plan, pins) == (project.plan, project.pins)
    assert findings.study.cases[0].rules.walking
    assert saved(write_plan, plan, tmp_path) == read_json(SAMPLES / "plan-v2.json")
    assert saved(write_pins, pins, tmp_path) == read_json(SAMPLES / "pins-v2.json")
    assert is_within(read_json(SAMPLES / "study-v2.json"), saved(write_study, findings, tmp_path))
