"""Whatever goes wrong, no work is lost and the message says what to do."""

import ctypes
import errno
import logging
import os
import random
import re
import shlex
import signal
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import pytest

from tusp_core import Settings, check_plan, read_project, write_project
from tusp_core.solver import kernel_cache
from tusp_gui.app.recovery import offer_recovery, report_errors_in
from tusp_gui.dialogs import stops
from tusp_gui.workspace import autosave, kernel_loader, solving
from tusp_gui.workspace.autosave import find_orphans
from tusp_gui.workspace.storage import log_path

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals, permissions or shell")


@pytest.fixture
def path(example, tmp_path):
    (tmp_path / "work").mkdir()
    write_project(example, tmp_path / "work" / "day.tusp")
    return tmp_path / "work" / "day.tusp"


@pytest.fixture
def busy_user(start, path):
    """One with unsaved work."""
    user = start(path)
    user.press("Down", "P")
    assert user.window.isWindowModified()
    return user


@pytest.fixture
def reporting_errors(busy_user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(logging.root, "handlers", [])
    report_errors_in(busy_user.workspace)
    handlers = list(logging.root.handlers)
    yield
    for handler in handlers:
        handler.close()


def take_the_offer_to_save(user, path):
    assert user.window.desk.toast.button.isVisible()
    assert user.window.desk.toast.button.text() == "Save as…"
    user.answering(lambda: user.click(user.window.desk.toast.button), path)
    assert read_project(path) == user.project
    assert not user.window.isWindowModified()


def fail(*_, **__):
    raise RuntimeError("the fault")


@contextmanager
def bound_by_permissions():
    """Root writes anywhere, until this thread lays down CAP_DAC_OVERRIDE."""
    libc, version_3, override = ctypes.CDLL(None), 0x20080522, 1 << 1
    header, sets = (ctypes.c_uint32 * 2)(version_3, 0), (ctypes.c_uint32 * 6)()
    assert libc.capget(header, sets) == 0
    effective = sets[0]
    sets[0] &= ~override
    assert libc.capset(header, sets) == 0
    try:
        yield
    finally:
        sets[0] = effective
        libc.capset(header, sets)


@on_linux
@pytest.mark.parametrize("moment", ["save", "search"])
def test_a_kill_leaves_the_file_whole_and_the_edits_recoverable(start, path, example, moment):
    user = start(path)
    program = [sys.executable, "-m", "tests.support.killed_program", path, moment]
    assert subprocess.run(program, cwd=Path(__file__).parents[2], timeout=120).returncode == -signal.SIGKILL
    assert read_project(path) == example
    assert len(find_orphans()) == 1
    user.answering(lambda: offer_recovery(user.workspace), "Recover")
    assert len(user.project.pins) > len(example.pins)
    assert example.plan in (user.project.plan, *(variant.plan for variant in user.project.variants))
    user.press("Ctrl+S")
    assert read_project(path) == user.project


def test_a_full_disk_spares_the_file_and_the_last_autosave(busy_user, path, example, data_folder, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    user, autosaved = busy_user, busy_user.project
    user.wait_until(lambda: any(data_folder.glob("recovery/*/project.tusp")))
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        user.press("M")
        user.wait_until(lambda: "No space left on device. Save your work often." in user.message)
        user.press("Ctrl+S")
    assert "The file that was there is unchanged. Free some space" in user.message
    assert read_project(path) == example
    assert read_project(next(data_folder.glob("recovery/*/project.tusp"))) == autosaved != user.project
    take_the_offer_to_save(user, path.with_name("other.tusp"))


@on_linux
@pytest.mark.parametrize("protected", ["folder", "file"])
def test_a_read_only_place_keeps_the_window_open_and_offers_another(busy_user, path, example, tmp_path, protected):
    (path.parent if protected == "folder" else path).chmod(0o555)
    with bound_by_permissions():
        busy_user.answering("Ctrl+Q", "Save")
    assert busy_user.window.isVisible()
    assert "Permission denied. The file that was there is unchanged. Choose another" in busy_user.message
    assert read_project(path) == example
    take_the_offer_to_save(busy_user, tmp_path / "elsewhere.tusp")


@pytest.mark.parametrize(
    ("damage", "advice"),
    [
        (lambda content: content[: len(content) // 2], "stops in the middle; copy it again, or use an earlier copy"),
        (lambda content: re.sub(rb'"version": \d+', b'"version": 99, "new": 0', content), "; please upgrade"),
    ],
    ids=["truncated", "newer"],
)
def test_a_project_that_cannot_be_opened_leaves_the_work_alone(busy_user, path, damage, advice):
    other, before = path.with_name("other.tusp"), busy_user.project
    other.write_bytes(damage(path.read_bytes()))
    busy_user.answering("Ctrl+O", other)
    assert "other.tusp" in busy_user.message
    assert advice in busy_user.message
    busy_user.press("Ctrl+S")
    assert read_project(path) == before
    assert other.read_bytes() != path.read_bytes()


def test_saving_on_the_way_to_opening_the_same_file_shows_what_was_saved(busy_user, path):
    edited = busy_user.project
    busy_user.answering("Ctrl+O", path, "Save")
    assert busy_user.project == read_project(path) == edited


@on_linux
def test_a_damaged_kernel_cache_is_rebuilt_while_a_search_waits(busy_user, tmp_path, monkeypatch):
    # This process has its kernel already, so a script that mends a made-up cache can stand in for the compiler.
    user, kernel = busy_user, busy_user.workspace.kernel
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: tmp_path)
    code, compiler = kernel_cache.code_folder() / "anneal.nbc", tmp_path / "compiler"
    code.parent.mkdir()
    code.write_text("whole")
    kernel_cache.mark_compiled()
    code.write_text("wh")
    compiler.write_text(f"#!/bin/sh\nprintf whole > {shlex.quote(str(code))}\n")
    compiler.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(compiler))
    pins, kernel.ready = user.project.pins, False
    kernel.start()
    user.window.commands["solve"].trigger()
    assert user.workspace.solving.goal
    states = []
    kernel.changed.connect(lambda: states.append((kernel.is_compiling, kernel.ready)))
    user.wait_for_search()
    assert (states[0], states[-1]) == ((True, False), (False, True))
    assert kernel_cache.is_compiled()
    assert user.message.startswith("No conflicts")
    assert user.project.pins == pins


@pytest.mark.usefixtures("reporting_errors")
def test_a_solver_that_cannot_start_is_logged_and_offers_to_save(busy_user, tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_loader, "load_kernel", fail)
    busy_user.workspace.kernel.start()
    busy_user.wait_until(lambda: bool(busy_user.workspace.kernel.failure))
    busy_user.press("F5")
    assert "could not be started: the fault. Save your work and restart" in busy_user.message
    assert "RuntimeError: the fault" in log_path().read_text()
    take_the_offer_to_save(busy_user, tmp_path / "kept.tusp")


@pytest.mark.usefixtures("reporting_errors")
@pytest.mark.parametrize("kind", [RuntimeError, OSError])
def test_an_error_in_a_search_keeps_its_best_plan_and_the_one_before(busy_user, tmp_path, monkeypatch, kind):
    user, before, found, solve = busy_user, busy_user.project, [], solving.solve

    def failing_solve(*arguments, on_progress, **options):
        def report_and_fail(progress):
            found.append(progress.report.plan)
            on_progress(progress)
            raise kind("the fault")

        return solve(*arguments, on_progress=report_and_fail, **options)

    monkeypatch.setattr(solving, "solve", failing_solve)
    user.press("F5")
    user.wait_for_search()
    assert user.project.plan == found[0] != before.plan
    assert "Its best plan so far is kept" in user.message
    assert f"{kind.__name__}: the fault" in log_path().read_text()
    take_the_offer_to_save(user, tmp_path / "kept.tusp")
    user.press("Ctrl+Z")
    assert user.project == before


@pytest.mark.usefixtures("reporting_errors")
@pytest.mark.parametrize("autosave_works", [True, False])
def test_an_unexpected_error_is_logged_and_offers_to_save(
    busy_user, data_folder, tmp_path, monkeypatch, autosave_works
):
    user = busy_user
    monkeypatch.setattr(user.workspace.plan_editing, "delete_stop", fail)
    if not autosave_works:
        monkeypatch.setattr(autosave, "write_project", fail)
    report_errors_in(user.workspace)  # again, as pytest-qt sets a hook of its own when the test starts
    user.press("Del")
    assert f"save it and restart. Details are in {log_path()}" in user.message
    assert "in fail\n" in log_path().read_text()
    if autosave_works:
        assert read_project(next(data_folder.glob("recovery/*/project.tusp"))) == user.project
    take_the_offer_to_save(user, tmp_path / "kept.tusp")


EDITS = ("pin_stop", "pin_match", "pin_day", "pin_past", "unpin", "unpin_all", "send", "entry", "insert_stop")
EDITS += ("delete_stop", "rematch", "earlier", "later")
SEARCHES = ("solve", "repair", "improve", "make_robust", "auto_repair")


def test_200_random_commands_lose_nothing(start, path, example, monkeypatch):
    user, chance, done = start(path), random.Random(1), Counter()
    workspace, commands, stack = user.workspace, user.window.commands, user.workspace.document.undo_stack
    workspace.solving.settings = Settings(iterations=20_000, workers=1, seed=1)
    monkeypatch.setattr(stops, "choose", lambda *question: chance.randrange(len(question[-1])))
    warnings, history = [], {0: example}
    workspace.solving.failed.connect(warnings.append)
    stack.indexChanged.connect(lambda index: history.update({index: user.project}))
    while done.total() < 200:
        report = user.snapshot.report
        if not report.stops:  # a search that is stopped at once may have turned every train away
            workspace.playhead.seek(report.start)
        elif chance.random() < 0.3:
            workspace.selector.pick_activity(chance.choice(report.plan.activities))
        else:
            workspace.playhead.seek(chance.uniform(report.start, report.end))
            workspace.selector.pick_units([chance.choice(report.stops).unit], workspace.playhead.time)
        name = chance.choice(chance.choice([EDITS, EDITS, SEARCHES, ("undo", "undo", "redo"), ("stop",)]))
        if not commands[name].isEnabled():
            continue
        earlier = dict(history)
        commands[name].trigger()
        done[name] += 1
        if name in ("undo", "redo"):
            assert user.project == earlier[stack.index()]
        # Only here does a search get to report, so the seed alone decides which commands meet a running one.
        if name == "stop" or chance.random() < 0.4:
            user.wait_for_search()
        shown = workspace.document.committed_snapshot
        assert shown.report.conflicts == check_plan(example.scenario, user.project.plan, user.project.pins).conflicts
    user.wait_for_search()
    assert not warnings
    assert {"undo", "redo", "solve", "stop", "send"} <= done.keys()
    commands["save"].trigger()
    assert read_project(path) == user.project != example
    for index in reversed(range(stack.index())):
        expected = history[index]
        commands["undo"].trigger()
        assert user.project == expected
    assert user.project == example
