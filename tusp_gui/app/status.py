"""The toolbar's verdict on the plan, and the solver's state."""

from PySide6.QtCore import QEvent, Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QWidget

from tusp_core.analysis.summary import headline
from tusp_core.model.words import counted
from tusp_gui.widgets.basics import label
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.solving import Goal

_DOING = {Goal.SOLVE: "Solving", Goal.REPAIR: "Repairing", Goal.IMPROVE: "Improving", Goal.ROBUST: "Buying slack"}


class Verdict(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._symbol, self.text = label(), label(bold=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 0, 8, 0)
        row.addWidget(self._symbol)
        row.addWidget(self.text)
        workspace.document.changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        snapshot, theme = self._workspace.snapshot, current_theme()
        symbol = icon("conflict", theme.conflict) if snapshot.conflicts else icon("valid", theme.valid)
        self._symbol.setPixmap((symbol if snapshot.has_plan else icon("info", theme.faint)).pixmap(20, 20))
        pins = f" · {counted(len(snapshot.pins), 'pin')}" if snapshot.pins else ""
        self.text.setText((headline(snapshot.report) if snapshot.has_plan else "No plan yet") + pins)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()


class SolverStatus(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.text, self._bar = label(faint=True), QProgressBar(textVisible=False)
        self._bar.setFixedSize(90, 10)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 8, 0)
        row.addWidget(self.text, stretch=1)
        self.text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        row.addWidget(self._bar)
        for signal in (workspace.kernel.changed, workspace.solving.state_changed, workspace.solving.progressed):
            signal.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        kernel, solving = self._workspace.kernel, self._workspace.solving
        progress = solving.progress if kernel.ready else None
        if kernel.failure:
            text = "The solver could not be started"
        elif not kernel.ready:
            text = "Compiling the solver, once" if kernel.is_compiling else "Loading the solver"
            text += "; search follows" if solving.goal else ""
        elif solving.goal:
            text = _DOING[solving.goal]
            text += (
                f": {progress.seconds:.0f} s, {progress.evaluations // 1000 * 1000:,} plans tried" if progress else ""
            )
        else:
            text = "Solver ready"
        self.text.setText(text)
        self._bar.setVisible(bool(solving.goal) or not (kernel.ready or kernel.failure))
        self._bar.setMaximum(100 if kernel.ready else 0)
        self._bar.setValue(round(100 * solving.settings.share_used(progress)) if progress else 0)
