"""Whatever is wrong with a file, its reader gives a result that can be used, or an InputError that names the file."""

import csv
import io
import json
import zipfile
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.damage import damaged_bytes, damaged_json_file
from tests.support.properties import examples
from tusp_core import (
    InputError,
    check_plan,
    diagnose,
    read_pins,
    read_plan,
    read_project,
    read_study,
    write_project,
    write_study,
)
from tusp_core.analysis.positions import Positions
from tusp_core.formats.handover import export_table
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.robust_rail import export_robust_rail, import_plan
from tusp_core.formats.spreadsheet import export_timetable, import_timetable

SAMPLES = Path(__file__).parents[1] / "samples"
EVERY_KEY = SAMPLES / "project-v1-every-key.tusp"
TIMETABLE = """Direction,Train,Date,Time,Track,Unit,Subtype,Position,Rank,Length,cleaning (min)
arrival,101,2026-03-14,22:00,G,1,ICM-3,1,,,34
,,,,,2,NEW-4,2,,90,0:20
standing,7,,,1,3,ICM-3,,,,
departure,201,2026-03-15,05:45,G,1,ICM-3,,,,
remaining,8,,,2,,ICM-3,,1,,
"""
CELLS = list(csv.reader(TIMETABLE.splitlines()))
ODD_CELLS = [
    *("0", "-1", "0,001", "999999999", "9999:59", "23:59+365", "0001-01-01", "9999-12-31", "31/2/26", "1 Mar 2026"),
    *("G:A", "1:B", ":", "X-0", "X-²", "-4", "#N/A", "=A1", "(min)", "²", "٣", "\n", "x" * 400),
]
typed_cells = st.sampled_from(ODD_CELLS) | st.sampled_from([cell for row in CELLS for cell in row])
any_text = st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), max_size=5)
spans = st.timedeltas(timedelta(days=-400), timedelta(days=4_000_000))
excel_values = st.one_of(st.integers(), st.floats(), st.booleans(), st.datetimes(), st.dates(), st.times(), spans)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


def read_or_refuse(path, content, read):
    """None if it is refused."""
    path.write_bytes(content)
    try:
        return read(path)
    except InputError as error:
        assert str(path.parent) in str(error)
        return None


def use_plan(scenario, plan, pins=()):
    report = check_plan(scenario, plan, pins)
    assert Positions(report).stands.keys() == scenario.yard.tracks.keys()
    assert export_table(report, "", ".csv")


def use_project(project, folder):
    diagnose(project.scenario, project.pins)
    if project.plan:
        use_plan(project.scenario, project.plan, project.pins)
    write_project(project, folder / "saved.tusp")
    assert read_project(folder / "saved.tusp") == project


@examples(250)
@given(content=damaged_json_file(EVERY_KEY.read_bytes()))
def test_project(folder, content):
    if project := read_or_refuse(folder / "a.tusp", content, read_project):
        use_project(project, folder)


@examples(150)
@given(content=damaged_json_file((SAMPLES / "plan-v1.json").read_bytes()))
def test_plan(folder, example, content):
    if plan := read_or_refuse(folder / "plan.json", content, read_plan):
        use_plan(example.scenario, plan)


@examples(100)
@given(content=damaged_json_file((SAMPLES / "pins-v1.json").read_bytes()))
def test_pins(folder, example, content):
    if pins := read_or_refuse(folder / "pins.json", content, lambda path: read_pins(path, example.scenario)):
        diagnose(example.scenario, pins)
        use_plan(example.scenario, example.plan, pins)


@examples(150)
@given(content=damaged_json_file((SAMPLES / "study-v1.json").read_bytes()))
def test_study(folder, content):
    if findings := read_or_refuse(folder / "study.json", content, read_study):
        assert all(curve.verdict.startswith(curve.case.name) for curve in findings.curves)
        assert 0 <= findings.share_done <= 1
        with suppress(InputError):
            findings.study.project(findings.trials[0])
        write_study(findings, folder / "saved.json")
        assert read_study(folder / "saved.json").outcomes == findings.outcomes


@pytest.fixture(scope="module")
def robust_rail_files(tmp_path_factory):
    project = read_project(EVERY_KEY)
    sound = tmp_path_factory.mktemp("sound")
    export_robust_rail(project.scenario, project.plan, sound)
    return {name: (sound / name).read_bytes() for name in ("location.json", "scenario.json", "plan.json")}


@pytest.mark.parametrize("victim", ["location.json", "scenario.json", "plan.json"])
@examples(100)
@given(data=st.data())
def test_robust_rail(folder, robust_rail_files, victim, data):
    for name, content in robust_rail_files.items():
        (folder / name).write_bytes(content)
    paths = [folder / name for name in robust_rail_files]
    content = data.draw(damaged_json_file(robust_rail_files[victim]))
    if inputs := read_or_refuse(folder / victim, content, lambda _: open_inputs(paths)):
        use_project(inputs.project, folder)


@st.composite
def tables(draw, values):
    rows = [list(row) for row in CELLS]
    for _ in range(draw(st.integers(1, 3))):
        row = draw(st.integers(0, len(rows) - 1))
        column = draw(st.integers(0, len(rows[0]) - 1))
        rows[row][column] = draw(values)
    return rows


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def parts_of_a_workbook():
    """Without the time at which it was saved, so that every run damages the same bytes."""
    with zipfile.ZipFile(io.BytesIO(as_xlsx(CELLS))) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.startswith("docProps")}


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part)
    return content.getvalue()


WORKBOOK = parts_of_a_workbook()


@st.composite
def workbooks_with_a_damaged_part(draw):
    name = draw(st.sampled_from(list(WORKBOOK)))
    return zipped(WORKBOOK | {name: draw(damaged_bytes(WORKBOOK[name]))})


def use_sheet(path, content, site):
    if imported := read_or_refuse(path, content, lambda path: import_timetable(path, site)):
        diagnose(imported.scenario)
        assert export_timetable(imported.scenario, ".csv")


def test_the_undamaged_files_open(folder, example, robust_rail_files):
    for name, content in {"day.csv": as_csv(CELLS), "day.xlsx": zipped(WORKBOOK), **robust_rail_files}.items():
        (folder / name).write_bytes(content)
    for name in ("day.csv", "day.xlsx"):
        assert len(import_timetable(folder / name, example.scenario).scenario.timetable.units) == 3
    assert open_inputs([folder / name for name in robust_rail_files]).project.plan.moves


@examples(400)
@given(content=tables(typed_cells | any_text).map(as_csv) | damaged_bytes(TIMETABLE.encode()))
def test_csv(folder, example, content):
    use_sheet(folder / "day.csv", content, example.scenario)


@examples(80)
@given(
    content=tables(typed_cells | excel_values).map(as_xlsx)
    | workbooks_with_a_damaged_part()
    | damaged_bytes(zipped(WORKBOOK))
)
def test_xlsx(folder, example, content):
    use_sheet(folder / "day.xlsx", content, example.scenario)


def test_a_complaint_about_half_a_character_is_still_given(tmp_path):
    content = json.loads(EVERY_KEY.read_bytes())
    content["yard"]["parts"][0]["a_side"] = ["\ud800"]
    (tmp_path / "a.tusp").write_text(json.dumps(content))
    with pytest.raises(InputError, match=r"a.tusp: track G joins part \\ud800, which does not exist"):
        read_project(tmp_path / "a.tusp")


def test_a_share_that_would_overflow_is_refused(tmp_path):
    content = json.loads((SAMPLES / "study-v1.json").read_bytes())
    content["study"]["traffic"]["shifts"][0]["share"] = 1e308
    (tmp_path / "study.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=r"study.traffic: the shares of the shifts are too large"):
        read_study(tmp_path / "study.json")


def test_a_robust_rail_time_that_a_project_cannot_hold_is_refused(example, robust_rail_files, tmp_path):
    content = json.loads(robust_rail_files["plan.json"])
    content["actions"][1]["startTime"] = 1_774_000_000
    (tmp_path / "plan.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=r"plan.json: actions\[1\]: the time 1774000000 s lies more than a year"):
        import_plan(tmp_path / "plan.json", example.scenario)
