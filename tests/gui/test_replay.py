from tests.gui.frozen import EXAMPLE
from tusp_core import Service
from tusp_core.formats.samples import lesson_paths
from tusp_core.model.words import clock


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
    scrubber, report = user.window.desk.transport.scrubber, user.snapshot.report
    user.click(scrubber)
    assert abs(user.workspace.playhead.time - (report.start + report.end) / 2) < 900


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
