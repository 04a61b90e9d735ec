from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDoubleSpinBox

from tests.formats.layouts import ARRIVALS, DEPARTURES, ONE_LIST
from tests.formats.test_next_night import MONDAY, OTHER_TRAINS, monday_under_way
from tests.support.sheets import DEPOT, MEMORY, as_planners_say, cells_of, night, read_sheet, workbook
from tests.support.user import type_in_cell, typing
from tusp_core import Project, TrainTerms
from tusp_core.model import ConcessionKind, Ruling
from tusp_core.model.memory import Correction, WordKind


@pytest.fixture
def planner(start):
    return start(otherwise=Project("Depot", DEPOT, memory=MEMORY))


@pytest.fixture
def planner_with_trains(start, tmp_path):
    scenario = read_sheet(tmp_path, ONE_LIST).scenario
    timetable = replace(
        scenario.timetable,
        departures=tuple(replace(train, terms=TrainTerms(essential=True)) for train in scenario.timetable.departures),
        rulings=(Ruling(ConcessionKind.HELD, "5B20", accepted=True),),
    )
    parts = tuple(replace(part, barred_to=("158-2",)) if part.name == "3" else part for part in scenario.yard.parts)
    return start(
        otherwise=Project("Depot", replace(scenario, timetable=timetable, yard=replace(DEPOT.yard, parts=parts)))
    )


def choose(table, shown, words):
    [menu] = [menu for entry, menu in zip(table.entries, table.menus, strict=True) if entry.shown.endswith(shown)]
    menu.setCurrentText(words)
    assert menu.currentText() == words
    menu.activated.emit(menu.currentIndex())


def test_corrections_are_made_once_and_tomorrow_is_one_click(planner, tmp_path):
    path = tmp_path / "night.xlsx"
    path.write_bytes(
        workbook(ONE_LIST.replace("CET,", "Tanking,").replace("2x158", "2xSprinter").replace("Train", "Ref"))
    )
    before = planner.project

    def correct(dialog):
        assert not dialog.use_button.isEnabled()
        choose(dialog.columns, "Ref", "Train")
        dialog.read()
        choose(dialog.words, "Tanking", "CET")
        choose(dialog.words, "Sprinter", "158-2")
        dialog.read()
        assert "Departure 5D40: 450-5, then 450-4" in dialog.picture.accessibleDescription()
        assert "Arrival 5A10: 450011 · 450-4, then 450501 · 450-5" in dialog.picture.accessibleDescription()
        dialog.accept()

    planner.answering("Ctrl+T", path, correct)
    assert as_planners_say(planner.project.scenario) == night()
    planner.press("Ctrl+Z")
    assert planner.project == before
    planner.workspace.document.undo_stack.redo()
    path.write_bytes(
        workbook("Ref | Arr | Dep | Formation | Work\n1 | 22:00 | | 158881 | Tanking\n2 | | 06:00 | Sprinter")
    )
    planner.answering("Ctrl+T", path, "Use this timetable")
    assert as_planners_say(planner.project.scenario)["arrival 1"] == (79_200, ["158881 CET"])


def test_a_cell_is_mended_a_sheet_chosen_and_a_subtype_added_in_the_preview(planner, tmp_path):
    path = tmp_path / "night.xlsx"
    sheets = {
        "Arr": ARRIVALS.replace("2340", "late").replace("| 18 |", "| 0018 |"),
        "Arr SO": ARRIVALS,
        "Dep": DEPARTURES.replace("1 x 450/4", "701/5"),
    }
    path.write_bytes(workbook(sheets))

    def mend(dialog):
        dialog.sheet_boxes["Arr SO"].click()
        type_in_cell(dialog.grids["Arr"], 2, 1, "23:40")
        choose(dialog.words, "701/5", "A new subtype…")
        dialog.accept()

    def give_length(form):
        form.findChild(QDoubleSpinBox).setValue(102)
        form.accept()

    planner.answering("Ctrl+T", path, mend, give_length)
    assert as_planners_say(planner.project.scenario) == night(F60=["701/5"])
    assert planner.project.scenario.subtypes["701/5"].type == "701"
    assert planner.project.memory.skipped_sheets == ("Arr SO",)


def test_a_new_subtype_starts_from_the_sheets_length_and_carriages(planner, tmp_path):
    path = tmp_path / "night.xlsx"
    path.write_bytes(workbook("Arr | Dep | Class | Cars | Length\n21:00 | 05:00 | Aventra | 5 | 121,45"))

    def add(dialog):
        choose(dialog.words, "Aventra", "A new subtype…")
        dialog.accept()

    planner.answering("Ctrl+T", path, add, lambda form: form.accept())
    added = planner.project.scenario.subtypes["Aventra"]
    assert (added.carriages, added.length) == (5, 121.45)


def test_a_depots_table_can_be_pasted_into_the_editor(planner):
    def paste(dialog):
        QApplication.clipboard().setText("\n".join("\t".join(row) for row in cells_of(ONE_LIST)))
        QTest.keySequence(dialog.trains, "Ctrl+V")
        dialog.accept()

    planner.answering("F3", paste, "Use this timetable")
    assert as_planners_say(planner.project.scenario) == night()


def test_leaving_the_editor_asks_before_edits_are_thrown_away(planner_with_trains):
    planner = planner_with_trains
    before = planner.project
    still_open = []

    def edit_and_leave(dialog):
        type_in_cell(dialog.fleet, 2, 3, "Sprinter")
        for _ in range(2):
            dialog.reject()
            still_open.append(dialog.isVisible())

    planner.answering("F3", edit_and_leave, "Keep editing", "Throw away")
    assert (still_open, planner.project) == ([True, False], before)


def test_renaming_a_subtype_carries_through_and_terms_are_kept(planner_with_trains):
    planner = planner_with_trains
    before = planner.project.scenario.timetable

    def rename(dialog):
        type_in_cell(dialog.fleet, 2, 3, "Sprinter")
        for column, text in enumerate(("450", "8", "164")):
            type_in_cell(dialog.fleet, 3, column, text)
        type_in_cell(dialog.trains, 0, dialog.trains.table.headers.index("Unit note"), "door defect")
        dialog.accept()

    planner.answering("F3", rename)
    scenario = planner.project.scenario
    assert scenario.timetable.units["158881"].subtype == "Sprinter"
    assert scenario.timetable.units["450501"].note == "door defect"
    assert scenario.yard.tracks["3"].barred_to == ("Sprinter",)
    assert scenario.subtypes["450-8"].reversal_per_carriage == 20
    assert scenario.timetable.rulings == before.rulings
    assert all(train.terms.essential for train in scenario.timetable.departures)
    assert Correction(WordKind.SUBTYPE, "158-2", "Sprinter") in planner.project.memory.corrections
    assert "Sprinter" in {usual.subtype for usual in planner.project.memory.durations}


def test_a_date_gives_weekdays_and_sorting_keeps_each_train_whole(planner_with_trains):
    planner = planner_with_trains
    planner.answering("Ctrl+F3", typing("Winter night", "21 Dec 2026"))
    assert (planner.project.name, planner.project.scenario.timetable.first_day) == ("Winter night", date(2026, 12, 21))

    def sort_by_time(dialog):
        header = dialog.trains.horizontalHeader()
        for _ in range(2):
            QTest.mouseClick(
                header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(header.sectionViewportPosition(2) + 20, 5)
            )
        times = [row[2] for row in dialog.trains.table.rows]
        assert (times[0], times[-1]) == ("Tue 06:30", "Mon 21:05")
        dialog.accept()

    planner.answering("F3", sort_by_time)
    assert as_planners_say(planner.project.scenario) == night()


def test_a_typed_date_makes_it_another_night(start, tmp_path):
    planner = start(otherwise=replace(monday_under_way(tmp_path), plan=None, now=None))
    path = tmp_path / "next.xlsx"
    path.write_bytes(workbook(MONDAY))

    def give_date(dialog):
        assert dialog.first_day.text() == "Mon 21 Dec 2026"
        for text, is_usable in (("soon", False), ("22 Dec 2026", True)):
            dialog.first_day.selectAll()
            QTest.keyClicks(dialog.first_day, text)
            dialog.read()
            assert dialog.use_button.isEnabled() == is_usable
        dialog.accept()

    planner.answering("Ctrl+T", path, give_date)
    timetable = planner.project.scenario.timetable
    assert (timetable.first_day, timetable.rulings, planner.project.case) == (date(2026, 12, 22), (), None)
    assert "another night" in planner.message


def test_a_plan_that_cannot_be_driven_has_no_risk_or_accepting_and_new_trains_drop_it(start, tmp_path):
    monday = monday_under_way(tmp_path)
    planner = start(otherwise=monday)
    assert planner.snapshot.conflicts
    planner.panels["risk"].refresh()
    assert planner.panels["risk"].verdict.text() == ""
    planner.press("R")
    assert planner.message.startswith("This plan cannot be driven.")
    assert not planner.panels["concessions"].buttons["accept_all"].isEnabled()
    path = tmp_path / "next.xlsx"
    path.write_bytes(workbook(OTHER_TRAINS))
    planner.answering("Ctrl+T", path, "Use this timetable")
    assert (planner.project.plan, planner.project.pins) == (None, ())
    assert "no plan yet" in planner.message
    assert planner.snapshot.before is None
