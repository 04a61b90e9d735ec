"""Undoing, pinning, and changing the plan by hand."""

from functools import partial

from tusp_gui.actions import conditions
from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.dialogs import stops
from tusp_gui.dialogs.find import ask_what_to_find
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode

_NUDGE = 300


def _nudge(workspace: Workspace, seconds: int) -> None:
    if activity := workspace.selector.selection.activity:
        workspace.plan_editing.retime(activity, max(0, activity.start + seconds))


def _deselect(workspace: Workspace) -> None:
    if not workspace.selector.selection.units:
        workspace.display.leave(Mode.PRESENTATION)
    workspace.messages.clear()
    workspace.selector.clear()


MENU = Menu(
    "&Edit",
    [
        Command(
            "undo",
            "&Undo",
            "Ctrl+Z",
            "Undo the last edit or search",
            Workspace.undo,
            enabled=lambda workspace: workspace.document.undo_stack.canUndo() or conditions.is_searching(workspace),
            icon="undo",
            button_title="Undo",
            subject=lambda workspace: workspace.document.undo_stack.undoText(),
        ),
        Command(
            "redo",
            "&Redo",
            "Ctrl+Shift+Z Ctrl+Y",
            "Redo what was undone",
            Workspace.redo,
            enabled=lambda workspace: workspace.document.undo_stack.canRedo(),
            icon="redo",
            button_title="Redo",
            subject=lambda workspace: workspace.document.undo_stack.redoText(),
        ),
        SEPARATOR,
        Command(
            "pin_stop",
            "&Pin or unpin the stop",
            "P",
            "Keep the selected trains on their track, or let them go",
            lambda workspace: workspace.pin_editing.toggle_stops(),
            enabled=conditions.stop_is_selected,
            icon="pin",
        ),
        Command(
            "pin_match",
            "Pin or unpin the &match",
            "M",
            "Keep the selected units in their departure, or let them go",
            lambda workspace: workspace.pin_editing.toggle_matches(),
            enabled=conditions.stop_is_selected,
        ),
        Command(
            "pin_time",
            "Pin or unpin t&he time",
            "Shift+T",
            "Keep the selected move or service at its time, or let it go",
            lambda workspace: workspace.pin_editing.toggle_time(),
            enabled=conditions.time_can_be_set,
        ),
        Command(
            "pin_day",
            "Pin the train's whole &day",
            "Shift+P",
            "Pin every stop and the match of the selected units",
            lambda workspace: workspace.pin_editing.pin_day(),
            enabled=conditions.stop_is_selected,
        ),
        Command(
            "pin_past",
            "Pin all &before the playhead",
            "Ctrl+Shift+P",
            "Pin every stop and departure up to the playhead",
            lambda workspace: workspace.pin_editing.pin_past(),
            enabled=conditions.has_plan,
        ),
        Command(
            "remove_pin",
            "Rem&ove this pin",
            "Shift+U",
            "Remove the pin that is selected",
            lambda workspace: workspace.pin_editing.remove_selected(),
            enabled=lambda workspace: workspace.selector.selection.pin in workspace.snapshot.pins,
        ),
        Command(
            "unpin",
            "U&npin the train",
            "U",
            "Remove every pin of the selected units",
            lambda workspace: workspace.pin_editing.unpin_units(),
            enabled=conditions.pinned_unit_is_selected,
        ),
        Command(
            "unpin_all",
            "Remove &all pins",
            "Ctrl+Shift+U",
            "Remove every pin",
            lambda workspace: workspace.pin_editing.unpin_all(),
            enabled=conditions.has_pins,
        ),
        SEPARATOR,
        Command(
            "send",
            "Move to &track…",
            "T",
            "Make this stop on another track, and pin it there",
            stops.ask_to_send,
            enabled=conditions.stop_is_selected,
        ),
        Command(
            "entry",
            "Enter by the other &end",
            "E",
            "Come onto the track from its other end",
            lambda workspace: workspace.plan_editing.change_entry(workspace.selector.stops),
            enabled=conditions.stop_is_selected,
        ),
        Command(
            "insert_stop",
            "&Insert a stop at the playhead…",
            "I",
            "Move on to another track at the playhead",
            stops.ask_to_insert_stop,
            enabled=conditions.stop_is_selected,
        ),
        Command(
            "delete_stop",
            "De&lete the stop",
            "Del",
            "Skip this stop",
            lambda workspace: workspace.plan_editing.delete_stop(workspace.selector.stops),
            enabled=conditions.stop_is_selected,
        ),
        Command(
            "rematch",
            "Re-mat&ch…",
            "Shift+M",
            "Give the selected unit another departure, and pin it",
            stops.ask_to_rematch,
            enabled=conditions.planned_unit_is_selected,
        ),
        Command(
            "set_time",
            "Start at…",
            "Shift+S",
            "Give the selected move or service a time, and pin it there",
            stops.ask_for_time,
            enabled=conditions.time_can_be_set,
        ),
        Command(
            "earlier",
            "Start 5 minutes earlier",
            "Alt+Left",
            "Bring the selected move or service forward, and pin its time",
            partial(_nudge, seconds=-_NUDGE),
            enabled=conditions.time_can_be_set,
        ),
        Command(
            "later",
            "Start 5 minutes later",
            "Alt+Right",
            "Put the selected move or service back, and pin its time",
            partial(_nudge, seconds=_NUDGE),
            enabled=conditions.time_can_be_set,
        ),
        SEPARATOR,
        Command("find", "&Find…", "Ctrl+F", "Find a unit, a train or a track", ask_what_to_find, in_yard_editor=False),
        Command("deselect", "De&select", "Esc", "Select nothing, and close any message", _deselect),
    ],
)
