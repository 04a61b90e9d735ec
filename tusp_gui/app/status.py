"""The toolbar's verdict on the plan, and the solver's state."""

from PySide6.QtCore import QEvent, Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QWidget

from tusp_core.analysis.summary import headline
from tusp_core.model.words import counted
from tusp_gui.widgets.basics import ElidedLabel, label, tooltip
from tusp_gui.widgets.theme import concession_icon, current_theme, icon
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.solving import Goal

_DOING = {Goal.SOLVE: "Solving", Goal.REPAIR: "Repairing", Goal.IMPROVE: "Improving", Goal.ROBUST: "Making robust"}


class Verdict(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._symbol = label()
        self.text = ElidedLabel()
        self.text.setFont(label(bold=True).font())
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 0, 8, 0)
        row.addWidget(self._symbol)
        row.addWidget(self.text)
        workspace.document.changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        snapshot = self._workspace.snapshot
        theme = current_theme()
        if not snapshot.has_plan:
            symbol = icon("info", theme.faint)
        elif snapshot.conflicts:
            symbol = icon("conflict", theme.conflict)
        elif snapshot.open_concessions:
            symbol = concession_icon(accepted=False)
        else:
            symbol = icon("valid", theme.valid)
        words = headline(snapshot.report, snapshot.made_concessions) if snapshot.has_plan else "No plan yet"
        if snapshot.pins:
            words += f" · {counted(len(snapshot.pins), 'pin')}"
        self._symbol.setPixmap(symbol.pixmap(20, 20))
        self.text.setText(words)
        self.text.setToolTip(tooltip(words))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()


class SolverStatus(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.text = label(faint=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(90, 10)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 8, 0)
        row.addWidget(self.text, stretch=1)
        self.text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        row.addWidget(self._bar)
        self.setMinimumWidth(self._bar.width() + 16)
        for signal in (workspace.kernel.changed, workspace.solving.state_changed, workspace.solving.progressed):
            signal.connect(self._refresh)
        self._refresh()

    def _words(self) -> str:
        kernel = self._workspace.kernel
        solving = self._workspace.solving
        if kernel.failure:
            return "The solver could not be started"
        if not kernel.ready:
            doing = "Compiling the solver, once" if kernel.is_compiling else "Loading the solver"
            return f"{doing}; search follows" if solving.goal else doing
        if not solving.goal:
            return "Solver ready"
        if not solving.progress:
            return _DOING[solving.goal]
        tried = solving.progress.evaluations // 1000 * 1000
        return f"{_DOING[solving.goal]}: {solving.progress.seconds:.0f} s, {tried:,} plans tried"

    @Slot()
    def _refresh(self) -> None:
        kernel = self._workspace.kernel
        solving = self._workspace.solving
        progress = solving.progress if kernel.ready else None
        is_preparing = not kernel.ready and not kernel.failure
        self.text.setText(self._words())
        self._bar.setVisible(is_preparing or solving.goal is not None)
        self._bar.setMaximum(100 if kernel.ready else 0)
        self._bar.setValue(round(100 * solving.settings.share_used(progress)) if progress else 0)
