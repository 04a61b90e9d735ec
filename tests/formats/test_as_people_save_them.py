import json
from pathlib import Path

import pytest
from openpyxl import Workbook

from tusp_core import InputError, read_pins, read_plan, read_project
from tusp_core.formats.files import decode, read_json
from tusp_core.formats.robust_rail import export_robust_rail, import_plan, read_robust_rail
from tusp_core.formats.spreadsheet import import_timetable

SAMPLES = Path(__file__).parents[1] / "samples"
EVERY_KEY = SAMPLES / "project-v1-every-key.tusp"
TIMETABLE = """Direction,Train,Date,Time,Track,Unit,Subtype,cleaning (min)
arrival,IC 101,2026-03-14,22:00,G,2401,ICM-3,34
standing,7,,,1,2402,ICM-3,
departure,201,2026-03-15,05:45,G,2401,ICM-3,
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_cut_anywhere_says_that_it_is_cut(tmp_path, encoding):
    whole = '{"name": "Zürich \\u00e9 é", "at": [-1.5e-3, null, true, false],\n "more": {}}'.encode(encoding)
    for size in range(4, len(whole)):
        (tmp_path / "cut.json").write_bytes(whole[:size])
        with pytest.raises(InputError, match="stops in the middle; copy it again"):
            read_json(tmp_path / "cut.json")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a\nZürich\n".encode() + b"caf\xe9\n", "line 3: a character is not UTF-8 like the others"),
        ("a\nЖилищный\n".encode("cp1251"), "line 2: the text is neither UTF-8 nor Windows-1252"),
        ("a\n北京南站\n".encode("gbk"), "line 2: the text is neither UTF-8 nor Windows-1252"),
    ],
)
def test_text_that_would_be_garbled_is_refused(content, words):
    with pytest.raises(InputError, match=f"{words}.*save the file as UTF-8"):
        decode(content)


@pytest.mark.parametrize("text", ["Größe „Fuß“ für Züge", "café", "Zürich café"])
def test_western_text_is_not_mistaken_for_it(text):
    assert decode(text.encode("cp1252")) == text


@pytest.mark.parametrize("version", [1.0, "1"])
def test_the_version_may_be_written_as_other_programs_do(tmp_path, version):
    (tmp_path / "a.tusp").write_text(json.dumps(read_json(EVERY_KEY) | {"version": version}))
    assert read_project(tmp_path / "a.tusp") == read_project(EVERY_KEY)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"activities": [],\n}', "no comma before a closing bracket"),
        ('// mine\n{"activities": []}', "line 1, column 1: JSON has no comments"),
        ('```json\n{"activities": []}\n```', 'line 1, column 1: not valid JSON.*found "```json"'),
        ('{"activities": [{}]}', r"activities\[0\].kind: is missing"),
        ('{"activities": [{"kind": "MOVE"}]}', r"activities\[0\].kind: should be one of 'move', .*found \"MOVE\""),
        ('{"activities": [{"kind": "move"}]}', r"activities\[0\].start: is missing"),
        ('{"version": true, "activities": []}', "version: expected a whole number, found true"),
    ],
)
def test_a_slip_in_a_typed_plan_is_named(tmp_path, text, words):
    (tmp_path / "plan.json").write_text(text)
    with pytest.raises(InputError, match=f"plan.json: .*{words}"):
        read_plan(tmp_path / "plan.json")


def test_a_pin_of_an_unknown_kind_lists_the_kinds(example, tmp_path):
    (tmp_path / "pins.json").write_text('{"pins": [{"kind": "stay"}]}')
    with pytest.raises(InputError, match=r"pins\[0\].kind: should be one of 'match', 'park'"):
        read_pins(tmp_path / "pins.json", example.scenario)


def test_a_mistyped_resource_is_not_dropped_from_a_robust_rail_path(example, tmp_path):
    export_robust_rail(example.scenario, example.plan, tmp_path)
    plan = tmp_path / "plan.json"
    plan.write_bytes(plan.read_bytes().replace(b'"trackPart"', b'"track"'))
    with pytest.raises(InputError, match=r'plan.json: actions\[\d+\]: a resource is of the kind "track"'):
        import_plan(plan, read_robust_rail(tmp_path / "location.json", tmp_path / "scenario.json"))


@pytest.fixture(params=[".csv", ".xlsx"])
def read_sheet(request, example, tmp_path):
    def read(text):
        path = tmp_path / f"day{request.param}"
        if request.param == ".csv":
            path.write_text(text, encoding="utf-8")
        else:
            book = Workbook()
            for line in text.splitlines():
                book.active.append(line.split(","))
            book.save(path)
        return import_timetable(path, example.scenario).scenario

    return read


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("IC 101", "IC\u00a0101\u200b"),
        ("2401", "2401.0"),
        ("7,,,1,", "7.0,,,1.0,"),
        ("2026-03-14", "14 Mar 2026"),
        ("2026-03-14", "14-mrt-26"),
        ("2026-03-14,22:00", ",14. März 2026 22:00"),
        (" (min)", "\uff08min\uff09"),
    ],
)
def test_a_timetable_reads_alike_however_it_is_typed(read_sheet, clean, typed):
    assert read_sheet(TIMETABLE.replace(clean, typed)) == read_sheet(TIMETABLE)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TIMETABLE.replace("2026-03-14", "46095"), r'row 2, column C \(Date\): "46095" is not a date; write dates'),
        (TIMETABLE.replace("2402", "#N/A"), r'row 3, column F \(Unit\): "#N/A" is a formula that failed'),
        (TIMETABLE.splitlines()[0], "row 2, column A: there are no trains under the headings"),
    ],
    ids=["date", "formula", "no trains"],
)
def test_a_timetable_that_would_be_misread_is_refused(read_sheet, text, words):
    with pytest.raises(InputError, match=words):
        read_sheet(text)
