"""Asks where the selected train should go: the keyboard's way to do what a drag does."""

from dataclasses import replace
from textwrap import wrap

from tusp_core.analysis.narration import sentence
from tusp_core.check.matching import Slot, candidates
from tusp_core.editing.happened import why_activity_is_fixed, why_units_are_gone
from tusp_core.editing.holding_pins import without_match_of
from tusp_core.model import RemainingTrain
from tusp_core.model.words import clock, train_name
from tusp_gui.dialogs.questions import Form, choose, window_of
from tusp_gui.dialogs.times import time_near
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.drop_preview import DropPreview, DropTarget, Fit
from tusp_gui.workspace.snapshot import Snapshot

_LINE_LENGTH = 48  # characters
_INDENT = " " * 6


def _is_refused(workspace: Workspace, reason: str | None = None) -> bool:
    """Says so before the planner is asked anything."""
    if reason := reason or workspace.kernel.why_not_ready:
        workspace.messages.warn(reason)
    return reason is not None


def _describe_target(target: DropTarget) -> str:
    lines = [f"{target.track}: {target.brief}"]
    if target.conflicts:
        lines += wrap(target.conflicts[0].message, _LINE_LENGTH, initial_indent=_INDENT, subsequent_indent=_INDENT)
    return "\n".join(lines)


def _ask_track(workspace: Workspace, title: str, preview: DropPreview) -> str | None:
    """Offers the tracks on which the train may stand, those with the least trouble first."""
    if _is_refused(workspace):
        return None
    targets = [preview.targets[name] for name in workspace.snapshot.scenario.yard.tracks if name in preview.targets]
    offered = [target for target in targets if not target.refusal]
    if not offered:
        reasons = {target.refusal.sentence for target in targets if target.refusal}
        workspace.messages.warn(reasons.pop() if len(reasons) == 1 else "No other track can take this selection.")
        return None
    offered.sort(key=lambda target: (target.fit is Fit.TROUBLE, len(target.conflicts or ())))
    chosen = choose(window_of(workspace), title, "Track:", [_describe_target(target) for target in offered])
    return None if chosen is None else offered[chosen].track


def ask_to_send(workspace: Workspace) -> None:
    train = train_name(workspace.selector.selection.units)
    preview = DropPreview(workspace, workspace.selector.stops)
    for name in list(preview.targets):
        preview.tried(name)
    if track := _ask_track(workspace, f"Move {train} to another track", preview):
        preview.drop(track)


def ask_to_insert_stop(workspace: Workspace) -> None:
    stops = workspace.selector.stops
    time = max(int(workspace.playhead.time) // 60 * 60, stops[0].start)
    preview = DropPreview(workspace, [replace(stop, start=time) for stop in stops])
    if track := _ask_track(workspace, f"Move on at {clock(time)}", preview):
        workspace.plan_editing.insert_stop(stops, time, track)


def ask_for_time(workspace: Workspace) -> None:
    activity = workspace.selector.selection.activity
    if activity is None or _is_refused(workspace, why_activity_is_fixed(activity, workspace.now.time)):
        return
    form = Form(window_of(workspace), "Set the time", f"{sentence(activity)}.")
    field = form.text("&Start at", clock(activity.start))
    start = form.ask(lambda: time_near(field.text(), activity.start))
    if start is not None:
        workspace.plan_editing.retime(activity, start)


def _ask_unit(workspace: Workspace) -> str | None:
    units = workspace.selector.selection.units
    if len(units) == 1:
        return units[0]
    options = [workspace.snapshot.describe_unit(unit) for unit in units]
    chosen = choose(window_of(workspace), "Re-match", "Which unit?", options)
    return None if chosen is None else units[chosen]


def _describe_slot(snapshot: Snapshot, slot: Slot, unit: str) -> str:
    timetable = snapshot.scenario.timetable
    train = timetable.outgoing_by_id[slot.departure]
    words = f"{clock(timetable.time_of(train))}  {slot.departure}, position {slot.position + 1}"
    if isinstance(train, RemainingTrain) and train.is_spare:
        words = f"Stay as {train.label}"
    holder = next((other for other, held in snapshot.report.matching.items() if held == slot), None)
    if holder == unit:
        return f"{words} (as it is now)"
    return f"{words}, in place of {holder}" if holder else words


def _is_to_come(snapshot: Snapshot, slot: Slot) -> bool:
    units = snapshot.units_of(snapshot.scenario.timetable.outgoing_by_id[slot.departure])
    return why_units_are_gone(snapshot.report.plan, units, snapshot.now) is None


def ask_to_rematch(workspace: Workspace) -> None:
    if _is_refused(workspace):
        return
    snapshot = workspace.snapshot
    unit = _ask_unit(workspace)
    if unit is None:
        return
    other_pins = without_match_of(unit, snapshot.pins)
    slots = [
        slot
        for slot, units in candidates(snapshot.scenario, other_pins).items()
        if unit in units and _is_to_come(snapshot, slot)
    ]
    if not slots:
        workspace.messages.warn(f"No departure can take {unit}.")
        return
    options = [_describe_slot(snapshot, slot, unit) for slot in slots]
    chosen = choose(window_of(workspace), f"Re-match {unit}", "Departure:", options)
    if chosen is not None:
        workspace.plan_editing.rematch(unit, slots[chosen])
