"""Sheets as depots keep them are read rightly, or refused by their cell. None is read wrongly."""

import csv
import io
import json
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.formats.layouts import ARRIVALS, DEPARTURES, LAYOUTS, ONE_LIST, OWN
from tests.support.properties import examples
from tests.support.shared import SHARED, needs_shared
from tests.support.sheets import DEPOT, MEMORY, SUBTYPES, as_planners_say, cells_of, night, read_sheet, workbook
from tusp_core import InputError, Project, TrainTerms, diagnose, read_project, write_project
from tusp_core.cli import main
from tusp_core.formats.spreadsheet import Options, export_timetable, import_timetable, template
from tusp_core.formats.spreadsheet.grid import Page, rectangular
from tusp_core.formats.spreadsheet.reader import read_timetable
from tusp_core.model import ConcessionKind, Ruling
from tusp_core.model.memory import SiteMemory
from tusp_core.model.notes import all_notes
from tusp_core.model.words import DAY

SHEETS = SHARED / "sheets"


def read_cells(rows, memory=MEMORY):
    return read_timetable([Page("", rectangular(rows))], DEPOT, memory, Options())


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_night(tmp_path, name):
    assert as_planners_say(read_sheet(tmp_path, LAYOUTS[name]).scenario) == night()


@pytest.mark.parametrize("delimiter", ",;\t")
def test_and_so_does_each_as_csv(tmp_path, delimiter):
    for name, text in LAYOUTS.items():
        if isinstance(text, str) and "^" not in text and "<" not in text:
            csv.writer(content := io.StringIO(), delimiter=delimiter).writerows(cells_of(text))
            (tmp_path / "night.csv").write_bytes(content.getvalue().encode())
            assert as_planners_say(import_timetable(tmp_path / "night.csv", DEPOT, MEMORY).scenario) == night(), name


@needs_shared
@pytest.mark.parametrize("sheet", sorted(SHEETS.glob("*.[xc]*")), ids=lambda path: path.name)
def test_the_shared_sheets_on_the_command_line(tmp_path, capsys, sheet):
    code = main(["timetable", "import", str(SHEETS / "site.tusp"), str(sheet), "--output", str(tmp_path / "a.tusp")])
    if sheet.stem == "formula-without-value":
        assert code == 2
        assert "row 4, column F (cleaning (min)): the formula has no stored value" in capsys.readouterr().err
        return
    timetable = read_project(tmp_path / "a.tusp").scenario.timetable
    arrivals = {
        train.id: [
            train.time,
            [[unit.id, unit.subtype, {task.name: task.duration for task in unit.tasks}] for unit in train.units],
        ]
        for train in timetable.arrivals
    }
    departures = {
        train.id: [train.time, [place.subtype for place in train.positions]] for train in timetable.departures
    }
    assert code == 0
    assert {"arrivals": arrivals, "departures": departures} == json.loads((SHEETS / "expected.json").read_text())


@pytest.mark.parametrize(
    "headings",
    [
        "Units | Train in | Time in | Train out | Time out",
        "Units | Headcode | Arr | Forms | Dep",
        "Units | Arrival | < | Departure | <\n^ | Train | Time | Train | Time",
        "Treinstellen | Aankomst | Tijd | Vertrek | Tijd",
        "Einheiten | Zug | an | Zug | ab",
    ],
)
def test_a_row_with_both_times_leaves_as_it_came(tmp_path, headings):
    rows = "\n450011+450501 | 5A10 | 21:05 | 5D40 | 05:03\n450012 | 5C30 | 00:18"
    scenario = read_sheet(tmp_path, headings + rows).scenario
    assert as_planners_say(scenario) == {
        "arrival 5A10": (75_900, ["450011", "450501"]),
        "arrival 5C30": (87_480, ["450012"]),
        "departure 5D40": (104_580, ["450501", "450011"]),
    }
    assert [train.positions[0].subtype for train in scenario.timetable.spares] == ["450-4"]
    assert diagnose(scenario) == []


@pytest.mark.parametrize(
    "text",
    [
        "Unit 1 | Wash | Unit 2 | Wash\n1 | 21:05 | 450011 | | 450501 | x",
        "Unit A | Unit B | Work 1 | Work 2\n1 | 21:05 | 450011 | 450501 | | wash",
        "Units | Work\n1 | 21:05 | 450011+450501 | wash (rear only)",
        "Units | Wash\n1 | 21:05 | 450011+450501 | 450501",
        "Units | Wash\n1 | 21:05 | 450011+450501 | -/x",
    ],
)
def test_work_for_one_unit_does_not_reach_the_other(tmp_path, text):
    trains = as_planners_say(read_sheet(tmp_path, f"Train | Arr | {text}").scenario)
    assert trains == {"arrival 1": (75_900, ["450011", "450501 washing"])}


def test_stock_that_is_there_already(tmp_path):
    standing = "\nAlready on depot\nRoad | Units\nRoad 2 | 450013+450014\n2 | 158883\n"
    trains = as_planners_say(read_sheet(tmp_path, ONE_LIST + standing).scenario)
    assert trains == night() | {
        "standing train S Road 2": ("2", ["450013", "450014"]),
        "standing train S 2": ("2", ["158883"]),
    }


def test_a_day_that_begins_with_departures_stays_one_day(tmp_path):
    text = "Direction | Time | Track | Unit | Subtype\nstanding | | 1 | 1 | 450-4\narrival | 22:00 | | 2 | 450-4\n"
    imported = read_sheet(tmp_path, text + "departure | 06:00 | | | 450-4\nremaining | | 1 | | 450-4")
    assert imported.scenario.timetable.departures[0].time == 6 * 3600
    assert "The first departure is read as leaving before any train arrives" in " ".join(imported.notes)
    as_written = read_sheet(tmp_path, ONE_LIST, options=Options(as_written=True)).scenario.timetable
    assert max(train.time for train in as_written.departures) < DAY


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("clean", "no wash", 'row 3, column E .*say what "no wash" means'),
        ("clean", "heavy clean", 'row 3, column E .*say what "heavy clean" means'),
        ("clean", "clean 2", "row 3, column E .*may be minutes or units"),
        ("clean", "wash 158883", 'row 3, column E .*say what "wash 158883" means'),
        ("2x158", "2x450", r'row 6, column D .*"450" may mean 450-4 or 450-5'),
        ("2x158", "158 (2)", r'row 6, column D .*the fleet has no "158 \(2\)"'),
        ("2x158", "2x159", 'row 6, column D .*the fleet has no "159"'),
        ("2x158", "", "row 6, column D .*the units or their subtypes are missing"),
        ("450012", "701001", "row 4, column D .*the subtype of unit 701001 is not known"),
        ("450012", "450012/13", "row 4, column D .*may be short for several units"),
        ("450012", "450011", "row 4, column D .*unit 450011 is in row 2 already"),
        ("5C30", "1.01E+02", "row 4, column A .*what Excel makes of a long number"),
        ("5C30", "#DIV/0!", "row 4, column A .*a formula that failed"),
        ("00:18", "", "row 4, column B .*the time is missing"),
        ("00:18", "later", 'row 4, column B .*"later" is not a time'),
        ("00:18", "2475", 'row 4, column B .*"2475" is not a time'),
        ("00:18", "18", 'row 4, column B .*"18" is not a time'),
        ("5F60 | | 06:30", "5D40 | | 05:03", "row 7, column D .*train 5D40 is in row 5 already"),
        ("2x158 |", "2x158 | wash", "row 6, column E .*tasks belong to the unit that arrives"),
        ("CET, wash", '=IF(1,"CET","")', "row 2, column E .*the formula has no stored value"),
    ],
)
def test_what_is_in_doubt_is_refused_by_its_cell(tmp_path, old, new, words):
    with pytest.raises(InputError, match=words) as refusal:
        read_sheet(tmp_path, ONE_LIST.replace(old, new))
    assert len(str(refusal.value).splitlines()) == 1


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (ARRIVALS, "row 2, column B .*nothing says whether this train arrives or departs"),
        ({"Arr SX": ARRIVALS, "Arr SO": ARRIVALS, "Dep": DEPARTURES}, "sheet Arr SO, .*choose which sheets to read"),
        (f"Arrivals{ARRIVALS}Morning service\n5D40 | 503 | 450/4", "row 7, column A .*this may be a departure"),
        ({"Arr": ARRIVALS, "B": "Ref | Away | Needs\n5F60 | 06:30 | 450/4"}, "sheet B, .*other trains may be on this"),
        ("Train | Arr | Units | Tanking\n1 | 21:05 | 450011 | x", "row 1, column D .*say what the ticks"),
        ("Train | Arr | Units | Class\n1 | 21:05 | 450011+450501 | 450/4", "450501 is known as a 450-5"),
        ("Train | Arr | Units | Class\n1 | 21:05 | 450011+450012 | 3x450/4", "differ in their number of units"),
        ("Train | Arr | Units | Class\n1 | 21:05 | 450011+450012 | 1x450/4", "differ in their number of units"),
        ("Train | Dep | Class | Cars\n1 | 05:03 | 450/4 | 7", "has 4 carriages, not 7"),
        (
            "Train | Arr | Units | Wash\n1 | 21:05 | 450011+450012 | 1\n2 | 22:05 | 158881+158882 | 2",
            "which of the units",
        ),
    ],
)
def test_and_so_is_a_layout_in_doubt(tmp_path, sheets, words):
    with pytest.raises(InputError, match=words):
        read_sheet(tmp_path, sheets)


def test_every_problem_is_listed_and_an_unknown_class_only_once(tmp_path):
    with pytest.raises(InputError) as refusal:
        read_sheet(tmp_path, OWN.replace("158-2", "Sprinter").replace("06:30", "soon"))
    unknown, time = str(refusal.value).splitlines()
    assert unknown.endswith('no "Sprinter"; say which subtype it is, or add it to the fleet (also in E5, E9 and E10)')
    assert "row 11, column C" in time


def test_what_formatting_says_is_heeded_and_mentioned(tmp_path):
    def change(book):
        book["Old"].sheet_state = "hidden"
        sheet = book["Tonight"]
        sheet.row_dimensions[3].hidden = True
        sheet.column_dimensions["E"].hidden = True
        sheet["A8"].font = Font(strike=True)

    sheets = {"Old": ONE_LIST.replace("21:05", "20:00"), "Tonight": ONE_LIST + "5X99 | | 07:00 | 158"}
    imported = read_sheet(tmp_path, sheets, change)
    assert as_planners_say(imported.scenario) == night()
    assert {
        "Hidden sheets are not read: Old.",
        "These hidden rows of sheet Tonight are read like the others: row 3.",
        'These hidden columns of sheet Tonight are read like the others: "Work".',
        "Struck out or cancelled on sheet Tonight, and not read: row 8.",
    } <= set(imported.notes)


def test_number_cells_and_a_1904_workbook(tmp_path):
    def change(book):
        book.epoch = CALENDAR_MAC_1904
        sheet = book.worksheets[0]
        sheet["F4"] = 12.125
        for row, hours in ((6, 24.3), (7, 29.05), (8, 29.05), (9, 29.75), (10, 29.75), (11, 30.5)):
            sheet.cell(row, 3, hours / 24).number_format = "h:mm"

    trains = as_planners_say(read_sheet(tmp_path, OWN, change).scenario)
    assert trains == night(B20=["158881 cleaning", "158882 cleaning=728"])


def test_notes_stay_with_their_train_or_unit(tmp_path):
    text = (
        "Train | Arr | Unit | Remarks\n1 | 21:05 | 450011 | door defect\n | | 450012\n2 | 22:00 | 158881+158882 | early"
    )
    scenario = read_sheet(tmp_path, text).scenario
    assert all_notes(scenario.timetable) == ["Unit 450011: door defect", "Arrival 2: early"]
    (tmp_path / "again.csv").write_bytes(export_timetable(scenario, ".csv"))
    assert import_timetable(tmp_path / "again.csv", scenario).scenario == scenario


def test_dates_give_the_first_day_and_warn_of_a_clock_change(tmp_path):
    for saturday, warns in ((date(2026, 10, 24), True), (date(2026, 3, 28), True), (date(2026, 10, 17), False)):
        text = f"Train | Arr | Dep | Units\n1 | {saturday} 22:00 | {saturday + timedelta(days=1)} 06:00 | 450011"
        imported = read_sheet(tmp_path, text)
        assert imported.scenario.timetable.first_day == saturday
        assert any(note.startswith("The clocks change on Sun") for note in imported.notes) == warns


def test_a_site_without_facilities_keeps_the_work(tmp_path):
    bare = replace(DEPOT, yard=replace(DEPOT.yard, facilities=()))
    text = "Train | Arr | Units | Clean | Tanking | Exam (min) | Work\n1 | 21:05 | 450011 | 25 | x | 20 | graffiti"
    imported = read_sheet(tmp_path, text, site=bare)
    tasks = {task.name: task.duration // 60 for task in imported.scenario.timetable.units["450011"].tasks}
    assert tasks == {"Clean": 25, "Tanking": 30, "Exam": 20, "graffiti": 30}
    assert any("30 min for Tanking of 450-4" in note for note in imported.notes)


def test_terms_and_rulings_outlast_an_import_of_the_same_trains(tmp_path):
    scenario = read_sheet(tmp_path, ONE_LIST).scenario
    timetable = scenario.timetable
    first, *others = timetable.arrivals
    units = tuple(
        replace(unit, tasks=tuple(replace(task, essential=True, price=7) for task in unit.tasks))
        for unit in first.units
    )
    timetable = replace(
        timetable,
        arrivals=(replace(first, units=units, terms=TrainTerms(minute_price=9)), *others),
        departures=tuple(replace(train, terms=TrainTerms(essential=True)) for train in timetable.departures),
        rulings=(Ruling(ConcessionKind.HELD, "5B20", accepted=True, amount=60),),
    )
    scenario = replace(scenario, timetable=timetable)
    assert read_sheet(tmp_path, LAYOUTS["two sheets"], site=scenario).scenario == scenario


def test_the_command_line_remembers_corrections_units_and_minutes(tmp_path, capsys):
    site, today, tomorrow = (str(tmp_path / name) for name in ("site.tusp", "today.xlsx", "tomorrow.xlsx"))
    write_project(Project("Depot", DEPOT), site)
    headings = "Train | Arr | Units | Class | IR | Work\n"
    (tmp_path / "today.xlsx").write_bytes(workbook(headings + "1 | 21:05 | 77 | Sprinter | 35 | Tanking, late"))
    (tmp_path / "tomorrow.xlsx").write_bytes(workbook(headings + "2 | 22:05 | 77 | | x | tanking"))
    assert main(["timetable", "import", site, today]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 3
    flags = ["--column", "IR=cleaning", "--word", "Sprinter=158-2", "--word", "Tanking=CET", "--word", "late=note"]
    assert main(["timetable", "import", site, today, *flags, "--output", site]) == 0
    assert read_project(site).scenario.timetable.arrivals[0].note == "late"
    assert main(["timetable", "import", site, tomorrow, "--output", site]) == 0
    assert as_planners_say(read_project(site).scenario) == {"arrival 2": (79_500, ["77 CET=1800 cleaning=2100"])}
    assert main(["timetable", "import", site, today, "--word", "Tanking=fuel"]) == 2


def test_the_choice_of_sheets_is_remembered(tmp_path):
    sheets = {"Arr SO": ARRIVALS.replace("2105", "2000"), "Arr SX": ARRIVALS, "Dep": DEPARTURES}
    memory = read_sheet(tmp_path, sheets, options=Options(sheets=("Arr SX", "Dep"))).memory
    assert as_planners_say(read_sheet(tmp_path, sheets, memory=memory).scenario) == night()


def test_the_template_has_the_sites_own_fleet(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(template(DEPOT, ".xlsx", MEMORY))
    scenario = import_timetable(tmp_path / "a.xlsx", DEPOT, SiteMemory()).scenario
    assert scenario.fleet == DEPOT.fleet
    assert SUBTYPES.keys() & scenario.timetable.units.keys()


_TIME_FORMS = ("{:02}:{:02}", "{}.{:02}", "{:02}{:02}", "{:02}+{:02}", "{}:{:02} Uhr", "{}u{:02}")
_HEADINGS = (
    ("Headcode", "Arr", "Dep", "Time", "Formation", "Work", "Arrivals", "Departures", "A", "D"),
    ("Treinnr", "Aankomst", "Vertrek", "Tijd", "Samenstelling", "Werkzaamheden", "Aankomsten", "Vertrek", "in", "uit"),
    ("Zug", "an", "ab", "Zeit", "Zugbildung", "Arbeiten", "Ankunft", "Abfahrt", "an", "ab"),
)
_WORK = {"cleaning": ("Clean", "reinigen", "Innenreinigung"), "washing": ("wash", "Wassen", "Außenwäsche")}


@st.composite
def nights_and_their_sheets(draw):
    """Any night, in any mix of layout, language, order of columns and way of typing."""
    train, arr, dep, time, formation, work, *titles, mark_in, mark_out = draw(st.sampled_from(_HEADINGS))
    form = draw(st.sampled_from(_TIME_FORMS))
    plus = draw(st.sampled_from(["+", " + ", ", ", " / ", "/", " ", ";", " & ", "-", "\n"]))
    units = draw(st.permutations(list(SUBTYPES)))
    expected = {}
    lists = []
    for direction, earliest, latest in (("arrival", 19 * 60, 26 * 60), ("departure", 28 * 60, 32 * 60)):
        cuts = [0, *sorted(draw(st.sets(st.integers(1, 4)))), 5]
        lists.append([])
        for first, last in pairwise(cuts):
            minutes = draw(st.integers(earliest, latest))
            members = units[first:last]
            tasks = sorted(draw(st.sets(st.sampled_from(list(_WORK))))) if direction == "arrival" else []
            if direction == "departure":
                members = [SUBTYPES[unit] for unit in members]
            name = f"5{direction[0].upper()}0{first}"
            expected[f"{direction} {name}"] = (60 * minutes, [" ".join([member, *tasks]) for member in members])
            words = ", ".join(draw(st.sampled_from(_WORK[task])) for task in tasks)
            typed = plus.join(member.replace("-", "/") for member in members)
            lists[-1].append([name, form.format(minutes // 60 % 24, minutes % 60), typed, words])
    headings = [train, time, formation, work]
    order = draw(st.permutations(range(4)))
    tables = [[[row[index] for index in order] for row in [headings, *rows]] for rows in lists]
    match draw(st.sampled_from(["under", "beside", "marks", "two times"])):
        case "under":
            rows = [[titles[0]], *tables[0], *[[]] * draw(st.integers(0, 2)), [titles[1]], *tables[1]]
        case "beside":
            gap = [""] * draw(st.integers(0, 1))
            left, right = (
                [[title, "", "", ""], *table, *[[""] * 4] * 5][:7] for title, table in zip(titles, tables, strict=True)
            )
            rows = [[*one, *gap, *other] for one, other in zip(left, right, strict=True)]
        case "marks":
            marked = [
                [mark, *row] for mark, table in zip((mark_in, mark_out), tables, strict=True) for row in table[1:]
            ]
            rows = [["A/V", *tables[0][0]], *draw(st.permutations(marked))]
        case _:
            rows = [[train, arr, dep, formation, work]]
            rows += [[name, at, "", *rest] for name, at, *rest in lists[0]]
            rows += [[name, "", at, *rest] for name, at, *rest in lists[1]]
    if min(seconds for seconds, _ in expected.values()) >= DAY:
        expected = {label: (seconds - DAY, members) for label, (seconds, members) in expected.items()}
    return [["Depot plan"], [], *rows] if draw(st.booleans()) else rows, expected


@examples(200)
@given(case=nights_and_their_sheets())
def test_any_night_in_any_mix_of_habits(case):
    rows, expected = case
    reading = read_cells(rows)
    assert list(map(str, reading.problems)) == []
    assert as_planners_say(reading.scenario) == expected


_GRIDS = [cells_of(text.replace("^", "").replace("<", "")) for text in LAYOUTS.values() if isinstance(text, str)]
_ANY_CELL = st.sampled_from(sorted({cell for grid in _GRIDS for row in grid for cell in row}))
_ODD_CELL = st.sampled_from(["²", "0x158", "99x158", "31/12", "1/1", "+1", "()", "x+x", "9" * 400, "Sat 29:00", "?+?"])


@examples(300)
@given(grid=st.sampled_from(_GRIDS), data=st.data())
def test_a_jumbled_sheet_is_read_or_refused_and_never_crashes(grid, data):
    rows = rectangular(grid)
    for _ in range(data.draw(st.integers(1, 4))):
        row = data.draw(st.sampled_from(rows))
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(_ANY_CELL | _ODD_CELL | st.text(max_size=4))
    reading = read_cells(rows)
    assert (reading.scenario is None) == bool(reading.problems)
