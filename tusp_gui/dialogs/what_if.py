"""Asks what goes wrong at the playhead, and repairs the rest of the day."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from tusp_core.formats.times import parse_clock
from tusp_core.model import Arrival, Closure, Scenario
from tusp_core.model.errors import require
from tusp_core.model.words import capitalised, clock, train_name
from tusp_gui.dialogs.questions import Form
from tusp_gui.widgets.basics import configured
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.solving import Goal

_TIME_TO_CLEAR = 3600


def _delayed(scenario: Scenario, train_id: str, arriving: bool, seconds: int) -> Scenario:
    timetable = scenario.timetable
    arrivals = tuple(
        replace(each, time=each.time + seconds * (arriving and each.id == train_id)) for each in timetable.arrivals
    )
    departures = tuple(
        replace(each, time=each.time + seconds * (not arriving and each.id == train_id))
        for each in timetable.departures
    )
    return replace(scenario, timetable=replace(timetable, arrivals=arrivals, departures=departures))


def ask_what_if(workspace: Workspace, window: QWidget) -> None:
    snapshot, now = workspace.snapshot, int(workspace.attention.time)
    scenario, timetable, units = snapshot.scenario, snapshot.scenario.timetable, workspace.attention.selection.units
    form = Form(window, "What if", f"All that has begun by {clock(now)} stays as it is. The rest is repaired.")
    event = form.field("&What happens", QComboBox())
    chosen = None
    for move in (move for move in snapshot.report.plan.moves if move.start >= now):
        if train := timetable.arrival_by_id.get(move.arrival or "") or timetable.outgoing_by_id.get(
            move.departure or ""
        ):
            chosen = event.count() if chosen is None and set(units) & set(move.units) else chosen
            words = f"{capitalised(train.label)} ({train_name(move.units)}, {clock(timetable.time_of(train))}) is late"
            event.addItem(words, f"{'A' if isinstance(train, Arrival) else 'D'}{train.id}")
    for track in scenario.yard.tracks:
        event.addItem(f"Track {track} closes", f"T{track}")
    minutes = form.field("&By", configured(QSpinBox(), minimum=1, maximum=1440, value=20, suffix=" min"))
    start, end = form.text("&From", ""), form.text("&Until", clock(max(now, timetable.end), seconds=False))

    def adapt() -> None:
        kind, name = event.currentData()[0], event.currentData()[1:]
        for widget in (minutes, start, end):
            form.fields.setRowVisible(widget, (widget is minutes) != (kind == "T"))
        in_use = kind == "T" and any(
            stop.track == name and stop.start <= now + 1200 and now < stop.end for stop in snapshot.report.stops
        )
        start.setText(clock(-(now // -60) * 60 + _TIME_TO_CLEAR * in_use))
        start.setToolTip("A track that is in use needs time to be cleared")

    def read() -> Scenario:
        kind, name = event.currentData()[0], event.currentData()[1:]
        if kind != "T":
            return _delayed(scenario, name, kind == "A", 60 * minutes.value())
        closure = Closure(scenario.yard.tracks[name].id, parse_clock(start.text()), parse_clock(end.text()))
        require(closure.start >= now, f"the closure must start at {clock(now)} or later")
        return replace(scenario, timetable=replace(timetable, closures=(*timetable.closures, closure)))

    event.currentIndexChanged.connect(adapt)
    event.setCurrentIndex(chosen or 0)
    adapt()
    if disturbed := form.ask(read):
        workspace.plan_editing.change_scenario("What if", disturbed)
        workspace.solving.start(Goal.REPAIR, fixed_before=now)
