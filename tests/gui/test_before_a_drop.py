"""What the chart shows while a train is dragged, and that the drop then does just that."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tusp_core.model import Closure, End
from tusp_gui.dialogs import stops
from tusp_gui.workspace.drop_preview import DropPreview, Fit


def grip(user, stand):
    return user.gantt.chart.unit_bars(stand)[0][1].center()


def aimed_at(user):
    user.wait_until(lambda: user.gantt.drag.target is not None)
    return user.gantt.drag.target


def drop_at(user, stand, position):
    """Gives what was shown before the drop."""
    shown = []
    user.drag(user.gantt, grip(user, stand), position, before_drop=lambda: shown.append(aimed_at(user)))
    return shown[0]


def drop_on(user, stand, track):
    return drop_at(user, stand, QPointF(grip(user, stand).x(), user.gantt.chart.track_rows[track].middle))


def with_terms(project, **terms):
    scenario = project.scenario
    parts = tuple(replace(part, **terms) if part.name == "55" else part for part in scenario.yard.parts)
    return replace(project, scenario=replace(scenario, yard=replace(scenario.yard, parts=parts)))


def test_every_target_shows_its_free_metres_and_only_a_clear_one_is_green(user):
    stand = user.longest_stand()
    targets = {}

    def look():
        preview = user.gantt.drag.preview
        user.wait_until(lambda: all(each.refusal or each.conflicts is not None for each in preview.targets.values()))
        targets.update(preview.targets)
        user.gantt.grab()
        user.press("Esc")

    user.drag_bar(stand, "54", before_drop=look)
    assert targets["55"].brief == "162 m free · no new conflict"
    assert targets["54"].brief == "106 m free, 3 m short · 2 new conflicts"
    assert targets["60"].brief.startswith("248 m free · ")
    assert (targets["63"].fit, targets["63"].brief) == (Fit.REFUSED, "no parking")
    assert [track for track, target in targets.items() if target.fit is Fit.CLEAR] == ["55"]
    assert not user.window.isWindowModified()


@pytest.mark.parametrize("track", ["52", "55", "60"])
def test_the_conflicts_shown_are_those_that_the_drop_causes(user, track):
    shown = drop_on(user, user.longest_stand(), track)
    assert {pin.track for pin in user.project.pins} == {track}
    assert shown.conflicts == user.snapshot.conflicts
    assert all(conflict.message in shown.lines for conflict in shown.conflicts[:3])


def test_a_drop_that_mends_conflicts_says_so(user):
    stand = user.longest_stand()
    assert len(drop_on(user, stand, "54").conflicts) == 2
    way_back = DropPreview(user.workspace, user.workspace.selector.stops).tried(stand.track)
    assert way_back.brief.endswith("mends 2 conflicts")
    assert way_back.lines[-1] == "It mends 2 conflicts."


def test_nothing_is_green_before_it_is_tried(user):
    stand = user.longest_stand()
    user.click(user.gantt, grip(user, stand))
    fits = {target.fit for target in DropPreview(user.workspace, user.workspace.selector.stops).targets.values()}
    assert fits == {Fit.UNTRIED, Fit.TROUBLE, Fit.REFUSED}


def closed(project):
    scenario = project.scenario
    closure = Closure(scenario.yard.tracks["55"].id, 74_000, 75_000)
    return replace(project, scenario=replace(scenario, timetable=replace(scenario.timetable, closures=(closure,))))


@pytest.mark.parametrize(
    ("change", "brief", "reason"),
    [
        (closed, "closed", "it is closed from 20:33:20 until 20:50"),
        (lambda project: with_terms(project, barred_to=("VIRM",)), "barred", "it is barred to VIRM"),
        (lambda project: with_terms(project, only_for=("SLT",)), "reserved", "it is reserved for SLT"),
        (
            lambda project: with_terms(project, length=100.0),
            "only 100 m long",
            "the train is 109 m long and the track 100 m",
        ),
    ],
)
def test_a_track_that_may_not_take_the_train_says_so_and_refuses_it(start, binckhorst, change, brief, reason):
    user = start(otherwise=change(binckhorst))
    before = user.project
    shown = drop_on(user, user.longest_stand(), "55")
    assert (shown.fit, shown.brief, user.project) == (Fit.REFUSED, brief, before)
    assert user.message == f"9408 cannot stand on track 55: {reason}."


@pytest.mark.parametrize("end", list(End))
def test_a_drop_beside_a_train_picks_that_end(user, end):
    stand = next(each for each in user.snapshot.positions.stands["58"] if each.units == ("9409",))
    row = user.gantt.chart.track_rows["55"]
    shown = drop_at(user, stand, QPointF(grip(user, stand).x(), row.top + 2 if end is End.A else row.bottom - 2))
    assert (shown.end, user.workspace.selector.stops[0].entry) == (end, end)
    (order,) = {tuple(sum(user.snapshot.report.trains_on("55", pin.start), ())) for pin in user.project.pins}
    assert order[0 if end is End.A else -1] == "9409"


@pytest.mark.parametrize("x", [-30, 5000])
def test_a_drop_outside_the_chart_cancels(user, x):
    before = user.project
    chart = user.gantt.chart
    user.drag(user.gantt, grip(user, user.longest_stand()), QPointF(x, chart.track_rows["55"].middle))
    move = next(move for move in before.plan.moves if not move.arrival and not move.departure)
    user.drag(user.gantt, chart.block(move).center(), QPointF(x, chart.block(move).center().y()))
    assert (user.project, user.message) == (before, "")


def test_a_train_that_is_held_at_the_edge_scrolls_the_tracks(user):
    gantt = user.gantt
    stand = user.longest_stand()
    user.press("Ctrl++", "Ctrl++")
    gantt.reveal(stand.track)
    assert gantt.scroll_bar.value() > 0
    start = grip(user, stand)
    edge = QPointF(start.x(), gantt.chart.body.top() - 15)
    QTest.mousePress(gantt, Qt.MouseButton.LeftButton, pos=start.toPoint())
    QTest.mouseMove(gantt, edge.toPoint())
    user.wait_until(lambda: gantt.scroll_bar.value() == 0)
    target = QPointF(start.x(), gantt.chart.track_rows["59"].middle).toPoint()
    QTest.mouseMove(gantt, target)
    QTest.mouseRelease(gantt, Qt.MouseButton.LeftButton, pos=target)
    assert {pin.track for pin in user.project.pins} == {"59"}


@pytest.mark.parametrize("key", ["T", "I"])
def test_the_track_dialogs_show_the_room_and_leave_out_a_barred_track(user, monkeypatch, key):
    stand = user.longest_stand()
    barred = user.project.scenario.subtype_of[stand.units[0]].type
    user.workspace.document.edit("Bar", with_terms(user.project, barred_to=(barred,)))
    time = (stand.start + stand.end) // 2
    user.workspace.playhead.seek(time)
    user.workspace.selector.pick_units(stand.units, time)
    options = []
    monkeypatch.setattr(stops, "choose", lambda *question: options.extend(question[-1]))
    user.press(key)
    shown = dict(option.split(": ", 1) for option in options)
    assert "52" in shown
    assert shown.keys().isdisjoint({"55", "906a", stand.track})
    assert all(" m free" in words for words in shown.values())
    if key == "T":
        preview = DropPreview(user.workspace, user.workspace.selector.stops)
        assert all(words.startswith(preview.tried(track).brief) for track, words in shown.items())
        assert any("conflict" in words for words in shown.values())
