"""Live curves of a search. The plots are made when there is first something to draw."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtWidgets import QStackedLayout, QWidget

from tusp_gui.widgets.basics import label
from tusp_gui.workspace import Workspace

if TYPE_CHECKING:
    from tusp_gui.panels.curve_plots import CurvePlots

_REDRAW_MILLISECONDS = 120
_BUILDING_MILLISECONDS = 10


class CurvesPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._solving = workspace.solving
        self._plotting = workspace.plotting
        self.plots: CurvePlots | None = None
        self._building = self._build_plots()
        self._hint = label("While the solver searches, its cost is drawn here.", wrap=True, faint=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(10)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._hint)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._redraw)
        workspace.solving.progressed.connect(self._schedule)
        workspace.plotting.loaded.connect(self._schedule)
        workspace.document.opened.connect(self._show_hint)
        self._undo_stack = workspace.document.undo_stack
        self._result_step = 0
        workspace.solving.ended.connect(self._note_result)
        self._undo_stack.indexChanged.connect(self._hide_if_undone)

    @Slot()
    def _note_result(self) -> None:
        self._result_step = self._undo_stack.index()

    @Slot(int)
    def _hide_if_undone(self, step: int) -> None:
        """The curves would give the price of a plan that is gone."""
        if step < self._result_step:
            self._result_step = 0
            self._timer.stop()
            self._show_hint()

    @Slot()
    def _show_hint(self) -> None:
        self._pages.setCurrentWidget(self._hint)

    @Slot()
    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start(_REDRAW_MILLISECONDS)

    def _build_plots(self) -> Iterator["CurvePlots | None"]:
        """In steps, since all at once would stall the window. The last step gives them."""
        from tusp_gui.panels.curve_plots import CurvePlots, new_plot

        upper = new_plot()
        yield None
        lower = new_plot()
        yield None
        plots = CurvePlots(upper, lower)
        self._pages.addWidget(plots)
        yield plots

    @Slot()
    def _redraw(self) -> None:
        history = self._solving.history
        if not history.samples or not self._plotting.is_ready:
            return
        if self.plots is None:
            self.plots = next(self._building)
        if self.plots is None:
            self._timer.start(_BUILDING_MILLISECONDS)
            return
        self.plots.draw(history.samples, history.first_valid)
        self._pages.setCurrentWidget(self.plots)
