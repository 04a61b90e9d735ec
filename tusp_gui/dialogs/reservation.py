"""Asks for which types a track is kept."""

from PySide6.QtWidgets import QCheckBox

from tusp_core.editing.disruptions import with_reservation
from tusp_core.editing.happened import stop_has_begun
from tusp_core.model import Scenario
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.widgets.basics import menu_text
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot


def _require_past_to_stand(snapshot: Snapshot, reserved: Scenario, track: str) -> None:
    for stop in snapshot.report.stops:
        if (
            stop.track == track
            and stop.came_by is not None
            and stop_has_begun(snapshot.report.plan, stop, snapshot.now)
        ):
            subtype = reserved.subtype_of[stop.unit]
            words = f"{stop.unit} ({subtype.name}) came onto this track at {clock(stop.start)}, before now"
            require(reserved.admits(track, subtype), f"{words}; tick its type too, or close the track instead")


def ask_to_reserve(workspace: Workspace) -> None:
    track = workspace.selector.selection.track
    if track is None:
        return
    snapshot = workspace.snapshot
    scenario = snapshot.scenario
    present = scenario.yard.tracks[track].only_for
    introduction = "Only the ticked types may stop on this track, all day. With none ticked, it is not reserved."
    form = Form(window_of(workspace), f"Reserve track {track}", introduction)
    boxes = {}
    for name in dict.fromkeys([*(subtype.type for subtype in scenario.fleet), *present]):
        boxes[name] = form.field("", QCheckBox(menu_text(name)))
        boxes[name].setChecked(name in present)

    def read() -> Scenario:
        reserved = with_reservation(scenario, track, [name for name, box in boxes.items() if box.isChecked()])
        _require_past_to_stand(snapshot, reserved, track)
        return reserved

    if reserved := form.ask(read):
        workspace.day_editing.change_scenario(f"Reserve track {track}", reserved)
