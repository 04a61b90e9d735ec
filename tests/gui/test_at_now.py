"""What the window answers during a shift: for now, for the night's times, and for the crew."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.gui.test_concessions import verdict
from tests.gui.test_shift import NOW, QUICK, disrupt, filling, last_arrival, set_now, shunts
from tests.support.user import typing
from tusp_core import TimePin
from tusp_core.editing.disruptions import with_delay
from tusp_core.formats.handover.overviews import concession_lines, concession_sheet, summary_lines
from tusp_core.formats.handover.pack import Pack
from tusp_core.formats.times import parse_clock
from tusp_core.model.words import DAY, clock
from tusp_gui.dialogs.times import time_after, time_before, time_near
from tusp_gui.views.gantt.concessions import mark_rect
from tusp_gui.widgets.theme import concession_icon


@pytest.mark.parametrize(
    ("read", "typed", "moment", "meant"),
    [
        (time_near, "01:30", "23:00", "01:30+1"),
        (time_near, "23:50", "00:10+1", "23:50"),
        (time_near, "23:50", "00:10", "23:50"),
        (time_near, "01:30", "02:00+3", "01:30+3"),
        (time_near, "01:30+0", "23:00", "01:30"),
        (time_near, "25:30", "02:00+3", "01:30+1"),
        (time_after, "03:00", "14:00", "03:00+1"),
        (time_after, "13:50", "14:00", "13:50"),
        (time_before, "17:00", "06:00+1", "17:00"),
    ],
)
def test_the_day_of_a_typed_time(read, typed, moment, meant):
    assert read(typed, parse_clock(moment)) == parse_clock(meant)


def test_a_closure_after_midnight_needs_no_day_and_takes_the_playhead_to_now(user):
    set_now(user)
    user.workspace.selector.pick_track("57")
    user.workspace.solving.settings = QUICK
    user.answering("F9", filling(now="01:45", start="02:00", end="04:00"))
    user.wait_for_search()
    closure = user.project.scenario.timetable.closures[-1]
    assert (closure.start, closure.end) == (DAY + 7200, DAY + 14_400)
    assert user.workspace.playhead.time == user.project.now == DAY + 6300
    user.press("Ctrl+Z")
    assert user.workspace.playhead.time == NOW


def test_a_start_after_midnight_needs_no_day_and_is_not_asked_for_in_vain(user):
    move = next(move for move in shunts(user) if move.start > DAY)
    user.workspace.selector.pick_activity(move)
    user.workspace.kernel.ready = False
    for key in ("Shift+S", "T", "I", "Shift+M"):
        user.workspace.messages.clear()
        user.press(key)
        assert "being prepared" in user.message, key
    user.workspace.kernel.ready = True
    user.answering("Shift+S", typing(clock(move.start + 60, day=False)))
    assert {pin.start for pin in user.project.pins if isinstance(pin, TimePin)} == {move.start + 60}


def test_a_unit_is_found_where_it_is_now(user):
    move = next(move for move in shunts(user) if move.end - move.start > 120)
    unit = move.units[0]
    set_now(user, move.start + 60)
    user.workspace.playhead.seek(move.start - 600)
    moving = f"moving from track {move.origin} to {move.destination}"
    listed = []

    def find(dialog):
        dialog.field.setText(unit)
        listed.extend(dialog.table.rows[0].cells)
        dialog.field.returnPressed.emit()

    user.answering("Ctrl+F", find)
    assert moving in listed[1]
    assert user.workspace.playhead.time == user.project.now
    following = next(each for each in user.snapshot.activities if unit in each.units and each.start >= move.end)
    line = user.panels["inspector"].present
    assert line.text().startswith(f"Now: {moving}. Next: at {clock(following.start, seconds=False)}, ")
    user.press("Shift+H")
    assert not line.isVisible()


def test_a_concession_before_now_asks_for_no_decision(user):
    train = last_arrival(user)
    earlier = with_delay(user.project.scenario, train, -120)
    user.workspace.day_editing.change_scenario("Change the timetable", earlier)
    (held,) = user.snapshot.open_concessions
    user.workspace.display.show_panel("concessions", focus=False)
    total = user.panels["concessions"].total
    set_now(user, train.time - 600)
    assert total.text().endswith("1 of 1 to decide")
    set_now(user, train.time + 120)
    assert (user.snapshot.made_concessions, user.snapshot.open_concessions) == ([held], [])
    assert total.text().endswith("nothing to decide")
    assert verdict(user) == "Can be driven · 1 concession in the past"
    pack = Pack(user.project, user.snapshot.report)
    assert (pack.alarm, summary_lines(pack)[0]) == ("", verdict(user))
    assert concession_sheet(pack).rows[0][-1] == "Has happened"
    assert concession_lines(pack)[0].startswith("◇ Held outside, has happened: ")


def test_the_diamond_of_a_concession_turns_hollow_once_it_is_past(user):
    train = last_arrival(user)
    user.workspace.day_editing.change_scenario("Change the timetable", with_delay(user.project.scenario, train, -120))
    (held,) = user.snapshot.concessions

    def hollow_with_now_at(now):
        set_now(user, now)
        user.workspace.playhead.seek(held.time + 1)
        (sign,) = (sign for sign in user.yard.signs() if sign.subject == held)
        user.workspace.playhead.seek(user.snapshot.report.start)
        centre = mark_rect(user.gantt.chart, held).center().toPoint()
        in_chart = user.gantt.grab().toImage().pixelColor(centre).saturation() < 60
        in_panel = user.panels["concessions"].table.rows[0].icon is concession_icon(settled=True)
        in_list = any("◇" in row.cells[0] for row in user.panels["movements"].table.rows)
        return [sign.is_settled, in_chart, in_panel, in_list]

    assert hollow_with_now_at(train.time - 600) == [False] * 4
    assert hollow_with_now_at(train.time + 120) == [True] * 4


def test_the_changes_are_copied_as_text(user):
    user.workspace.solving.settings = QUICK
    disrupt(user, last_arrival(user), minutes="30")
    user.workspace.display.show_panel("changes", focus=False)
    panel = user.panels["changes"]
    user.click(panel.copy_button)
    lines = QApplication.clipboard().text().splitlines()
    assert "is 30 min late" in lines[0]
    assert lines == [row.cells[0] for row in panel.table.rows]
