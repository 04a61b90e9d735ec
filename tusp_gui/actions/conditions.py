"""When commands are enabled."""

from tusp_core.editing.holding_pins import time_pins_for
from tusp_gui.workspace import Workspace


def has_plan(workspace: Workspace) -> bool:
    return workspace.snapshot.has_plan


def can_be_driven(workspace: Workspace) -> bool:
    return has_plan(workspace) and not workspace.snapshot.conflicts


def has_pins(workspace: Workspace) -> bool:
    return bool(workspace.snapshot.pins)


def is_searching(workspace: Workspace) -> bool:
    return workspace.solving.goal is not None


def may_search(workspace: Workspace) -> bool:
    return not is_searching(workspace) and not workspace.document.is_exercise


def has_plan_at_rest(workspace: Workspace) -> bool:
    return has_plan(workspace) and may_search(workspace)


def stop_is_selected(workspace: Workspace) -> bool:
    return bool(workspace.selector.stops)


def planned_unit_is_selected(workspace: Workspace) -> bool:
    return has_plan(workspace) and bool(workspace.selector.selection.units)


def pinned_unit_is_selected(workspace: Workspace) -> bool:
    return any(pin.unit in workspace.selector.selection.units for pin in workspace.snapshot.pins)


def time_can_be_set(workspace: Workspace) -> bool:
    activity = workspace.selector.selection.activity
    return activity is not None and bool(time_pins_for(activity, activity.start))
