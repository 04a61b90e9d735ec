import codecs
import json
import os
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.held_files import hold
from tusp_core import (
    InputError,
    MatchPin,
    ParkPin,
    check_plan,
    read_pins,
    read_plan,
    read_project,
    write_pins,
    write_plan,
    write_project,
)
from tusp_core.formats.samples import KLEINE_BINCKHORST, sample_path
from tusp_core.model import Variant

SAMPLES = Path(__file__).parents[1] / "samples"
PINS = (MatchPin("2", "201", 0), MatchPin("1", "202"), ParkPin("3", "1", 46_200, 48_600))


def test_version_1_files_still_open_whole():
    project = read_project(SAMPLES / "project-v1.tusp")
    assert project.name == "Thesis example (section 3.3)"
    assert project.pins == read_pins(SAMPLES / "pins-v1.json", project.scenario) == PINS
    assert project.plan == read_plan(SAMPLES / "plan-v1.json") == project.variants[0].plan
    assert (len(project.drawing.shapes), len(project.drawing.bends)) == (11, 2)
    assert check_plan(project.scenario, project.plan, project.pins).valid


def test_everything_survives_saving(example, tmp_path):
    project = replace(example, name="Zürich <b> & co", pins=PINS, variants=(Variant("=1+1", example.plan, PINS[:1]),))
    write_project(project, tmp_path / "a.tusp")
    write_plan(project.plan, tmp_path / "plan.json")
    write_pins(PINS, tmp_path / "pins.json")
    assert read_project(tmp_path / "a.tusp") == project
    assert read_plan(tmp_path / "plan.json") == project.plan
    assert read_pins(tmp_path / "pins.json", project.scenario) == PINS
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.tusp", "pins.json", "plan.json"]


def test_the_bundled_day_is_solved(binckhorst):
    assert len(binckhorst.scenario.timetable.units) >= 28
    assert check_plan(binckhorst.scenario, binckhorst.plan).valid


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding_and_line_end_reads_alike(example, tmp_path, encoding):
    project = replace(example, name="Zürich – Genève", drawing=None)
    write_project(project, tmp_path / "a.tusp")
    text = json.dumps(json.loads((tmp_path / "a.tusp").read_bytes()), indent=1).replace("\n", "\r\n")
    text = text.replace(json.dumps(project.name), f'"{project.name}"')
    (tmp_path / "a.tusp").write_bytes(codecs.encode(text, encoding))
    assert read_project(tmp_path / "a.tusp") == project


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:3000], r"line \d+, column \d+: the file stops in the middle"),
        (lambda text: "", "the file is empty"),
        (lambda text: "[1]", "expected a JSON object"),
        (lambda text: "[" * 100_000, "nested too deeply"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "version: 99 is newer than this program reads"),
        (
            lambda text: text.replace('"length": 473.0', '"length": "long"'),
            r"yard.parts\[0\].length: should be a valid number",
        ),
        (lambda text: text.replace('"length": 473.0', '"length": NaN'), r"yard.parts\[0\].length"),
        (lambda text: text.replace('"length": 473.0', '"lenght": 473.0'), r"parts\[0\].lenght: is not a key"),
        (lambda text: text.replace('"length": 473.0', '"length": 473.0, "length": 1'), '"length" stands twice'),
        (
            lambda text: text.replace('"track": "906a", "yard_end"', '"track": "nine", "yard_end"'),
            "track nine, which does not exist",
        ),
    ],
)
def test_a_broken_file_names_itself_the_place_and_the_cause(tmp_path, damage, words):
    path = tmp_path / "broken.tusp"
    path.write_text(damage(sample_path(KLEINE_BINCKHORST).read_text(encoding="utf-8")), encoding="utf-8")
    with pytest.raises(InputError, match=f"broken.tusp: .*{words}"):
        read_project(path)


def test_a_plan_may_have_more_keys_and_numbers_for_names(tmp_path):
    content = json.loads((SAMPLES / "plan-v1.json").read_text())
    content["author"] = content["activities"][0]["note"] = content["activities"][0]["path"][0]["speed"] = "x"
    content["activities"][0] |= {"units": [1, 2], "arrival": 101, "start": 43200.0}
    (tmp_path / "plan.json").write_text(json.dumps(content))
    assert read_plan(tmp_path / "plan.json") == read_plan(SAMPLES / "plan-v1.json")


def test_a_pin_with_an_unknown_name_says_which(example, tmp_path):
    write_pins([PINS[0], ParkPin("3", "99", 0, 1)], tmp_path / "pins.json")
    with pytest.raises(InputError, match=r"pins.json: pins\[1\]: the yard has no track 99"):
        read_pins(tmp_path / "pins.json", example.scenario)


def test_a_failed_save_leaves_the_old_file_whole(example, binckhorst, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_project(example, tmp_path / "a.tusp")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        write_project(binckhorst, tmp_path / "a.tusp")
    assert read_project(tmp_path / "a.tusp") == example
    assert [path.name for path in tmp_path.iterdir()] == ["a.tusp"]


def test_saving_waits_for_a_file_that_a_virus_scanner_holds(example, binckhorst, tmp_path, monkeypatch):
    write_project(example, tmp_path / "a.tusp")
    pauses = hold(monkeypatch, tmp_path / "a.tusp", times=3)
    write_project(binckhorst, tmp_path / "a.tusp")
    assert read_project(tmp_path / "a.tusp") == binckhorst
    assert len(pauses) == 3


def test_a_file_that_stays_held_is_reported_and_left_whole(example, binckhorst, tmp_path, monkeypatch):
    write_project(example, tmp_path / "a.tusp")
    pauses = hold(monkeypatch, tmp_path / "a.tusp", times=1000)
    with pytest.raises(PermissionError):
        write_project(binckhorst, tmp_path / "a.tusp")
    assert sum(pauses) == pytest.approx(2, abs=0.1)
    assert read_project(tmp_path / "a.tusp") == example
    assert [path.name for path in tmp_path.iterdir()] == ["a.tusp"]
