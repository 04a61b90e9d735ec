"""Lists what the mouse and every key do."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from tusp_gui.widgets.basics import configured
from tusp_gui.widgets.table import Row, Table

_POINTER = (
    ("Select a train", "Click", "A second click picks out one unit, or a service; Ctrl+click adds to the selection"),
    ("Walk through the trains", "Up, Down", "In the yard or the chart: the trains that stand at the playhead"),
    ("Move the playhead", "Left, Right", "In the yard or the chart: a minute, or with Shift a quarter of an hour"),
    ("Move a stop", "Drag a train", "To a lit track, in the yard or the chart; the drop pins it"),
    (
        "Shift in time",
        "Drag sideways",
        "A service, a block in the driver's row, or the end of a pin; a drop pins the time",
    ),
    ("See what can be done", "Right-click", "On a train, a track, a row of the timetable, a pin or a variant"),
    ("Zoom and pan", "Wheel, drag", "With Ctrl the wheel makes the chart's rows taller"),
)


def show_shortcuts(window: QWidget) -> None:
    """Those of the window's own actions."""
    rows = [Row(None, cells) for cells in _POINTER]
    for action in window.actions():
        keys = "  or  ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts())
        rows.append(Row(None, [action.iconText(), keys, action.statusTip()]))
    table = Table("Shortcuts", ["Command", "Keys", "What it does"])
    table.fill(rows)
    dialog = configured(QDialog(window), windowTitle="Keys and mouse")
    QVBoxLayout(dialog).addWidget(table)
    dialog.resize(960, 600)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
