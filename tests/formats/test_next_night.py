"""One night's sheet follows another's."""

from dataclasses import replace
from datetime import date

import pytest

from tests.support.sheets import DEPOT, MEMORY, cells_of, read_sheet, workbook
from tusp_core import Project, read_project, write_project
from tusp_core.cli import main
from tusp_core.editing.new_timetable import with_imported
from tusp_core.formats.spreadsheet.grid import Page, rectangular
from tusp_core.formats.spreadsheet.headings import meaning_of
from tusp_core.formats.spreadsheet.reader import Options, read_timetable
from tusp_core.formats.spreadsheet.titled_day import days_in_titles
from tusp_core.model import Case, Closure, ConcessionKind, MatchPin, Plan, Ruling
from tusp_core.model.memory import WordKind

MONDAY = """
Night sheet Mon 21/12
Unit | In as | Arr | Out as | Dep | Work
450011 | 2271 | 21:10 | 2210 | 05:10 | cleaning
450012 | 2275 | 21:45 | 2214 | 05:40 | cleaning
158881 | 5177 | 22:20 | 5112 | 06:25 | washing
"""
TUESDAY = MONDAY.replace("Mon 21", "Tue 22")
OTHER_TRAINS = MONDAY.replace("| 227", "| 337").replace("| 221", "| 331")
TODAY = date(2026, 12, 20)
HELD = Ruling(ConcessionKind.HELD, "2271", accepted=True, amount=60)
LATE = Ruling(ConcessionKind.LATE, "2214", accepted=False)
SKIPPED = Ruling(ConcessionKind.SKIPPED, "158881", accepted=True, task="washing")


def monday_under_way(folder):
    scenario = read_sheet(folder, MONDAY, options=Options(today=TODAY)).scenario
    closure = Closure(scenario.yard.tracks["3"].id, 80_000, 81_000)
    timetable = replace(scenario.timetable, rulings=(HELD, LATE, SKIPPED), closures=(closure,))
    return Project(
        "Monday",
        replace(scenario, timetable=timetable),
        pins=(MatchPin("158881", "5112", 0),),
        plan=Plan(()),
        memory=MEMORY,
        now=80_000,
        case=Case("Track 3 closed", scenario.timetable),
    )


def after(folder, sheet):
    monday = monday_under_way(folder)
    return with_imported(monday, read_sheet(folder, sheet, site=monday.scenario).scenario)


@pytest.mark.parametrize("title", ["Tue 22/12", "22 Dec", "Tuesday", "Wed 22/12"])
def test_another_night_with_the_same_trains_keeps_only_the_plan_and_the_pins(tmp_path, title):
    project, notes = after(tmp_path, MONDAY.replace("Mon 21/12", title))
    timetable = project.scenario.timetable
    assert (timetable.rulings, timetable.closures, project.now, project.case) == ((), (), None, None)
    assert project.plan is not None
    assert project.pins
    assert all(words in " ".join(notes) for words in ("158881 may go without", "Track 3 closed", "22:13"))


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("Night", "Corrected", (HELD, LATE, SKIPPED)),
        ("21:10", "21:20", (LATE, SKIPPED)),
        ("05:40", "05:50", (HELD,)),
        ("22:20", "22:30", (HELD, LATE)),
        ("washing", "washing, CET", (HELD, LATE)),
    ],
)
def test_a_corrected_copy_keeps_the_rulings_whose_grounds_are_unchanged(tmp_path, old, new, kept):
    project, _ = after(tmp_path, MONDAY.replace(old, new))
    assert project.scenario.timetable.rulings == kept
    assert (project.now, project.case.name) == (80_000, "Track 3 closed")


def test_mostly_new_trains_leave_no_plan_though_the_units_are_the_same(tmp_path):
    project, _ = after(tmp_path, OTHER_TRAINS)
    assert (project.plan, project.pins, project.scenario.timetable.rulings) == (None, (), ())


def test_the_command_line_says_once_what_it_drops(tmp_path, capsys):
    site, sheet, output = (tmp_path / name for name in ("mon.tusp", "tue.xlsx", "tue.tusp"))
    write_project(monday_under_way(tmp_path), site)
    sheet.write_bytes(workbook(TUESDAY))
    main(["timetable", "import", str(site), str(sheet), "--output", str(output)])
    project = read_project(output)
    assert (project.scenario.timetable.rulings, project.now, project.case) == ((), None, None)
    assert "".join(capsys.readouterr()).count("taken as another night") == 1


def test_a_date_on_the_command_line_makes_the_same_sheet_another_night(tmp_path, capsys):
    site, sheet, output = (tmp_path / name for name in ("mon.tusp", "same.xlsx", "tue.tusp"))
    write_project(monday_under_way(tmp_path), site)
    sheet.write_bytes(workbook(MONDAY))
    command = ["timetable", "import", str(site), str(sheet), "--output", str(output), "--date"]
    assert main([*command, "soon"]) == 2
    assert '--date: "soon"' in capsys.readouterr().err
    main([*command, "2026-12-22"])
    timetable = read_project(output).scenario.timetable
    assert (timetable.first_day, timetable.rulings) == (date(2026, 12, 22), ())


@pytest.mark.parametrize(
    ("title", "days"),
    [
        ("Night sheet Mon 21/12", {date(2026, 12, 21)}),
        ("Nacht di 5-1", {date(2027, 1, 5)}),
        ("Mo. 21.12.", {date(2026, 12, 21)}),
        ("Night 11/12", {date(2026, 12, 11), date(2026, 11, 12)}),
        ("Tue 21/12", set()),
        ("Page 1/2", None),
        ("Class 377/4 from 21.10", None),
        ("Printed Mon 21/12", None),
    ],
)
def test_the_days_that_a_title_may_mean(title, days):
    assert days_in_titles([title], None, TODAY) == days


@pytest.mark.parametrize(
    "pair", ["In as|Out as", "Arrives as|Forms", "Binnen als|Vertrekt als", "Kommt als|Abfahrt als"]
)
def test_headings_for_the_two_trains_of_a_row(pair):
    assert [str(meaning_of(heading)) for heading in pair.split("|")] == ["arrival train", "departure train"]


def read_corrected(heading, meaning):
    page = Page("", rectangular(cells_of(MONDAY.replace("In as", "Ref").replace("Out as", "Then"))))
    reading = read_timetable([page], DEPOT, MEMORY.corrected(WordKind.COLUMN, heading, meaning), Options())
    return reading.scenario, {column.name: str(column.role) for column in reading.tables[0].columns}


def test_a_correction_changes_another_column_only_if_they_clash():
    scenario, roles = read_corrected("Then", "departure train")
    assert (roles["Ref"], roles["Then"]) == ("train", "train")
    assert (scenario.timetable.arrivals[0].id, scenario.timetable.departures[0].id) == ("2271", "2210")
    assert read_corrected("Ref", "note")[1]["Then"] == "not used"
    assert read_corrected("Then", "train")[1]["Ref"] == "not used"
