"""The plots of the cost curves. Importing this module loads pyqtgraph."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from tusp_core.analysis.summary import price_words
from tusp_core.solver.progress import COST_KINDS
from tusp_gui.widgets.theme import DARK, current_theme, font, pen
from tusp_gui.workspace.cost_history import CostSample

_LOWEST_COST = 0.01  # the foot of the logarithmic axis
_TICK_ROOM = {"left": 16, "bottom": 56}  # pixels from one label to the next, at least
_ROUND_FACTORS = (1, 2, 5)


class _Style(NamedTuple):
    colour: str
    dashed: bool = False

    def pen(self) -> Any:
        return pg.mkPen(self.colour, style=Qt.PenStyle.DashLine if self.dashed else Qt.PenStyle.SolidLine)


# By the kind of cost: its colour on light and on dark paper, and whether it is dashed. Red is for conflicts as a whole.
_CONFLICT_COLOURS = {
    "crossings": ("#e69f00", "#f5b733", False),
    "track length": ("#3aa5e0", "#56b4e9", False),
    "late arrivals": ("#009e73", "#1fbf8f", False),
    "late departures": ("#d96fb0", "#f080b0", False),
    "composition": ("#1f2f98", "#6674ff", True),
    "undone tasks": ("#8fa500", "#b8e04a", True),
    "late for a pin": ("#8c4a14", "#b5733c", True),
    "closures": ("#20242a", "#f0f0f0", True),
    "concessions": ("#8a2fb8", "#c79bff", False),
}


def _conflict_style(kind: str) -> _Style:
    light, dark, is_dashed = _CONFLICT_COLOURS[kind]
    return _Style(dark if current_theme() is DARK else light, is_dashed)


def _round_numbers(lowest: float, highest: float) -> list[float]:
    """1, 2, 5, 10 and so on, from about the lowest to beyond the highest."""
    exponents = range(math.floor(math.log10(lowest)), math.ceil(math.log10(highest)) + 1)
    return [factor * 10.0**exponent for exponent in exponents for factor in _ROUND_FACTORS]


def _short(value: float) -> str:
    for size, letter in ((1e6, "M"), (1e3, "k")):
        if value >= size:
            return f"{value / size:.3g}{letter}"
    return f"{value:.3g}"


class _Axis(pg.AxisItem):  # type: ignore[misc]  # pyqtgraph has no types
    """pyqtgraph's own ticks print over one another in a low plot. These keep their distance at any size."""

    def tickValues(self, lowest: float, highest: float, pixels: float) -> list[tuple[float, list[float]]]:
        if highest <= lowest or pixels <= 0:
            return []
        least_step = (highest - lowest) * _TICK_ROOM[self.orientation] / pixels
        if self.logMode and least_step < math.log10(2):
            values = map(math.log10, _round_numbers(10**lowest, 10**highest))
            return [(1.0, [value for value in values if lowest <= value <= highest])]
        if self.logMode:
            step = float(math.ceil(least_step))
        else:
            step = next(each for each in _round_numbers(least_step, least_step) if each >= least_step)
        return [(step, [count * step for count in range(math.ceil(lowest / step), math.floor(highest / step) + 1)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.orientation == "bottom":
            return [f"{value:g} s" for value in values]
        return [_short(10**value if self.logMode else value) for value in values]


def _key(styles: dict[str, _Style]) -> str:
    swatches = []
    for name, style in styles.items():
        stroke = "┅" if style.dashed else "━"
        swatches.append(f'<b style="color:{style.colour}">{stroke}</b>&nbsp;{name.replace(" ", "&nbsp;")}')
    return "&nbsp; ".join(swatches)


def new_plot() -> Any:
    plot = pg.PlotWidget(axisItems={side: _Axis(side) for side in _TICK_ROOM})
    plot.setMenuEnabled(False)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.setMinimumHeight(36)
    plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    plot.getAxis("left").setWidth(30)
    for side in ("left", "bottom"):
        plot.getAxis(side).setStyle(tickFont=font(9), maxTickLevel=0, hideOverlappingLabels=True)
    return plot


class CurvePlots(QWidget):
    """The cost, the price and the temperature above, the cost by kind of conflict below."""

    def __init__(self, upper: Any, lower: Any) -> None:
        """Each is a `new_plot`."""
        super().__init__()
        self._upper = upper
        self._upper.hideAxis("bottom")
        self._upper.setLogMode(y=True)
        self._lower = lower
        self._price: float | None = None  # None if this search has conceded nothing
        self._kinds_seen: list[str] = []
        self.upper_key = QLabel(wordWrap=True)
        self._lower_key = QLabel(wordWrap=True)
        self.totals = {name: self._upper.plot() for name in ("temperature", "current", "best", "price")}
        self.by_kind = {kind: self._lower.plot() for kind in COST_KINDS if kind in _CONFLICT_COLOURS}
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
            "temperature": _Style(theme.risk, dashed=True),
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

    def _write_lower_key(self) -> None:
        self._lower_key.setText(_key({kind: _conflict_style(kind) for kind in self._kinds_seen}) or "No conflicts")

    def _colour(self) -> None:
        theme = current_theme()
        for name, style in self._styles().items():
            self.totals[name].setPen(style.pen())
        for kind, curve in self.by_kind.items():
            curve.setPen(_conflict_style(kind).pen())
        self.valid_mark.setPen(pg.mkPen(theme.valid))
        for plot in (self._upper, self._lower):
            plot.setBackground(theme.paper)
            for side in ("left", "bottom"):
                plot.getAxis(side).setPen(pg.mkPen(pen(theme.rule)))
                plot.getAxis(side).setTextPen(theme.faint)
        self._write_upper_key()
        self._write_lower_key()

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
        self._kinds_seen = []
        highest = 20.0
        for kind, curve in self.by_kind.items():
            position = COST_KINDS.index(kind)
            values = [sample.by_kind[position] for sample in samples]
            curve.setData(seconds, values)
            curve.setVisible(any(values))
            if any(values):
                self._kinds_seen.append(kind)
            # The first plan is far worse than any after it, and would flatten the rest.
            after_the_first = values[1:] or values
            highest = max(highest, *after_the_first)
        self._lower.setYRange(0, highest)
        self._write_lower_key()

    def draw(self, samples: Sequence[CostSample], first_valid: float | None) -> None:
        seconds = [sample.seconds for sample in samples]
        self._draw_totals(seconds, samples)
        self._draw_conflicts(seconds, samples)
        for plot in (self._upper, self._lower):
            plot.setXRange(0, max(seconds[-1], 0.1), padding=0.02)
        self.valid_mark.setVisible(first_valid is not None)
        self.valid_mark.setValue(first_valid or 0)
