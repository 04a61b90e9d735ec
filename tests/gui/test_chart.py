"""What the chart draws, and what the mouse does with it."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QColor, QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.test_shift import disrupt, last_arrival, set_now, shunts
from tests.support.user import typing
from tusp_core.model import TimePin
from tusp_core.model.words import clock
from tusp_gui.views.gantt.axis import axis_labels, now_tag, time_tag
from tusp_gui.views.gantt.content import RowKind
from tusp_gui.views.gantt.gateways import train_rect
from tusp_gui.views.gantt.pins import pin_signs
from tusp_gui.views.gantt.trains import overflow_rect


def colour_at(user, point):
    return QColor(user.gantt.grab().toImage().pixel(point.toPoint()))


def legend(user):
    return [entry.words for entry in user.gantt.legend.entries]


def test_rows_follow_the_yard_and_the_foot_stays_while_the_tracks_scroll(user):
    gantt = user.gantt
    tracks = [row.key for row in gantt.chart.rows if row.kind is RowKind.TRACK]
    assert tracks == [name for name in user.snapshot.lines.top_to_bottom if name in tracks]
    user.press("Ctrl++", "Ctrl++")
    before = gantt.chart
    user.click(gantt.scroll_bar, QPointF(gantt.scroll_bar.width() / 2, gantt.scroll_bar.height() - 25))
    after = gantt.chart
    assert after.upper_pane.rows[0].key != before.upper_pane.rows[0].key
    for chart in (before, after):
        assert [row.label for row in chart.foot_pane.rows] == ["906a", "104a", "Driver"]
        assert chart.rows[-1].bottom == pytest.approx(chart.body.bottom(), abs=1)
    move = shunts(user)[0]
    user.click(gantt, after.block(move).center())
    assert user.workspace.selector.selection.activity == move


def test_what_is_picked_elsewhere_is_scrolled_into_view(user):
    user.press("Ctrl++", "Ctrl++")
    assert "52" not in [row.key for row in user.gantt.chart.upper_pane.rows]
    user.press("Up")
    assert user.workspace.selector.stops[0].track == "52"
    assert "52" in [row.key for row in user.gantt.chart.upper_pane.rows]


def test_now_shades_the_past_and_is_dragged(user):
    gantt = user.gantt

    def empty_spot(time):
        return QPointF(gantt.chart.x(time), gantt.chart.track_rows["60"].middle)

    plain = colour_at(user, empty_spot(60_000))
    set_now(user, 70_020)
    assert colour_at(user, empty_spot(60_000)).lightness() < plain.lightness() - 10
    assert colour_at(user, empty_spot(104_000)).lightness() > plain.lightness() - 10
    assert not now_tag(gantt.chart).intersects(time_tag(gantt.chart, user.workspace.playhead.time))
    assert time_tag(gantt.chart, 69_900).right() < now_tag(gantt.chart).left()
    assert time_tag(gantt.chart, 70_140).left() > now_tag(gantt.chart).right()
    user.drag(gantt, empty_spot(70_020), empty_spot(80_000))
    assert user.project.now == pytest.approx(80_000, abs=200)
    tag = now_tag(gantt.chart).center()
    user.drag(gantt, tag, tag - QPointF(gantt.chart.x(3600) - gantt.chart.x(0), 0))
    assert user.project.now == pytest.approx(76_400, abs=400)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.project.now == 70_020


def test_a_dragged_move_gets_a_clock_that_selects_its_pin(user):
    gantt = user.gantt
    block = gantt.chart.block(shunts(user)[0]).center()
    user.drag(gantt, block, block + QPointF(12, 0))
    assert {type(pin) for pin in user.project.pins} == {TimePin}
    signs = list(pin_signs(gantt.chart, gantt.chart.rows))
    assert [gantt.chart.row_at(sign.center().y()).kind for _, sign in signs] == [RowKind.DRIVER, RowKind.TRACK]
    pin, sign = signs[1]
    assert f"You set this time: {pin.label}" in gantt.describe(sign.center())
    user.workspace.selector.clear()
    user.click(gantt, sign.center())
    assert user.workspace.selector.selection.pin == pin


def test_a_what_if_shows_the_original_time(user):
    train = last_arrival(user)
    set_now(user, 79_200)
    disrupt(user, train, minutes="30")
    user.press("Ctrl+Shift+G")
    said = user.gantt.describe(train_rect(user.gantt.chart, train).center())
    assert f"Arrival {train.id}: timetabled at {clock(train.time)}, now at {clock(train.time + 1800)}" in said
    assert {"Time before the what-if", "Before now"} <= set(legend(user))


def test_a_comparison_outlines_the_other_plan_and_veils_what_is_the_same(user):
    gantt = user.gantt
    moved = user.longest_stand()
    (kept,) = user.snapshot.positions.stands["58"]
    user.answering("Ctrl+K", typing("First"))
    user.drag_bar(moved, "55")
    plain = colour_at(user, gantt.chart.bar(kept).center() + QPointF(30, 0))
    user.workspace.comparing.with_variant(user.project.variants[0])
    user.press("Ctrl+1")
    assert moved in list(gantt.comparison.only_there)
    assert kept not in list(gantt.comparison.only_there)
    assert colour_at(user, gantt.chart.bar(kept).center() + QPointF(30, 0)).lightness() > plain.lightness()
    assert gantt.describe(gantt.chart.bar(moved).center())[-1].endswith("9408 on track 53, 20:25 – 05:53+1")
    assert len(legend(user)) == 3
    user.workspace.comparing.stop()
    assert (gantt.comparison, legend(user)) == (None, [])


def test_an_over_full_track_is_marked_while_it_lasts_and_trains_keep_their_length(user):
    user.drag_bar(user.longest_stand(), "52")
    user.gantt.reveal("52")
    chart = user.gantt.chart
    scenario = user.snapshot.scenario
    overflows = list(chart.content.overflows)
    fault = next(conflict for conflict in user.snapshot.conflicts if "over-full" in conflict.message)
    assert overflows[0].start == fault.time
    assert scenario.fits(sum(user.snapshot.report.trains_on("52", overflows[-1].end), ()), "52")

    worst = max(overflows, key=lambda overflow: (overflow.excess, overflow.end - overflow.start))
    stands = user.snapshot.positions.at("52", worst.start)
    bars = [chart.bar(stand) for stand in stands]
    assert [bar.height() / chart.scale for bar in bars] == pytest.approx(
        [scenario.length(each.units) for each in stands]
    )
    before_a = chart.y("52", 0) - min(bar.top() for bar in bars)
    beyond_b = max(bar.bottom() for bar in bars) - chart.y("52", scenario.yard.tracks["52"].length)
    assert sorted([before_a / chart.scale, beyond_b / chart.scale]) == pytest.approx([0, worst.excess], abs=0.01)
    row = chart.track_rows["52"]
    assert all(row.top <= bar.top() and bar.bottom() <= row.bottom for bar in bars)
    assert any("m too short" in line for line in user.gantt.describe(overflow_rect(chart, worst).center()))


def test_a_move_line_recedes_until_its_train_is_pointed_at(user):
    gantt = user.gantt
    stand = user.longest_stand()
    QTest.mouseMove(gantt, QPoint(round(gantt.chart.x(50_000)), round(gantt.chart.track_rows["60"].middle)))
    plain = gantt.grab().toImage()
    QTest.mouseMove(gantt, gantt.chart.bar(stand).center().toPoint())
    user.wait_until(lambda: gantt.pointed_at == stand.units)
    assert gantt.grab().toImage() != plain


@pytest.mark.parametrize("x", [20, 200])
def test_a_right_click_on_a_row_selects_its_track(user, x):
    place = QPoint(x, round(user.gantt.chart.track_rows["60"].middle))
    QApplication.sendEvent(
        user.gantt, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, user.gantt.mapToGlobal(place))
    )
    QApplication.activePopupWidget().close()
    assert user.workspace.selector.selection.track == "60"


def test_the_axis_names_the_weekdays_of_a_timetable_with_a_date(start, binckhorst):
    scenario = binckhorst.scenario
    dated = replace(scenario, timetable=replace(scenario.timetable, first_day=date(2026, 12, 20)))
    labels = [text for _, text, _ in axis_labels(start(otherwise=replace(binckhorst, scenario=dated)).gantt.chart)]
    assert labels[0].startswith("Sun ")
    assert labels[labels.index("Mon 21") + 1] == "02:00"


def test_the_legend_takes_room_of_its_own_and_lists_the_marks_that_the_plan_has(user):
    gantt = user.gantt
    user.click(gantt.legend_button)
    assert gantt.chart.area.bottom() == gantt.height() - gantt.legend.height < gantt.height()
    assert {"SLT", "VIRM", "Arrival", "Being serviced", "Driving"} <= set(legend(user))
    assert "Conflict" not in legend(user)
    user.drag_bar(user.longest_stand(), "52")
    assert {"Conflict", "Track over-full", "Pinned stop", "Before the last change"} <= set(legend(user))
    user.press("Ctrl+Shift+G")
    assert (legend(user), gantt.legend_button.isChecked()) == ([], False)


def test_the_activity_graph_fills_its_pane_and_a_box_is_picked(user):
    user.press("Ctrl+3")
    graph = user.panels["graph"]
    boxes = {index: box.translated(graph.offset) for index, box in enumerate(graph.boxes)}
    assert min(box.top() for box in boxes.values()) == pytest.approx(graph.room.top())
    assert max(box.bottom() for box in boxes.values()) == pytest.approx(graph.room.bottom())
    index, box = next((index, box) for index, box in boxes.items() if graph.room.contains(box))
    user.click(graph, box.center())
    assert user.workspace.selector.selection.activity == user.snapshot.activities[index]
