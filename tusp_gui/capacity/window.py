"""Sets up a capacity study, runs it beside the main window, and opens any of its days there."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from tusp_core.capacity.findings import Findings
from tusp_core.capacity.runner import run_study
from tusp_core.capacity.study import Study, Trial
from tusp_core.capacity.workers import dask_cluster, local_processes
from tusp_core.formats.files import write_bytes
from tusp_core.formats.study_file import read_study, write_study
from tusp_core.model import InputError, Scenario
from tusp_core.model.words import capitalised
from tusp_gui.capacity import summary
from tusp_gui.capacity.chart import CapacityChart, describe_outcome
from tusp_gui.capacity.report import report_pdf
from tusp_gui.capacity.setup_form import SetupForm, study_of
from tusp_gui.dialogs.files import PROJECTS, open_unsaved
from tusp_gui.dialogs.questions import window_of
from tusp_gui.widgets.basics import button, configured, label, row_of
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.solving import Goal
from tusp_gui.workspace.storage import data_folder, preferences

_STUDIES = "Capacity studies (*.json)"
_LAST_STUDY = "capacity/last"
_REDRAW_MILLISECONDS = 300
_HINT = "A study plans many random {0}s of each size. Press Start; then click any point to open that {0}."


def _is_about(study: Study, other: Study) -> bool:
    """The same site and traffic, whatever its name and its drawing."""
    one = study.cases[0]
    return replace(other.cases[0], name=one.name, drawing=one.drawing) == one and study.traffic == other.traffic


class CapacityWindow(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        first = Findings(study_of(workspace.document.project))  # may refuse, so before a window exists
        super().__init__(parent, Qt.WindowType.Window)
        self._workspace = workspace
        self.findings = first
        self.path: Path | None = None
        self.job: Job | None = None
        self._opened_day: Scenario | None = None
        self._timer = QTimer(self, singleShot=True, interval=_REDRAW_MILLISECONDS)
        self._proposed = first.study
        ask_for_project = partial(self._ask_for_file, "Compare with", PROJECTS)
        self.setup = SetupForm(workspace.document, ask_for_project)
        self.chart = CapacityChart()
        self.verdict = configured(QTextBrowser(), accessibleName="Answer", minimumWidth=340, openLinks=False)
        self.note = label(wrap=True, bold=True)
        self.failures = Table("Not solved", ["Site", "Units", "No.", "Why not (Enter opens it)"], "None has failed.")
        self._bar = configured(QProgressBar(), maximum=1000, textVisible=False, maximumHeight=6)
        self.start_button = button("&Start", "Run all that has no result yet; results are kept as they come")
        self._open_button = button("&Open…", "Open a study, to read or to resume it")
        self._save_button = button("Save &as…", "Keep this study in a file of your choice")
        self.report_button = button("&Report (PDF)…", "Two pages in plain words, for a manager")
        self._lay_out()
        self._timer.timeout.connect(self._draw)
        self.start_button.clicked.connect(self._start_or_stop)
        self._open_button.clicked.connect(lambda: self._open(self._ask_for_file("Open a study", _STUDIES)))
        self._save_button.clicked.connect(self._save_as)
        self.report_button.clicked.connect(self._write_report)
        self.setup.traffic_changed.connect(self._draw)
        self.setup.failed.connect(self._say)
        self.chart.picked.connect(self._open_day, Qt.ConnectionType.QueuedConnection)
        self.failures.activated.connect(lambda index: self._open_day(self.failures.subjects[index.row()]))
        workspace.solving.ended.connect(self._forgo_saving)
        self._show(self.findings, None)
        self._take_up_last_study()

    def _lay_out(self) -> None:
        self.setWindowTitle("Capacity study")
        side = QVBoxLayout()
        results = QVBoxLayout()
        whole = QHBoxLayout(self)
        side.addWidget(self.setup)
        side.addWidget(self.start_button)
        side.addWidget(self._bar)
        side.addWidget(self.note)
        side.addStretch()
        side.addLayout(row_of(self._open_button, self._save_button, margin=0))
        side.addWidget(self.report_button)
        results.addWidget(self.chart, stretch=1)
        results.addWidget(configured(self.failures, minimumHeight=96, maximumHeight=110))
        whole.setSpacing(12)
        whole.addLayout(side)
        whole.addLayout(results, stretch=5)
        whole.addWidget(self.verdict, stretch=4)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)
        self.start_button.setFocus()
        self.resize(1280, 680)

    def _take_up_last_study(self) -> None:
        last = Path(str(preferences().value(_LAST_STUDY, "")))
        if not last.is_file():
            return
        with suppress(InputError):
            findings = read_study(last)
            if _is_about(findings.study, self.findings.study):
                self._show(findings, last)

    def _show(self, findings: Findings, path: Path | None) -> None:
        self.findings = findings
        self.path = path
        self.setup.show_study(findings.study)
        self._draw()

    @Slot(str)
    def _say(self, text: str) -> None:
        self.note.setText(capitalised(text))

    @Slot()
    def _draw(self) -> None:
        findings = self.findings
        self.chart.draw(findings)
        self._show_account()
        self.failures.fill(
            Row(day.trial, [curve.case.name, str(point.units), str(day.trial.day + 1), why], why)
            for curve in findings.curves
            for point in curve.points
            for day in point.outcomes
            if not day.solved and (why := describe_outcome(day))
        )
        self._bar.setValue(round(1000 * findings.share_done))
        if self.job:
            self.start_button.setText("&Stop")
        elif findings.outcomes and findings.open_trials:
            self.start_button.setText("Re&sume")
        else:
            self.start_button.setText("&Start")
        for widget in (self.setup, self._open_button, self._save_button):
            widget.setEnabled(not self.job)
        self.report_button.setEnabled(bool(findings.outcomes))

    def _show_account(self) -> None:
        """Results stand beside the assumptions that they were found under; before there are any, the fields' own."""
        findings = self.findings
        if findings.outcomes:
            parts = (summary.answer, summary.assumed, summary.certainty, summary.what_binds, summary.costs)
            html = "".join(part(findings) for part in parts)
        else:
            with suppress(InputError):
                findings = Findings(self.setup.study())
            html = summary.paragraphs(_HINT.format(findings.study.traffic.noun)) + summary.assumed(findings)
        scrolled = self.verdict.verticalScrollBar().value()
        self.verdict.setHtml(html)
        self.verdict.verticalScrollBar().setValue(scrolled)

    def follow_project(self) -> None:
        """Once the open project is another site, or has other trains, an idle window proposes a study of that."""
        proposed = study_of(self._workspace.document.project)
        is_own_day = self._workspace.document.project.scenario is self._opened_day
        if not (self.job or is_own_day or _is_about(proposed, self._proposed)):
            self._proposed = proposed
            if self.findings.outcomes and self.path:
                self._say(f"The project has changed. The earlier study is kept in {self.path}.")
            self._show(Findings(proposed), None)

    def _ask_for_file(self, title: str, kinds: str, name: str = "") -> Path | None:
        """With a name, a file to write. The dialog belongs to this window, or the main one would come to the front."""
        files = self._workspace.files
        dialog = QFileDialog(self, title, str(files.folder), kinds)
        if name:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix(Path(name).suffix)
            dialog.selectFile(name.replace("/", "-"))
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path:
            files.folder = path.parent
        return path

    def _open(self, path: Path | None) -> None:
        try:
            if path:
                self._show(read_study(path), path)
                self._say("")
        except InputError as error:
            self._say(f"Could not open {error}")

    def _write(self, path: Path, write: Callable[[Path], None]) -> bool:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write(path)
        except OSError as error:
            self._say(f"Could not write {path}: {error.strerror}. Choose another folder.")
            return False
        return True

    def _keep_in(self, path: Path, findings: Findings) -> bool:
        if not self._write(path, partial(write_study, findings)):
            return False
        self.findings = findings
        self.path = path
        preferences().setValue(_LAST_STUDY, str(path))
        self._draw()
        return True

    def _as_set_up(self) -> Findings | None:
        """The study that the fields describe, with the outcomes that still hold for it."""
        try:
            study = self.setup.study()
        except InputError as error:
            self._say(f"{error}.")
            return None
        return Findings(study, self.findings.outcomes.values() if study.continues(self.findings.study) else ())

    def _save_as(self) -> None:
        """Results are saved as they are, even if the fields have been changed since."""
        findings = self.findings if self.findings.outcomes else self._as_set_up()
        if not findings:
            return
        path = self._ask_for_file("Save the study", _STUDIES, f"{findings.study.cases[0].name} capacity.json")
        if path and self._keep_in(path, findings):
            self._say(f"Saved {path.name}.")

    def _write_report(self) -> None:
        name = f"{self.findings.study.cases[0].name} capacity.pdf"
        path = self._ask_for_file("Save the report", "PDF documents (*.pdf)", name)
        if path and self._write(path, lambda path: write_bytes(path, report_pdf(self.findings))):
            self._say(f"Saved {path.name}.")

    def _own_file(self) -> Path:
        """Other sites or settings get a new file, so that the earlier study stays."""
        with suppress(InputError):
            if self.path and self.setup.study().continues(self.findings.study):
                return self.path
        return data_folder() / "studies" / f"{datetime.now():%Y-%m-%d %H.%M.%S.%f}.json"

    @Slot()
    def _start_or_stop(self) -> None:
        if self.job:
            self.job.requestInterruption()
            return
        path = self._own_file()
        address = self.setup.scheduler.text().strip()
        begun = self._as_set_up()
        if not (begun and self._keep_in(path, begun)):
            return
        workers = partial(dask_cluster, address) if address else local_processes

        def work(job: Job) -> Findings:
            def keep(findings: Findings) -> None:
                job.progressed.emit(findings)
                write_study(findings, path)

            return run_study(begun, workers, keep, job.isInterruptionRequested)

        self.job = Job(work, self._workspace)
        self.job.progressed.connect(self._take)
        self.job.finished.connect(self._finished)
        self.job.start()
        self._say("Running…")
        self._draw()

    @Slot(object)
    def _take(self, findings: Findings) -> None:
        self.findings = findings
        self._say(f"Searches to go: {len(findings.open_trials)}")
        if not self._timer.isActive():
            self._timer.start()

    @Slot()
    def _finished(self) -> None:
        assert self.job
        job = self.job
        self.job = None
        if job.error:
            self._say(f"The study stopped: {job.error}. Its results so far are kept; save it or resume it.")
        else:
            self._say("Stopped." if self.findings.open_trials else "Done.")
        job.deleteLater()
        self._draw()

    @Slot(object)
    def _open_day(self, trial: Trial) -> None:
        if open_unsaved(self._workspace, lambda: self.findings.study.project(trial)):
            self._opened_day = self._workspace.document.project.scenario
            self.hide()
            self._workspace.solving.start(Goal.SOLVE)

    @Slot()
    def _forgo_saving(self) -> None:
        """A day of the study with only the solver's plan is no work of the planner's, and a click brings it back."""
        document = self._workspace.document
        is_own_day = document.project.scenario is self._opened_day and document.path is None
        if is_own_day and document.undo_stack.count() == 1:
            document.undo_stack.setClean()


def show_capacity_window(workspace: Workspace) -> None:
    parent = window_of(workspace)
    try:
        window = parent.findChild(CapacityWindow) or CapacityWindow(workspace, parent)
        window.follow_project()
    except InputError as error:
        workspace.messages.warn(f"{error}.")
        return
    window.show()
    window.raise_()
    window.activateWindow()
