"""About the selection: a train's stop and day, why a movement waits, or a conflict, concession or diagnosis."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from tusp_core.analysis.concessions import concessions_of_move, sentence_of
from tusp_core.analysis.narration import facility_name, kind_of, route_of, train_of
from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, involved_pins, price_words, scenario_figures
from tusp_core.check import Concession, Conflict
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.editing.rulings import ruling_words
from tusp_core.model import Activity, Move, Ruling, Service
from tusp_core.model.words import clock, duration, listing, metres, some_of, train_name
from tusp_gui.panels.fixes import FixOffers
from tusp_gui.views.descriptions import describe_stop
from tusp_gui.widgets.basics import Actions, action_button, button, label, menu_text, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.diagnosis import PLAN_WITH_CONCESSIONS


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
        self._rulings = QWidget()
        self._rulings.setLayout(
            row_of(action_button(actions["accept"], "Accept"), action_button(actions["forbid"], "Not this one"))
        )
        self.way_on = button("", "")
        self.way_on.clicked.connect(self._take_way_on)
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
        for buttons in (self._buttons, self._rulings, self.way_on):
            self.column.addWidget(buttons)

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

    def _describe_concession(self, concession: Concession) -> None:
        title = "Accepted concession" if concession.accepted else "Concession"
        why = ""
        if concession.accepted_amount and not concession.accepted:
            why = "This is more than was accepted before."
        more = "\n".join(map(self._day_of, concession.units))
        self._write(f"{title} · price {price_words(concession.price)}", [concession.message], why, more)

    def _describe_ruling(self, ruling: Ruling) -> None:
        title = "Accepted, but not needed" if ruling.accepted else "Forbidden concession"
        self._write(title, [f"In every plan, {ruling_words(ruling)}."], more="Withdraw (Shift+X) takes this back.")

    def _describe_finding(self, finding: Finding) -> None:
        mend = self.workspace.diagnosis.mend_of(finding)
        more = f"It is about {some_of([train.label for train in finding.trains])}." if finding.trains else ""
        self._write("Diagnosis", [finding.message], more=more)
        self.way_on.setText(menu_text(mend.label) if mend else PLAN_WITH_CONCESSIONS)
        self.way_on.setToolTip("Make this change; it can be undone" if mend else "Search for the least to give up")

    def _take_way_on(self) -> None:
        diagnosis = self.workspace.diagnosis
        finding = self.workspace.selector.selection.finding
        if finding and diagnosis.mend_of(finding):
            diagnosis.mend(finding)
        else:
            diagnosis.plan_with_concessions()

    def _describe_activity(self, activity: Activity) -> None:
        snapshot = self.workspace.snapshot
        where = route_of(activity) if isinstance(activity, Move) else f"Track {activity.track}"
        if isinstance(activity, Service):
            where += f", {facility_name(snapshot.scenario, activity)}"
        when = f"{clock(activity.start)} – {clock(activity.end)} ({duration(max(0, activity.end - activity.start))})"
        given_up = concessions_of_move(snapshot.concessions, activity) if isinstance(activity, Move) else []
        self._write(
            f"{kind_of(activity)} of {train_of(activity)}",
            [where, when, *map(sentence_of, given_up)],
            self._why(snapshot.activities.index(activity)),
        )

    def _day_of(self, unit: str) -> str:
        snapshot = self.workspace.snapshot
        timetable = snapshot.scenario.timetable
        own = snapshot.scenario.timetable.units[unit]
        source = timetable.source_of[unit]
        comes = "comes" if snapshot.report.stops_of[unit] or not snapshot.has_plan else "is due"
        words = [f"{unit} ({own.subtype}) {comes} in {source.label} at {clock(timetable.time_of(source))}"]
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
        facts += [sentence_of(each) for each in self.workspace.snapshot.concessions if set(each.units) & set(units)]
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
        elif selection.concession:
            self._describe_concession(selection.concession)
        elif selection.ruling:
            self._describe_ruling(selection.ruling)
        elif selection.finding:
            self._describe_finding(selection.finding)
        elif selection.activity:
            self._describe_activity(selection.activity)
        elif selection.units:
            self._describe_units(selection.units)
        else:
            facts = [f"{scenario_figures(snapshot.scenario)}."]
            if snapshot.has_plan:
                facts += [f"{figures(snapshot.report.plan)}.", *price_lines(snapshot.report)]
            self._write(snapshot.project.name, facts, more="Click a train, a movement or a conflict to see more.")
        self.fix_offers.look()
        is_about_more = selection.conflict or selection.concession or selection.ruling or selection.finding
        self._buttons.setVisible(bool(selection.units) and not is_about_more)
        self._rulings.setVisible(selection.concession is not None)
        self.way_on.setVisible(selection.finding is not None)
        self.pin_stop.setText("Unpin stop" if workspace.pin_editing.stops_are_pinned() else "Pin stop")
        self.pin_match.setText("Unpin match" if workspace.pin_editing.matches_are_pinned() else "Pin match")
