"""Nights that do not fit. The tiny days have one cheapest answer, and the large one is frozen."""

import random
import subprocess
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt

from tests.gui.frozen import OVERLOADED
from tests.support.shared import PUBLIC, needs_shared
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import Closure, Disturbances, Facility, ParkPin, Project, Settings, check_plan, read_project
from tusp_core import ConcessionKind as Kind
from tusp_core.analysis.concessions import topic_of
from tusp_core.analysis.robustness import simulate
from tusp_core.editing import remedies
from tusp_core.formats.files import decode
from tusp_core.formats.handover import Framing
from tusp_core.formats.samples import lesson_paths
from tusp_core.model import MatchPin, TaskTerms, TrainTerms
from tusp_core.model.words import counted
from tusp_gui.dialogs import stops
from tusp_gui.export.rendering import render
from tusp_gui.panels.registry import PANELS
from tusp_gui.panels.remedies import outcome_words
from tusp_gui.views.gantt.concessions import mark_rect

SHORT = Settings(iterations=40_000, workers=1)
WASH = Facility("wash", "The wash", ("1",), ("washing",))


def rushed_wash():
    """The washing would make the train more than ten minutes late, so it is skipped. A faster one would fit."""
    trains = arrival("in", 3600, unit("1", washing=7200)), departure("out", 10_400, "S-3")
    return Project("Rushed", day(ladder(200, 200, facilities=[WASH]), *trains))


def missing_unit():
    trains = arrival("in", 3600, unit("1")), departure("out", 9000, "S-3"), departure("extra", 12_000, "V-4")
    return Project("Missing", day(ladder(200, 200), *trains))


@pytest.fixture
def solving(start):
    def solving(project):
        user = start(otherwise=project)
        user.workspace.solving.settings = SHORT
        user.press("F5")
        user.wait_for_search()
        return user

    return solving


def verdict(user):
    return user.window.verdict.text.text()


def listed(table):
    return [row.cells[0] for row in table.rows]


def text_of(pdf, *pages):
    printed = subprocess.run(["pdftotext", "-layout", *pages, pdf, "-"], capture_output=True, text=True, check=True)
    return " ".join(printed.stdout.split())


def print_to(user, path):
    user.answering("Ctrl+Shift+E", path)
    user.wait_until(path.exists, timeout=60_000)


def test_the_panels_come_with_the_overloaded_sample_and_go_with_it(user):
    docks = user.window.desk.docks
    assert not docks["concessions"].isVisible()
    user.press("Ctrl+Alt+3")
    assert verdict(user).startswith("Can be driven · ")
    assert docks["concessions"].isVisible()
    assert user.panels["concessions"].table.subjects == user.snapshot.concessions != []
    user.press("Ctrl+Alt+1")
    assert not docks["concessions"].isVisible()


def test_a_long_verdict_stays_on_the_toolbar(start):
    user = start(OVERLOADED)
    user.window.showNormal()
    user.window.resize(1100, 700)
    user.wait_until(lambda: user.window.verdict.text.width() < user.window.verdict.text.sizeHint().width())
    assert user.window.verdict.isVisible()


def test_a_verdict_without_room_at_1366_pixels_is_said_in_brief(start):
    user = start(OVERLOADED)
    label = user.window.verdict.text
    user.window.showNormal()
    user.window.resize(1366, 700)
    brief = f"Can be driven · {len(user.snapshot.concessions)} open concessions"
    user.wait_until(lambda: label.shown_text == brief)
    assert user.snapshot.headline in label.toolTip()
    user.press("Ctrl+Alt+1")
    user.wait_until(lambda: label.shown_text == user.snapshot.headline)


def test_a_verdict_with_little_room_still_counts_the_concessions(start):
    user = start(OVERLOADED)
    label = user.window.verdict.text
    label.resize(label.fontMetrics().horizontalAdvance("888 concessions"), label.height())
    assert label.shown_text == f"{len(user.snapshot.concessions)} concessions"


def test_a_search_that_ends_with_a_dearer_plan_says_so(start):
    user = start(OVERLOADED)
    price = user.snapshot.report.price
    user.workspace.solving.settings = Settings(iterations=100, workers=1)
    user.press("F5")
    user.wait_for_search()
    assert "The plan before this search gave up less; Undo brings it back." in user.message
    user.press("Ctrl+Z")
    assert user.snapshot.report.price == price


def test_solve_ends_in_a_concession_that_is_accepted_saved_and_withdrawn(solving, tmp_path):
    user = solving(rushed_wash())
    panel = user.panels["concessions"]
    assert verdict(user) == "Can be driven · 1 washing skipped"
    assert listed(panel.table) == ["1 goes into departure out at 02:53:20 without its washing. Price 30."]
    assert user.snapshot.conflicts == ()
    curves = user.panels["curves"]
    user.wait_until(lambda: curves.plots is not None and "price&nbsp;30" in curves.plots.upper_key.text())

    user.click_row(panel.table, 0)
    user.click(panel.buttons["accept"])
    assert verdict(user) == "Can be driven · 1 concession accepted"
    user.answering("Ctrl+S", tmp_path / "night.tusp")
    saved = read_project(tmp_path / "night.tusp")
    assert check_plan(saved.scenario, saved.plan).settled
    user.click(panel.buttons["withdraw"])
    assert verdict(user) == "Can be driven · 1 washing skipped"
    user.press("Ctrl+Z")
    assert user.project == saved


def test_not_this_one_repairs_in_one_step_of_undo_and_is_listed(solving):
    user = solving(rushed_wash())
    before = user.project
    user.press("C", "X")
    user.wait_for_search()
    (late,) = user.snapshot.concessions
    assert (late.kind, late.train) == (Kind.LATE, "out")
    assert simulate(user.snapshot.report, Disturbances(0, 0, 0)).summary.startswith(
        "All departures keep their planned time on 1,000 of 1,000"
    )
    user.press("Shift+A", "Alt+2")
    time, _, details = user.panels["timetable"].table.rows[1].cells
    assert (time, details.startswith("◇ at 03:0")) == ("02:53:20", True)
    user.press("Ctrl+Z")
    panel = user.panels["concessions"]
    assert listed(panel.table)[0] == "You insist that 1 must get its washing."
    user.click_row(panel.table, 0)
    user.press("Shift+X")
    assert user.project.scenario == before.scenario
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.project == before


def test_forbidding_what_cannot_be_avoided_says_so_and_offers_the_way_back(solving):
    user = solving(missing_unit())
    before = user.project
    assert verdict(user) == "Can be driven · 1 train cancelled"
    user.press("C")
    assert [each.words for each in user.yard.signs()] == ["extra is cancelled"]
    user.press("X")
    user.wait_for_search()
    assert user.message.startswith("No plan that can be driven was found if departure extra must be complete.")
    user.click(user.window.desk.toast.button)
    assert user.project == before


def test_a_remedy_is_tried_survives_an_acceptance_and_is_applied(solving):
    user = solving(rushed_wash())
    before = user.project
    user.press("Alt+9")
    user.wait_until(lambda: user.workspace.remedies.is_done, timeout=60_000)
    user.press("Shift+A")
    rows = {row.trial.remedy.description: row for row in user.panels["remedies"].rows}
    assert rows["Another driver"].outcome.text() == "Price 30: no better than now."
    assert not rows["Another driver"].button.isVisible()
    faster = rows["Every washing takes a fifth less time"]
    assert faster.outcome.text() == "No concessions: 30 less than now."
    user.click(faster.button)
    assert user.snapshot.report.valid
    assert user.project.scenario.timetable.units["1"].work == 5760
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.project == before


def test_a_remedy_gets_no_credit_for_what_searching_on_gains():
    project = read_project(OVERLOADED)
    report = check_plan(project.scenario, project.plan)
    trial = remedies.Trial(remedies.Remedy("Another driver", project.scenario, ()), report)
    assert outcome_words(trial, 900, 797) == "Price 797: no better than only searching on."
    assert outcome_words(trial, 900, 800) == "Price 797: 3 less than only searching on."


def test_the_cheapest_remedy_comes_first_and_a_released_match_names_the_units(start):
    user = start(OVERLOADED)
    user.workspace.remedies.shut_down()
    report = user.snapshot.report
    name, (train, _) = next(iter(report.matching.items()))
    other = next(place for place in report.matching.values() if place[0] != train)
    user.workspace.document.edit("Pin", replace(user.project, pins=(MatchPin(name, train),)))
    better = replace(report, concessions=report.concessions[:1], matching={**report.matching, name: other})
    user.workspace.remedies.trials = [
        remedies.Trial(remedies.Remedy("Another driver", report.scenario, user.project.pins), report),
        remedies.Trial(remedies.Remedy("Release", report.scenario, ()), better),
    ]
    panel = user.panels["remedies"]
    panel.refresh()
    assert [(row.trial.remedy.description, row.changes.text()) for row in panel.rows] == [
        ("Release", f"Changing trains: {name} from {train} to {other[0]}."),
        ("Another driver", ""),
    ]


def test_remedies_give_way_to_a_search_and_start_anew_for_another_plan(start, monkeypatch):
    monkeypatch.setattr(remedies, "_EVALUATIONS_PER_UNIT", 10**8)
    user = start(OVERLOADED)
    trials = user.workspace.remedies
    user.wait_until(lambda: bool(trials.waiting), timeout=20_000)
    user.workspace.solving.settings = Settings(time_limit=600, workers=1)
    user.press("F7")
    assert not trials.is_busy
    user.press("Ctrl+Z")
    assert trials.is_busy
    user.press("Ctrl+Alt+2")
    assert (trials.is_busy, trials.waiting) == (False, [])


def test_prices_and_essentials_are_edited_and_outlive_the_site_rules(solving):
    user = solving(rushed_wash())

    def fill_in(dialog):
        dialog.site_prices["late_minute"].setValue(5)
        dialog.task_kinds.cells.item(0, 1).setCheckState(Qt.CheckState.Checked)
        dialog.unit_tasks.cells.item(0, 2).setText("7")
        dialog.trains.cells.item(1, 2).setText("much")
        dialog.accept()
        assert dialog.problem.text() == 'The price of departure out at 02:53:20 is "much", which is not a number.'
        assert dialog.tabs.currentWidget() is dialog.trains
        dialog.trains.cells.item(1, 2).setText("2,5")
        dialog.accept()

    user.answering("Shift+F3", fill_in)
    scenario = user.project.scenario
    assert (scenario.rules.prices.late_minute, scenario.rules.prices.tasks) == (5, (TaskTerms("washing", True),))
    assert scenario.timetable.departures[0].terms == TrainTerms(minute_price=2.5)
    assert scenario.timetable.units["1"].tasks[0].price == 7
    assert user.message == "The plan now has 1 conflict."
    user.answering("F4", "OK")
    assert user.project.scenario == scenario


def test_a_held_train_waits_outside_and_its_marks_can_be_clicked(start):
    user = start(OVERLOADED)
    held = next(each for each in user.snapshot.concessions if each.kind is Kind.HELD)
    user.click(user.gantt, mark_rect(user.gantt.chart, held).center())
    assert (user.workspace.selector.selection.concession, user.workspace.playhead.time) == (held, held.time)
    (sign,) = [each for each in user.yard.signs() if each.subject == held]
    assert sign.words.startswith("waits outside until ")
    assert user.yard.rect().toRectF().contains(sign.rect)
    assert user.yard.place_of(held.units[0]) is None
    user.press("Esc")
    user.click(user.yard, sign.rect.center())
    assert user.workspace.selector.selection.concession == held
    user.workspace.playhead.seek(held.time + held.seconds + 30)
    assert user.yard.place_of(held.units[0]) is not None


def test_a_changed_timetable_keeps_what_was_given_up_and_takes_in_a_new_train(solving):
    user = solving(missing_unit())
    timetable = user.project.scenario.timetable
    timetable = replace(
        timetable,
        arrivals=(*timetable.arrivals, arrival("new", 5000, unit("2", "S-4"))),
        departures=(*timetable.departures, departure("last", 20_000, "S-4")),
    )
    user.workspace.day_editing.change_scenario("Edit", replace(user.project.scenario, timetable=timetable), refit=True)
    assert [(each.kind, each.train) for each in user.snapshot.concessions] == [(Kind.UNFILLED, "extra")]
    assert user.snapshot.report.matching["2"] == ("last", 0)


@pytest.mark.parametrize("name", ["overloaded", "cancelled", "nothing", "spare"])
def test_every_panel_and_export_copes_with_absent_trains(start, solving, name):
    too_long = day(ladder(50), arrival("in", 3600, unit("1")), departure("out", 9000, "S-3"))
    if name == "overloaded":
        user = start(OVERLOADED)
    elif name == "spare":
        timetable = replace(too_long.timetable, departures=(), keeps_spares=True)
        user = solving(Project("No room for the spare", replace(too_long, timetable=timetable)))
    else:
        user = solving(missing_unit() if name == "cancelled" else Project("Nothing fits", too_long))
    absences = [each for each in user.snapshot.concessions if each.kind in (Kind.TURNED_AWAY, Kind.UNFILLED)]
    assert absences
    for entry in PANELS:
        user.press(entry.shortcut)
        for absence in absences:
            user.workspace.selector.pick_concession(absence)
            user.yard.grab()
        user.workspace.selector.pick_units(absences[0].units, absences[0].time)
        user.panels[entry.id].grab()
    user.press("R")
    user.window.grab()
    for suffix in (".pdf", ".xlsx", ".svg", ".gif"):
        start_of_film = absences[0].time - 60
        framing = Framing(start=start_of_film, end=start_of_film + 120) if suffix == ".gif" else Framing()
        assert render(user.snapshot, suffix, framing)
    table = decode(render(user.snapshot, ".csv", Framing()))
    assert ("cancelled" if name == "cancelled" else "turned away") in table


def test_edits_by_hand_to_a_plan_with_concessions_are_judged_truly(start, monkeypatch):
    user, chance = start(OVERLOADED), random.Random(2)
    monkeypatch.setattr(stops, "choose", lambda *question: chance.randrange(len(question[-1])))
    original, changed = user.project, 0
    absent = next(each for each in user.snapshot.concessions if each.kind is Kind.TURNED_AWAY)
    for name in ("send", "entry", "insert_stop", "delete_stop", "rematch", "rematch", "pin_day", "pin_match") * 3:
        stop = chance.choice(user.snapshot.report.stops)
        user.workspace.playhead.seek((stop.start + stop.end) // 2)
        for picked in (absent.subject, stop.unit):
            user.workspace.selector.pick_units([picked], user.workspace.playhead.time)
            user.window.commands[name].trigger()
            project = user.project
            assert user.snapshot.conflicts == check_plan(project.scenario, project.plan, project.pins).faults
            if project != original:
                changed += 1
                user.workspace.undo()
    assert changed > 12


def test_concessions_are_on_the_first_page_and_in_the_spreadsheet(solving, tmp_path):
    user = solving(rushed_wash())
    print_to(user, tmp_path / "open.pdf")
    first_page = text_of(tmp_path / "open.pdf", "-l", "1")
    assert "1 concession not yet accepted" in first_page
    assert "without its washing. 30 Not yet accepted" in first_page
    assert "NOT VALID" not in first_page
    user.press("Shift+A")
    user.answering("Ctrl+E", tmp_path / "plan.xlsx")
    user.wait_until((tmp_path / "plan.xlsx").exists, timeout=30_000)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [cell.value for cell in book["Concessions"][2]][2:] == [user.snapshot.concessions[0].message, 30, "Accepted"]
    assert "1 without washing (accepted)" in [row[-1] for row in book["Movements"].values]


def test_a_diagnosis_marks_its_trains_and_offers_concessions_where_it_has_no_mend(start):
    trains = [arrival("a", 3600, unit("1")), arrival("b", 3630, unit("2"))]
    user = start(otherwise=Project("Close", day(ladder(200, 200), *trains, departure("out", 9000, "S-3", "S-3"))))
    user.workspace.solving.settings = SHORT
    unmarked = user.gantt.grab().toImage()
    user.press("Alt+2")
    user.click_row(user.panels["conflicts"].table, 0)
    assert user.panels["timetable"].table.chosen() == trains
    assert user.gantt.grab().toImage() != unmarked
    way_on = user.panels["inspector"].way_on
    assert way_on.text() == "Plan with concessions"
    user.click(way_on)
    user.wait_for_search()
    assert verdict(user).startswith("Can be driven · 1 train held")


def test_a_pin_that_cannot_hold_is_named_and_can_be_released(start):
    scenario = missing_unit().scenario
    closed = replace(scenario, timetable=replace(scenario.timetable, closures=(Closure("1", 0, 40_000),)))
    user = start(otherwise=Project("Closed", closed, pins=(ParkPin("1", "1", 5000, 6000),)))
    user.press("F5")
    user.wait_for_search()
    assert "nothing may stand on track 1" in user.message
    assert user.window.desk.toast.button.text() == "Release the pin"
    user.click(user.window.desk.toast.button)
    assert user.project.pins == ()


@pytest.mark.parametrize(("answer", "time"), [("Yes, the next day", 87_400), ("No, plan it as it is", 1000)])
def test_solve_first_asks_whether_the_next_day_was_meant(start, answer, time):
    scenario = day(ladder(200), arrival("in", 3600, unit("1")), departure("out", 1000, "S-3"))
    user = start(otherwise=Project("Slip", scenario))
    user.workspace.solving.settings = SHORT
    user.answering("F5", answer)
    user.wait_for_search()
    assert user.project.scenario.timetable.departures[0].time == time
    assert (user.snapshot.report.drivable, user.snapshot.report.valid) == (True, time > 1000)
    assert user.workspace.diagnosis.likely_slip() is None


def test_in_a_lesson_a_late_train_is_the_fault_to_mend(start):
    user = start(lesson_paths()[4])
    assert check_plan(user.project.scenario, user.project.plan).drivable
    assert verdict(user).startswith("1 conflict")
    assert (len(user.snapshot.conflicts), user.snapshot.concessions) == (1, [])
    assert not user.window.desk.docks["concessions"].isVisible()


@needs_shared
def test_a_real_day_as_published_is_mended_solved_ruled_on_and_printed(user, tmp_path):
    folder = PUBLIC / "solver" / "ns-decoded"
    user.answering("Ctrl+Shift+O", folder / "location-10418.json", folder / "scenario-10418.json")
    assert "Was the next day meant" in user.message
    user.workspace.solving.settings = Settings(iterations=300_000, workers=2)
    user.answering("F5", "Yes, the next day")
    user.wait_for_search()
    assert verdict(user).startswith("Can be driven · ")

    refused = max(user.snapshot.concessions, key=lambda each: each.kind is Kind.SKIPPED)
    for _ in user.snapshot.concessions:
        if user.workspace.selector.selection.concession != refused:
            user.press("C")
    assert user.workspace.selector.selection.concession == refused
    user.press("X")
    user.wait_for_search()
    assert user.snapshot.report.drivable
    assert topic_of(refused) not in map(topic_of, user.snapshot.concessions)

    user.press("Shift+A")
    assert verdict(user) == f"Can be driven · {counted(len(user.snapshot.concessions), 'concession')} accepted"
    print_to(user, tmp_path / "night.pdf")
    first_page = text_of(tmp_path / "night.pdf", "-l", "1")
    assert verdict(user) in first_page
    assert all(each.subject in first_page for each in user.snapshot.concessions)
    assert "not yet accepted" not in text_of(tmp_path / "night.pdf").lower()
