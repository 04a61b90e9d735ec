"""Where the commands appear. Outside the menu bar they are named by their ids, in groups."""

from tusp_gui.actions import (
    edit_menu,
    file_menu,
    help_menu,
    plan_menu,
    replay_menu,
    site_menu,
    training_menu,
    view_menu,
)
from tusp_gui.workspace import Workspace

Groups = tuple[tuple[str, ...], ...]

MENU_BAR = (
    file_menu.MENU,
    edit_menu.MENU,
    site_menu.MENU,
    plan_menu.MENU,
    replay_menu.MENU,
    training_menu.MENU,
    view_menu.MENU,
    help_menu.MENU,
)
TOOLBAR: Groups = (("open", "save"), ("undo", "redo"), ("solve", "repair", "improve", "stop"), ("settings",))
_FOR_A_SELECTION: Groups = (
    ("accept", "forbid", "withdraw"),
    ("pin_stop", "pin_match", "pin_time", "pin_day", "unpin"),
    ("send", "entry", "insert_stop", "delete_stop", "rematch"),
    ("set_time", "earlier", "later", "give_to_driver"),
    ("delay", "cancel_train"),
    ("follow",),
)
_FOR_A_PIN: Groups = (("remove_pin", "unpin", "unpin_all"), ("set_time", "send", "rematch"))
_FOR_A_TRAIN: Groups = (
    ("delay", "cancel_train"),
    ("accept", "forbid", "withdraw"),
    ("pin_match", "rematch"),
    ("edit_timetable",),
)
_FOR_NO_SELECTION: Groups = (("set_now", "release_now", "what_if"), ("pin_past", "find", "fit"))
_FOR_A_TRACK: Groups = (("close_track", "reserve_track"), ("set_now", "release_now"), ("find", "fit"))


def context_menu(workspace: Workspace) -> Groups:
    selection = workspace.selector.selection
    if selection.track:
        return _FOR_A_TRACK
    if selection.pin:
        return _FOR_A_PIN
    if selection.train:
        return _FOR_A_TRAIN
    return _FOR_A_SELECTION if selection.units or selection.concession or selection.ruling else _FOR_NO_SELECTION
