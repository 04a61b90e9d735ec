"""An edit does each piece of work once, and nothing that is kept for speed shows an earlier state."""

import random

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from tests.gui.frozen import OVERLOADED
from tusp_core.analysis.positions import Positions
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.workspace.drop_preview import DropPreview
from tusp_gui.workspace.refreshes import Refreshes


class Paintings(QObject):
    def __init__(self, widget):
        super().__init__(widget)
        self.count = 0
        widget.installEventFilter(self)

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.Paint
        return False


def settle():
    for _ in range(10):
        QApplication.processEvents()


def send_some_train(user, rng):
    stop = rng.choice(user.snapshot.report.stops)
    tracks = [track for track in user.workspace.plan_editing.targets([stop.unit]) if track != stop.track]
    user.workspace.plan_editing.send_to([stop], rng.choice(tracks))


def longest_stop(user):
    stand = user.longest_stand()
    return user.snapshot.report.stop_at(stand.units[0], stand.start + 1)


def pixels(pixmap):
    return pixmap.toImage().convertToFormat(QImage.Format.Format_RGB32)


def fresh_chart(user):
    chart = GanttView(user.workspace)
    chart.resize(user.gantt.size())
    chart.grab()  # which lays it out
    chart.scroll_bar.setValue(user.gantt.scroll_bar.value())
    chart.pointed_at = user.gantt.pointed_at
    picture = pixels(chart.grab())
    chart.deleteLater()
    return picture


def test_the_screen_shows_what_a_fresh_painting_would(user):
    window = user.window
    rng = random.Random(0)
    window.showNormal()
    changes = [
        lambda: send_some_train(user, rng),
        lambda: send_some_train(user, rng),
        user.workspace.undo,
        lambda: user.workspace.display.set_theme("dark"),
        lambda: send_some_train(user, rng),
        lambda: window.resize(1250, 720),
        lambda: user.workspace.display.set_theme("light"),
        user.workspace.undo,
        user.workspace.redo,
    ]
    for number, change in enumerate(changes):
        change()
        settle()
        user.wait_until(lambda: pixels(window.screen().grabWindow(window.winId())) == pixels(window.grab()))
        assert pixels(user.gantt.grab()) == fresh_chart(user), number


def test_an_edit_refreshes_a_panel_once_and_paints_each_view_once(user, monkeypatch):
    inspector = user.panels["inspector"]
    shown = []
    monkeypatch.setattr(inspector, "show_selection", lambda: shown.append(user.workspace.selector.selection.units))
    settle()
    paintings = [Paintings(view) for view in (user.gantt, user.yard)]
    stop = longest_stop(user)
    user.workspace.plan_editing.send_to([stop], "54")
    assert shown == [(stop.unit,)]
    assert user.window.commands["undo"].isEnabled()
    settle()
    assert user.message.startswith("The plan has")
    assert [each.count for each in paintings] == [1, 1]


def test_a_change_in_every_turn_does_not_keep_the_window_from_painting(user):
    settle()
    paintings = Paintings(user.gantt)
    for track in ["52", "53"] * 4:
        user.workspace.selector.pick_track(track)
        QApplication.processEvents()
    assert paintings.count >= 3


def test_positions_that_are_taken_over_from_the_plan_before_are_right(user):
    rng = random.Random(1)
    taken_over = 0
    for _ in range(25):
        send_some_train(user, rng)
        snapshot = user.snapshot
        kept, fresh = snapshot.positions, Positions(snapshot.report)
        assert (kept.stands, kept.glides) == (fresh.stands, fresh.glides)
        assert all(kept.as_it_stops(move) == fresh.as_it_stops(move) for move in snapshot.report.driven.values())
        if snapshot.before:
            taken_over += sum(
                row is snapshot.before.positions.stands[track] for track, row in kept.stands.items() if row
            )
    assert taken_over > 0


def test_a_drop_uses_its_preview_unless_the_plan_has_changed(user, monkeypatch):
    editing = user.workspace.plan_editing
    stop = longest_stop(user)
    expected = editing.sent_to([stop], "55").plan
    preview = DropPreview(user.workspace, [stop])
    preview.tried("55")
    worked_out = []
    sent_to = editing.sent_to
    monkeypatch.setattr(editing, "sent_to", lambda *edit: worked_out.append(edit) or sent_to(*edit))
    preview.drop("55")
    assert (user.project.plan, worked_out) == (expected, [])

    user.workspace.undo()
    user.workspace.playhead.seek(user.snapshot.report.start + 60)
    user.press("H")
    preview.drop("55")
    assert len(worked_out) == 1


@pytest.mark.parametrize(("paths", "keys"), [([OVERLOADED], []), ([], ["Ctrl+Alt+3"]), ([], ["Alt+8"])])
def test_a_dock_that_comes_and_goes_gets_its_share_of_the_height(start, paths, keys):
    user = start(*paths)
    user.press(*keys)
    settle()
    assert 0.4 < user.window.desk.docks["concessions"].height() / user.window.height() < 0.6


def test_a_refresh_that_fails_does_not_keep_back_the_others():
    refreshes = Refreshes()
    done = []

    def edit():
        with refreshes.gathered():
            refreshes.request(lambda: 1 / 0)
            with refreshes.gathered():
                refreshes.request(lambda: done.append("gathered"))
            done.append("edited")

    with pytest.raises(ZeroDivisionError):
        edit()
    refreshes.request(lambda: done.append("at once"))
    assert done == ["edited", "gathered", "at once"]
