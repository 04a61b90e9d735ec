import json
import threading

from PySide6.QtCore import QThread

from tests.support.shared import BENCH, needs_shared, referee_objection
from tusp_core import Settings
from tusp_gui.workspace import snapshot, solving
from tusp_gui.workspace.jobs import STACK_BYTES
from tusp_gui.workspace.stored_settings import load_solver_settings


def start_long_search(user):
    user.workspace.solving.settings = Settings(time_limit=600, workers=2)
    before = user.snapshot
    user.press("F5")
    user.wait_until(lambda: user.snapshot is not before, timeout=20_000)


def test_the_first_start_shows_a_solved_day(start):
    user = start(otherwise=None)
    assert user.window.verdict.text.text().startswith("No conflicts · ")
    assert len(user.snapshot.animation.frame(user.workspace.playhead.time).trains) > 8
    assert user.window.minimumSizeHint().width() <= 1366
    assert user.window.minimumSizeHint().height() <= 700


@needs_shared
def test_open_asks_for_the_other_robust_rail_file(user):
    files = BENCH / "location.json", BENCH / "scenarios" / "service-24-01.json"
    for order in (files, files[::-1]):
        user.press("Ctrl+L,1")
        user.answering("Ctrl+O", *order)
        assert user.project.name == "service-24-01"


@needs_shared
def test_open_solve_and_see_a_valid_plan(user):
    files = BENCH / "location.json", BENCH / "scenarios" / "service-24-01.json"
    user.answering("Ctrl+Shift+O", *files)
    assert user.window.verdict.text.text() == "No plan yet"
    empty_chart = user.gantt.grab().toImage()
    user.press("F5")
    assert user.window.commands["stop"].isEnabled()
    user.wait_for_search()
    assert user.window.verdict.text.text().startswith("No conflicts")
    assert referee_objection(*files, user.project.plan) is None
    assert user.gantt.grab().toImage() != empty_chart
    curves = user.panels["curves"]
    user.wait_until(lambda: curves.plots is not None and curves.plots.valid_mark.isVisible())
    assert curves.plots.totals["best"].xData is not None
    assert curves.plots.isVisible()
    user.press("Ctrl+Z")
    assert user.project.plan is None
    assert not curves.plots.isVisible()


def test_the_views_follow_the_search_and_stop_keeps_its_best_plan(user):
    before = user.project.plan
    start_long_search(user)
    assert user.project.plan == before != user.snapshot.report.plan
    user.press("Shift+F5")
    user.wait_for_search()
    assert user.project.plan == user.snapshot.report.plan != before
    assert user.workspace.document.undo_stack.count() == 1


def test_undo_during_a_search_drops_it(user):
    before = user.snapshot
    start_long_search(user)
    user.press("Ctrl+Z")
    assert (user.workspace.solving.goal, user.snapshot) == (None, before)


def test_closing_during_a_search_is_clean(user):
    start_long_search(user)
    user.answering("Ctrl+Q", "Don't save")
    assert not user.window.isVisible()
    assert not any(thread.isRunning() for thread in user.window.findChildren(QThread))


def test_an_error_in_the_worker_loses_nothing(user, monkeypatch):
    monkeypatch.setattr(solving, "solve", lambda *_, **__: 1 / 0)
    before = user.project
    user.press("F5")
    user.wait_for_search()
    assert "unexpected error" in user.message
    assert user.project == before


def test_a_broken_file_is_reported_and_the_open_project_stays(start, tmp_path):
    (tmp_path / "bad.tusp").write_text(json.dumps({"format": "tusp-project", "version": 1}))
    user = start(tmp_path / "bad.tusp")
    assert "bad.tusp: yard: is missing" in user.message
    assert user.snapshot.report.valid


def test_solver_settings_are_used_and_remembered(user):
    def fill_in(dialog):
        dialog.seed.setValue(7)
        user.click(dialog.advanced)
        dialog.weights["crossing"].setValue(12)
        assert dialog.preset.currentIndex() == -1
        dialog.accept()

    user.answering("Ctrl+,", fill_in)
    settings = user.workspace.solving.settings
    assert (settings.seed, settings.annealing.weights.crossing) == (7, 12)
    assert load_solver_settings(Settings()) == settings


def test_every_command_has_a_shortcut_of_its_own_and_a_tooltip(user):
    actions = list(user.window.commands.values())
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert all(action.shortcuts() and action.statusTip() for action in actions)
    assert all(keys)
    assert len(set(keys)) == len(keys)


def test_every_thread_of_the_window_has_a_stack_size_of_its_own(user):
    start_long_search(user)
    threads = user.window.findChildren(QThread)
    assert any(thread.isRunning() for thread in threads)
    assert {thread.stackSize() for thread in threads} == {STACK_BYTES}


def test_a_plan_on_show_was_worked_out_by_the_search_and_not_by_the_window(user, monkeypatch):
    in_window_thread = []
    book = snapshot.book_move_ups

    def noting(*arguments):
        in_window_thread.append(threading.current_thread() is threading.main_thread())
        return book(*arguments)

    monkeypatch.setattr(snapshot, "book_move_ups", noting)
    user.press("F5")
    user.wait_for_search()
    assert set(in_window_thread) == {False}
