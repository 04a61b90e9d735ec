import subprocess
import sys

import click.core
import pytest

from tusp_gui.app import command

FIRST_START = """
import sys
from tusp_gui.app.command import launch

def note_what_is_loaded(window):
    assert window.centralWidget().text() == "Opening the sample day…" and window.windowHandle().isExposed()
    print(*(f"bare:{name}" for name in sys.modules))
    titles.extend(action.text() for action in window.menuBar().actions())

titles = []
window = launch([], note_what_is_loaded)
assert titles == [action.text() for action in window.menuBar().actions()], "MENU_TITLES differs from the menus"
window.grab()
assert window.workspace.snapshot.report.valid and window.workspace.snapshot.has_plan
print(*sys.modules)
"""
WORKSPACE_ALONE = """
import pkgutil, sys, tusp_gui.workspace
for module in pkgutil.walk_packages(tusp_gui.workspace.__path__, "tusp_gui.workspace."):
    __import__(module.name)
print(*sys.modules)
"""
# Each level of this recursion goes through C, and so takes room on the thread's stack.
DEEP_JOB = """
import sys
from PySide6.QtCore import QCoreApplication
from tusp_gui.workspace.jobs import Job

def descend(levels):
    sorted(range(min(levels, 1)), key=lambda _: descend(levels - 1))
    return levels

sys.setrecursionlimit(10_000)
application = QCoreApplication([])
job = Job(lambda _: descend(1000), application)
job.start()
job.wait()
print(job.result)
"""


def printed_by(*program):
    return subprocess.run(program, capture_output=True, text=True, check=True).stdout.split()


@pytest.mark.usefixtures("qapp")
def test_the_first_picture_is_painted_without_what_is_slow_to_load():
    loaded = set(printed_by(sys.executable, "-c", FIRST_START))
    assert "tusp_gui.views.gantt.painter" in loaded
    assert "bare:tusp_gui.app.main_window" in loaded
    assert loaded.isdisjoint({"bare:pydantic", "bare:networkx", "bare:tusp_core.model"})
    libraries = {"numba", "numpy", "openpyxl", "PIL", "pyqtgraph", "shapely"}
    ours = {
        "tusp_gui.capacity",
        "tusp_gui.editors",
        "tusp_gui.export",
        "tusp_core.formats.robust_rail",
        "tusp_core.formats.spreadsheet",
    }
    assert loaded & (libraries | ours) == set()


def test_the_workspace_has_no_widgets():
    """The layer check cannot tell one module of Qt from another."""
    loaded = printed_by(sys.executable, "-c", WORKSPACE_ALONE)
    assert "PySide6.QtCore" in loaded
    assert "PySide6.QtWidgets" not in loaded


@pytest.mark.skipif(sys.platform != "linux", reason="Linux sizes its threads' stacks by the shell's limit")
def test_a_job_has_room_where_a_thread_gets_512_kb_as_on_macos():
    assert printed_by("sh", "-c", 'ulimit -s 512; exec "$@"', "sh", sys.executable, "-c", DEEP_JOB) == ["1000"]


def test_a_file_name_is_no_pattern_on_windows(monkeypatch):
    options = []
    monkeypatch.setattr(click.core.Command, "main", lambda _, **given: options.append(given))
    command.main()
    assert options == [{"windows_expand_args": False}]
