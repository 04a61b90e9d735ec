import os
import tempfile
from collections.abc import Callable

import click
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

from benchmarks.display import IMAGES, start_application
from tusp_core import Settings
from tusp_core.formats.samples import OVERLOADED_NIGHT, lesson_paths, sample_path
from tusp_gui.app.startup import open_window
from tusp_gui.capacity.window import CapacityWindow
from tusp_gui.dialogs.files import open_bundled
from tusp_gui.workspace.storage import DATA_VARIABLE


def _pass(milliseconds: int) -> None:
    """`QTest.qWait` would hold the GIL, and so starve the search."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def _wait(until: Callable[[], object]) -> None:
    while not until():
        _pass(50)


def _save(widget: QWidget, name: str) -> None:
    _pass(600)
    widget.grab().save(str(IMAGES / f"{name}.png"))


@click.command("screenshots")
def screenshots() -> None:
    """Retake the manual's pictures of the window, in docs/images."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ[DATA_VARIABLE] = folder
        start_application()
        window = open_window([])
        window.resize(1366, 768)
        workspace = window.workspace
        commands = window.commands
        _wait(lambda: workspace.kernel.ready)
        workspace.solving.settings = Settings(time_limit=5)
        commands["solve"].trigger()
        _wait(lambda: not workspace.solving.goal)
        moves = workspace.snapshot.report.plan.moves
        move = max(moves[len(moves) // 2 : 2 * len(moves) // 3], key=lambda move: len(move.units))
        workspace.playhead.seek(move.start - 1)
        commands["next"].trigger()
        workspace.playhead.seek((move.start + move.end) / 2)
        workspace.messages.clear()
        _save(window, "window")

        commands["capacity"].trigger()
        study = window.findChild(CapacityWindow)
        assert study
        study.setup.time_limit.setValue(2)
        study.start_button.click()
        _wait(lambda: not study.job)
        _save(study, "capacity")
        study.hide()

        workspace.document.undo_stack.setClean()
        open_bundled(workspace, sample_path(OVERLOADED_NIGHT))
        commands["next_concession"].trigger()
        _save(window, "concessions")

        open_bundled(workspace, lesson_paths()[0])
        commands["present"].trigger()
        commands["next_conflict"].trigger()
        _save(window, "lesson")
        window.close()
