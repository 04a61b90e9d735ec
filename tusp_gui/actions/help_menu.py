from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtWidgets import QDialog, QMenu, QMessageBox, QVBoxLayout

from tusp_gui.dialogs.manual import Manual
from tusp_gui.widgets.basics import configured
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace.storage import log_path

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow

_POINTER = (
    ("Select a train", "Click", "A second click picks out one unit, or a service; Ctrl+click adds to the selection"),
    ("Walk through the trains", "Up, Down", "In the yard or the chart: the trains that stand at the playhead"),
    ("Move the playhead", "Left, Right", "In the yard or the chart: a minute, or with Shift a quarter of an hour"),
    ("Move a stop", "Drag a train", "To a lit track, in the yard or the chart; the drop pins it"),
    ("Shift in time", "Drag sideways", "A service, a block in the driver's row, or the end of a pin"),
    ("Zoom and pan", "Wheel, drag", "With Ctrl the wheel makes the chart's rows taller"),
)
_ABOUT = """<h3>Shunting Planner {version}</h3><p>Plans the night at a railway service site.</p>
<p>The method follows R. W. van den Broek, <i>Train Shunting and Service Scheduling</i> (2017).
The topology and track lengths of Kleine Binckhorst come from the MIT-licensed Robust-Rail project.</p>"""


def _show_shortcuts(window: "MainWindow") -> None:
    dialog = configured(QDialog(window), windowTitle="Keys and mouse")
    table = Table("Shortcuts", ["Command", "Keys", "What it does"])
    rows = [Row(None, cells) for cells in _POINTER]
    for action in window.commands.values():
        keys = "  or  ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts())
        rows.append(Row(None, [action.iconText(), keys, action.statusTip()]))
    table.fill(rows)
    QVBoxLayout(dialog).addWidget(table)
    dialog.resize(960, 600)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()


def _show_manual(window: "MainWindow") -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.show()
    manual.activateWindow()


def _show_log(window: "MainWindow") -> None:
    if not log_path().exists():
        window.workspace.messages.inform("Nothing has gone wrong, so there is no log yet.")
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(log_path())):
        window.workspace.messages.warn(f"The log is in {log_path()}.")


def build(window: "MainWindow", menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add("manual", "&Manual", "F1", "The guides for planners and trainers", partial(_show_manual, window))
    add("shortcuts", "&Keys and mouse", "Ctrl+/", "List every shortcut", partial(_show_shortcuts, window))
    add("log", "&Log file", "Ctrl+F1", "Open the record of unexpected errors", partial(_show_log, window))
    about = _ABOUT.format(version=version("tusp"))
    add("about", "&About", "Shift+F1", "Version and credits", partial(QMessageBox.about, window, "About", about))
