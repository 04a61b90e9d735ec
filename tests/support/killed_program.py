"""The real window on a project: it pins the past, and is killed at the moment named on the command line."""

import os
import signal
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from tusp_core import Settings
from tusp_gui.app.startup import open_window
from tusp_gui.workspace import files
from tusp_gui.workspace.storage import data_folder


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def die_while_saving(window):
    def half_written(descriptor):
        os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
        die()

    def write_project(*arguments, write=files.write_project):
        os.fsync = half_written
        write(*arguments)

    files.write_project = write_project
    window.commands["save"].trigger()


def die_while_searching(window):
    def die_once_autosaved():
        if any(data_folder().glob("recovery/*/project.tusp")):
            die()

    window.workspace.solving.settings = Settings(time_limit=600, workers=1)
    window.workspace.solving.progressed.connect(die_once_autosaved)
    window.commands["solve"].trigger()
    QApplication.exec()


if __name__ == "__main__":
    application = QApplication([])
    window = open_window([Path(sys.argv[1])])
    window.workspace.playhead.seek(window.workspace.snapshot.report.plan.moves[3].end)
    window.commands["pin_past"].trigger()
    {"save": die_while_saving, "search": die_while_searching}[sys.argv[2]](window)
