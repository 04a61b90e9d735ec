"""The commands about drivers. They are a part of the Site menu."""

from tusp_core.model import Move
from tusp_core.model.words import train_name
from tusp_gui.actions import conditions
from tusp_gui.actions.command import Command
from tusp_gui.dialogs.questions import choose, window_of
from tusp_gui.workspace import Workspace


def _edit_drivers(workspace: Workspace) -> None:
    from tusp_gui.editors.drivers_dialog import edit_drivers

    edit_drivers(workspace)


def _count_drivers(workspace: Workspace) -> None:
    from tusp_gui.dialogs.driver_count import ask_driver_count

    ask_driver_count(workspace)


def _move_can_change_hands(workspace: Workspace) -> bool:
    scenario = workspace.snapshot.scenario
    move = workspace.selector.selection.activity
    return isinstance(move, Move) and scenario.rules.drivers > 1 and scenario.needs_driver(move)


def _give_to_driver(workspace: Workspace) -> None:
    move = workspace.selector.selection.activity
    assert move
    rules = workspace.snapshot.scenario.rules
    names = [f"{number}: {rules.driver_name(number)}" for number in range(1, rules.drivers + 1)]
    place = choose(window_of(workspace), f"Driver for {train_name(move.units)}", "Pin this move to:", names)
    if place is not None:
        workspace.driver_editing.give(move, place + 1)


COMMANDS = (
    Command("edit_drivers", "Dri&vers…", "Ctrl+Shift+D", "Names, shifts, breaks and walking times", _edit_drivers),
    Command(
        "give_to_driver",
        "&Give the move to a driver…",
        "Shift+V",
        "Pin the selected move to a driver",
        _give_to_driver,
        enabled=_move_can_change_hands,
    ),
    Command(
        "count_drivers",
        "&How many drivers does this night need?",
        "Ctrl+Alt+D",
        "Plan the night with one driver, two and so on",
        _count_drivers,
        enabled=lambda workspace: conditions.may_search(workspace) and workspace.snapshot.scenario.timetable.units,
        in_yard_editor=False,
    ),
)
