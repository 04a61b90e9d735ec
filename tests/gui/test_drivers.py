"""Drivers in the window: the dialog, their rows, pinning a move to one, and how many are needed."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDoubleSpinBox

from tests.gui.frozen import BINCKHORST
from tests.solver.test_drivers import NIGHT, OUTLINE, ruled
from tests.solver.test_rostering import drivers_of, unnamed
from tests.support.kernel import scribe
from tusp_core import ConflictKind, InputError, Project, Service, read_project
from tusp_core.formats.project_file import write_project
from tusp_core.model import DailyHours, Driver, DriverPin, Purpose, Walk
from tusp_gui.dialogs.driver_count import DriverCountDialog
from tusp_gui.editors.walking_times import parse_walk
from tusp_gui.views.gantt.pins import pin_signs
from tusp_gui.workspace.drop_preview import Fit


@pytest.fixture
def night(start, tmp_path):
    """Opens a file of four moves that names no drivers. With walking, its first two need a driver each."""

    def night(**rules):
        plan = unnamed(scribe(NIGHT, OUTLINE).plan())
        write_project(Project("Night", ruled(NIGHT, **rules), plan=plan), tmp_path / "night.tusp")
        return start(tmp_path / "night.tusp")

    return night


def type_in(field, text):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)


def tick(box):
    QTest.keyClick(box, Qt.Key.Key_Space)


def confirm(dialog):
    QTest.keyClick(dialog.count, Qt.Key.Key_Return)


def drag_move(user, place, driver, **options):
    chart = user.gantt.chart
    start = chart.block(user.project.plan.moves[place]).center()
    row = next(row for row in chart.rows if row.driver == driver)
    user.drag(user.gantt, start, QPointF(start.x() + 3, row.middle), **options)


def test_an_older_plan_gets_its_drivers_on_opening_and_is_not_changed_by_that(night, start, tmp_path):
    user = night(walking=True, drivers=2)
    assert (drivers_of(user.project.plan), user.snapshot.report.valid) == ([1, 2, 1, 1], True)
    assert (user.window.isWindowModified(), user.window.commands["undo"].isEnabled()) == (False, False)
    assert drivers_of(read_project(tmp_path / "night.tusp").plan) == [None] * 4
    jobs = [each for each in start(BINCKHORST).snapshot.activities if not isinstance(each, Service)]
    assert {job.driver for job in jobs} == {1}


def test_a_roster_is_typed_in_and_the_moves_change_hands(night, tmp_path):
    user = night()
    before = user.project

    def fill_in(dialog):
        assert not dialog.rows[1].fields[0].isVisible()
        QTest.keyClick(dialog.count, Qt.Key.Key_Up)
        for row, texts in zip(
            dialog.rows, (("<b>Early", "23:00", "0:20"), ("Late", "0:20", "8:00", "1:00", "1:10")), strict=False
        ):
            for field, text in zip(row.fields, texts, strict=False):
                type_in(field, text)
        tick(dialog.walking)
        confirm(dialog)

    user.answering("Ctrl+Shift+D", fill_in)
    early = Driver("<b>Early", DailyHours(23 * 3600, 1200))
    late = Driver("Late", DailyHours(1200, 8 * 3600), DailyHours(3600, 4200))
    assert user.project.scenario.rules == ruled(NIGHT, drivers=2, walking=True, roster=(early, late)).rules
    assert (drivers_of(user.project.plan), user.snapshot.report.valid) == ([1, 2, 2, 2], True)
    assert unnamed(user.project.plan) == unnamed(before.plan)
    assert user.message == "Another driver takes 3 jobs; all times stay."

    chart = user.gantt.chart
    assert [row.label for row in chart.rows[-2:]] == ["<b>Early", "Late"]

    def said(row, time):
        return user.gantt.describe(QPointF(chart.x(time), chart.rows[row].middle))

    assert said(-2, 3000) == ["Off shift, 00:20 – 23:00"]
    assert said(-1, 3900) == ["Break, 01:00 – 01:10"]
    assert said(-1, 4690)[-1] == "Late walks from track 2 to track 1: 3 min 4 s"
    user.answering("Ctrl+S")
    assert read_project(tmp_path / "night.tusp") == user.project
    user.press("Ctrl+Z")
    assert user.project == before


@pytest.mark.parametrize(
    ("texts", "problem"),
    [
        (("", "22:00"), "The shift of driver 1: give both its start and its end, or neither."),
        (("", "", "", "soon", "2:00"), 'The break of driver 1: "soon" is not a time'),
        (("", "22:00", "6:00", "5:45", "6:15"), "The break of driver 1 does not lie within the shift."),
    ],
)
def test_hours_that_make_no_sense_keep_the_dialog_open(night, texts, problem):
    user = night()
    problems = []

    def fill_in(dialog):
        for field, text in zip(dialog.rows[0].fields, texts, strict=False):
            type_in(field, text)
        confirm(dialog)
        problems.append(dialog.problem.text() if dialog.isVisible() else "")
        dialog.reject()

    user.answering("Ctrl+Shift+D", fill_in)
    assert problems[0].startswith(problem)
    assert not user.window.isWindowModified()


def test_a_short_cut_is_typed_over_the_measured_walk(night):
    user = night(walking=True)
    assert [conflict.kind for conflict in user.snapshot.conflicts] == [ConflictKind.DRIVER]
    seen = []

    def fill_in(dialog):
        table = dialog.walking_times
        dialog.tabs.setCurrentIndex(1)

        def cell(origin, target):
            return table.cells.index(table.cells.tracks.index(origin), table.cells.tracks.index(target))

        def enter(index, text):
            user.click(table.viewport(), table.visualRect(index).center())
            QTest.keyClick(table, Qt.Key.Key_F2)
            type_in(table.indexWidget(index), text)
            QTest.keyClick(table.indexWidget(index), Qt.Key.Key_Return)
            user.wait_until(lambda: table.state() is not table.State.EditingState)

        seen.append(cell("1", "G").data())
        enter(cell("1", "G"), "far")
        seen.append(dialog.problem.text())
        enter(cell("1", "G"), "90 s")
        seen.extend([cell("G", "1").data(), "Measured: 3 min 44 s" in cell("G", "1").data(Qt.ItemDataRole.ToolTipRole)])
        enter(cell("1", "2"), "9")
        QTest.keyClick(table, Qt.Key.Key_Delete)
        dialog.accept()

    user.answering("Ctrl+Shift+D", fill_in)
    refusal = 'From track 1 to track G: "far" is not a walking time; write it like 3:20, 4 min or 200 s.'
    assert seen == ["3:44", refusal, "1:30", True]
    assert (user.project.scenario.yard.walks, user.snapshot.report.valid) == ((Walk("1", "G", 90),), True)


def test_walking_times_as_people_write_them():
    texts = ("3:20", "3 min 20 s", "200s", " 200 SEC ", "3m20s", "4", "2,5", "0")
    assert [parse_walk(text) for text in texts] == [200, 200, 200, 200, 200, 240, 150, 0]
    for text in ("-3", "3:75", "min", "1e3", "3 20"):
        with pytest.raises(InputError):
            parse_walk(text)


def test_with_a_driver_fewer_the_variants_change_hands_too_and_the_pin_goes(night):
    user = night(drivers=2)
    drag_move(user, 3, 2)
    user.workspace.variants.keep("Two")
    user.answering("Ctrl+Shift+D", lambda dialog: (QTest.keyClick(dialog.count, Qt.Key.Key_Down), confirm(dialog)))
    assert drivers_of(user.project.plan) == drivers_of(user.project.variants[0].plan) == [1] * 4
    assert (user.project.pins, "driver 2" in user.message) == ((), True)


def test_a_drag_that_reaches_no_other_driver_changes_nothing(night):
    user = night(drivers=2)
    block = user.gantt.chart.block(user.project.plan.moves[0]).center()
    user.drag(user.gantt, block, block + QPointF(4, -40))
    assert (user.window.isWindowModified(), user.message) == (False, "")


def test_own_crews_get_a_row_and_leave_the_driver_free(night):
    user = night(walking=True)
    user.answering("Ctrl+Shift+D", lambda dialog: (tick(dialog.own_crews), confirm(dialog)))
    assert (drivers_of(user.project.plan), user.snapshot.report.valid) == ([None] * 4, True)
    assert user.gantt.chart.row_of(user.project.plan.moves[0]).label == "Own crews"


def test_the_waiting_price_is_a_site_rule(night):
    user = night()
    user.answering("F4", lambda dialog: (dialog.findChild(QDoubleSpinBox, "waiting_price").stepUp(), dialog.accept()))
    assert user.project.scenario.rules.waiting_price == pytest.approx(1.1)


def test_a_move_that_is_dragged_to_another_driver_is_pinned_to_them(night):
    user = night(walking=True, drivers=2)
    before = user.project
    outcomes = []
    drag_move(user, 0, 2, before_drop=lambda: outcomes.append(user.gantt.drag.outcome))
    assert outcomes == [(Fit.CLEAR, ["Pin the move of 1 to driver 2.", "No new conflict."])]
    pin = DriverPin("1", "1", 1000, 2, Purpose.ARRIVAL)
    assert (user.project.pins, drivers_of(user.project.plan)[:2], user.snapshot.report.valid) == ((pin,), [2, 1], True)
    assert unnamed(user.project.plan) == unnamed(before.plan)
    assert "another driver takes 1 other job" in user.message

    ((_, sign),) = pin_signs(user.gantt.chart, user.gantt.chart.rows)
    user.click(user.gantt, sign.center())
    assert user.workspace.selector.selection.pin == pin
    user.press("F5")
    user.wait_for_search()
    assert drivers_of(user.project.plan)[0] == 2
    drag_move(user, 0, 1)
    assert user.project.pins == (replace(pin, driver=1, track=user.project.plan.moves[0].destination),)


def test_giving_a_move_back_says_that_it_mends_the_conflict(night):
    user = night(drivers=2, roster=(Driver(), Driver("Early", DailyHours(0, 2000))))
    drag_move(user, 3, 2)
    outcomes = []
    drag_move(user, 3, 1, before_drop=lambda: outcomes.append(user.gantt.drag.outcome))
    ((fit, lines),) = outcomes
    assert (fit, lines[1:]) == (Fit.CLEAR, ["No new conflict.", "It mends 1 conflict."])
    assert user.snapshot.report.valid


def test_a_driver_who_is_off_shift_shows_the_conflict_before_the_drop(night):
    user = night(drivers=2, roster=(Driver(), Driver("Early", DailyHours(0, 2000))))
    outcomes = []
    drag_move(user, 3, 2, before_drop=lambda: outcomes.append(user.gantt.drag.outcome))
    ((fit, lines),) = outcomes
    assert (fit, lines[1:]) == (Fit.TROUBLE, [conflict.message for conflict in user.snapshot.conflicts])


def test_a_move_is_given_away_by_keyboard_but_not_once_it_has_begun(night):
    user = night(drivers=2)
    user.workspace.now.set(2000)
    drag_move(user, 0, 2)
    assert (user.project.pins, "began that at 00:16:40" in user.message) == ((), True)
    user.click(user.gantt, user.gantt.chart.block(user.project.plan.moves[2]).center())
    user.answering("Shift+V", lambda dialog: (dialog.setTextValue(dialog.comboBoxItems()[1]), dialog.accept()))
    assert drivers_of(user.project.plan) == [1, 1, 2, 1]


def asked_how_many(user):
    user.press("Ctrl+Alt+D")
    user.wait_until(lambda: not user.workspace.driver_count.is_busy, timeout=120_000)
    return user.window.findChild(DriverCountDialog)


def test_how_many_drivers_is_answered_for_each_count_and_applied(night):
    user = night(walking=True)
    before = user.project
    dialog = asked_how_many(user)
    assert [row.cells[:2] for row in dialog.table.rows] == [["1 (as now)", "1.2"], ["2", "0"]]
    assert dialog.conclusion.text().startswith("With 2 drivers, this night can be worked without giving anything up.")
    assert (dialog.isModal(), user.project) == (False, before)
    user.click(dialog.apply_button)
    assert (user.project.scenario.rules.drivers, user.snapshot.report.valid, dialog.isVisible()) == (2, True, False)
    user.activate()
    user.press("Ctrl+Z")
    assert user.project == before


def test_an_answer_does_not_outlive_the_day_that_it_is_about(night):
    user = night(walking=True)
    dialog = asked_how_many(user)
    user.workspace.now.set(1200)
    assert (dialog.table.rows, dialog.apply_button.isEnabled()) == ([], False)
    assert "Ask again" in dialog.conclusion.text()
    user.click(dialog.run_button)
    user.wait_until(lambda: not user.workspace.driver_count.is_busy, timeout=120_000)
    assert dialog.table.rows[-1].subject.report.plan.moves[0] == user.project.plan.moves[0]
