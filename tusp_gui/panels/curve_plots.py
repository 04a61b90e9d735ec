"""The plots of the cost curves. Importing this module loads pyqtgraph."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from tusp_core.analysis.summary import price_words
from tusp_core.solver.progress import COST_KINDS
from tusp_gui.widgets.theme import current_theme, font, pen
from tusp_gui.workspace.cost_history import CostSample

_LOWEST_COST = 0.01  # the foot of the logarithmic axis


class _Style(NamedTuple):
    colour: str
    dashed: bool = False

    def pen(self) -> Any:
        return pg.mkPen(self.colour, style=Qt.PenStyle.DashLine if self.dashed else Qt.PenStyle.SolidLine)


# Conflicts and concessions, in Okabe and Ito's colours; dashes tell apart those that come close.
_CONFLICT_STYLES = {
    "crossings": _Style("#e69f00"),
    "track length": _Style("#56b4e9"),
    "late arrivals": _Style("#009e73"),
    "late departures": _Style("#cc79a7"),
    "composition": _Style("#e69f00", dashed=True),
    "undone tasks": _Style("#56b4e9", dashed=True),
    "late for a pin": _Style("#009e73", dashed=True),
    "closures": _Style("#cc79a7", dashed=True),
    "concessions": _Style("#a45cd0"),
}


def _key(styles: dict[str, _Style]) -> str:
    swatches = []
    for name, style in styles.items():
        stroke = "┅" if style.dashed else "━"
        swatches.append(f'<b style="color:{style.colour}">{stroke}</b>&nbsp;{name.replace(" ", "&nbsp;")}')
    return "&nbsp; ".join(swatches)


def _new_plot() -> Any:
    plot = pg.PlotWidget()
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
    return plot


class CurvePlots(QWidget):
    """The cost, the price and the temperature above, the cost by kind of conflict below."""

    def __init__(self) -> None:
        super().__init__()
        self._upper = _new_plot()
        self._upper.hideAxis("bottom")
        self._upper.setLogMode(y=True)
        self._lower = _new_plot()
        self._price: float | None = None  # None if this search has conceded nothing
        self.upper_key = QLabel(wordWrap=True)
        self._lower_key = QLabel(wordWrap=True)
        self.totals = {name: self._upper.plot() for name in ("temperature", "current", "best", "price")}
        self._conflicts = {kind: self._lower.plot() for kind in COST_KINDS if kind in _CONFLICT_STYLES}
        self.valid_mark = pg.InfiniteLine(angle=90)
        self._upper.addItem(self.valid_mark, ignoreBounds=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 0, 2, 0)
        column.setSpacing(0)
        for key, plot in ((self.upper_key, self._upper), (self._lower_key, self._lower)):
            key.setFont(font(10))
            column.addWidget(key)
            column.addWidget(plot, stretch=1)
        self._colour()

    @staticmethod
    def _styles() -> dict[str, _Style]:
        theme = current_theme()
        return {
            "current": _Style(theme.faint),
            "best": _Style(theme.accent),
            "temperature": _Style("#e69f00", dashed=True),
            "price": _Style(theme.concession),
        }

    def _write_upper_key(self) -> None:
        styles = self._styles()
        price_style = styles.pop("price")
        if self._price is not None:
            styles[f"price {price_words(self._price)}"] = price_style
        if not self._price:
            styles["valid"] = _Style(current_theme().valid)
        self.upper_key.setText(_key(styles))

    def _colour(self) -> None:
        theme = current_theme()
        for name, style in self._styles().items():
            self.totals[name].setPen(style.pen())
        for kind, curve in self._conflicts.items():
            curve.setPen(_CONFLICT_STYLES[kind].pen())
        self.valid_mark.setPen(pg.mkPen(theme.valid))
        for plot in (self._upper, self._lower):
            plot.setBackground(theme.paper)
            for side in ("left", "bottom"):
                plot.getAxis(side).setPen(pg.mkPen(pen(theme.rule)))
                plot.getAxis(side).setTextPen(theme.faint)
        self._write_upper_key()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour()

    def _draw_totals(self, seconds: list[float], samples: Sequence[CostSample]) -> None:
        for name, curve in self.totals.items():
            values = np.array([getattr(sample, name) for sample in samples])
            curve.setData(seconds, np.maximum(values, _LOWEST_COST))
            curve.setVisible(bool(values.any()))
        self._price = samples[-1].price if any(sample.price for sample in samples) else None
        self._write_upper_key()

    def _draw_conflicts(self, seconds: list[float], samples: Sequence[CostSample]) -> None:
        seen = {}
        highest = 20.0
        for kind, curve in self._conflicts.items():
            position = COST_KINDS.index(kind)
            values = [sample.by_kind[position] for sample in samples]
            curve.setData(seconds, values)
            curve.setVisible(any(values))
            if any(values):
                seen[kind] = _CONFLICT_STYLES[kind]
            # The first plan is far worse than any after it, and would flatten the rest.
            after_the_first = values[1:] or values
            highest = max(highest, *after_the_first)
        self._lower.setYRange(0, highest)
        self._lower_key.setText(_key(seen) or "No conflicts")

    def draw(self, samples: Sequence[CostSample], first_valid: float | None) -> None:
        seconds = [sample.seconds for sample in samples]
        self._draw_totals(seconds, samples)
        self._draw_conflicts(seconds, samples)
        for plot in (self._upper, self._lower):
            plot.setXRange(0, max(seconds[-1], 0.1), padding=0.02)
        self.valid_mark.setVisible(first_valid is not None)
        self.valid_mark.setValue(first_valid or 0)
