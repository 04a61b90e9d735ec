"""Asks where the selected train should go: the keyboard's way to do what a drag does."""

from tusp_core.analysis.narration import sentence
from tusp_core.check.matching import Slot, candidates
from tusp_core.editing.happened import why_units_are_gone
from tusp_core.editing.holding_pins import without_match_of
from tusp_core.formats.times import parse_clock
from tusp_core.model import RemainingTrain
from tusp_core.model.words import clock, metres, train_name
from tusp_gui.dialogs.questions import Form, choose, window_of
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot


def _ask_track(workspace: Workspace, title: str) -> str | None:
    stops = workspace.selector.stops
    tracks = workspace.snapshot.scenario.yard.tracks
    targets = workspace.plan_editing.targets([stop.unit for stop in stops])
    names = [name for name in targets if name != stops[0].track]
    if not names:
        workspace.messages.warn("No other track can take this selection.")
        return None
    options = [f"{name} ({metres(tracks[name].length)})" for name in names]
    chosen = choose(window_of(workspace), title, "Track:", options)
    return None if chosen is None else names[chosen]


def ask_to_send(workspace: Workspace) -> None:
    train = train_name(workspace.selector.selection.units)
    if track := _ask_track(workspace, f"Move {train} to another track"):
        workspace.plan_editing.send_to(workspace.selector.stops, track)


def ask_to_insert_stop(workspace: Workspace) -> None:
    time = int(workspace.playhead.time) // 60 * 60
    if track := _ask_track(workspace, f"Move on at {clock(time)}"):
        stops = workspace.selector.stops
        workspace.plan_editing.insert_stop(stops, max(time, stops[0].start), track)


def ask_for_time(workspace: Workspace) -> None:
    activity = workspace.selector.selection.activity
    if activity is None:
        return
    form = Form(window_of(workspace), "Set the time", f"{sentence(activity)}.")
    field = form.text("&Start at", clock(activity.start))
    start = form.ask(lambda: parse_clock(field.text()))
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
