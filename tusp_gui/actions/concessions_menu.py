"""Going through what a plan gives up. This is a part of the Plan menu."""

from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.actions.conditions import can_be_driven
from tusp_gui.workspace import Workspace


def _may_accept_selected(workspace: Workspace) -> bool:
    concession = workspace.selector.selection.concession
    return concession is not None and not concession.accepted and can_be_driven(workspace)


MENU = Menu(
    "&Concessions",
    [
        Command(
            "next_concession",
            "&Next concession",
            "C",
            "Go to the next thing that the plan gives up",
            lambda workspace: workspace.conceding.pick_next(among=workspace.snapshot.concessions),
            enabled=lambda workspace: workspace.snapshot.concessions,
            in_yard_editor=False,
        ),
        SEPARATOR,
        Command(
            "accept",
            "&Accept",
            "A",
            "Agree to the selected concession. It stays on record, and no longer warns",
            lambda workspace: workspace.conceding.accept_selected(),
            enabled=_may_accept_selected,
        ),
        Command(
            "forbid",
            "Not &this one",
            "X",
            "Forbid the selected concession, and repair the plan",
            lambda workspace: workspace.conceding.forbid_selected(),
            enabled=lambda workspace: workspace.selector.selection.concession,
        ),
        Command(
            "accept_all",
            "Accept a&ll",
            "Shift+A",
            "Agree to every concession that is still open",
            lambda workspace: workspace.conceding.accept_all(),
            enabled=lambda workspace: can_be_driven(workspace) and workspace.snapshot.open_concessions,
            in_yard_editor=False,
        ),
        Command(
            "withdraw",
            "&Withdraw",
            "Shift+X",
            "Take back that the selected concession is accepted or forbidden",
            lambda workspace: workspace.conceding.withdraw_selected(),
            enabled=lambda workspace: workspace.conceding.selected_ruling(),
        ),
    ],
)
