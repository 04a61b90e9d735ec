"""A planner's shift: now, what goes wrong, hand-set times, and the plans that are kept and compared."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.gui.test_solving import start_long_search
from tests.support.shared import BENCH, SHARED, needs_shared
from tests.support.user import typing
from tusp_core import Service, Settings, read_project
from tusp_core.analysis.changes import ChangeKind
from tusp_core.editing.happened import past_of
from tusp_core.editing.holding_pins import time_pins_on
from tusp_core.formats.inputs import open_inputs
from tusp_core.model import TimePin
from tusp_core.model.words import clock

NOW = 82_800
QUICK = Settings(iterations=150_000, workers=1)


def set_now(user, time=NOW):
    user.workspace.playhead.seek(time)
    user.press("H")


def search(user, key):
    user.press(key)
    user.wait_for_search()


def past(user, now=NOW):
    return past_of(user.project.plan, now)


def shunts(user):
    return [move for move in user.project.plan.moves if not move.arrival and not move.departure]


def confirm(dialog):
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    problem = dialog.problem.text()
    if dialog.isVisible():
        dialog.reject()
    assert not problem


def filling(**texts):
    def answer(dialog):
        for name, text in texts.items():
            field = getattr(dialog, name)
            field.selectAll()
            QTest.keyClicks(field, text)
        confirm(dialog)

    return answer


def disrupt(user, train, title="Delay", **texts):
    """By a right-click on its row of the timetable."""
    user.press("Alt+2")
    table = user.panels["timetable"].table
    menu = user.right_click_row(table, table.subjects.index(train))
    user.answering(lambda: user.pick_from(menu, f"{title} {train.label}"), filling(**texts))
    user.wait_for_search()


def last_arrival(user):
    return max(user.project.scenario.timetable.arrivals, key=lambda train: train.time)


def test_now_is_shown_saved_kept_by_every_search_and_released(user, start, tmp_path):
    before = past(user)
    future = user.project.plan.activities[len(before) :]
    set_now(user)
    bar = user.window.desk.shift_bar
    assert (bar.isVisible(), bar.now.text()) == (True, "Now 23:00")
    user.workspace.solving.settings = QUICK
    for key in ("F7", "F8", "F6"):
        search(user, key)
        assert past(user) == before, key
    user.press("F5")
    assert "Planning afresh from now, 23:00" in user.message
    user.wait_for_search()
    assert (past(user), user.snapshot.report.drivable) == (before, True)
    assert user.project.plan.activities[len(before) :] != future
    assert "All that began before 23:00 is as it was." in user.message
    user.answering("Ctrl+S", tmp_path / "night.tusp")
    user.click(bar.buttons["release_now"])
    assert (user.project.now, bar.isVisible()) == (None, False)
    again = start(tmp_path / "night.tusp")
    assert (again.project.now, again.workspace.playhead.time) == (NOW, NOW)


def test_a_search_with_the_whole_day_over_changes_nothing(user):
    plan = user.project.plan
    user.workspace.now.set(plan.activities[-1].end + 60)
    user.workspace.solving.settings = QUICK
    for key in ("F7", "F5"):
        search(user, key)
        assert user.project.plan == plan
        assert "unexpected" not in user.message


def test_edits_leave_alone_what_has_happened(user):
    set_now(user)
    project = user.project
    user.workspace.selector.pick_activity(shunts(user)[0])
    for key in ("Alt+Right", "Del", "E"):
        user.press(key)
        assert "release it (Shift+H)" in user.message
    coming = next(move for move in shunts(user) if move.start >= NOW)
    user.workspace.selector.pick_activity(coming)
    user.answering("Shift+S", typing("22:00"))
    assert user.message.startswith("22:00 has passed")
    assert user.project is project


def test_a_train_that_stands_there_by_now_is_moved_on_from_now(user):
    stand = user.longest_stand()
    now = (stand.start + 3600) // 60 * 60
    set_now(user, now)
    before = past(user, now)
    track = next(track for track in ("53", "52") if track != stand.track)
    user.drag_bar(stand, track)
    assert past(user, now) == before
    pin = user.project.pins[0]
    assert (pin.track, pin.start > now) == (track, True)
    assert user.snapshot.report.stop_at(stand.units[0], now).track == stand.track


def test_a_dragged_cleaning_is_pinned_listed_kept_and_released(user):
    gantt = user.gantt
    service = next(each for each in user.snapshot.activities if isinstance(each, Service) and each.task == "cleaning")
    mark = gantt.chart.service_mark(service).center()
    user.drag(gantt, mark, mark + QPointF(gantt.chart.x(1200) - gantt.chart.x(0), 0))
    pins = user.project.pins
    assert {(type(pin), pin.task) for pin in pins} == {(TimePin, "cleaning")}
    assert user.panels["inspector"].why.text().startswith("You set this time.")
    user.workspace.solving.settings = QUICK
    search(user, "F6")
    search(user, "F7")
    assert user.message.count("Better: ") + user.message.count("Nothing better was found") == 1
    assert any(time_pins_on(each, pins) == list(pins) for each in user.snapshot.activities)
    user.press("Alt+3")
    table = user.panels["pins"].table
    assert table.rows[0].cells[1] == f"{clock(pins[0].start)}, cleaning on {service.track}"
    user.pick_from(user.right_click_row(table, 0), "Remove this pin")
    assert user.project.pins == pins[1:]


def test_a_second_time_replaces_the_first_and_goes_along_to_another_track(user):
    move = next(move for move in shunts(user) if not user.snapshot.scenario.yard.tasks_on(move.destination) - {"check"})
    user.workspace.selector.pick_activity(move)
    user.press("Alt+Right", "Alt+Right")
    assert [pin.start for pin in user.project.pins] == [move.start + 600] * len(move.units)
    track = next(track for track in ("53", "52") if track != move.destination)
    user.workspace.plan_editing.send_to(user.workspace.selector.stops, track)
    times = [pin for pin in user.project.pins if isinstance(pin, TimePin)]
    assert times == [TimePin(unit, track, move.start + 600) for unit in move.units]
    user.press("Del")
    assert user.project.pins == ()


def test_a_delay_is_a_case_that_shows_the_original_time_and_is_one_step(user):
    base = user.project
    set_now(user, 79_200)
    with_now = user.project
    train = last_arrival(user)
    disrupt(user, train, minutes="30", name="Fog")
    assert user.project.now == 79_200, "the playhead has moved, and now has not"
    assert user.window.desk.shift_bar.text.text() == "What if “Fog”: 1 delay"
    row = next(row for row in user.panels["timetable"].table.rows if row.cells[1] == f"In {train.id}")
    assert row.cells[0] == clock(train.time + 1800), "nothing widens the column before the train's name"
    assert f"was {clock(train.time, seconds=False, day=False)} · " in row.cells[2]
    assert user.snapshot.changes[0].kind is ChangeKind.TIMETABLE
    assert user.project.case.base_timetable == base.scenario.timetable
    user.press("Ctrl+Z")
    assert user.project == with_now


def test_the_bar_of_a_train_is_enough_to_delay_it(user):
    stand = user.longest_stand()
    user.workspace.solving.settings = QUICK
    menu = user.right_click(user.gantt, user.gantt.chart.unit_bars(stand)[0][1].center())
    leaving = {user.snapshot.report.matching[unit][0] for unit in stand.units}
    user.answering(lambda: user.pick_from(menu, "Delay departure"), confirm)
    user.wait_for_search()
    (delay,) = user.snapshot.disruptions
    assert delay.message.split()[1] in leaving


@pytest.mark.parametrize("kind", ["arrivals", "departures"])
def test_a_train_is_cancelled(user, kind):
    train = max(getattr(user.project.scenario.timetable, kind), key=lambda train: train.time)
    user.workspace.solving.settings = QUICK
    disrupt(user, train, "Cancel")
    assert user.snapshot.report.drivable
    cells = [row.cells for row in user.panels["timetable"].table.rows]
    assert [each[1].split()[1] for each in cells if each[2] == "cancelled" and each[0] == clock(train.time)] == [
        train.id
    ]
    spares = [each for each in cells if each[1].startswith("Spare ")]
    assert len(spares) == (len(train.positions) if kind == "departures" else 0)
    for key in ("Ctrl+2", "Ctrl+3", "Ctrl+4", "Ctrl+5", "Alt+1", "Alt+3", "Alt+6"):
        user.press(key)
        user.window.grab()


def test_closing_a_track_drops_the_pins_on_it_and_no_others(user):
    stand = user.longest_stand()
    user.click(user.gantt, user.gantt.chart.unit_bars(stand)[0][1].center())
    user.press("P", "M")
    matches = user.project.pins[len(stand.units) :]
    user.workspace.playhead.seek(stand.start - 1800)
    user.workspace.selector.pick_track(stand.track)
    user.workspace.solving.settings = QUICK
    user.answering("K", confirm)
    user.wait_for_search()
    assert user.project.pins == matches
    assert f"nothing may stand on track {stand.track}" in user.message


def test_a_variant_keeps_its_day_and_is_compared_with_price_and_risk(user):
    base = user.project
    user.answering("Ctrl+K", typing("Planned"))
    disrupt(user, last_arrival(user), minutes="45", name="Fog")
    user.answering(lambda: user.click(user.window.desk.shift_bar.buttons["keep_variant"]), "OK")
    fog = user.project
    variants = user.panels["variants"]
    assert [row.cells[:3] for row in variants.table.rows[1:]] == [
        ["Planned", "Base day", "0"],
        ["Fog", "What if: Fog", "0"],
    ]

    user.pick_from(user.right_click_row(variants.table, 1), "Compare")
    comparison = user.panels["comparison"]
    assert (comparison.isVisible(), user.gantt.isVisible()) == (True, True)
    assert user.workspace.display.compared.project.plan == base.plan
    assert "is 45 min late" in comparison.table.rows[0].cells[0]
    assert [cell.text() for cell in comparison.figures["Price"]] == ["0", "0"]
    assert comparison.figures["Risk of delay"][1].text() == f"{1 - user.workspace.display.compared.risk.holds:.0%}"
    assert comparison.about_risk.isVisible()
    ours, theirs = comparison.figures["Driver time"]
    assert theirs.x() - ours.x() >= ours.sizeHint().width() + 8
    user.press("Shift+C")
    assert (user.workspace.display.compared, comparison.isVisible()) == (None, False)

    user.click(user.window.desk.shift_bar.buttons["discard_case"])
    assert replace(user.project, variants=()) == base
    user.press("Ctrl+4")
    user.click_row(variants.table, 2)
    user.click(variants.use_button)
    assert user.project == fog


def test_two_variants_are_compared(user):
    user.answering("Ctrl+K", typing("First"))
    for name in ("Second", ""):
        user.workspace.selector.pick_activity(shunts(user)[0])
        user.press("Alt+Right")
        if name:
            user.answering("Ctrl+K", typing(name))
    first, second = user.project.variants
    table = user.panels["variants"].table
    user.click_row(table, 1)
    user.click(
        table.viewport(), table.visualRect(table.model().index(2, 0)).center(), Qt.KeyboardModifier.ControlModifier
    )
    user.click(user.panels["variants"].compare_button)
    assert (user.project.plan, user.workspace.display.compared.project.plan) == (first.plan, second.plan)
    differences = user.panels["comparison"].table
    assert differences.rows[0].cells[0].endswith("which is 5 min earlier.")
    user.click_row(differences, 0)
    assert user.workspace.selector.selection.activity == shunts(user)[0]


def test_a_variant_with_another_past_is_only_used_on_request(user):
    user.answering("Ctrl+K", typing("First"))
    user.workspace.selector.pick_activity(shunts(user)[0])
    user.press("Alt+Right")
    set_now(user)
    project = user.project
    user.click_row(user.panels["variants"].table, 1)
    user.click(user.panels["variants"].use_button)
    assert (user.project, "differs from what has happened" in user.message) == (project, True)
    user.click(user.window.desk.toast.button)
    assert (user.project.plan, user.project.now) == (project.variants[0].plan, None)


def play_a_shift(user, start, path):
    """Three delays and a closure, each repaired; then saved, reopened, and taken back to the base day."""
    base = user.project
    arrivals = sorted(base.scenario.timetable.arrivals, key=lambda train: train.time)
    departures = sorted(base.scenario.timetable.departures, key=lambda train: train.time)
    moves = {move.arrival or move.departure for move in base.plan.moves}
    coming = [train for train in arrivals if train.id in moves]
    trains = [coming[len(coming) // 2], coming[-1], [train for train in departures if train.id in moves][-2]]
    user.workspace.solving.settings = QUICK
    for train in trains:
        set_now(user, max(user.project.now or 0, train.time - 1800))
        before = past(user, user.project.now)
        disrupt(user, train, minutes="15")
        assert user.snapshot.report.drivable, user.message
        assert past(user, user.project.now) == before
    now = user.project.now
    before = past(user, now)
    stops = [stop for stop in user.snapshot.report.stops if stop.end > now]
    tracks = user.snapshot.scenario.yard.tracks
    driven = {step.track for move in user.project.plan.moves if move.end > now for step in move.path}
    user.workspace.selector.pick_track(
        next(name for name in tracks if name not in driven | {stop.track for stop in stops})
    )
    user.answering("K", confirm)
    user.wait_for_search()
    assert (user.snapshot.report.drivable, past(user, now)) == (True, before)
    assert user.window.desk.shift_bar.text.text() == "What if “Case 1”: 3 delays and 1 closure"
    user.answering("Ctrl+Shift+S", path)

    again = start(path)
    assert again.project == user.project
    again.press("Ctrl+F9")
    assert replace(again.project, now=None) == base


def test_a_whole_shift_on_the_sample(user, start, tmp_path):
    play_a_shift(user, start, tmp_path / "shift.tusp")


@needs_shared
def test_a_whole_shift_on_a_real_day(start, tmp_path):
    day = BENCH / "real" / "ns-28"
    user = start(otherwise=open_inputs([day / "location.json", day / "day.json"]).project)
    user.workspace.solving.settings = replace(QUICK, iterations=400_000)
    search(user, "F5")
    assert user.snapshot.report.drivable
    play_a_shift(user, start, tmp_path / "shift.tusp")


@needs_shared
def test_a_repair_after_a_dragged_move_sends_no_arrival_round_and_lists_every_new_route(start):
    user = start(SHARED / "reports" / "night.tusp")
    before = user.project.plan
    move = next(
        each for each in shunts(user) if set(each.units) == {"9415", "8602"} and each.start // 60 == 23 * 60 + 6
    )
    gantt = user.gantt
    user.workspace.selector.pick_activity(move)
    user.press("=", "=", "=", "=", "=")
    grip = gantt.chart.block(move).center()
    user.drag(gantt, grip, grip + QPointF(gantt.chart.x(85_140) - gantt.chart.x(move.start), 0))
    assert {pin.start for pin in user.project.pins if isinstance(pin, TimePin)} == {85_140}
    user.workspace.solving.settings = QUICK
    search(user, "F6")
    after = user.project.plan
    assert user.snapshot.report.drivable, "the one driver is busy when A15 is due, so that train has to wait"

    def route_of_a15(plan):
        return next(move.path for move in plan.moves if move.arrival == "A15")

    assert route_of_a15(after) == route_of_a15(before)
    dragged = user.snapshot.before.report.plan
    known = {(frozenset(each.units), each.path) for each in dragged.moves}
    listed = [change.activity for change in user.snapshot.changes]
    assert all(each in listed for each in after.moves if (frozenset(each.units), each.path) not in known)


def test_the_best_plan_of_a_running_search_is_autosaved_beside_the_one_before(user, data_folder):
    before = user.project.plan
    start_long_search(user)
    user.wait_until(lambda: user.snapshot.project.plan != before, timeout=120_000)
    user.wait_until(lambda: any(data_folder.glob("recovery/*/project.tusp")), timeout=120_000)
    user.workspace.autosave.write()
    rescued = read_project(next(data_folder.glob("recovery/*/project.tusp")))
    assert rescued.plan == user.snapshot.project.plan
    assert [(variant.name, variant.plan) for variant in rescued.variants] == [("Before the search", before)]
