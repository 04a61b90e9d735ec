"""Printing the pack for the night shift."""

from tusp_gui.actions import conditions
from tusp_gui.actions.command import Command
from tusp_gui.workspace import Workspace


def _print(workspace: Workspace) -> None:
    from tusp_gui.export.print_dialog import PrintDialog

    PrintDialog(workspace).run()


PRINT = Command(
    "print",
    "&Print…",
    "Ctrl+P",
    "Choose the parts and the paper of the pack, see it, and print or save it",
    _print,
    enabled=conditions.has_plan,
)
