from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.gui.frozen import EXAMPLE
from tests.gui.test_solving import start_long_search
from tests.support.user import typing
from tusp_core import MatchPin, Move, ParkPin, Service, Settings, read_project
from tusp_core.analysis.changes import kept_moves
from tusp_core.check.matching import Slot, candidates
from tusp_gui.views.gantt.pins import pin_rect


def busy_track(user, stand):
    """One that is long enough, and that other trains need meanwhile."""
    return next(track for track in ("53", "52") if track != stand.track)


def select_longest(user):
    stand = user.longest_stand()
    user.click(user.gantt, user.gantt.chart.unit_bars(stand)[0][1].center())
    return stand


def test_drag_pin_repair_undo_save_reopen(user, start, tmp_path):
    original, stand = user.project, user.longest_stand()
    track = busy_track(user, stand)
    user.drag_bar(stand, track)
    pins = user.project.pins
    assert [(pin.unit, pin.track) for pin in pins] == [(unit, track) for unit in stand.units]
    assert user.snapshot.conflicts
    assert len(user.panels["conflicts"].table.rows) == len(user.snapshot.conflicts)

    edited = user.project
    user.workspace.solving.settings = Settings(iterations=600_000, until_settled=True, workers=2)
    user.press("F6")
    user.wait_for_search()
    repaired = user.project
    assert user.snapshot.report.valid
    assert repaired.pins == pins
    assert kept_moves(original.plan, repaired.plan) > 0.7 * len(original.plan.moves)
    user.press("Alt+6")
    assert len(user.panels["changes"].table.rows) == len(user.snapshot.changes) > 0
    assert user.snapshot.ghosts

    user.press("Ctrl+Z")
    assert user.project == edited
    user.press("Ctrl+Z")
    assert (user.project, user.window.isWindowModified()) == (original, False)
    user.press("Ctrl+Shift+Z", "Ctrl+Shift+Z")
    user.answering("Ctrl+S", tmp_path / "night")
    assert not user.window.isWindowModified()
    assert start(tmp_path / "night.tusp").project == repaired


def test_a_train_is_dragged_in_the_yard(user):
    stand, yard = user.longest_stand(), user.yard
    user.workspace.playhead.seek((stand.start + stand.end) / 2)
    track = busy_track(user, stand)
    target = QPointF(*yard.viewport.pixel(user.snapshot.lines.shapes[track].centroid.coords[0]))
    user.drag(yard, yard.place_of(stand.units[0]), target)
    assert {pin.track for pin in user.project.pins} == {track}


def test_a_drop_on_a_closed_track_is_refused_and_escape_cancels_a_drag(user):
    before, stand = user.project, user.longest_stand()
    user.drag_bar(stand, "906a")
    assert "track 906a is closed to parking" in user.message
    user.drag_bar(stand, busy_track(user, stand), before_drop=lambda: user.press("Esc"))
    assert user.project is before


def test_pins_by_key_inspector_and_panel(user):
    stand = select_longest(user)
    user.press("P")
    pin = user.project.pins[0]
    stop = user.snapshot.report.stop_at(pin.unit, pin.start)
    assert (pin.track, stop.start < pin.start < pin.end < stop.end) == (stand.track, True)
    user.click(user.panels["inspector"].pin_match)
    assert sum(isinstance(pin, MatchPin) for pin in user.project.pins) == len(stand.units)
    assert user.panels["inspector"].pin_match.text() == "Unpin match"
    user.press("U", "Shift+P")
    assert len(user.project.pins) == sum(len(user.snapshot.report.stops_of[unit]) + 1 for unit in stand.units)
    user.press("Ctrl+Shift+P", "Alt+3")
    count, panel = len(user.project.pins), user.panels["pins"]
    assert (len(panel.table.rows), user.snapshot.report.valid) == (count, True)
    QTest.keyClicks(panel.search, f"{stand.units[0]} departure")
    assert len(panel.table.rows) == 1
    user.click_row(panel.table, 0)
    user.click(panel.remove_button)
    assert len(user.project.pins) == count - 1


def test_ctrl_click_adds_to_the_selection(user):
    first, gantt = select_longest(user), user.gantt
    other = max(user.snapshot.positions.stands[busy_track(user, first)], key=lambda stand: stand.end - stand.start)
    user.click(gantt, gantt.chart.unit_bars(other)[0][1].center(), Qt.KeyboardModifier.ControlModifier)
    user.press("P")
    assert {pin.unit for pin in user.project.pins} == {*first.units, *other.units}


def test_the_end_of_a_pin_is_dragged(user):
    select_longest(user)
    user.press("P")
    pin, gantt = user.project.pins[0], user.gantt
    rect = pin_rect(gantt.chart, pin)
    user.drag(
        gantt, QPointF(rect.right(), rect.center().y()), QPointF(gantt.chart.x(pin.end - 3600), rect.center().y())
    )
    assert user.project.pins[0].start == pin.start
    assert abs(user.project.pins[0].end - (pin.end - 3600)) < 300


def test_entry_end_insert_and_delete(user):
    stand = select_longest(user)

    def tracks():
        return [stop.track for stop in user.snapshot.report.stops_of[stand.units[0]]]

    def entry():
        return user.workspace.selector.stops[0].entry

    before, entered = tracks(), entry()
    user.press("E")
    assert entry() is entered.other
    user.press("Ctrl+Z")
    user.workspace.playhead.seek((stand.start + stand.end) // 2)
    user.answering("I", lambda dialog: (dialog.setTextValue(dialog.comboBoxItems()[1]), dialog.accept()))
    assert len(tracks()) == len(before) + 1
    user.press("Del")
    assert (tracks(), user.project.pins) == (before, ())


def test_a_move_and_a_service_are_shifted(user):
    gantt, activities = user.gantt, user.snapshot.activities
    move = next(each for each in activities if isinstance(each, Move) and not each.arrival and not each.departure)
    user.click_row(user.panels["movements"].table, user.panels["movements"].table.subjects.index(move))
    assert "It waits" in user.panels["inspector"].why.text()
    user.press("Alt+Right")
    assert user.workspace.selector.selection.activity.start == move.start + 300
    user.press("Ctrl+Z")

    service = next(each for each in activities if isinstance(each, Service) and each.task == "cleaning")
    mark = gantt.chart.service_mark(service).center()
    user.drag(gantt, mark, mark + QPointF(gantt.chart.x(1800) - gantt.chart.x(0), 0))
    assert abs(user.workspace.selector.selection.activity.start - service.start - 1800) < 200


def test_drag_to_rematch_and_a_wrong_subtype_is_refused(user):
    user.press("Ctrl+2")
    view, matching = user.panels["matching"], user.snapshot.report.matching
    slot, units = list(candidates(user.snapshot.scenario).items())[-1]
    unit = next(unit for unit in reversed(units) if matching[unit][0] != slot.departure)
    user.drag(view, view.chips[unit].center(), view.chips[slot].center())
    assert user.project.pins == (MatchPin(unit, *slot),)
    assert Slot(*user.snapshot.report.matching[unit]).departure == slot.departure
    stranger = next(other for other in matching if other not in units)
    user.drag(view, view.chips[stranger].center(), view.chips[slot].center())
    assert "cannot hold" in user.message
    assert len(user.project.pins) == 1


def test_a_conflict_takes_the_playhead_there_and_offers_fixes(user):
    select_longest(user)
    user.press("E")
    for stand in sorted(user.snapshot.positions.stands["52"], key=lambda stand: stand.start - stand.end):
        if not user.snapshot.conflicts:
            user.workspace.selector.pick_units(stand.units, stand.start + 1)
            user.press("E")
    conflicts = user.snapshot.conflicts
    user.click_row(user.panels["conflicts"].table, 0)
    assert user.workspace.playhead.time == conflicts[0].time
    offers = user.panels["inspector"].fix_offers
    user.wait_until(lambda: bool(offers.fixes), timeout=30_000)
    user.click(offers.buttons[0])
    assert len(user.snapshot.conflicts) < len(conflicts)


def test_repair_follows_each_edit_when_switched_on(user):
    user.press("Ctrl+F6")
    stand = user.longest_stand()
    user.drag_bar(stand, busy_track(user, stand))
    user.wait_for_search()
    assert user.snapshot.report.valid
    assert user.workspace.document.undo_stack.count() == 2


def test_an_edit_during_a_search_is_neither_lost_nor_overwritten(user):
    start_long_search(user)
    user.workspace.solving.settings = Settings(iterations=3_000_000, first_feasible=True, workers=2)
    user.wait_until(lambda: user.snapshot.report.valid, timeout=120_000)
    user.workspace.document.held = True
    stand = user.longest_stand()
    track = busy_track(user, stand)
    user.drag_bar(stand, track)
    user.wait_for_search()
    (pin, *_) = user.project.pins
    assert (pin.unit, pin.track) == (stand.units[0], track)
    assert user.snapshot.report.stop_at(pin.unit, pin.end).track == track


def test_variants_are_kept_compared_and_used(start, tmp_path):
    user = start(EXAMPLE)
    original = user.project.plan
    risk = f"{1 - user.snapshot.risk.holds:.0%}"
    user.answering("Ctrl+K", typing("<b>first</b>"))
    user.workspace.pin_editing.add([ParkPin("3", "1", 46_200, 48_600)])
    user.workspace.document.edit(
        "Drop", replace(user.project, plan=replace(original, activities=original.activities[:-1]))
    )
    table = user.panels["variants"].table
    assert table.rows[1].cells == ["<b>first</b>", "Base day", "0", "0", risk, "8", "3", "1", "0:57"]
    assert table.rows[0].cells[5] == "7"
    user.click_row(table, 1)
    user.click(user.panels["variants"].use_button)
    assert (user.project.plan, user.project.pins) == (original, ())
    user.answering("Ctrl+Shift+S", tmp_path / "v.tusp")
    assert read_project(tmp_path / "v.tusp").variants == user.project.variants


def test_the_activity_graph_follows_the_selection(user):
    user.press("Ctrl+3", "Home", ".", ".")
    graph = user.panels["graph"]
    assert user.snapshot.activities[graph.focus_index] == user.workspace.selector.selection.activity
    before = graph.grab().toImage()
    user.press(".")
    assert graph.grab().toImage() != before


def test_a_unit_of_a_coupled_train_is_rematched_by_keyboard(user):
    stands = (stand for row in user.snapshot.positions.stands.values() for stand in row)
    stand = max((stand for stand in stands if len(stand.units) == 2), key=lambda stand: stand.start)
    user.workspace.selector.pick_units(stand.units, stand.start)
    before = user.snapshot.report.matching[stand.units[1]]

    def second_unit(dialog):
        dialog.setTextValue(dialog.comboBoxItems()[1])
        dialog.accept()

    def another_departure(dialog):
        dialog.setTextValue([option for option in dialog.comboBoxItems() if "in place of" in option][-1])
        dialog.accept()

    user.answering("Shift+M", second_unit, another_departure)
    assert [pin.unit for pin in user.project.pins] == [stand.units[1]]
    assert user.snapshot.report.matching[stand.units[1]] != before
