"""About the selection: a train's itinerary, why a move waits, a track, or a conflict, concession or diagnosis."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from tusp_core.analysis.itinerary import Entry, itinerary, occupancy
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.editing.happened import has_begun
from tusp_core.editing.holding_pins import pins_on, time_pins_for, time_pins_on
from tusp_core.model.words import clock
from tusp_gui.panels import accounts
from tusp_gui.panels.accounts import Account
from tusp_gui.panels.fixes import FixOffers
from tusp_gui.widgets.basics import Actions, action_button, button, label, menu_text, row_of
from tusp_gui.widgets.lines import Line, Lines
from tusp_gui.widgets.panel import Panel
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.diagnosis import PLAN_WITH_CONCESSIONS
from tusp_gui.workspace.whereabouts import now_and_next

_MOST_UNITS_FOLLOWED = 6
_MOST_LINES = 80


def _bar_of(*buttons: QWidget) -> QWidget:
    bar = QWidget()
    bar.setLayout(row_of(*buttons))
    return bar


class Inspector(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self.title = label(wrap=True, bold=True)
        self.present = label(wrap=True)
        self.facts = label(wrap=True)
        self.why = label(wrap=True)
        self.more = label(wrap=True, faint=True)
        self.fix_offers = FixOffers(workspace)
        self.pin_stop = action_button(actions["pin_stop"], "Pin stop")
        self.pin_match = action_button(actions["pin_match"], "Pin match")
        self.pin_time = action_button(actions["pin_time"], "Pin time")
        self.itinerary = Lines()
        self._followed: tuple[str, ...] = ()  # while the planner clicks through their itinerary
        self._for_stops = _bar_of(self.pin_stop, self.pin_match, action_button(actions["send"], "To track…"))
        self._for_times = _bar_of(self.pin_time, action_button(actions["set_time"], "Start at…"))
        self._for_tracks = _bar_of(
            action_button(actions["close_track"], "Close…"), action_button(actions["reserve_track"], "Reserve…")
        )
        self._rulings = _bar_of(
            action_button(actions["accept"], "Accept"), action_button(actions["forbid"], "Not this one")
        )
        self.way_on = button("", "")
        self.way_on.clicked.connect(self._take_way_on)
        content = QWidget()
        lines = QVBoxLayout(content)
        lines.setContentsMargins(8, 4, 8, 4)
        lines.setSpacing(5)
        for widget in (self.title, self.present, self.facts, self.why, self.fix_offers, self.itinerary, self.more):
            lines.addWidget(widget)
        lines.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(content)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.column.addWidget(scroller)
        for buttons in (self._for_stops, self._for_times, self._for_tracks, self._rulings, self.way_on):
            self.column.addWidget(buttons)

    def refresh(self) -> None:
        """Everything here depends on the selection."""

    def _account(self) -> Account:
        snapshot = self.workspace.snapshot
        selection = self.workspace.selector.selection
        if selection.conflict:
            return accounts.of_conflict(snapshot, selection.conflict)
        if selection.concession:
            return accounts.of_concession(snapshot, selection.concession)
        if selection.ruling:
            return accounts.of_ruling(selection.ruling)
        if selection.finding:
            return accounts.of_finding(selection.finding)
        if selection.activity:
            return accounts.of_activity(snapshot, selection.activity)
        if selection.units:
            return accounts.of_units(snapshot, selection.units, self.workspace.selector.stops)
        return accounts.of_track(snapshot, selection.track) if selection.track else accounts.of_project(snapshot)

    def _now_and_next(self) -> str:
        snapshot = self.workspace.snapshot
        selection = self.workspace.selector.selection
        units = self._followed or selection.units
        if snapshot.now is None or selection.conflict or selection.finding:
            return ""
        return now_and_next(snapshot.report, units, snapshot.now) if 0 < len(units) <= _MOST_UNITS_FOLLOWED else ""

    def _write(self, account: Account) -> None:
        texts = (account.title, self._now_and_next(), "\n".join(account.facts), account.why, account.more)
        for widget, text in zip((self.title, self.present, self.facts, self.why, self.more), texts, strict=True):
            widget.setText(text)
            widget.setVisible(bool(text))

    def _go_to(self, entry: Entry, followed: tuple[str, ...]) -> None:
        selector = self.workspace.selector
        self._followed = followed
        if entry.activity:
            selector.pick_activity(entry.activity)
        else:
            self.workspace.playhead.seek(entry.time)
            selector.pick_units(entry.units, entry.time + 1)
        self._followed = ()

    def _line(self, entry: Entry, followed: tuple[str, ...]) -> Line:
        snapshot = self.workspace.snapshot
        selector = self.workspace.selector
        text = entry.text
        if entry.activity:
            is_current = entry.activity == selector.selection.activity
            is_over = has_begun(entry.activity, snapshot.now)
            if time_pins_on(entry.activity, snapshot.pins):
                text += " · you set this time"
        else:
            is_current = selector.selection.activity is None and entry.stop in selector.stops
            is_over = entry.stop is not None and entry.stop.end < (snapshot.now or 0)
            if entry.stop and pins_on([entry.stop], snapshot.pins):
                text += " · pinned"
        return Line(clock(entry.time, seconds=False), text, partial(self._go_to, entry, followed), is_current, is_over)

    def _lines(self) -> list[Line]:
        report = self.workspace.snapshot.report
        selection = self.workspace.selector.selection
        if selection.track:
            return [self._line(entry, ()) for entry in occupancy(report, selection.track)[:_MOST_LINES]]
        units = self._followed or selection.units
        if selection.conflict or selection.finding or len(units) > _MOST_UNITS_FOLLOWED:
            return []
        return [self._line(entry, units) for entry in itinerary(report, units)[:_MOST_LINES]]

    def _name_way_on(self, finding: Finding) -> None:
        mend = self.workspace.diagnosis.mend_of(finding)
        self.way_on.setText(menu_text(mend.label) if mend else PLAN_WITH_CONCESSIONS)
        self.way_on.setToolTip("Make this change; it can be undone" if mend else "Search for the least to give up")

    def _take_way_on(self) -> None:
        diagnosis = self.workspace.diagnosis
        finding = self.workspace.selector.selection.finding
        if finding and diagnosis.mend_of(finding):
            diagnosis.mend(finding)
        else:
            diagnosis.plan_with_concessions()

    def _show_buttons(self) -> None:
        pin_editing = self.workspace.pin_editing
        selection = self.workspace.selector.selection
        is_about_more = selection.conflict or selection.concession or selection.ruling or selection.finding
        has_time = selection.activity is not None and bool(time_pins_for(selection.activity, 0))
        self._for_stops.setVisible(bool(selection.units) and not is_about_more and not has_time)
        self._for_times.setVisible(has_time)
        self._for_tracks.setVisible(selection.track is not None)
        is_made = selection.concession in self.workspace.snapshot.made_concessions
        self._rulings.setVisible(selection.concession is not None and not is_made)
        self.way_on.setVisible(selection.finding is not None)
        if selection.finding:
            self._name_way_on(selection.finding)
        self.pin_stop.setText("Unpin stop" if pin_editing.stops_are_pinned() else "Pin stop")
        self.pin_match.setText("Unpin match" if pin_editing.matches_are_pinned() else "Pin match")
        self.pin_time.setText("Unpin time" if pin_editing.selected_time_pins() else "Pin time")

    def show_selection(self) -> None:
        self._write(self._account())
        self.itinerary.fill(self._lines())
        self.fix_offers.look()
        self._show_buttons()
