from dataclasses import replace

from tests.gui.frozen import EXAMPLE
from tusp_core import Service, Settings, read_project
from tusp_core.editing.day_changes import with_another_driver
from tusp_core.formats.samples import lesson_paths
from tusp_core.model.words import clock
from tusp_gui.views.solver_status import SolverStatus


def play_for(user, seconds):
    """Frame by frame, without waiting for the clock; until the replay pauses by itself."""
    playback = user.workspace.playback
    user.press("Space")
    for _ in range(int(seconds * 60)):
        if playback.is_playing:
            playback.advance(1 / 60)
    paused_by_itself = not playback.is_playing
    playback.pause()
    return paused_by_itself


def test_stepping_keeps_list_chart_and_yard_in_step(start):
    user = start(EXAMPLE)
    movements = [each for each in user.snapshot.activities if not isinstance(each, Service)]
    user.press("Home")
    for movement in movements:
        user.press(".")
        assert user.workspace.playhead.time == movement.start
        assert user.panels["movements"].table.chosen() == [movement]
        assert user.window.desk.transport.clock.text == clock(movement.start, seconds=True)
    user.press(",")
    assert user.window.desk.transport.caption.text == "3 and 1 are coupled on track 1."


def test_space_plays_and_pauses_in_real_time(user):
    before = user.workspace.playhead.time
    user.press("Space")
    user.wait_until(lambda: user.workspace.playhead.time > before + 5)
    user.press("Space", "]")
    assert (user.workspace.playback.is_playing, user.workspace.playback.speed) == (False, 120)


def test_idle_time_is_skipped_unless_that_is_switched_off(start):
    user = start(EXAMPLE)
    reached = []
    for _ in range(2):
        user.workspace.playhead.seek(46_600)
        play_for(user, 2)
        reached.append(user.workspace.playhead.time)
        user.press("S")
    assert reached[0] > 48_570
    assert reached[1] < 46_800


def test_the_scrubber_seeks(user):
    user.click(user.window.desk.transport.scrubber)
    assert abs(user.workspace.playhead.time - sum(user.workspace.playhead.hours) / 2) < 900


def test_one_unit_is_followed_through_its_day(start):
    user = start(EXAMPLE)
    user.workspace.selector.pick_units(["3"], 47_000)
    user.press("W", "Home")
    starts = [user.press(".") or user.workspace.playhead.time for _ in range(3)]
    assert starts == [45_000, 48_810, 49_470]


def test_the_replay_stops_at_a_conflict_explains_it_and_carries_on(start):
    user = start(lesson_paths()[0])
    (conflict,) = user.snapshot.conflicts
    user.workspace.playhead.seek(conflict.time - 60)
    assert play_for(user, 10)
    assert (user.workspace.playhead.time, user.workspace.selector.selection.conflict) == (conflict.time, conflict)
    assert user.window.desk.transport.caption.text == conflict.message
    assert not play_for(user, 1)
    assert user.workspace.playhead.time > conflict.time


def test_space_presses_a_button_only_if_it_was_reached_with_tab(user):
    panel = user.panels["movements"]
    panel.table.setFocus()
    user.press("Tab", "Space")
    assert panel.with_services.isChecked()
    assert not user.workspace.playback.is_playing
    user.click(panel.table.viewport())
    user.click(panel.with_services)
    user.press("Space")
    assert user.workspace.playback.is_playing


def run_out(playback):
    while playback.is_playing:
        playback.advance(1 / 10)


def test_one_movement_is_played_and_played_back(start):
    user = start(EXAMPLE)
    playback, playhead = user.workspace.playback, user.workspace.playhead
    user.press("Home")
    for with_services in (False, True):
        user.panels["movements"].with_services.setChecked(with_services)
        steps = [each for each in user.snapshot.activities if with_services or not isinstance(each, Service)]
        for key, order, edge in (("L", steps, "end"), ("J", steps[::-1], "start")):
            for step in order:
                user.press(key)
                run_out(playback)
                assert (user.workspace.selector.selection.activity, playhead.time) == (step, getattr(step, edge))


def test_the_caption_names_a_ghost_and_a_walk(start):
    user = start(lesson_paths()[0])
    caption = user.window.desk.transport.caption
    user.workspace.playhead.seek(user.snapshot.conflicts[0].time + 60)
    assert caption.text.startswith("A ghost shows what the plan wanted. 2401 cannot leave")
    user.press("Ctrl+L,0")
    assert caption.text.startswith("Sam walks from track 3 to track 1, for 2401.")


def test_all_views_stay_with_the_movement_that_was_played(start):
    user = start(lesson_paths()[7])
    arrival, uncoupling, move, following = user.snapshot.activities[:4]
    table = user.panels["movements"].table
    user.workspace.playhead.seek(arrival.start)
    for played in (arrival, uncoupling, move):
        user.press("L")
        run_out(user.workspace.playback)
        assert table.chosen() == [played]
    assert following.start == move.end
    assert user.window.desk.transport.caption.text == "Done: 4012 moves from track 3 to track 4."
    assert not any(train.route_ahead for train in user.yard.scene.under_way)
    assert table.rows[1].cells[0].endswith("Uncoupling on 3")


def test_replay_and_chart_keep_to_the_hours_in_use(start):
    project = read_project(lesson_paths()[0])
    timetable = replace(project.scenario.timetable, start=8 * 3600, end=33 * 3600)
    user = start(otherwise=replace(project, scenario=replace(project.scenario, timetable=timetable), lesson=None))
    playhead = user.workspace.playhead
    assert [user.press(key) or clock(int(playhead.time)) for key in ("Home", "End")] == ["19:00", "22:30"]
    first, last = user.gantt.chart.span
    assert 18.5 * 3600 < first < last < 23 * 3600
    user.gantt.zoom(0.01)
    first, last = user.gantt.chart.span
    assert first < timetable.start < timetable.end < last
    playhead.seek(timetable.start)
    assert playhead.time == timetable.start


def test_the_caption_names_one_of_several_drivers(start, example):
    user = start(otherwise=replace(example, scenario=with_another_driver(example.scenario)))
    user.press("Home", ".")
    assert user.window.desk.transport.caption.text.endswith(" (driver 1).")


def test_the_solvers_status_is_shortened_and_never_cut(user):
    status = user.window.findChild(SolverStatus)
    user.workspace.solving.settings = Settings(time_limit=600, workers=1)
    user.press("F5")
    user.wait_until(lambda: user.workspace.solving.progress is not None, timeout=60_000)
    status.resize(status.minimumWidth(), status.height())
    assert status.text.text().endswith(" s")
    assert status.fontMetrics().horizontalAdvance(status.text.text()) <= status.text.width()
