"""What the solver is doing, in as many words as there is room for."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QWidget

from tusp_gui.widgets.basics import label
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.solving import Goal

_DOING = {Goal.SOLVE: "Solving", Goal.REPAIR: "Repairing", Goal.IMPROVE: "Improving", Goal.ROBUST: "Making robust"}
_BAR_WIDTH = 90
_MARGIN = 8


class SolverStatus(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.text = label(faint=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(_BAR_WIDTH, 10)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, _MARGIN, 0)
        row.setSpacing(_MARGIN)
        row.addWidget(self.text, stretch=1)
        self.text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        row.addWidget(self._bar)
        self.setMinimumWidth(_BAR_WIDTH + 2 * _MARGIN + self.fontMetrics().horizontalAdvance("Compiling"))
        for signal in (workspace.kernel.changed, workspace.solving.state_changed, workspace.solving.progressed):
            signal.connect(self._refresh)
        self._refresh()

    def _wordings(self) -> list[str]:
        """The fullest first."""
        kernel = self._workspace.kernel
        solving = self._workspace.solving
        if kernel.failure:
            return ["The solver could not be started", "No solver"]
        if not kernel.ready:
            doing = "Compiling the solver, once" if kernel.is_compiling else "Loading the solver"
            shorter = [doing, doing.partition(" ")[0]]
            return [f"{doing}; search follows", *shorter] if solving.goal else shorter
        if not solving.goal:
            return ["Solver ready"]
        doing = _DOING[solving.goal]
        if not solving.progress:
            return [doing]
        seconds = f"{solving.progress.seconds:.0f} s"
        tried = solving.progress.evaluations // 1000 * 1000
        return [f"{doing}: {seconds}, {tried:,} plans tried", f"{doing}: {seconds}", seconds]

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        kernel = self._workspace.kernel
        solving = self._workspace.solving
        progress = solving.progress if kernel.ready else None
        is_busy = solving.goal is not None or not (kernel.ready or kernel.failure)
        room = self.width() - _MARGIN - (_BAR_WIDTH + _MARGIN if is_busy else 0)
        wordings = self._wordings()
        self.text.setText(next((each for each in wordings if self.fontMetrics().horizontalAdvance(each) <= room), ""))
        self.setToolTip(wordings[0])
        self._bar.setVisible(is_busy)
        self._bar.setMaximum(100 if kernel.ready else 0)
        self._bar.setValue(round(100 * solving.settings.share_used(progress)) if progress else 0)
