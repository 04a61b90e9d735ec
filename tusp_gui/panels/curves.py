"""Live curves of a search: its cost and temperature above, the cost by kind of conflict below."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, QTimer, Slot
from PySide6.QtWidgets import QLabel, QStackedLayout, QVBoxLayout, QWidget

from tusp_core.solver.progress import COST_KINDS, Progress
from tusp_gui.widgets.basics import label
from tusp_gui.widgets.theme import current_theme, font, pen
from tusp_gui.workspace import Workspace

_REDRAW_MILLISECONDS = 120
_MOST_POINTS = 400
# Okabe and Ito's colours; dashes tell apart those that come close.
_KIND_STYLES = {
    "crossings": ("#e69f00", False),
    "track length": ("#56b4e9", False),
    "late arrivals": ("#009e73", False),
    "late departures": ("#cc79a7", False),
    "composition": ("#e69f00", True),
    "undone tasks": ("#56b4e9", True),
    "late for a pin": ("#009e73", True),
}


def _style(dashed: bool) -> Qt.PenStyle:
    return Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine


def _key(entries: list[tuple[str, str, bool]]) -> str:
    swatches = (
        f'<b style="color:{colour}">{"┅" if dashed else "━"}</b>&nbsp;{name.replace(" ", "&nbsp;")}'
        for name, colour, dashed in entries
    )
    return "&nbsp; ".join(swatches)


class CurvesPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.samples: list[tuple[float, ...]] = []  # seconds, temperature, current, best, then the kinds
        self._first_valid: float | None = None
        self._timer = QTimer(self, singleShot=True, interval=_REDRAW_MILLISECONDS)
        hint = label("While the solver searches, its cost is drawn here.", wrap=True, faint=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        hint.setMargin(10)
        self._plots = [pg.PlotWidget(), pg.PlotWidget()]
        self._keys = [QLabel(wordWrap=True), QLabel(wordWrap=True)]
        charts = QWidget()
        column = QVBoxLayout(charts)
        column.setContentsMargins(2, 0, 2, 0)
        column.setSpacing(0)
        for key, plot in zip(self._keys, self._plots, strict=True):
            key.setFont(font(10))
            self._set_up(plot)
            column.addWidget(key)
            column.addWidget(plot, stretch=1)
        self._plots[0].hideAxis("bottom")
        self._plots[0].setLogMode(y=True)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(hint)
        self._pages.addWidget(charts)

        self.curves: dict[str, Any] = {name: self._plots[0].plot() for name in ("temperature", "current", "best")}
        self.curves |= {name: self._plots[1].plot() for name in _KIND_STYLES}
        self.valid_mark = pg.InfiniteLine(angle=90)
        self._plots[0].addItem(self.valid_mark, ignoreBounds=True)
        self._colour()
        self._timer.timeout.connect(self._redraw)
        workspace.solving.started.connect(self._start)
        workspace.solving.progressed.connect(self._add)
        workspace.document.opened.connect(lambda: self._pages.setCurrentIndex(0))

    @staticmethod
    def _set_up(plot: Any) -> None:
        plot.setMenuEnabled(False)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setMinimumHeight(36)
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.getAxis("left").setWidth(30)
        plot.getAxis("bottom").tickStrings = lambda values, *_: [f"{value:g} s" for value in values]
        plot.getAxis("left").logTickStrings = lambda values, *_: [f"{10**value:g}" for value in values]
        for side in ("left", "bottom"):
            plot.getAxis(side).setStyle(tickFont=font(9), maxTickLevel=0)
        plot.getAxis("left").setTickDensity(0.7)

    def _colour(self) -> None:
        theme = current_theme()
        styles = {"current": (theme.faint, False), "best": (theme.accent, False), "temperature": ("#e69f00", True)}
        for name, (colour, dashed) in (styles | _KIND_STYLES).items():
            self.curves[name].setPen(pg.mkPen(colour, style=_style(dashed)))
        self.valid_mark.setPen(pg.mkPen(theme.valid))
        for plot in self._plots:
            plot.setBackground(theme.paper)
            for side in ("left", "bottom"):
                plot.getAxis(side).setPen(pg.mkPen(pen(theme.rule)))
                plot.getAxis(side).setTextPen(theme.faint)
        entries = [(name, *style) for name, style in styles.items()]
        self._keys[0].setText(_key([*entries, ("valid", theme.valid, False)]))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "valid_mark"):
            self._colour()

    @Slot()
    def _start(self) -> None:
        self.samples, self._first_valid = [], None

    @Slot(object)
    def _add(self, progress: Progress) -> None:
        kinds = (progress.current.costs[COST_KINDS.index(kind)] for kind in _KIND_STYLES)
        self.samples.append((progress.seconds, progress.temperature, progress.current.cost, progress.best.cost, *kinds))
        self._first_valid = progress.seconds_to_feasible
        if not self._timer.isActive():
            self._timer.start()

    @Slot()
    def _redraw(self) -> None:
        if not self.samples:
            return
        if len(self.samples) > _MOST_POINTS:  # thin out all but the start, where most happens
            self.samples[_MOST_POINTS // 4 : -1] = self.samples[_MOST_POINTS // 4 : -1 : 2]
        seconds, *series = np.array(self.samples).T
        seen = []
        for (name, curve), values in zip(self.curves.items(), series, strict=True):
            is_kind = name in _KIND_STYLES
            curve.setData(seconds, values if is_kind else np.maximum(values, 0.01))
            curve.setVisible(bool(values.any()))
            if is_kind and values.any():
                seen.append((name, *_KIND_STYLES[name]))
        for plot in self._plots:
            plot.setXRange(0, max(seconds[-1], 0.1), padding=0.02)
        # The first plan is far worse than any after it, and would flatten the rest.
        self._plots[1].setYRange(0, max(20.0, float(np.max(np.array(series[3:])[:, min(1, len(seconds) - 1) :]))))
        self._keys[1].setText(_key(seen) or "No conflicts")
        self.valid_mark.setVisible(self._first_valid is not None)
        self.valid_mark.setValue(self._first_valid or 0)
        self._pages.setCurrentIndex(1)
