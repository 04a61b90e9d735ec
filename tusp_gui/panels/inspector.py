"""About the selection: a train's stop and day, why a movement waits, or a conflict and its fixes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from tusp_core.analysis.narration import facility_name, kind_of, route_of, train_of
from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, involved_pins, scenario_figures
from tusp_core.check import Conflict
from tusp_core.model import Activity, Move, Service
from tusp_core.model.words import clock, duration, listing, metres, train_name
from tusp_gui.panels.fixes import FixOffers
from tusp_gui.views.descriptions import describe_stop
from tusp_gui.widgets.basics import Actions, action_button, label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.workspace import Workspace


class Inspector(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self.title = label(wrap=True, bold=True)
        self.facts = label(wrap=True)
        self.why = label(wrap=True)
        self.more = label(wrap=True, faint=True)
        self.fix_offers = FixOffers(workspace)
        self.pin_stop = action_button(actions["pin_stop"], "Pin stop")
        self.pin_match = action_button(actions["pin_match"], "Pin match")
        self._buttons = QWidget()
        self._buttons.setLayout(row_of(self.pin_stop, self.pin_match, action_button(actions["send"], "To track…")))
        content = QWidget()
        lines = QVBoxLayout(content)
        lines.setContentsMargins(8, 4, 8, 4)
        lines.setSpacing(5)
        for widget in (self.title, self.facts, self.why, self.fix_offers, self.more):
            lines.addWidget(widget)
        lines.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(content)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.column.addWidget(scroller)
        self.column.addWidget(self._buttons)

    def refresh(self) -> None:
        """Everything here depends on the selection."""

    def _write(self, title: str, facts: list[str], why: str = "", more: str = "") -> None:
        for widget, text in ((self.title, title), (self.facts, "\n".join(facts)), (self.why, why), (self.more, more)):
            widget.setText(text)
            widget.setVisible(bool(text))

    def _why(self, index: int) -> str:
        explanation = self.workspace.snapshot.graph.explain(index)
        return f"{explanation.waits_for} {explanation.slack}"

    def _describe_conflict(self, conflict: Conflict) -> None:
        snapshot = self.workspace.snapshot
        units = conflict.units + conflict.others
        more = []
        if conflict.units:
            track = f", and track {conflict.track}" if conflict.track else ""
            more.append(f"Involves {listing(map(snapshot.describe_unit, units))}{track}.")
        if pins := [pin for pin in involved_pins(snapshot.report, snapshot.pins) if pin.unit in units]:
            more.append(f"Pinned: {listing(pin.label for pin in pins)}.")
        self._write(f"Conflict at {clock(conflict.time)}", [conflict.message], more=" ".join(more))

    def _describe_activity(self, activity: Activity) -> None:
        snapshot = self.workspace.snapshot
        where = route_of(activity) if isinstance(activity, Move) else f"Track {activity.track}"
        if isinstance(activity, Service):
            where += f", {facility_name(snapshot.scenario, activity)}"
        when = f"{clock(activity.start)} – {clock(activity.end)} ({duration(max(0, activity.end - activity.start))})"
        self._write(
            f"{kind_of(activity)} of {train_of(activity)}",
            [where, when],
            self._why(snapshot.activities.index(activity)),
        )

    def _day_of(self, unit: str) -> str:
        snapshot = self.workspace.snapshot
        timetable = snapshot.scenario.timetable
        own = snapshot.scenario.timetable.units[unit]
        source = timetable.source_of[unit]
        words = [f"{unit} ({own.subtype}) comes in {source.label} at {clock(timetable.time_of(source))}"]
        if unit in snapshot.report.matching:
            leaves_in = timetable.outgoing_by_id[snapshot.report.matching[unit][0]]
            words[0] += f" and goes in {leaves_in.label} at {clock(timetable.time_of(leaves_in))}"
        if stops := snapshot.report.stops_of[unit]:
            words.append(f"Tracks: {' → '.join(stop.track for stop in stops)}")
        if own.tasks:
            words.append(f"Tasks: {', '.join(f'{task.name} {duration(task.duration)}' for task in own.tasks)}")
        return ". ".join(words) + "."

    def _describe_units(self, units: tuple[str, ...]) -> None:
        stops = self.workspace.selector.stops
        scenario = self.workspace.snapshot.scenario
        facts = list(dict.fromkeys(map(describe_stop, stops)))
        why = ""
        if len({stop.left_by for stop in stops}) == 1 and stops[0].left_by is not None:
            why = f"Its next move is at {clock(stops[0].end)}. {self._why(stops[0].left_by)}"
        one_train = len({(stop.track, stop.start) for stop in stops}) <= 1
        name = train_name(units) if one_train else f"{len(units)} units"
        title = f"{name} · {metres(scenario.length(units))}"
        self._write(title, facts, why, "\n".join(map(self._day_of, units)))

    def show_selection(self) -> None:
        workspace = self.workspace
        snapshot = workspace.snapshot
        selection = workspace.selector.selection
        if selection.conflict:
            self._describe_conflict(selection.conflict)
        elif selection.activity:
            self._describe_activity(selection.activity)
        elif selection.units:
            self._describe_units(selection.units)
        else:
            facts = [f"{scenario_figures(snapshot.scenario)}."]
            if snapshot.has_plan:
                facts += [f"{figures(snapshot.report.plan)}.", *price_lines(snapshot.report)]
            self._write(snapshot.project.name, facts, more="Click a train, a movement or a conflict to see more.")
        self.fix_offers.setVisible(bool(selection.conflict))
        self.fix_offers.look()
        self._buttons.setVisible(bool(selection.units) and not selection.conflict)
        self.pin_stop.setText("Unpin stop" if workspace.pin_editing.stops_are_pinned() else "Pin stop")
        self.pin_match.setText("Unpin match" if workspace.pin_editing.matches_are_pinned() else "Pin match")
