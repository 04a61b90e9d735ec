"""Searching for a plan, and trying it against delays."""

from functools import partial

from tusp_core.model.words import clock
from tusp_gui.actions import concessions_menu, conditions, shift_menu
from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.dialogs.questions import ask, window_of
from tusp_gui.panels.risk import NOT_DRIVABLE
from tusp_gui.panels.variants import ask_to_keep_variant
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Overlay
from tusp_gui.workspace.messages import Offer
from tusp_gui.workspace.solving import Goal


def _solve(workspace: Workspace) -> None:
    """A likely slip in the timetable is asked about first, so that no train is cancelled for it."""
    diagnosis = workspace.diagnosis
    if (slip := diagnosis.likely_slip()) and (mend := diagnosis.mend_of(slip)):
        yes = f"&{mend.label}"
        no = "&No, plan it as it is"
        answer = ask(window_of(workspace), "Before solving", slip.message, [yes, no, "Cancel"])
        if answer == yes:
            diagnosis.mend(slip)
        elif answer == no:
            diagnosis.take_as_meant(slip)
        else:
            return
    workspace.solving.start(Goal.SOLVE)
    if workspace.snapshot.has_plan and (now := workspace.now.time) is not None:
        words = f"Planning afresh from now, {clock(now)}. What has begun stays as it is."
        workspace.messages.inform(words, Offer("Release now, and solve the whole day", partial(_solve_all, workspace)))


def _solve_all(workspace: Workspace) -> None:
    workspace.solving.cancel()
    workspace.now.release()
    workspace.solving.start(Goal.SOLVE, ends_edit=True)


def _toggle_risks(workspace: Workspace) -> None:
    workspace.display.toggle_overlay(Overlay.RISKS)
    if Overlay.RISKS not in workspace.display.overlays:
        return
    if workspace.snapshot.conflicts:
        workspace.messages.inform(NOT_DRIVABLE)
    elif workspace.snapshot.has_plan:
        workspace.messages.inform(f"{workspace.snapshot.risk.summary} The Risk tab has the details.")


def _make_robust(workspace: Workspace) -> None:
    workspace.display.show_overlay(Overlay.RISKS)
    workspace.solving.start(Goal.ROBUST)


def _keep_variant(workspace: Workspace) -> None:
    workspace.display.show_panel("variants", focus=False)
    ask_to_keep_variant(workspace)


def _edit_settings(workspace: Workspace) -> None:
    from tusp_gui.dialogs.solver_settings import edit_solver_settings

    edit_solver_settings(workspace)


MENU = Menu(
    "&Plan",
    [
        Command(
            "solve",
            "&Solve afresh",
            "F5",
            "Search for a new plan that keeps the pins, and all before now",
            _solve,
            enabled=conditions.may_search,
            icon="solve",
            button_title="Solve",
        ),
        Command(
            "repair",
            "&Repair",
            "F6",
            "Mend the conflicts, changing as little as possible",
            lambda workspace: workspace.solving.start(Goal.REPAIR),
            enabled=conditions.has_plan_at_rest,
            icon="repair",
        ),
        Command(
            "improve",
            "&Improve",
            "F7",
            "Search on from this plan for fewer concessions, moves and reversals",
            lambda workspace: workspace.solving.start(Goal.IMPROVE),
            enabled=conditions.has_plan_at_rest,
            icon="improve",
        ),
        Command(
            "stop",
            "S&top",
            "Shift+F5",
            "End the search and keep its best plan",
            lambda workspace: workspace.solving.stop(),
            enabled=conditions.is_searching,
            icon="stop",
        ),
        Command(
            "auto_repair",
            "Repair &after each edit",
            "Ctrl+F6",
            "Start a repair whenever an edit leaves conflicts",
            lambda workspace: workspace.solving.toggle_automatic_repair(),
            checked=lambda workspace: workspace.solving.repairs_automatically,
        ),
        SEPARATOR,
        concessions_menu.MENU,
        SEPARATOR,
        Command(
            "show_risk",
            "Show the risk",
            "R",
            "Mark on the chart how likely each departure is to be late",
            _toggle_risks,
            checked=lambda workspace: Overlay.RISKS in workspace.display.overlays,
        ),
        Command(
            "make_robust",
            "Make ro&bust",
            "F8",
            "Leave spare time where late arrivals and long tasks would hurt",
            _make_robust,
            enabled=conditions.has_plan_at_rest,
        ),
        SEPARATOR,
        shift_menu.SET_NOW,
        shift_menu.RELEASE_NOW,
        shift_menu.WHAT_IF,
        shift_menu.TRAIN_OR_TRACK,
        shift_menu.CASE,
        SEPARATOR,
        Command(
            "keep_variant",
            "Keep as a &variant…",
            "Ctrl+K",
            "Keep this plan under a name, to compare or return to",
            _keep_variant,
            enabled=conditions.has_plan,
            in_yard_editor=False,
        ),
        Command(
            "stop_comparing",
            "Stop co&mparing",
            "Shift+C",
            "Take the other plan off the chart",
            lambda workspace: workspace.comparing.stop(),
            enabled=lambda workspace: workspace.display.compared,
        ),
        SEPARATOR,
        Command(
            "settings",
            "Solver s&ettings…",
            "Ctrl+,",
            "How long a search may take, and what it aims for",
            _edit_settings,
            icon="settings",
            button_title="Settings",
        ),
    ],
)
