"""Working through a shift: now, what goes wrong, and the case that this makes. These are parts of the Plan menu."""

from tusp_gui.actions import conditions
from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.dialogs.reservation import ask_to_reserve
from tusp_gui.dialogs.what_if import Event, ask_what_if
from tusp_gui.workspace import Workspace


def _has_case(workspace: Workspace) -> bool:
    return workspace.document.project.case is not None


def _train_can_be_disrupted(workspace: Workspace) -> bool:
    return conditions.has_plan_at_rest(workspace) and workspace.what_if.selected_train() is not None


def _name_of_train(workspace: Workspace) -> str:
    train = workspace.what_if.selected_train()
    return f"{train.label if train else 'this train'}…"


def _track_is_selected(workspace: Workspace) -> bool:
    return workspace.selector.selection.track is not None


SET_NOW = Command(
    "set_now",
    "Set &now at the playhead",
    "H",
    "What has begun by then has happened: no search or edit changes it",
    lambda workspace: workspace.now.set(workspace.playhead.time),
    enabled=conditions.has_plan,
    in_yard_editor=False,
)
RELEASE_NOW = Command(
    "release_now",
    "Re&lease now",
    "Shift+H",
    "Let searches and edits change the whole day again",
    lambda workspace: workspace.now.release(),
    enabled=lambda workspace: workspace.now.time is not None,
)
WHAT_IF = Command(
    "what_if",
    "&What if…",
    "F9",
    "Delay or cancel a train, or close a track; keep what has happened, and repair the rest",
    ask_what_if,
    enabled=conditions.has_plan_at_rest,
)
TRAIN_OR_TRACK = Menu(
    "Selected train or trac&k",
    [
        Command(
            "delay",
            "&Delay",
            "D",
            "What if the selected train is late?",
            lambda workspace: ask_what_if(workspace, Event.DELAY),
            enabled=_train_can_be_disrupted,
            subject=_name_of_train,
        ),
        Command(
            "cancel_train",
            "&Cancel",
            "Shift+D",
            "What if the selected train does not run?",
            lambda workspace: ask_what_if(workspace, Event.CANCELLATION),
            enabled=_train_can_be_disrupted,
            subject=_name_of_train,
        ),
        SEPARATOR,
        Command(
            "close_track",
            "Cl&ose the track…",
            "K",
            "What if the selected track is out of use for a time?",
            lambda workspace: ask_what_if(workspace, Event.CLOSURE),
            enabled=lambda workspace: _track_is_selected(workspace) and conditions.has_plan_at_rest(workspace),
        ),
        Command(
            "reserve_track",
            "&Reserve the track…",
            "Shift+K",
            "Keep the selected track for some types of train",
            ask_to_reserve,
            enabled=_track_is_selected,
        ),
    ],
)
CASE = Menu(
    "What-i&f case",
    [
        Command(
            "compare_with_base",
            "&Compare with the base day",
            "Shift+F9",
            "List and draw what differs from the plan for the undisturbed day",
            lambda workspace: workspace.comparing.with_base_day(),
            enabled=_has_case,
            in_yard_editor=False,
        ),
        Command(
            "discard_case",
            "&Discard it",
            "Ctrl+F9",
            "Go back to the base day, with its plan and pins",
            lambda workspace: workspace.what_if.discard(),
            enabled=_has_case,
        ),
        Command(
            "adopt_case",
            "&Make it the base day",
            "Ctrl+Shift+F9",
            "Take its times and closures as the real timetable",
            lambda workspace: workspace.what_if.make_base_day(),
            enabled=_has_case,
        ),
    ],
)
