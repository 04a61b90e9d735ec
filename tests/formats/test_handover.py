import csv
import io
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from tests.gui.frozen import BINCKHORST, OVERLOADED
from tests.support.move_ups import needing_room
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import InputError, check_plan, read_project
from tusp_core.formats.files import decode
from tusp_core.formats.handover import Framing, Pack, PackPart, berthing_sheet, matching_sheet, pack_as_table
from tusp_core.formats.handover.drivers import sheets_of_drivers
from tusp_core.formats.handover.facilities import sheets_of_facilities
from tusp_core.formats.handover.overviews import concession_lines, move_up_warnings
from tusp_core.formats.handover.pack import crowded_minutes
from tusp_core.model import Closure, Driver, End, Facility, Move, Period, Plan, Project, Service, Split, Step
from tusp_core.model.project import Case
from tusp_core.model.words import DAY

IN = (Step("G", None, End.B), Step("1", End.A))
OUT = (Step("1", None, End.A), Step("G", End.B))


def pack_of(project):
    return Pack(project, check_plan(project.scenario, project.plan), datetime(2026, 12, 21, 17, 5))


def shed_night(shed="Shed", **changes):
    """Units 1, 2 and 3 come coupled. Unit 2 needs no cleaning, and unit 3 goes without its wash."""
    facilities = [
        Facility("s", shed, ("1",), ("cleaning",), hours=(Period(3600, 9000),)),
        Facility("w", "Wash", ("2",), ("wash",)),
        Facility("p", "Paint shop", ("2",), ("painting",)),
    ]
    units = (replace(unit("1", cleaning=600), note="=door fault"), unit("2"), unit("3", cleaning=300, wash=600))
    trains = [arrival("in", 3600, *units), departure("first", 10_800, "S-3"), departure("last", 14_400, "S-3", "S-3")]
    scenario = day(ladder(200, 200, facilities=facilities), *trains)
    activities = (
        Move(3600, 3750, ("1", "2", "3"), IN, arrival="in"),
        Service(3750, 4650, ("1", "2", "3"), "1", "cleaning", "s"),
        Split(4650, 4770, ("1", "2", "3"), "1", (("1",), ("2", "3"))),
        Move(10_650, 10_800, ("1",), OUT, departure="first"),
        Move(14_250, 14_400, ("2", "3"), OUT, departure="last"),
    )
    scenario = replace(scenario, timetable=replace(scenario.timetable, **changes))
    return Project("Night & day", scenario, plan=Plan(activities))


def texts(pack, sheet):
    return [[pack.text(cell) for cell in row] for row in sheet.rows]


def test_the_berthing_list_keeps_work_that_is_not_done_apart():
    pack = pack_of(shed_night())
    sheet = berthing_sheet(pack)
    assert pack.report.drivable
    assert sheet.headings == {0: "As they stand at 02:57, listed from the points end"}
    assert texts(pack, sheet) == [
        ["1", "1", "1", "S-3", "", "in", "01:00", "cleaning", "first", "03:00", "", "", "Unit 1: =door fault"],
        ["1", "2", "2", "S-3", "3", "in", "01:00", "", "last", "04:00", "", "", ""],
        ["1", "3", "3", "S-3", "2", "in", "01:00", "cleaning", "last", "04:00", "wash", "", ""],
    ]
    assert concession_lines(pack) == ["◆ Without wash: 3."]


@pytest.mark.parametrize("path", [BINCKHORST, OVERLOADED])
def test_the_berthing_list_has_every_unit_once(path):
    pack = pack_of(read_project(path))
    assert sorted(row[2] for row in berthing_sheet(pack).rows) == sorted(pack.report.scenario.timetable.units)


def three_nights():
    nights = [(str(night), night * DAY + 20 * 3600, night * DAY + 30 * 3600) for night in range(3)]
    trains = [arrival(name, comes, unit(name)) for name, comes, _ in nights]
    trains += [departure(name, goes, "S-3") for name, _, goes in nights]
    moves = [Move(comes, comes + 150, (name,), IN, arrival=name) for name, comes, _ in nights]
    moves += [Move(goes - 150, goes, (name,), OUT, departure=name) for name, _, goes in nights]
    scenario = day(ladder(200), *trains, end=4 * DAY)
    scenario = replace(scenario, timetable=replace(scenario.timetable, first_day=date(2026, 12, 21)))
    return Project("Week", scenario, plan=Plan(tuple(moves)))


def test_a_long_plan_gets_a_list_for_each_night_and_names_its_weekdays():
    pack = pack_of(three_nights())
    assert [heading[17:26] for heading in berthing_sheet(pack).headings.values()] == [
        "Tue 05:57",
        "Wed 05:57",
        "Thu 05:57",
    ]
    assert pack.dates == "Mon 21 Dec 2026 to Thu 24 Dec 2026"


def test_a_facility_sheet_names_only_its_units_each_with_its_own_times():
    pack = pack_of(shed_night(closures=(Closure("2", 7200, 9000),)))
    shed, wash = sheets_of_facilities(pack)
    assert texts(pack, shed) == [
        ["01:02", "01:17", "1", "1", "S-3", "Cleaning", "10 min", "01:02", "02:57", "=door fault"],
        ["01:02", "01:17", "1", "3", "S-3", "Cleaning", "5 min", "01:02", "03:57", ""],
    ]
    assert shed.remarks == ["Open from 01:00 until 02:30, and closed at other times."]
    assert wash.headings == {0: "Asked for, but NOT to be done"}
    assert texts(pack, wash) == [["", "", "", "3", "S-3", "No wash", "", "", "", "Skipped (not yet accepted)."]]
    assert wash.remarks == ["Track 2 is closed from 02:00 until 02:30."]


def test_a_driver_is_told_what_to_wait_for_which_way_to_go_and_where_to_stop():
    pack = pack_of(shed_night())
    (sheet,) = sheets_of_drivers(pack)
    assert [row[5] for row in sheet.rows] == [
        "Arrival in. On 1, draw right up to the buffer stop. Unit 1: =door fault",
        "Wait for the end of the cleaning. Uncouple into 1 and 2+3. Unit 1: =door fault",
        "Change ends, then out by the points end. Leaves as first. Unit 1: =door fault",
        "Change ends, then out by the points end, 2 leading. Leaves as last.",
    ]


def test_a_move_up_without_a_pause_is_on_the_sheet_with_a_warning():
    pack = pack_of(needing_room(third_arrives=4020))
    rows = texts(pack, sheets_of_drivers(pack)[0])
    assert [row[3] for row in rows[2:5]] == ["Departure", "Move up", "Arrival"]
    assert rows[3][5].endswith("NO TIME IS PLANNED FOR THIS: it has to be done before 01:07.")
    assert move_up_warnings(pack) == ["⚠ To be moved up, although the plan leaves no time for it: 2 on 1 before 01:07."]


def test_trains_with_their_own_crews_have_a_sheet_and_an_idle_driver_has_none():
    pack = pack_of(needing_room(own_crews=True, drivers=2, roster=(Driver("Early turn"),)))
    sheets = sheets_of_drivers(pack)
    assert [(sheet.title, len(sheet.rows)) for sheet in sheets] == [
        ("Movements of Early turn", 1),
        ("Without a shunting driver", 6),
    ]


def test_seconds_matter_only_where_two_times_share_a_minute():
    assert crowded_minutes([30, 60, 90, 120, 120]) == {1}


def test_the_version_follows_the_plan():
    project = shed_night()
    shorter = replace(project, plan=Plan(project.plan.activities[:-1]))
    assert pack_of(project).version == pack_of(shed_night()).version != pack_of(shorter).version


def test_the_workbook_takes_any_name_and_is_set_up_for_printing():
    project = shed_night(shed="'Summary'/[x]: a name longer than a tab can have")
    scenario = replace(project.scenario, yard=replace(project.scenario.yard, credit="© A & B"))
    pack = pack_of(replace(project, scenario=scenario))
    book = openpyxl.load_workbook(io.BytesIO(pack_as_table(pack, ".xlsx", Framing())))
    assert book.sheetnames[:4] == ["Berthing list", "Concessions", "Movements", "Services"]
    assert book.sheetnames[5:] == ["Wash", "Matching", "Summary"]
    note = book.worksheets[4]["J2"]
    assert (note.value, note.data_type) == ("=door fault", "s")
    assert book["Movements"]["B2"].number_format == "[hh]:mm"
    for page in book:
        assert page.oddHeader.right.text == "Night && day · Undated timetable"
        assert page.oddFooter.left.text.endswith("printed Mon 21 Dec 2026, 17:05")
        assert page.oddFooter.center.text == "© A && B"


@pytest.mark.parametrize(
    ("part", "first_header", "count"),
    [("berthing", "Road", 3), ("drivers", "Sheet", 4), ("facilities", "Facility", 3), ("matching", "Departure", 3)],
)
def test_a_csv_file_holds_the_one_part_that_is_asked_for(part, first_header, count):
    content = pack_as_table(pack_of(shed_night()), ".csv", Framing(parts=frozenset([PackPart(part)])))
    _, headers, *rows = csv.reader(decode(content).splitlines())
    assert (headers[0], len(rows)) == (first_header, count)


def test_a_csv_file_of_two_parts_is_refused():
    with pytest.raises(InputError, match="holds one table"):
        pack_as_table(pack_of(shed_night()), ".csv", Framing(parts=frozenset([PackPart.BERTHING, PackPart.DRIVERS])))


def test_the_pack_of_a_what_if_says_so_and_gives_the_original_times():
    project = shed_night()
    timetable = project.scenario.timetable
    base = replace(timetable, arrivals=(replace(timetable.arrivals[0], time=2400),))
    pack = pack_of(replace(project, case=Case("Fog", base), now=3000))
    original = "Arrival in was originally due at 00:40."
    assert pack.site == "WHAT-IF “Fog” · Night & day"
    assert pack.case_lines == [
        "This is the what-if “Fog”, and not the base day. Arrival in is 20 min late: at 01:00 instead of 00:40.",
        "What starts before 00:50 has already happened.",
    ]
    assert all(original in row[-1] for row in berthing_sheet(pack).rows)
    assert [original in row[5] for row in sheets_of_drivers(pack)[0].rows] == [True, False, False, False]
    _, headers, *rows = csv.reader(decode(pack_as_table(pack, ".csv", Framing())).splitlines())
    assert (headers[-1], {row[-1] for row in rows}) == ("What-if", {"Fog"})


def test_a_late_train_has_the_same_time_on_the_berthing_list_and_in_the_matching():
    project = shed_night()
    *earlier, last = project.plan.activities
    pack = pack_of(replace(project, plan=Plan((*earlier, replace(last, start=14_340, end=14_490)))))

    def times(sheet, column):
        rows = [dict(zip(sheet.headers, row, strict=True)) for row in sheet.rows]
        return {row["Unit"]: pack.text(row[column]) for row in rows}

    expected = {"1": "03:00", "2": "04:01", "3": "04:01"}
    assert times(berthing_sheet(pack), "Out") == times(matching_sheet(pack.report), "Leaves") == expected
