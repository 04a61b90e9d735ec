import os
import subprocess
import sys
import time

from tusp_core import read_project, write_project
from tusp_gui.app.recovery import offer_recovery
from tusp_gui.workspace.autosave import find_orphans
from tusp_gui.workspace.storage import recent_files


def make_an_edit(user):
    user.press("Down", "P")
    assert user.window.isWindowModified()


def test_closing_asks_about_unsaved_changes(user, tmp_path):
    make_an_edit(user)
    user.answering("Ctrl+Q", "Cancel")
    assert user.window.isVisible()
    user.answering("Ctrl+Q", "Save", tmp_path / "kept.tusp")
    assert not user.window.isVisible()
    assert read_project(tmp_path / "kept.tusp") == user.project
    assert recent_files() == [tmp_path / "kept.tusp"]
    assert find_orphans() == []


def test_a_failed_save_says_so_and_leaves_the_old_file(start, binckhorst, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_project(binckhorst, tmp_path / "a.tusp")
    user = start(tmp_path / "a.tusp")
    make_an_edit(user)
    monkeypatch.setattr(os, "fsync", full_disk)
    user.press("Ctrl+S")
    assert "No space left on device. The file that was there is unchanged." in user.message
    assert user.window.isWindowModified()
    assert read_project(tmp_path / "a.tusp") == binckhorst


def xdotool(*arguments):
    return subprocess.run(
        ["xdotool", *arguments], capture_output=True, text=True, check=True, timeout=60
    ).stdout.strip()


def test_work_is_recovered_after_a_kill(user, binckhorst, tmp_path, data_folder):
    write_project(binckhorst, tmp_path / "victim.tusp")
    with subprocess.Popen([sys.executable, "-m", "tusp_gui", tmp_path / "victim.tusp"]) as program:
        try:
            xdotool("search", "--sync", "--onlyvisible", "--name", "victim", "windowfocus", "--sync")
            deadline = time.monotonic() + 60
            while not list(data_folder.glob("recovery/*/project.tusp")) and time.monotonic() < deadline:
                xdotool("key", "ctrl+shift+p")
                time.sleep(0.3)
            assert find_orphans() == [], "a running program's work is not an orphan"
        finally:
            program.kill()
    user.answering(lambda: offer_recovery(user.workspace), "Recover")
    assert len(user.project.pins) > 10
    assert (user.workspace.document.path, user.window.isWindowModified()) == (tmp_path / "victim.tusp", True)
    assert find_orphans() == []
