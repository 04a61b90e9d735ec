"""Finding things, and what the window says about them."""

from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox

from tests.gui.frozen import EXAMPLE, OVERLOADED
from tests.gui.test_workbench import busy_track
from tests.support.sites import arrival, day, departure, ladder, solved, unit
from tusp_core import Project
from tusp_core.check.matching import Slot
from tusp_core.model import Driver, SiteRules


def find(user, text, *keys):
    def answer(dialog):
        QTest.keyClicks(dialog.field, text)
        for key in (*keys, Qt.Key.Key_Return):
            QTest.keyClick(dialog.field, key)

    user.answering("Ctrl+F", answer)
    return user.workspace.selector.selection


def itinerary(user):
    return [(each.line.lead, each.line.text) for each in user.panels["inspector"].itinerary.shown]


def test_a_unit_a_train_and_a_track_are_found(start):
    user = start(EXAMPLE)
    user.press("Home")
    assert find(user, "3").units == ("3",)
    assert user.snapshot.report.stop_at("3", user.workspace.playhead.time)
    assert find(user, "3", Qt.Key.Key_Down).track == "3"
    assert find(user, "dep 202").activity.departure == "202"
    assert find(user, "TRACK g").track == "G"
    assert user.panels["inspector"].title.text().startswith("Track G")


def test_each_line_of_an_itinerary_leads_to_its_moment(start):
    user = start(EXAMPLE)
    find(user, "unit 1")
    lines = itinerary(user)
    assert lines[0] == ("12:00", "Arrives as 101, to track 3, with 2")
    assert lines[-1][1].startswith("From track 1, leaves as 202")
    for widget, (lead, _) in zip(user.panels["inspector"].itinerary.shown, lines, strict=True):
        user.click(widget)
        hours, minutes = map(int, lead.split(":"))
        assert user.workspace.playhead.time // 60 == 60 * hours + minutes
        assert (widget.line.is_current, itinerary(user)) == (True, lines)


def test_an_itinerary_has_notes_drivers_and_spares(start):
    coming = arrival("in", 3600, replace(unit("1"), note="<b>Door</b> faulty"), unit("2", "V-4"))
    night = day(ladder(300, 300), replace(coming, note="Via the loop"), departure("out", 9000, "V-4"))
    rules = SiteRules(roster=(Driver("Early turn"),))
    night = replace(night, timetable=replace(night.timetable, keeps_spares=True), rules=rules)
    user = start(otherwise=Project("Night", night, plan=solved(night).plan))
    find(user, "faulty")
    assert "Unit 1: <b>Door</b> faulty\nArrival in: Via the loop" in user.panels["inspector"].facts.text()
    lines = [text for _, text in itinerary(user)]
    assert (lines[0].endswith("by Early turn"), lines[-1].endswith("as a spare")) == (True, True)
    user.press("M", "Alt+3")
    assert user.panels["pins"].table.rows[0].cells == ["1", "Stays as a spare"]
    assert user.project.pins[0].label == "1 as a spare"


def test_a_message_and_its_offer_last_exactly_as_long_as_they_are_true(user):
    stand = user.longest_stand()
    user.drag_bar(stand, busy_track(user, stand))
    toast = user.window.desk.toast
    assert ("conflict" in user.message, toast.button.text()) == (True, "Repair")
    assert not toast._timer.isActive()
    user.press("Ctrl+Z")
    assert user.message == ""


def test_a_train_that_is_too_long_is_said_to_be_too_long(start):
    night = day(ladder(300, 40), arrival("in", 3600, unit("1")), departure("out", 9000, "S-3"))
    user = start(otherwise=Project("Night", night, plan=solved(night).plan))
    user.workspace.plan_editing.send_to(user.snapshot.report.stops[:1], "2")
    assert user.message.startswith("1 does not fit on track 2: it is ")
    assert user.message.endswith("long, and the track only 40 m.")


def test_a_track_is_reserved_from_its_menu(user):
    stand = user.longest_stand()
    own = user.snapshot.scenario.subtype_of[stand.units[0]].type
    menu = user.right_click(user.gantt, QPointF(20, user.gantt.chart.track_rows[stand.track].middle))
    assert user.window.commands["close_track"] in menu.actions()

    def another_type(dialog):
        box = next(box for box in dialog.findChildren(QCheckBox) if box.text() != own)
        QTest.keyClick(box, Qt.Key.Key_Space)
        dialog.accept()

    user.answering(lambda: user.pick_from(menu, "Reserve"), another_type)
    (reserved_for,) = user.snapshot.scenario.yard.tracks[stand.track].only_for
    assert f"Reserved for {reserved_for}." in user.panels["inspector"].facts.text()
    assert user.snapshot.conflicts
    assert user.window.desk.toast.button.text() == "Repair"


def test_matching_follows_the_playhead(start):
    user = start(EXAMPLE)
    user.press("Ctrl+2", "Home", ".")
    view = user.panels["matching"]
    picture = view.grab().toImage()
    marks = view.playhead_marks()
    assert view.away() == {"3"}
    user.press("End")
    assert view.away() == {"1", "2", "3", Slot("201", 0), Slot("202", 0), Slot("202", 1)}
    assert all(later.x1() > earlier.x1() for earlier, later in zip(marks, view.playhead_marks(), strict=True))
    assert view.grab().toImage() != picture


def test_what_binds_leads_to_its_time_and_place(start):
    user = start(OVERLOADED)
    user.press("Home", "Alt+9")
    line = user.panels["remedies"].binds.shown[0]
    user.click(line)
    hours, minutes = divmod(int(user.workspace.playhead.time) // 60 % 1440, 60)
    assert f"{hours:02}:{minutes:02}" in line.line.text
    selection = user.workspace.selector.selection
    assert selection.units or selection.track
