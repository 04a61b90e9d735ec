"""The manual, the keys and the log."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox

from tusp_gui.actions.command import Command, Menu
from tusp_gui.dialogs.questions import window_of
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.storage import log_path

_ABOUT = """<h3>Shunting Planner {version}</h3><p>Plans the night at a railway service site.</p>
<p>The method follows R. W. van den Broek, <i>Train Shunting and Service Scheduling</i> (2017).
The topology and track lengths of Kleine Binckhorst come from the MIT-licensed Robust-Rail project.</p>"""


def _show_manual(workspace: Workspace) -> None:
    from tusp_gui.dialogs.manual import Manual

    window = window_of(workspace)
    manual = window.findChild(Manual) or Manual(window)
    manual.show()
    manual.activateWindow()


def _show_shortcuts(workspace: Workspace) -> None:
    from tusp_gui.dialogs.shortcuts import show_shortcuts

    show_shortcuts(window_of(workspace))


def _show_log(workspace: Workspace) -> None:
    if not log_path().exists():
        workspace.messages.inform("Nothing has gone wrong, so there is no log yet.")
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(log_path())):
        workspace.messages.warn(f"The log is in {log_path()}.")


def _show_about(workspace: Workspace) -> None:
    from importlib.metadata import version

    QMessageBox.about(window_of(workspace), "About", _ABOUT.format(version=version("tusp")))


MENU = Menu(
    "&Help",
    [
        Command("manual", "&Manual", "F1", "The guides for planners and trainers", _show_manual),
        Command("shortcuts", "&Keys and mouse", "Ctrl+/", "List every shortcut", _show_shortcuts),
        Command("log", "&Log file", "Ctrl+F1", "Open the record of unexpected errors", _show_log),
        Command("about", "&About", "Shift+F1", "Version and credits", _show_about),
    ],
)
