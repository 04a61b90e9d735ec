"""What binds in a plan with concessions, and the remedies that were tried, each with the price that it leads to."""

import math
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from tusp_core.analysis.bottlenecks import Bottleneck, bottlenecks
from tusp_core.analysis.notes import group_notes
from tusp_core.analysis.summary import price_words, verdict
from tusp_core.check import Report
from tusp_core.editing.remedies import Trial, changes_of_train
from tusp_core.model.words import listing, some_of
from tusp_gui.widgets.basics import button, configured, label, tooltip
from tusp_gui.widgets.lines import Line, Lines
from tusp_gui.widgets.panel import Panel
from tusp_gui.workspace import Workspace

_NOTICEABLE_GAIN = 0.05  # less does not show in a price as it is written


def _price_of(trial: Trial) -> float:
    return math.inf if trial.report.price is None else trial.report.price


def outcome_words(trial: Trial, present: float, without_remedy: float) -> str:
    """A remedy gets no credit for what searching on gains by itself."""
    price = trial.report.price
    if price is None:
        return "No plan that can be driven was found."
    result = "No concessions" if trial.report.valid else f"Price {price_words(price)}"
    searching_gains = present - without_remedy >= _NOTICEABLE_GAIN
    compared_with_search = searching_gains and not trial.remedy.changes_nothing
    rival = "only searching on" if compared_with_search else "now"
    gain = (without_remedy if compared_with_search else present) - price
    if gain < _NOTICEABLE_GAIN:
        return f"{result}: no better than {rival}."
    return f"{result}: {price_words(gain)} less than {rival}."


class _TrialRow(QWidget):
    def __init__(self, trial: Trial, changes: list[str]) -> None:
        super().__init__()
        self.trial = trial
        self.outcome = label(wrap=True, faint=True)
        self.button = QPushButton("Apply")
        self.button.setToolTip("Make this change and take the plan that it led to; it can be undone")
        self.button.setAccessibleName(f"Apply: {trial.remedy.description}")
        self.button.setFixedWidth(self.button.fontMetrics().horizontalAdvance("Apply") + 22)
        self.changes = label(f"Changing trains: {some_of(changes)}." if changes else "", wrap=True, faint=True)
        self.setToolTip(tooltip(verdict(trial.report)))
        texts = QVBoxLayout()
        texts.setSpacing(0)
        texts.addWidget(label(trial.remedy.description, wrap=True))
        texts.addWidget(self.outcome)
        if changes:
            self.changes.setToolTip(tooltip(listing(changes)))
            texts.addWidget(self.changes)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addLayout(texts, stretch=1)
        row.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignTop)


class RemediesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._remedies = workspace.remedies
        self._explained: Report | None = None
        self.rows: list[_TrialRow] = []
        self.status = label(wrap=True, faint=True)
        self.binds = Lines()
        self.try_button = button("Try remedies", "Search with each remedy in the background")
        self._headings = [label("What binds", bold=True), label("Remedies tried", bold=True)]
        self._trials = QVBoxLayout()
        content = QWidget()
        lines = QVBoxLayout(content)
        lines.setContentsMargins(8, 4, 6, 4)
        for widget in (self._headings[0], self.binds, self._headings[1]):
            lines.addWidget(widget)
        lines.addLayout(self._trials)
        lines.addWidget(self.status)
        lines.addWidget(self.try_button)
        lines.addStretch()
        self._scroller = configured(QScrollArea(), widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setWidget(content)
        self.column.addWidget(self._scroller)
        self.try_button.clicked.connect(self._remedies.ask)
        self._remedies.changed.connect(self.invalidate)

    def keyboard_target(self) -> QWidget:
        return self._scroller

    def _status(self) -> str:
        remedies = self._remedies
        snapshot = self.workspace.snapshot
        if self.workspace.solving.goal:
            return "Remedies are tried when the search has ended."
        if snapshot.conflicts:
            return "Remedies are tried once the plan can be driven. Repair it first (F6)."
        if not remedies.applies:
            return "This plan gives nothing up, so it needs no remedy." if snapshot.has_plan else "No plan yet."
        if remedies.has_failed:
            return "A trial ended on an unexpected error. Help › Log file has the details."
        if remedies.is_done:
            return "Each price is that of a plan from a short search. Improve (F7) may lower it further."
        if not self.workspace.kernel.ready:
            return "Remedies are tried when the solver is ready."
        if remedies.is_busy and remedies.waiting:
            return f"Trying: {remedies.waiting[0].description} ({len(remedies.waiting)} to go)…"
        return "Looking for remedies…" if remedies.is_busy else ""

    def _go_to(self, bottleneck: Bottleneck) -> None:
        workspace = self.workspace
        finding = next((each for each in workspace.snapshot.findings if each.message == bottleneck.message), None)
        if finding:
            workspace.selector.pick_finding(finding)
            return
        if bottleneck.time is not None:
            workspace.playhead.seek(bottleneck.time)
        time = workspace.playhead.time
        report = workspace.snapshot.report
        if len(bottleneck.tracks) == 1:
            workspace.selector.pick_track(bottleneck.tracks[0])
        else:
            trains = (train for track in bottleneck.tracks for train in report.trains_on(track, time))
            workspace.selector.pick_units([unit for train in trains for unit in train], time)

    def _explain(self) -> None:
        snapshot = self.workspace.document.committed_snapshot
        report = snapshot.report
        if not self._remedies.applies:
            self._explained = None
        elif report is not self._explained:
            self._explained = report
            found = {each.message: each for each in bottlenecks(report, snapshot.impossible)}
            lines = [Line("•", group.text, partial(self._go_to, found[group.notes[0]])) for group in group_notes(found)]
            self.binds.fill(lines or [Line("", "No single cause stands out.")])
        for widget in (*self._headings, self.binds):
            widget.setVisible(self._remedies.applies)

    def _new_row(self, trial: Trial) -> _TrialRow:
        snapshot = self.workspace.document.committed_snapshot
        row = _TrialRow(trial, changes_of_train(snapshot.report, snapshot.pins, trial))
        row.button.clicked.connect(partial(self._apply, trial))
        row.button.installEventFilter(self)
        return row

    def _list_trials(self) -> None:
        """The cheapest comes first, but no button moves from under the pointer."""
        trials = self._remedies.trials
        for row in list(self.rows):
            self._trials.removeWidget(row)
            if not any(row.trial is trial for trial in trials):
                self.rows.remove(row)
                row.hide()
                row.deleteLater()
        self.rows += [self._new_row(trial) for trial in trials[len(self.rows) :]]
        if not any(row.button.underMouse() for row in self.rows):
            self.rows.sort(key=lambda row: _price_of(row.trial))
        for row in self.rows:
            self._trials.addWidget(row)
        for above, below in pairwise([*(row.button for row in self.rows), self.try_button]):
            QWidget.setTabOrder(above, below)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.invalidate()
        return super().eventFilter(watched, event)

    def _apply(self, trial: Trial) -> None:
        self._remedies.apply(trial)

    def refresh(self) -> None:
        remedies = self._remedies
        self._explain()
        self._list_trials()
        present = self.workspace.document.committed_snapshot.report.price or 0.0
        for row in self.rows:
            rival = present if row.trial.remedy.changes_nothing else remedies.price_without_remedy
            row.outcome.setText(outcome_words(row.trial, present, remedies.price_without_remedy))
            row.button.setVisible(rival - _price_of(row.trial) >= _NOTICEABLE_GAIN)
            row.button.setEnabled(not self.workspace.solving.goal and not self.workspace.document.is_exercise)
        status = self._status()
        self.status.setText(status)
        self.try_button.setVisible(not status or remedies.has_failed)
