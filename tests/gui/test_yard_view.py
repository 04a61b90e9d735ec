import io
from dataclasses import replace

import pytest
from PIL import Image
from PySide6.QtCore import QPointF

from tusp_core import InputError
from tusp_core.formats.handover import Framing, View
from tusp_core.formats.handover.options import parse_size
from tusp_core.formats.samples import lesson_paths
from tusp_core.formats.times import parse_clock
from tusp_core.model import End
from tusp_gui.app.side_windows import LegendWindow
from tusp_gui.export.rendering import render
from tusp_gui.workspace.display import Pane
from tusp_gui.workspace.drop_preview import Fit
from tusp_gui.workspace.snapshot import Snapshot


def on_track(user, track, share=0.5):
    line = user.snapshot.lines.tracks[track]
    return user.yard.viewport.at(line.point_at(share * line.length))


def test_a_drag_shows_what_the_drop_would_do_and_is_cancelled_outside(start):
    user = start(lesson_paths()[2])
    before = user.project
    user.workspace.playhead.seek(parse_clock("20:40"))
    seen = []
    for unit in ("8601", "2601"):
        user.drag(user.yard, user.yard.place_of(unit), on_track(user, "2"), lambda: seen.append(user.yard.drag.target))
    assert [target.fit for target in seen] == [Fit.REFUSED, Fit.CLEAR]
    assert (seen[1].free, user.snapshot.report.valid) == (120, True)
    user.press("Ctrl+R")
    user.drag(user.yard, on_track(user, "1", 0.8), on_track(user, "2") + QPointF(0, -2000))
    assert user.project == before


def test_a_drop_beside_a_train_picks_that_end(start):
    user = start(lesson_paths()[1])
    user.workspace.playhead.seek(parse_clock("20:40"))
    yard = user.snapshot.scenario.yard
    parts = tuple(replace(part, parking=True) if part.name == "2" else part for part in yard.parts)
    user.workspace.day_editing.change_scenario("Park", replace(user.snapshot.scenario, yard=replace(yard, parts=parts)))
    user.drag(user.yard, user.yard.place_of("9401"), on_track(user, "2"))
    user.workspace.playback.pause()
    user.workspace.playhead.seek(parse_clock("20:40"))
    ends = []

    def look_and_cancel():
        ends.append(user.yard.drag.target.end)
        user.press("Esc")

    for share in (0.02, 0.98):
        user.drag(user.yard, user.yard.place_of("2401"), on_track(user, "2", share), look_and_cancel)
    assert ends == [End.A, End.B]


def test_a_right_click_on_a_track_selects_it(user):
    user.yard.pick_for_menu(on_track(user, "64"))
    assert user.workspace.selector.selection.track == "64"


def test_a_message_neither_covers_nor_moves_the_yard(user):
    desk = user.window.desk
    size = user.yard.size()
    user.workspace.messages.warn("Look out. " * 30)
    user.wait_until(desk.toast.isVisible)
    user.press("F")
    assert user.yard.size() == size
    assert desk.toast.mapTo(user.window, QPointF()).y() > user.yard.mapTo(user.window, QPointF(0, size.height())).y()


def test_the_yard_or_the_chart_takes_the_whole_window_or_one_of_its_own(user):
    desk = user.window.desk
    for key, view, other in (("Y", user.yard, user.gantt), ("B", user.gantt, user.yard)):
        user.press(key)
        user.wait_until(lambda view=view: view.width() == user.window.width())
        assert not other.isVisible()
    user.press("B")
    assert (user.yard.isVisible(), user.gantt.isVisible(), desk.docks["inspector"].isVisible()) == (True, True, True)
    user.press("Ctrl+Shift+Y")
    second = desk.side_windows.panes[Pane.YARD]
    user.activate(second)
    user.press("End")
    assert user.workspace.playhead.time == user.workspace.playhead.hours[1]
    second.close()
    assert not user.window.commands["detach yard"].isChecked()


def test_the_keys_write_details_on_the_trains_and_open_the_legend(user):
    user.press("Y", "V,T")
    unit = user.yard.scene.letterings[0]
    assert user.snapshot.scenario.subtype_of[unit.unit].name in " ".join(unit.text.lines)
    user.press("V,K")
    legend = user.window.findChild(LegendWindow)
    assert not legend.grab().isNull()
    legend.close()


@pytest.mark.parametrize("view", View)
def test_a_picture_has_the_chosen_size(qapp, example, view):
    content = render(Snapshot.of(example), ".png", Framing(view, size=parse_size("1280 x 720")))
    assert Image.open(io.BytesIO(content)).size == (1280, 720)


def test_a_picture_carries_its_caption(start, tmp_path):
    user = start(lesson_paths()[3])
    user.press("N")
    user.answering("Ctrl+Alt+P", lambda dialog: dialog.accept(), tmp_path / "yard.svg")
    user.wait_until((tmp_path / "yard.svg").exists)
    assert user.snapshot.conflicts[0].message in (tmp_path / "yard.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("text", ["", "large", "1920", "10x10", "9000x9000", "8000x200", "-1x500"])
def test_an_impossible_size_is_refused(text):
    with pytest.raises(InputError):
        parse_size(text)


def test_the_window_fits_a_small_screen_when_its_layout_is_reset(user):
    user.window.showNormal()
    user.window.resize(1366, 768)
    user.wait_until(lambda: user.window.width() == 1366)
    user.press("Alt+0", "F")
    assert user.window.width() == 1366
