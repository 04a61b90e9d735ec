import io
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.properties import examples
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import InputError, read_project
from tusp_core.cli import main
from tusp_core.editing.day_changes import keeping_spares
from tusp_core.formats.files import decode
from tusp_core.formats.samples import KLEINE_BINCKHORST, sample_path
from tusp_core.formats.spreadsheet import Options, export_timetable, import_timetable, timetable_table
from tusp_core.formats.spreadsheet.grid import split_text
from tusp_core.formats.spreadsheet.reader import read_timetable
from tusp_core.formats.tables import Sheet, to_csv
from tusp_core.formats.times import parse_clock
from tusp_core.model import Facility, Position, RemainingTrain, StandingTrain
from tusp_core.model.memory import SiteMemory
from tusp_core.model.timetable import MAX_TIME
from tusp_core.model.words import clock

SITE = day(ladder(200, 200, facilities=[Facility("p", "Platform", ("1",), ("cleaning",))]), end=120_000)
CLEAN = """Direction,Train,Time,Track,Unit,Subtype,cleaning (min)
arrival,Zoë,20:15,G,1,S-3,37.5
arrival,Zoë,20:15,G,2,S-4,
departure,9,05:42+1,G,,S-4,
departure,9,05:42+1,G,1,S-3,
"""
EXPECTED = day(
    SITE.yard,
    arrival("Zoë", 72_900, unit("1", cleaning=2250), unit("2", "S-4")),
    departure("9", 106_920, "S-4", ("S-3", "1")),
    end=120_000,
)
EXPECTED = keeping_spares(EXPECTED)


def read(tmp_path, content, encoding="utf-8", name="day.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    scenario = import_timetable(tmp_path / name, SITE).scenario
    return replace(scenario, timetable=replace(scenario.timetable, first_day=None))


def workbook(arrives, leaves):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Nacht")
    for row in ([], ["Dienstregeling"], [None, *CLEAN.splitlines()[0].split(",")]):
        sheet.append(row)
    sheet.append([None, "arrival", "Zoë", arrives, "G", 1, "S-3", 37.5])
    sheet.append([None, None, None, None, None, 2.0, "S-4"])
    sheet.append([None, "departure", 9, leaves, "G", None, "S-4"])
    sheet.append([None, "departure", 9, leaves, "G", 1, "S-3"])
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_and_delimiters(tmp_path, encoding, delimiter):
    text = CLEAN.replace(",", delimiter).replace("\n", "\r\n").replace(".5", ".5" if delimiter == "," else ",5")
    assert read(tmp_path, text, encoding) == EXPECTED


@pytest.mark.parametrize(
    ("arrives", "leaves"),
    [
        ("20.15", "29.42"),
        ("20:15:00", "5:42 +1"),
        ("8:15 PM", "29:42"),
        ("20u15", "05.42 Uhr (+1)"),
        ("2026-02-28 20:15", "2026-03-01T05:42:00"),
        ("28-2-2026 20:15", "1-3-2026 5:42"),
        ("01.03.2026 20:15", "02.03.2026 05:42"),
        ("2/28/2026 8:15 PM", "3/1/2026 5:42 AM"),
    ],
)
def test_times(tmp_path, arrives, leaves):
    assert read(tmp_path, CLEAN.replace("20:15", arrives).replace("05:42+1", leaves)) == EXPECTED


@pytest.mark.parametrize(
    "times",
    [
        (time(20, 15), timedelta(hours=29, minutes=42)),
        (datetime(2026, 3, 1, 20, 15), datetime(2026, 3, 2, 5, 41, 59, 999_000)),
    ],
)
def test_excel_time_cells_titles_and_merged_rows(tmp_path, times):
    assert read(tmp_path, workbook(*times), name="day.xlsx") == EXPECTED


def test_dutch_headings_any_case_a_title_and_empty_rows(tmp_path):
    text = "sep=;\nNacht van maandag;;\n\nRICHTING;Treinnummer;tijd;Spoor;Treinstel;Materieel;Cleaning;;\n"
    text += "Aankomst;Zoë;20.15;g; 1 ;s3;0:37:30\n;;;;2;S 4;-\n;;;;;\nVERTREK;9;29:42;;;S-4\nvertrek;9;;;1;S-3\n\n"
    assert read(tmp_path, text) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("20:15,G,1", "20155,G,1", r'row 2, column C \(Time\): "20155" is not a time'),
        ("05:42+1,G,,", "29:42+1,G,,", "row 4, column C .*counts the next day twice"),
        ("37.5", "1.234", "row 2, column G .*decimal or a thousands mark"),
        ("G,2,S-4", "G,1,S-4", "row 3, column E .*unit 1 is in row 2 already"),
        ("G,2,S-4", "G,2,Q-1", "row 3, column F .*the fleet has no"),
        ("20:15,G,2", "20:15,1,2", "row 3, column D .*does not lead out of the yard"),
        ("G,1,S-3,\n", "G,7,S-3,\n", "row 5, column E .*unit 7 never arrives"),
        ("Track,Unit", "Time,Unit", "row 1, column D .*a second column for time"),
    ],
)
def test_a_fault_names_row_and_column(tmp_path, old, new, words):
    with pytest.raises(InputError, match=f"day.csv: {words}"):
        read(tmp_path, CLEAN.replace(old, new))


def test_what_is_ambiguous_is_not_guessed(tmp_path):
    with pytest.raises(InputError, match=r"row 2, column C .*which is the month"):
        read(tmp_path, CLEAN.replace("20:15", "01/03/2026 20:15").replace("05:42+1", "02/03/2026 05:42"))
    with pytest.raises(InputError, match=r"sheet Nacht, row 4, column D .*20,15"):
        read(tmp_path, workbook(20.15, "29:42"), name="day.xlsx")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_export_then_import_loses_nothing(tmp_path, binckhorst, suffix):
    standing = [StandingTrain("=1+1", "2", (unit("@x", cleaning=61),)), StandingTrain("'s", "2", (unit("007"),))]
    remaining = [
        RemainingTrain("r", "1", (Position("S-3", "@x"),), 1),
        RemainingTrain("-q", "1", (Position("S-3"),), 0),
    ]
    awkward = replace(
        EXPECTED, timetable=replace(EXPECTED.timetable, standing=tuple(standing), remaining=tuple(remaining))
    )
    for scenario in (awkward, binckhorst.scenario):
        (tmp_path / f"a{suffix}").write_bytes(export_timetable(scenario, suffix))
        assert import_timetable(tmp_path / f"a{suffix}", scenario).scenario == keeping_spares(scenario)


names = st.sampled_from(["A1", "Total", "Entry", "in", "7", "x", "cancelled", "a+b", "1 2", "Front", "-", "2x3", '"'])


@examples(60)
@given(
    trains=st.lists(names, min_size=2, max_size=2),
    units=st.lists(names, min_size=2, max_size=2, unique=True),
    note=names,
)
def test_the_editors_table_is_read_back_whatever_the_names(trains, units, note):
    comes = replace(arrival(trains[0], 72_900, *map(unit, units)), note=note)
    scenario = day(SITE.yard, comes, departure(trains[1], 106_920, "S-3", ("S-3", units[0])), end=120_000)
    scenario = replace(scenario, timetable=replace(scenario.timetable, first_day=date(2026, 12, 21)))
    page = timetable_table(scenario, with_notes=True).as_page()
    reading = read_timetable([page], scenario, SiteMemory(), Options(as_written=True, edited=scenario.timetable))
    assert reading.scenario == scenario


def test_limits(tmp_path):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", bytes(21 * 2**20))
    with pytest.raises(InputError, match="unpacked, than the limit of 20 MB"):
        read(tmp_path, content.getvalue(), name="day.xlsx")
    with pytest.raises(InputError, match="1001 units; the limit is 1000"):
        read(tmp_path, CLEAN.splitlines()[0] + "".join(f"\narrival,{n},20:00,G,{n},S-3," for n in range(1001)))


@examples(200)
@given(seconds=st.integers(0, MAX_TIME))
def test_every_time_that_is_shown_can_be_typed(seconds):
    assert parse_clock(clock(seconds)) == seconds


@examples(100)
@given(
    text=st.text(st.characters(exclude_categories=["C", "Z"]) | st.sampled_from("'=+-@\",;"), min_size=1, max_size=6)
)
def test_any_name_comes_back_from_csv_and_is_never_a_formula(text):
    written = decode(to_csv(Sheet("", ["Name"], [[text]])))
    assert split_text(written, ",") == [["sep=", ""], ["Name"], [text]]
    assert not written.splitlines()[2].lstrip('"').startswith(tuple("=+-@"))


def test_from_the_template_to_a_plan_on_the_command_line(tmp_path, capsys):
    site, sheet = str(sample_path(KLEINE_BINCKHORST)), str(tmp_path / "day.xlsx")
    assert main(["timetable", "export", site, "--template", "--output", sheet]) == 0
    assert main(["timetable", "import", site, sheet, "--output", str(tmp_path / "day.tusp")]) == 0
    assert "Direction  Train" in capsys.readouterr().out
    assert len(read_project(tmp_path / "day.tusp").scenario.timetable.units) == 4
    assert main(["solve", site, sheet, "--first-feasible"]) == 0


def test_a_typed_time_needs_no_colon():
    assert [parse_clock(text) for text in ("0830", "2359", "0542+1")] == [30_600, 86_340, 106_920]
