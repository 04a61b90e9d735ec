from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

from tusp_core.check.matching import Slot, candidates
from tusp_core.editing.holding_pins import without_match_of
from tusp_core.model import Move, Service
from tusp_core.model.words import clock, metres, train_name
from tusp_gui.dialogs.questions import choose
from tusp_gui.widgets.basics import menu_text
from tusp_gui.workspace.selection import Selection

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow

_NUDGE = 300
_FOR_THE_SELECTION = (
    ("pin_stop", "pin_match", "pin_day", "unpin"),
    ("send", "entry", "insert_stop", "delete_stop", "rematch"),
    ("earlier", "later"),
    ("follow",),
)


def _ask_track(window: "MainWindow", title: str) -> str | None:
    workspace = window.workspace
    stops, tracks = workspace.attention.stops, workspace.snapshot.scenario.yard.tracks
    names = [name for name in workspace.plan_editing.targets([stop.unit for stop in stops]) if name != stops[0].track]
    if not names:
        workspace.messages.warn("No other track can take this selection.")
        return None
    chosen = choose(window, title, "Track:", [f"{name} ({metres(tracks[name].length)})" for name in names])
    return None if chosen is None else names[chosen]


def _send(window: "MainWindow") -> None:
    train = train_name(window.workspace.attention.selection.units)
    if track := _ask_track(window, f"Move {train} to another track"):
        window.workspace.plan_editing.send_to(window.workspace.attention.stops, track)


def _insert_stop(window: "MainWindow") -> None:
    attention = window.workspace.attention
    time = int(attention.time) // 60 * 60
    if track := _ask_track(window, f"Move on at {clock(time)}"):
        window.workspace.plan_editing.insert_stop(attention.stops, max(time, attention.stops[0].start), track)


def _rematch(window: "MainWindow") -> None:
    snapshot, units = window.workspace.snapshot, window.workspace.attention.selection.units
    which = choose(window, "Re-match", "Which unit?", list(map(snapshot.describe_unit, units))) if units[1:] else 0
    if which is None:
        return
    unit, timetable = units[which], snapshot.scenario.timetable
    others = without_match_of(unit, snapshot.pins)
    slots = [slot for slot, units in candidates(snapshot.scenario, others).items() if unit in units]
    holders = {slot: holder for holder, slot in snapshot.report.matching.items()}

    def describe(slot: Slot) -> str:
        time, holder = clock(timetable.time_of(timetable.outgoing_by_id[slot.departure])), holders.get(slot)
        remark = " (as it is now)" if holder == unit else f", in place of {holder}" if holder else ""
        return f"{time}  {slot.departure}, position {slot.position + 1}{remark}"

    if not slots:
        window.workspace.messages.warn(f"No departure can take {unit}.")
    elif (chosen := choose(window, f"Re-match {unit}", "Departure:", list(map(describe, slots)))) is not None:
        window.workspace.plan_editing.rematch(unit, slots[chosen])


def _nudge(window: "MainWindow", seconds: int) -> None:
    if activity := window.workspace.attention.selection.activity:
        window.workspace.plan_editing.retime(activity, max(0, activity.start + seconds))


def _deselect(window: "MainWindow") -> None:
    if not window.workspace.attention.selection.units:
        window.presentation.leave()
    window.workspace.messages.cleared.emit()
    window.workspace.attention.select(Selection())


def _pop_up(window: "MainWindow", position: QPoint) -> None:
    menu = QMenu(window)
    for group in _FOR_THE_SELECTION if window.workspace.attention.selection.units else (("pin_past", "fit"),):
        menu.addActions([window.commands[name] for name in group if window.commands[name].isEnabled()])
        menu.addSeparator()
    menu.aboutToHide.connect(menu.deleteLater)
    menu.popup(position)


def build(window: "MainWindow", menu: QMenu) -> None:
    workspace, add = window.workspace, partial(window.commands.add, menu)
    attention, plan_editing, pin_editing, stack = (
        workspace.attention,
        workspace.plan_editing,
        workspace.pin_editing,
        workspace.document.undo_stack,
    )

    undo = add(
        "undo",
        "&Undo",
        "Ctrl+Z",
        "Undo the last edit or search",
        workspace.undo,
        symbol="undo",
        when=lambda: stack.canUndo() or workspace.solving.goal,
    )
    redo = add(
        "redo",
        "&Redo",
        "Ctrl+Shift+Z Ctrl+Y",
        "Redo what was undone",
        workspace.redo,
        symbol="redo",
        when=stack.canRedo,
    )
    undo.setIconText("Undo")
    redo.setIconText("Redo")
    stack.undoTextChanged.connect(lambda verb: undo.setText(f"&Undo {menu_text(verb)}"))
    stack.redoTextChanged.connect(lambda verb: redo.setText(f"&Redo {menu_text(verb)}"))
    menu.addSeparator()

    on_stops = partial(add, when=lambda: attention.stops)
    on_stops(
        "pin_stop",
        "&Pin or unpin the stop",
        "P",
        "Keep the selected trains on their track, or let them go",
        pin_editing.toggle_stops,
        symbol="pin",
    )
    on_stops(
        "pin_match",
        "Pin or unpin the &match",
        "M",
        "Keep the selected units in their departure, or let them go",
        pin_editing.toggle_matches,
    )
    on_stops(
        "pin_day",
        "Pin the train's whole &day",
        "Shift+P",
        "Pin every stop and the match of the selected units",
        pin_editing.pin_day,
    )
    add(
        "pin_past",
        "Pin all &before the playhead",
        "Ctrl+Shift+P",
        "Pin every stop and departure up to the playhead",
        pin_editing.pin_past,
        when=lambda: workspace.snapshot.has_plan,
    )
    add(
        "unpin",
        "U&npin the train",
        "U",
        "Remove every pin of the selected units",
        pin_editing.unpin_units,
        when=lambda: any(pin.unit in attention.selection.units for pin in workspace.snapshot.pins),
    )
    add(
        "unpin_all",
        "Remove &all pins",
        "Ctrl+Shift+U",
        "Remove every pin",
        pin_editing.unpin_all,
        when=lambda: workspace.snapshot.pins,
    )
    menu.addSeparator()

    on_stops(
        "send", "Move to &track…", "T", "Make this stop on another track, and pin it there", partial(_send, window)
    )
    on_stops(
        "entry",
        "Enter by the other &end",
        "E",
        "Come onto the track from its other end",
        lambda: plan_editing.change_entry(attention.stops),
    )
    on_stops(
        "insert_stop",
        "&Insert a stop at the playhead…",
        "I",
        "Move on to another track at the playhead",
        partial(_insert_stop, window),
    )
    on_stops(
        "delete_stop", "De&lete the stop", "Del", "Skip this stop", lambda: plan_editing.delete_stop(attention.stops)
    )
    add(
        "rematch",
        "Re-mat&ch…",
        "Shift+M",
        "Give the selected unit another departure, and pin it",
        partial(_rematch, window),
        when=lambda: attention.selection.units and workspace.snapshot.has_plan,
    )
    on_activity = partial(add, when=lambda: isinstance(attention.selection.activity, Move | Service))
    on_activity(
        "earlier",
        "Start 5 minutes earlier",
        "Alt+Left",
        "Bring the selected movement or service forward",
        partial(_nudge, window, -_NUDGE),
    )
    on_activity(
        "later",
        "Start 5 minutes later",
        "Alt+Right",
        "Put the selected movement or service back",
        partial(_nudge, window, _NUDGE),
    )
    menu.addSeparator()
    add("deselect", "De&select", "Esc", "Select nothing, and close any message", partial(_deselect, window))
    workspace.menu_requested.connect(partial(_pop_up, window))
